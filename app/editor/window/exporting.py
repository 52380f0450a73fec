"""File > Export to PDF."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QProgressDialog

from app.editor.document.file import TextFile
from app.editor.panels import questions
from app.editor.view.page import Page
from app.editor.view.pdf import Pdf
from app.storage.atomic import write_bytes
from lm.errors import TrigrammarError

_STEPS = 1000


def export_pdf(page: Page, file: TextFile) -> Path | None:
    """Ask for a name and write the PDF. Returns its path, unless the writer cancels."""
    source = file.path or Path("Untitled.md" if page.buffer.lines.texts[0].startswith("#") else "Untitled.txt")
    path = questions.file_to_save(page, "Export to PDF", source.with_suffix(".pdf"), "PDF (*.pdf)")
    if path is None:
        return None
    if file.is_at(path):
        raise TrigrammarError(f"{file.name} is the document itself. Give the PDF another name.")
    progress = QProgressDialog("Setting the pages…", "Cancel", 0, _STEPS, page)
    progress.setWindowTitle("Export to PDF")
    progress.setWindowModality(Qt.WindowModality.WindowModal)
    progress.setMinimumDuration(500)
    try:
        markdown = source.suffix.lower() in (".md", ".markdown")
        pdf = Pdf(page.buffer.text(), source.stem, page.font().family(), markdown)
        for share in pdf.pages():
            if progress.wasCanceled():
                return None
            progress.setValue(int(share * _STEPS))
    finally:
        progress.deleteLater()
    write_bytes(path, pdf.data())
    return path
