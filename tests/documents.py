"""Small documents and archives of each kind, made in memory."""

import io
import tarfile
import zipfile


def zipped(members: dict[str, bytes | str]) -> bytes:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def tarred(members: dict[str, bytes]) -> bytes:
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode="w:gz") as archive:
        for name, content in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return data.getvalue()


def word_part(body: str) -> bytes:
    namespace = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
    return f'<w:document xmlns:w="{namespace}"><w:body>{body}</w:body></w:document>'.encode()


def word_document(text: str) -> bytes:
    part = word_part(f"<w:p><w:r><w:t>{text}</w:t></w:r></w:p>")
    return zipped({"[Content_Types].xml": "<Types/>", "word/document.xml": part})


def pdf(*pages: list[str], password: str = "") -> bytes:
    """A page for each list of lines."""
    from pypdf import PdfWriter
    from pypdf.generic import DecodedStreamObject, DictionaryObject, NameObject

    def dictionary(**entries):
        items = {f"/{key}": NameObject(value) if isinstance(value, str) else value for key, value in entries.items()}
        return DictionaryObject({NameObject(key): value for key, value in items.items()})

    writer = PdfWriter()
    font = dictionary(Type="/Font", Subtype="/Type1", BaseFont="/Helvetica")
    for lines in pages:
        page = writer.add_blank_page(595, 842)
        page[NameObject("/Resources")] = dictionary(Font=dictionary(F=font))
        content = DecodedStreamObject()
        content.set_data(f"BT /F 11 Tf 14 TL 50 800 Td {''.join(f'({line}) Tj T* ' for line in lines)}ET".encode())
        page.replace_contents(content)
    if password:
        writer.encrypt(password)
    data = io.BytesIO()
    writer.write(data)
    return data.getvalue()
