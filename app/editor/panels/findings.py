"""The list of findings: a document's, or those of all the files of its LaTeX project."""

from collections import Counter
from collections.abc import Iterable, Iterator

from PySide6.QtCore import QEvent, QModelIndex, QObject, Qt
from PySide6.QtGui import QEnterEvent, QHideEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QVBoxLayout, QWidget

from app.editor.assist.fixer import Fixer
from app.editor.panels.cards import Card, Cards
from app.editor.panels.details import Command, Details
from app.editor.panels.rows import FittedRowsView
from app.editor.project import DocumentSet
from app.editor.throttle import PAUSE, one_shot
from app.editor.view import keys
from app.editor.view.page import Page
from app.editor.view.parts import button, named, plain_label
from app.session.lines import Place, Splice
from lm.assist.results import ALL_KINDS, ERROR, HINT

#: In milliseconds.
_SOON = 100
_NONE = "No findings. The checks can miss errors, so read your text through as well."
#: What the filter lets through: a severity, a kind, or with "" everything.
_FILTERS = {"": "Everything", ERROR: "Without hints", HINT: "Hints only", **ALL_KINDS}


class FindingsPanel(QWidget):
    """Its buttons act on the chosen finding and then choose the next, so that a document can be worked through.

    Errors come before hints. While the pointer or the focus is in the panel, no result of a check moves a card: a new
    finding is added at the end, and one that is withdrawn stays, greyed.
    """

    def __init__(self, page: Page, documents: DocumentSet, fixer: Fixer) -> None:
        super().__init__()
        self._page, self._documents, self._fixer = page, documents, fixer
        self.cards: list[Card] = []
        #: Whether it is the panel, and not the writer, that is choosing a card or editing the text.
        self._busy = False
        #: Whether the next refresh sorts the list even under the pointer, as the writer has changed it.
        self._reorder = False
        #: Whether the cursor has been moved to where a finding is not yet listed.
        self._seeking = False
        self.rows = Cards(page)
        self.rows.own = documents.own
        self.view = FittedRowsView(self.rows, "Findings")
        self.filter = named(QComboBox(), "Show")
        self.filter.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.filter.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.filter.setMaxVisibleItems(len(_FILTERS))
        self.undo = button("Undo", "Undo the last change, or the last Ignore", page.undo)
        self.problem, self.empty = plain_label(style="problem", wrap=True), plain_label(style="muted", wrap=True)
        self.problem.setMinimumWidth(1)
        self.empty.setContentsMargins(16, 10, 16, 0)
        self.details = Details(fixer, self._act)
        top = QHBoxLayout()
        top.setContentsMargins(12, 4, 12, 6)
        top.setSpacing(6)
        top.addWidget(self.filter, 1)
        top.addWidget(self.undo)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(top)
        for part in (self.problem, self.empty, self.view, self.details):
            layout.addWidget(part, int(part is self.view))
        self.setFocusProxy(self.view)

        self._timer = one_shot(self, PAUSE, self.refresh)
        self.view.clicked.connect(self._on_click)
        self.view.selectionModel().currentChanged.connect(self._on_choice)
        self.view.installEventFilter(self)
        self.filter.activated.connect(lambda _: self.show_only(self.filter.currentData()))
        self.undo.setEnabled(fixer.can_undo())
        fixer.undoable.connect(self.undo.setEnabled)
        documents.changed.connect(self._outdate)
        page.buffer.listeners.append(self._follow_edit)
        page.moved.connect(self._follow_cursor)

    def chosen(self) -> Card | None:
        row = self.view.currentIndex().row()
        return self.cards[row] if 0 <= row < len(self.cards) else None

    def show_only(self, wanted: str) -> None:
        """Filter by a kind or a severity, or with "" not at all."""
        self._show_filters(self._found(), wanted)
        self._show([], 0, 0)
        self.refresh()

    def refresh(self, prune: bool = False) -> None:
        """With `prune`, withdrawn cards go even from under the pointer."""
        if not self.isVisible():
            return
        found, wanted = self._found(), self.filter.currentData() or ""
        self._show_filters(found, wanted)
        if wanted:
            found = [card for card in found if wanted in (card.spot.underline.kind, card.spot.underline.severity)]
        self._show_state(wanted)
        sought = self._row_at_cursor(found) if self._seeking else None
        if found == self.cards and sought is None:
            self._reorder = False
            self._show(found, 0, 0)
            return
        new, old = dict(zip(_keys(found), found, strict=True)), list(_keys(self.cards))
        if (self.underMouse() or self.view.hasFocus()) and not self._reorder and sought is None:
            held = {key: card._replace(withdrawn=True) for key, card in zip(old, self.cards, strict=True)}
            new = {key: card for key, card in held.items() if key in new or not prune} | new
        self._reorder = False
        rows = {key: row for row, key in enumerate(new)}

        def moved(row: int) -> int:
            """Where the card of this row now is, or if it has gone, the first after it that has not."""
            return next((rows[key] for key in old[row:] if key in rows), row) if row >= 0 else 0

        top = self.view.top_row()
        self._show(list(new.values()), moved(self.view.currentIndex().row()), top and moved(top))
        if sought is not None:
            self._follow_cursor()

    def showEvent(self, event: QShowEvent) -> None:
        self._reorder = self._seeking = True
        self.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self._page.point_out(None)

    def enterEvent(self, event: QEnterEvent) -> None:
        self._seeking = False

    def leaveEvent(self, event: QEvent) -> None:
        self._outdate()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut:
            self._outdate()
        return False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        details = self.details
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            one, every = details.fix, details.fix_all
        elif event.key() == Qt.Key.Key_Delete:
            one, every = details.ignore, details.ignore_all
        else:
            super().keyPressEvent(event)
            return
        (every if keys.shifted(event) and every.isVisible() else one).click()

    def _found(self) -> list[Card]:
        cards = [Card(each, spot) for each in self._documents.documents for spot in each.underlines.spots()]
        return sorted(cards, key=lambda card: card.spot.underline.severity == HINT)

    def _show_filters(self, found: list[Card], wanted: str) -> None:
        counts = Counter(card.spot.underline.kind for card in found)
        counts[""] = len(found)
        if hints := sum(each.underlines.hint_count for each in self._documents.documents):
            counts[ERROR], counts[HINT] = len(found) - hints, hints
        items = [
            (f"{name} ({counts[key]:,})", key) for key, name in _FILTERS.items() if counts[key] or key in ("", wanted)
        ]
        box = self.filter
        if box.view().isVisible() and wanted == box.currentData():  # Its open list must hold still too.
            return
        if items != [(box.itemText(row), box.itemData(row)) for row in range(box.count())]:
            box.clear()
            for text, key in items:
                box.addItem(text, key)
        box.setCurrentIndex(box.findData(wanted))

    def _show_state(self, wanted: str) -> None:
        documents = self._documents
        if documents.own.excluded:
            self.empty.setText("The project's trigrammar.toml excludes this file from checking.")
        elif documents.failed():
            self.empty.setText("Some of the text could not be checked.")
        elif not documents.finished() and not self._page.typed:
            self.empty.setText("Checking…")
        else:
            self.empty.setText("None of this kind." if wanted else _NONE)
        self.problem.setText(documents.problem)
        self.problem.setVisible(bool(documents.problem))

    def _show(self, cards: list[Card], chosen: int, top: int) -> None:
        self.empty.setVisible(not cards)
        busy, self._busy = self._busy, True
        if cards != self.rows.items:
            self.cards = cards
            self.view.show_rows(cards, min(chosen, len(cards) - 1), top)
        self._busy = busy
        self._show_details()

    def _show_details(self) -> None:
        card = self.chosen()
        self.details.show_card(card, here=card is not None and card.document is self._documents.own)

    def _outdate(self) -> None:
        if not self._timer.isActive():
            self._postpone(_SOON)

    def _postpone(self, milliseconds: int) -> None:
        """A long list takes long enough to make that it would delay a key, so it waits for a longer pause."""
        self._timer.start(milliseconds + len(self.cards) // 3)

    def _follow_edit(self, _: Splice) -> None:
        self._reorder |= not self._busy
        self._postpone(PAUSE)

    def _row_at_cursor(self, cards: list[Card]) -> int | None:
        spot = self._page.underlines.at(self._page.place())
        card = spot and Card(self._documents.own, spot)
        return cards.index(card) if card and card in cards else None

    def _follow_cursor(self) -> None:
        if self._busy or not self.isVisible():
            return
        row = None if self._page.typed else self._row_at_cursor(self.cards)
        self._seeking = row is None and not self._page.typed
        self._page.point_out(None if row is None else self.cards[row].spot)
        if row is not None:
            self._busy = True
            self.view.choose(row)
            self._busy = False

    def _on_choice(self) -> None:
        self._show_details()
        if not self._busy:
            self._reveal()

    def _reveal(self) -> None:
        """Have the page show the chosen finding."""
        card, page = self.chosen(), self._page
        busy, self._busy, self._seeking = self._busy, True, False
        page.settle()
        page.point_out(None)
        if card and card.document is self._documents.own and page.underlines.holds(card.spot):
            page.reveal(card.spot.line, card.spot.underline.start)
            page.point_out(card.spot)
            page.settle()
        self._busy = busy

    def _on_click(self, _: QModelIndex) -> None:
        self._page.setFocus()
        self._reveal()
        if (card := self.chosen()) and card.document is not self._documents.own:
            self._open(card)

    def _open(self, card: Card) -> None:
        self._documents.open(card.document, Place(card.spot.line, card.spot.underline.start))

    def _act(self, command: Command) -> None:
        seen = self.chosen()
        self.refresh()
        card = self.chosen()
        if not seen or not card or _appearance(card) != _appearance(seen):
            return  # The writer has not seen what this would now do.
        if card.document is not self._documents.own and not card.withdrawn:
            self._open(card)
            return
        self._busy, self._seeking = True, False
        try:
            self._page.dismiss()
            before = len(self._found())
            if not card.withdrawn:
                command(card.spot)
            if card.withdrawn or len(self._found()) < before:
                row = self.view.currentIndex().row()
                self._show(self.cards[:row] + self.cards[row + 1 :], row, self.view.top_row())
            self.refresh(prune=True)
            self.view.choose(self.view.currentIndex().row())
        finally:
            self._busy = False
        self._reveal()


def _keys(cards: Iterable[Card]) -> Iterator[tuple[object, ...]]:
    """What a card is known by from one refresh to the next. An edit within its line leaves that the same."""
    seen: dict[object, int] = {}
    for document, (line, underline), _ in cards:
        key = document, line, underline.text
        seen[key] = seen.get(key, 0) + 1
        yield key, seen[key]


def _appearance(card: Card) -> object:
    return card.document, card.withdrawn, card.spot.underline[2:]
