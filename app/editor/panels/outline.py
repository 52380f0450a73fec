"""The outline of a document's headings, or of those of its whole LaTeX project."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from PySide6.QtCore import QModelIndex, QRect, Qt
from PySide6.QtGui import QHideEvent, QKeyEvent, QPainter, QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from app.editor.panels.rows import Rows, RowsView, write
from app.editor.project import DocumentSet
from app.editor.throttle import PAUSE, one_shot
from app.editor.view.page import Page
from app.editor.view.parts import plain_label
from app.session.document import Document
from app.session.engine import Engine
from app.session.lines import Lines, Place, Splice
from app.session.worker import Lane, Steps
from lm.text.formats.format import Heading

#: How far each level is indented, in pixels.
_INDENT = 14
#: How many lines the worker reads before it lets other jobs go first.
_STEP = 50
_ADVICE = {
    "markdown": "A line that starts with # is a heading.",
    "latex": "Each \\chapter, \\section and \\subsection will be listed here.",
    "rst": "A title with a line of = or - under it is a heading.",
    "text": "Markdown, LaTeX, reST, HTML and Word files have them.",
}

#: For each document, the revision of its text that was read, and its headings.
_Read = dict[Document, tuple[int, list[Heading]]]


class Entry(NamedTuple):
    depth: int
    title: str
    #: The name of its file, if that is not the window's own and differs from the entry before.
    file: str


class _Headings(Rows):
    def describe(self, item: Entry) -> str:
        return f"{item.title}, level {item.depth + 1}" + f", in {item.file}" * bool(item.file)

    def paint(self, painter: QPainter, box: QRect, item: Entry) -> None:
        box.adjust(item.depth * _INDENT, 2, 0, 0)
        width = write(painter, box, item.title, self.page.theme.ink, bold=not item.depth)
        write(painter, box.adjusted(width + 8, 0, 0, 0), item.file, self.page.theme.muted)


class OutlinePanel(QWidget):
    """The worker reads the headings at a pause in typing, and only while they show. The next key stops it."""

    def __init__(self, page: Page, documents: DocumentSet) -> None:
        super().__init__()
        self._page, self._documents = page, documents
        #: The document and the line of each heading.
        self._places: list[tuple[Document, int]] = []
        self._read: _Read = {}
        self._asked: object = None
        self.rows = _Headings(page)
        self.view = RowsView(self.rows, 1, "Outline")
        self.view.clicked.connect(self._jump)
        self.problem, self._empty = plain_label(style="problem", wrap=True), plain_label("Reading…", "muted", wrap=True)
        self.problem.hide()
        self.problem.setMinimumWidth(1)
        self._empty.setContentsMargins(16, 10, 16, 0)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for part in (self.problem, self._empty, self.view):
            layout.addWidget(part, int(part is self.view))
        self.setFocusProxy(self.view)
        self._pausing = one_shot(self, PAUSE, self._ask)
        documents.changed.connect(lambda: self._pausing.isActive() or self._pausing.start())
        page.moved.connect(self._follow_cursor)

    def showEvent(self, event: QShowEvent) -> None:
        if self._follow not in self._page.buffer.listeners:
            self._page.buffer.listeners.append(self._follow)
        self._ask()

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
            for row, (document, line) in enumerate(self._places):
                if document is self._documents.own and line > splice.first:
                    self._places[row] = document, max(line + gained, splice.first)
        self._pausing.start()

    def _ask(self) -> None:
        if not self.isVisible():
            return
        self.problem.setText(self._documents.problem)
        self.problem.setVisible(bool(self._documents.problem))
        revisions = {each: each.lines.revision for each in self._documents.documents}
        if (asking := (list(revisions.items()), self._documents.included_at)) == self._asked:
            return
        self._asked = asking
        read = {each: known for each, known in self._read.items() if known[0] == revisions.get(each)}
        texts = {each: each.lines.texts.copy() for each in revisions if each not in read}

        def work(_: Engine) -> Steps[_Read]:
            for document, snapshot in texts.items():
                read[document] = (
                    revisions[document],
                    (yield from _headings(document.lines, snapshot, revisions[document])),
                )
            return read

        self._documents.own.channel.submit_steps(Lane.STATUS, self, work, self._show)

    def _show(self, read: _Read | None) -> None:
        documents = self._documents
        if not read or any(read.get(each, (-1,))[0] != each.lines.revision for each in documents.documents):
            return  # The change has asked again.
        self._read = read
        headings = list(self._in_order(documents.documents[0]))
        self._places = [(document, heading.line) for document, heading in headings]
        depths = {level: depth for depth, level in enumerate(sorted({heading.level for _, heading in headings}))}
        items, last = [], documents.own
        for document, heading in headings:
            file = document.path.name if document.path and document not in (last, documents.own) else ""
            items.append(Entry(depths[heading.level], heading.title, file))
            last = document
        if items != self.rows.items:
            row, scroll = self.view.currentIndex().row(), self.view.verticalScrollBar().value()
            self.rows.show(items)
            self.view.setCurrentIndex(self.rows.index(row))
            self.view.verticalScrollBar().setValue(scroll)
        self._empty.setText(f"No headings. {_ADVICE.get(documents.own.lines.format.name, '')}")
        self._empty.setVisible(not items)
        self._follow_cursor()

    def _in_order(self, document: Document) -> Iterator[tuple[Document, Heading]]:
        """A document's headings, with those of the files that it includes in their places."""
        included = [(line, each) for each, (parent, line) in self._documents.included_at.items() if parent is document]
        own = [(heading.line, heading) for heading in self._read[document][1]]
        for _, part in sorted([*own, *included], key=lambda pair: pair[0]):
            if isinstance(part, Document):
                yield from self._in_order(part)
            elif isinstance(part, Heading):
                yield document, part

    def _follow_cursor(self) -> None:
        """Choose the cursor's heading, unless the writer is choosing one with the keys."""
        if self.isVisible() and not self.view.hasFocus():
            own, cursor = self._documents.own, self._page.textCursor().blockNumber()
            row = max(
                (row for row, (each, line) in enumerate(self._places) if each is own and line <= cursor), default=-1
            )
            if row != self.view.currentIndex().row():
                self.view.setCurrentIndex(self.rows.index(row))

    def _jump(self, index: QModelIndex) -> None:
        if not index.isValid():
            return
        document, line = self._places[index.row()]
        self._page.setFocus()
        if document is self._documents.own:
            self._page.go_to(line, 0)
            self._page.centerCursor()
        else:
            self._documents.open(document, Place(line, 0))


def _headings(lines: Lines, texts: Sequence[str], revision: int) -> Steps[list[Heading]]:
    """The headings of a snapshot of `lines`. It stops short as soon as those have changed."""
    headings, paused = [], 0
    for passage in lines.format.passages(texts):
        headings += passage.headings()
        if passage.first >= paused + _STEP:
            paused = passage.first
            yield
            if lines.revision != revision:
                break
    return headings
