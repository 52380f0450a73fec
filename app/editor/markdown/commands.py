"""The Markdown commands, applied to a page."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication

from app.editor.document.escapes import MARK
from app.editor.markdown.change import Change
from app.editor.view.page import Page

#: A longer selection is surely no phrase to be marked.
_MOST_LINES = 200


class MarkdownCommands(QObject):
    """What they need is imported when one is first given, so that the window opens sooner."""

    #: A word for the status bar.
    said = Signal(str)

    def __init__(self, page: Page, is_untitled: Callable[[], bool]) -> None:
        super().__init__(page)
        self._page, self._is_untitled = page, is_untitled
        self._lines = page.buffer.lines
        page.break_line = self._break_line

    def bold(self) -> None:
        from app.editor.markdown.inline import BOLD, emphasise

        self._mark(lambda text, start, end: emphasise(text, start, end, BOLD))

    def italic(self) -> None:
        from app.editor.markdown.inline import ITALIC, emphasise

        self._mark(lambda text, start, end: emphasise(text, start, end, ITALIC))

    def link(self) -> None:
        from app.editor.markdown.inline import link

        self._mark(lambda text, start, end: link(text, start, end, QGuiApplication.clipboard().text()))

    def _is_markdown(self) -> bool:
        """Text with no name yet may well become Markdown, and does once the writer marks any of it."""
        name = self._lines.format.name
        return name == "markdown" or (name == "text" and self._is_untitled())

    def _mark(self, command: Callable[[str, int, int], Change]) -> None:
        start, end = self._page.selection()
        if not self._is_markdown():
            self.said.emit("Bold, italics and links are for Markdown, in a file that ends in .md.")
        elif self._lines.in_code(start.line):
            self.said.emit("Code cannot be marked.")
        elif end.line - start.line >= _MOST_LINES:
            self.said.emit(f"Select at most {_MOST_LINES} lines to mark.")
        else:
            self._lines.set_format("markdown")
            texts = self._lines.texts[start.line : end.line + 1]
            text = "\n".join(texts)
            self._make(start.line, command(text, start.column, len(text) - len(texts[-1]) + end.column))

    def _break_line(self) -> bool:
        (line, column), end = self._page.selection()
        texts = self._lines.texts
        # A later piece of a very long line only seems to start one.
        if not self._is_markdown() or end != (line, column) or (line and texts[line - 1].endswith(MARK)):
            return False
        from app.editor.markdown.lists import break_line

        change = break_line(texts, line, column)
        if change is None or self._lines.in_code(line):
            return False
        self._make(line, change)
        return True

    def _make(self, line: int, change: Change) -> None:
        self._page.dismiss()
        self._page.buffer.apply(line, change.edits)
        self._page.go_to(line, change.start, change.end)
