"""The outline of a document's headings."""

from bisect import bisect_right
from collections.abc import Sequence

from PySide6.QtCore import QModelIndex, QRect, Qt
from PySide6.QtGui import QHideEvent, QKeyEvent, QPainter, QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from app.editor.assist.worker import Channel, Lane, Steps
from app.editor.document.lines import Lines, Splice
from app.editor.panels.rows import Rows, RowsView, write
from app.editor.throttle import PAUSE, one_shot
from app.editor.view.page import Page
from app.editor.view.parts import plain_label
from lm.text.formats.format import Heading

#: How far each level is indented, in pixels.
_INDENT = 14
#: How many lines the worker reads before it lets other jobs go first.
_STEP = 50
_HINTS = {
    "markdown": "A line that starts with # is a heading.",
    "latex": "Each \\section and its kin will be listed here.",
    "rst": "A title with a line of = or - under it is a heading.",
    "text": "Markdown, LaTeX, reST and HTML files have them.",
}


class _Headings(Rows):
    def describe(self, item: tuple[int, str]) -> str:
        return f"{item[1]}, level {item[0] + 1}"

    def paint(self, painter: QPainter, box: QRect, item: tuple[int, str]) -> None:
        depth, title = item
        write(painter, box.adjusted(depth * _INDENT, 2, 0, 0), title, self.page.theme.ink, bold=not depth)


class OutlinePanel(QWidget):
    """The worker reads the headings at a pause in typing, and only while they show. The next key stops it."""

    def __init__(self, page: Page, worker: Channel) -> None:
        super().__init__()
        self._page, self._worker, self._lines = page, worker, page.buffer.lines
        #: The line of each heading.
        self._places: list[int] = []
        self._read_at = -1
        self.rows = _Headings(page)
        self.view = RowsView(self.rows, 1, "Outline")
        self.view.clicked.connect(self._jump)
        self._empty = plain_label("Reading…", style="muted", wrap=True)
        self._empty.setContentsMargins(16, 10, 16, 0)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._empty)
        layout.addWidget(self.view, 1)
        self.setFocusProxy(self.view)
        self._pausing = one_shot(self, PAUSE, self._read)
        self._lines.format_listeners.append(self._pausing.start)
        page.moved.connect(self._follow_cursor)

    def showEvent(self, event: QShowEvent) -> None:
        if self._follow not in self._page.buffer.listeners:
            self._page.buffer.listeners.append(self._follow)
        self._read()

    def hideEvent(self, event: QHideEvent) -> None:
        if self._follow in self._page.buffer.listeners:
            self._page.buffer.listeners.remove(self._follow)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._jump(self.view.currentIndex())
        else:
            super().keyPressEvent(event)

    def _follow(self, splice: Splice) -> None:
        """Until they are read again, the headings below an edit move with their lines."""
        if gained := len(splice.new) - len(splice.old):
            below = bisect_right(self._places, splice.first)
            self._places[below:] = [max(line + gained, splice.first) for line in self._places[below:]]
        self._pausing.start()

    def _read(self) -> None:
        lines, revision = self._lines, self._lines.revision
        if not self.isVisible() or revision == self._read_at:
            return
        texts = lines.texts.copy()

        def receive(headings: list[Heading] | None) -> None:
            if headings is not None and revision == lines.revision:
                self._read_at = revision
                self._show(headings)

        self._worker.submit_steps(Lane.STATUS, self, lambda engine: _headings(lines, texts, revision), receive)

    def _show(self, headings: list[Heading]) -> None:
        self._places = [heading.line for heading in headings]
        depths = {level: depth for depth, level in enumerate(sorted({heading.level for heading in headings}))}
        items = [(depths[heading.level], heading.title) for heading in headings]
        if items != self.rows.items:
            scroll = self.view.verticalScrollBar().value()
            self.rows.show(items)
            self.view.verticalScrollBar().setValue(scroll)
        self._empty.setText(f"No headings. {_HINTS.get(self._lines.format.name, '')}")
        self._empty.setVisible(not items)
        self._follow_cursor()

    def _follow_cursor(self) -> None:
        if self.isVisible():
            row = bisect_right(self._places, self._page.textCursor().blockNumber()) - 1
            if row != self.view.currentIndex().row():
                self.view.setCurrentIndex(self.rows.index(row))

    def _jump(self, index: QModelIndex) -> None:
        if index.isValid():
            self._page.setFocus()
            self._page.go_to(self._places[index.row()], 0)
            self._page.centerCursor()


def _headings(lines: Lines, texts: Sequence[str], revision: int) -> Steps[list[Heading] | None]:
    """The headings of a snapshot of `lines`, or None as soon as those have changed."""
    headings, paused = [], 0
    for passage in lines.format.passages(texts):
        headings += passage.headings()
        if passage.first >= paused + _STEP:
            paused = passage.first
            yield
            if lines.revision != revision:
                return None
    return headings
