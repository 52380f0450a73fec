"""The Markdown commands, applied to a page."""

from collections.abc import Callable
from itertools import accumulate

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication

from app.editor.document.escapes import ESCAPE
from app.editor.markdown.change import Change
from app.editor.view.page import Page

#: The longest selection that is formatted.
_MOST_LINES = 200


class MarkdownCommands(QObject):
    """Bold, italics, links and list keys. Their code is imported at first use, so that the window opens sooner."""

    #: A message for the status bar.
    said = Signal(str)

    def __init__(self, page: Page, is_untitled: Callable[[], bool]) -> None:
        super().__init__(page)
        self._page, self._is_untitled = page, is_untitled
        self._lines = page.buffer.lines
        page.break_line, page.nest = self._break_line, self._nest

    def bold(self) -> None:
        from app.editor.markdown.inline import BOLD, emphasise

        self._format(lambda text, start, end: emphasise(text, start, end, BOLD))

    def italic(self) -> None:
        from app.editor.markdown.inline import ITALIC, emphasise

        self._format(lambda text, start, end: emphasise(text, start, end, ITALIC))

    def link(self) -> None:
        from app.editor.markdown.inline import link

        self._format(lambda text, start, end: link(text, start, end, QGuiApplication.clipboard().text()))

    def _is_markdown(self) -> bool:
        """Whether the commands apply: in Markdown, and in untitled text, which becomes Markdown once formatted."""
        name = self._lines.format.name
        return name == "markdown" or (name == "text" and self._is_untitled())

    def _format(self, command: Callable[[str, int, int], Change]) -> None:
        start, end = self._page.selection()
        if not self._is_markdown():
            self.said.emit("Bold, italics and links are for Markdown, in a file that ends in .md.")
        elif self._lines.in_code(start.line):
            self.said.emit("Code cannot be formatted.")
        elif end.line - start.line >= _MOST_LINES:
            self.said.emit(f"Select at most {_MOST_LINES} lines to format.")
        else:
            self._lines.set_format("markdown")
            texts = self._lines.texts[start.line : end.line + 1]
            text = "\n".join(texts)
            self._make(start.line, command(text, start.column, len(text) - len(texts[-1]) + end.column))

    def _break_line(self) -> bool:
        (line, column), end = self._page.selection()
        texts = self._lines.texts
        # A later piece of a very long line is not the start of a line in the file.
        if not self._is_markdown() or end != (line, column) or (line and texts[line - 1].endswith(ESCAPE)):
            return False
        from app.editor.markdown.lists import break_line

        change = break_line(texts, line, column)
        if change is None or self._lines.in_code(line):
            return False
        self._make(line, change)
        return True

    def _nest(self, outward: bool) -> bool:
        start, end = self._page.selection()
        texts = self._lines.texts
        if not self._is_markdown() or self._lines.in_code(start.line):
            return False
        from app.editor.markdown.lists import nested

        # A selection of whole lines ends at the start of the next.
        lines = nested(texts, start.line, max(start.line, end.line - (not end.column)), outward)
        if lines:
            first = min(*lines, start.line)
            last = max(*lines, end.line)
            old = texts[first : last + 1]
            new = [lines.get(at, text) for at, text in enumerate(old, first)]
            was, now = ([0, *accumulate(len(text) + 1 for text in each)] for each in (old, new))
            edits = [(was[at - first], was[at - first + 1] - 1, text) for at, text in lines.items()]
            # Only margins change, so a place stays as far from the end of its line.
            anchor, cursor = (
                now[line - first] + (max(column + len(new[line - first]) - len(texts[line]), 0) if column else 0)
                for line, column in (start, end)
            )
            self._make(first, Change(edits, anchor, cursor))
        return lines is not None

    def _make(self, line: int, change: Change) -> None:
        self._page.dismiss()
        self._page.buffer.apply(line, change.edits)
        self._page.go_to(line, change.start, change.end)
