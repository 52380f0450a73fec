"""Makes a new Word document."""

import io


def exported(text: str) -> bytes:
    """A document with a paragraph for each line."""
    import docx

    document, output = docx.Document(), io.BytesIO()
    for line in text.split("\n"):
        document.add_paragraph(line)
    document.save(output)
    return output.getvalue()
