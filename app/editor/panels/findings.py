"""The list of a document's findings."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QModelIndex, QRect, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QShowEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QVBoxLayout, QWidget

from app.editor.assist.checker import Checker
from app.editor.assist.fixer import Fixer, is_new_word, label
from app.editor.assist.marks import Listing, Mark, Spot
from app.editor.panels.rows import Rows, RowsView, write
from app.editor.throttle import Throttle
from app.editor.view.page import Page
from app.editor.view.parts import button, plain_label
from lm.assist.results import KINDS

_NONE = "No findings. The checks can miss errors, so read your text through as well."


class _Findings(Rows):
    def describe(self, item: Spot) -> str:
        mark = item.mark
        fix = f", to {label(mark.suggestions[0])}" if mark.suggestions else ""
        return f"{label(mark.text)}{fix}. {KINDS.get(mark.kind, mark.kind)}: {mark.message} {mark.explanation}"

    def paint(self, painter: QPainter, box: QRect, item: Spot) -> None:
        theme, mark, metrics = self.page.theme, item.mark, painter.fontMetrics()
        head = box.adjusted(0, 0, -box.width() // 2 if mark.suggestions else 0, 0)
        width = write(painter, head, label(mark.text), theme.ink)
        self.page.underlines.draw(painter, mark.kind, box.left(), box.top() + metrics.ascent(), width)
        if mark.suggestions:
            width += write(painter, box.adjusted(width, 0, 0, 0), "  →  ", theme.muted)
            write(painter, box.adjusted(width, 0, 0, 0), label(mark.suggestions[0]), theme.accent, bold=True)
        font = painter.font()
        font.setBold(False)
        font.setPointSizeF(font.pointSizeF() * 0.92)
        painter.setFont(font)
        painter.setPen(QColor(theme.muted))
        rest = box.adjusted(0, metrics.height() + 7, 0, 0)
        rest.setHeight(2 * painter.fontMetrics().height())
        message = painter.fontMetrics().elidedText(mark.message, Qt.TextElideMode.ElideRight, int(1.8 * box.width()))
        painter.drawText(rest, Qt.TextFlag.TextWordWrap, message)


class _Details(QFrame):
    """All that there is to say of the chosen finding, for which its row has no room."""

    def __init__(self, switch_off: QWidget) -> None:
        super().__init__()
        self.setObjectName("details")
        self.message, self.explanation = plain_label(wrap=True), plain_label(style="muted", wrap=True)
        switch_off.setObjectName("flat")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(16, 10, 12, 0)
        layout.setSpacing(4)
        for part in (self.message, self.explanation):
            part.setMinimumWidth(1)  # A long word must not widen the panel.
            layout.addWidget(part)
        layout.addWidget(switch_off, 0, Qt.AlignmentFlag.AlignRight)

    def tell_of(self, mark: Mark | None) -> None:
        self.message.setText(mark.message if mark else "")
        self.explanation.setText(mark.explanation if mark else "")
        self.setVisible(mark is not None)


class FindingsPanel(QWidget):
    """Its buttons act on the chosen finding, and the next is then chosen, so a document can be worked through."""

    def __init__(self, page: Page, checker: Checker, fixer: Fixer) -> None:
        super().__init__()
        self._page, self._checker, self._fixer = page, checker, fixer
        self._listing = Listing([])
        self.rows = _Findings(page)
        self.view = RowsView(self.rows, 3, "Findings")
        self.view.clicked.connect(self._jump)
        self.view.selectionModel().currentChanged.connect(self._enable)
        self.empty = plain_label(style="muted", wrap=True)
        self.empty.setContentsMargins(16, 10, 16, 0)
        self.fix = button("Fix", "Apply the best fix (Enter)", partial(self._act, self._apply))
        self.ignore = button("Ignore", "Ignore once (Delete)", partial(self._act, fixer.ignore))
        self.keep = button("Add to dictionary", "Add to dictionary", partial(self._act, fixer.keep_word))
        self.switch_off = button("Switch off this rule", "Switch off this rule", partial(self._act, fixer.switch_off))
        self.details = _Details(self.switch_off)
        buttons = QHBoxLayout()
        buttons.setContentsMargins(12, 0, 8, 10)
        for each in (self.fix, self.ignore, self.keep):
            buttons.addWidget(each)
        buttons.addStretch()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.empty)
        layout.addWidget(self.view, 1)
        layout.addWidget(self.details)
        layout.addLayout(buttons)
        self.setFocusProxy(self.view)
        self._enable()
        later = Throttle(self, 150, self.refresh)
        checker.changed.connect(later.poke)
        page.edited.connect(later.poke)
        page.moved.connect(self._follow_cursor)

    def refresh(self) -> None:
        if not self.isVisible():
            return
        waiting = not self._checker.finished() and not self._page.typed
        self.empty.setText("Not all could be checked." if self._checker.failed else "Checking…" if waiting else _NONE)
        listing, old = Listing(self._page.marks.rows), self._listing
        self._listing = listing
        if len(listing) == len(old):
            # Most often the same findings have only moved along with the text, and nothing need be painted.
            self.rows.items = listing
            top = max(self.view.rowAt(0), 0)
            shown = range(top, min(top + self.view.height() // max(self.view.rowHeight(top), 1) + 2, len(old)))
            if any(self.rows.describe(old[row]) != self.rows.describe(listing[row]) for row in shown):
                self.view.viewport().update()
            self._enable()
            return
        row, scroll = self.view.currentIndex().row(), self.view.verticalScrollBar().value()
        row = listing.row_from(old[row]) if row >= 0 else 0
        self.rows.show(listing)
        self.empty.setVisible(not listing)
        self.view.setAutoScroll(False)
        self.view.setCurrentIndex(self.rows.index(min(row, len(listing) - 1)))
        self.view.setAutoScroll(True)
        self.view.verticalScrollBar().setValue(scroll)
        self._enable()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.fix.click()
        elif event.key() == Qt.Key.Key_Delete:
            self.ignore.click()
        else:
            super().keyPressEvent(event)

    def _chosen(self) -> Spot | None:
        row = self.view.currentIndex().row()
        return self._listing[row] if 0 <= row < len(self._listing) else None

    def _enable(self) -> None:
        spot = self._chosen()
        self.fix.setEnabled(bool(spot and spot.mark.suggestions))
        self.ignore.setEnabled(spot is not None)
        self.keep.setEnabled(bool(spot and is_new_word(spot.mark)))
        self.switch_off.setEnabled(bool(spot and spot.mark.rule))
        self.details.tell_of(spot and spot.mark)

    def _follow_cursor(self) -> None:
        if self.isVisible() and not self._page.typed and (spot := self._page.marks.at(self._page.place())):
            self.view.setCurrentIndex(self.rows.index(self._listing.row_from(spot)))

    def _jump(self, _: QModelIndex) -> None:
        if spot := self._chosen():
            self._page.setFocus()
            self._fixer.show(spot)

    def _apply(self, spot: Spot) -> None:
        self._fixer.apply(spot, spot.mark.suggestions[0])

    def _act(self, command: Callable[[Spot], None]) -> None:
        if spot := self._chosen():
            self._page.dismiss()
            command(spot)
            self.refresh()
