"""File > Export to PDF, and File > Print."""

from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QPdfWriter
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QProgressDialog

from app.editor.document.buffer import selected
from app.editor.document.escapes import to_plain
from app.editor.panels import questions
from app.editor.paper.pages import DOTS_AN_INCH, Manuscript, Pages, choose_paper, with_spaces
from app.editor.window.window import Window
from app.editor.wording import counted
from lm.errors import TrigrammarError
from lm.files import write_bytes

_STEPS = 1000
_MOST_NAMED = 3


def export_pdf(window: Window) -> Path | None:
    """Ask for a name and write the PDF. Returns its path, unless the writer cancels."""
    source = window.filing.file.path or Path("Untitled")
    path = questions.file_to_save(window.page, "Export to PDF", source.with_suffix(".pdf"), "PDF (*.pdf)")
    if path is None:
        return None
    _spare_the_document(window, path)
    output = QBuffer()
    output.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(output)
    writer.setTitle(source.stem)
    writer.setCreator("Trigrammar")
    writer.setResolution(DOTS_AN_INCH)
    choose_paper(writer)
    pages = Pages(_manuscript(window), writer)
    if not _paint(window, "Export to PDF", pages, range(1, pages.count + 1)):
        return None
    write_bytes(path, with_spaces(bytes(output.data().data())))
    return path


def print_document(window: Window) -> None:
    """Ask for a printer, and print the document, some of its pages or the selection."""
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setDocName(window.filing.file.name)
    printer.setCreator("Trigrammar")
    choose_paper(printer, keep_size=bool(printer.printerName()))
    selection = "" if window.page.buffer.word else to_plain(selected(window.page.textCursor()))
    dialog = QPrintDialog(printer, window)
    dialog.setOption(QPrintDialog.PrintDialogOption.PrintSelection, bool(selection))
    accepted = dialog.exec()
    dialog.deleteLater()
    if not accepted:
        return
    path = Path(printer.outputFileName()) if printer.outputFileName() else None
    if path:
        _spare_the_document(window, path)
    manuscript = _manuscript(window)
    if printer.printRange() == QPrinter.PrintRange.Selection:
        manuscript = manuscript._replace(text=selection)
    pages = Pages(manuscript, printer)
    numbers = _page_numbers(printer, pages.count)
    if not numbers:
        raise TrigrammarError(f"Nothing was printed: the document has only {counted(pages.count, 'page')}.")
    if _paint(window, "Print", pages, numbers, printer):
        if path and path.is_file():
            write_bytes(path, with_spaces(path.read_bytes()))
        window.status.say(f"Sent {counted(len(numbers), 'page')} to {path or 'the printer'}.")


def _page_numbers(printer: QPrinter, count: int) -> list[int]:
    """The pages to paint, in order. Some printers leave the copies to us."""
    ranges = printer.pageRanges()
    numbers = [number for number in range(1, count + 1) if ranges.isEmpty() or ranges.contains(number)]
    if printer.pageOrder() == QPrinter.PageOrder.LastPageFirst:
        numbers.reverse()
    copies = 1 if printer.supportsMultipleCopies() else printer.copyCount()
    return numbers * copies if printer.collateCopies() else [number for number in numbers for _ in range(copies)]


def _spare_the_document(window: Window, path: Path) -> None:
    if window.filing.file.is_at(path):
        raise TrigrammarError(f"{path.name} is the document itself. Give the PDF another name.")


def _manuscript(window: Window) -> Manuscript:
    path, buffer, family = window.filing.file.path, window.page.buffer, window.page.font().family()
    if buffer.word:
        return Manuscript(buffer.word.as_text(markdown=True), True, family, None)
    markdown = buffer.lines.format.name == "markdown" or (path is None and buffer.lines.texts[0].startswith("#"))
    return Manuscript(buffer.text(), markdown, family, path and path.parent)


def _paint(window: Window, title: str, pages: Pages, numbers: Sequence[int], printer: QPrinter | None = None) -> bool:
    """Paint pages, showing progress if that takes long. Returns False if the writer cancels."""
    progress = QProgressDialog("Setting the pages…", "Cancel", 0, _STEPS, window)
    progress.setWindowTitle(title)
    progress.setWindowModality(Qt.WindowModality.WindowModal)
    progress.setMinimumDuration(500)
    try:
        with closing(pages.paint(numbers)) as shares:
            for share in shares:
                if progress.wasCanceled():
                    if printer:
                        printer.abort()
                    return False
                progress.setValue(int(share * _STEPS))
    finally:
        progress.deleteLater()
    if missing := list(dict.fromkeys(pages.missing)):
        names = ", ".join(missing[:_MOST_NAMED]) + ", …" * (len(missing) > _MOST_NAMED)
        window.notices.post(
            f"{counted(len(missing), 'picture')} could not be shown: {names}. "
            "A picture must be a file on this computer, named from the document's folder."
        )
    return True
