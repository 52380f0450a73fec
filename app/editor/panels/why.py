"""The "Why?" panel: the model's odds for the fix at the cursor, and how it saw each word of the sentence."""

from functools import partial

from PySide6.QtCore import QRect
from PySide6.QtGui import QColor, QPainter, QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from app.editor.assist.fixer import label
from app.editor.assist.reader import Explanation, Reader
from app.editor.panels.rows import Rows, RowsView, write
from app.editor.project import DocumentSet
from app.editor.throttle import Throttle
from app.editor.view.page import Page
from app.editor.view.parts import plain_label
from app.session.underlines import Spot, Underline
from lm.assist.results import WordReport

_ORDERS = ("unknown word", "unigram", "bigram", "trigram")
#: The log10 probability at which a bar is empty.
_FLOOR = -7
_ABOUT = "How likely each word was after the words before it. Each step of a bar is ten times likelier."
_NO_SENTENCE = "Put the cursor in a sentence to see how likely each of its words is."


def chance(log10: float) -> str:
    """A probability for people, as in "12%" and "1 in 4,300"."""
    if log10 >= -2:
        return f"{10**log10:.0%}"
    if log10 < -9:
        return "almost 0"
    odds = float(f"{10**-log10:.2g}")
    return f"1 in {odds / 1e6:g} million" if odds >= 1e6 else f"1 in {odds:,.0f}"


def comparison(underline: Underline, gain: float) -> str:
    """In words, how much likelier the model finds the best fix than what is written. `gain` is the log10 of that."""
    written, fix = f"“{label(underline.text)}”", underline.suggestions[0]
    fixed = f"“{label(fix)}”" if fix else "leaving it out"
    ratio = float(f"{10 ** min(abs(gain), 9):.2g}")
    times = "over a billion" if ratio >= 1e9 else f"{ratio / 1e6:g} million" if ratio >= 1e6 else f"{ratio:,.0f}"
    other = "The finding rests on a rule or on other evidence."
    if ratio < 2:
        return f"Here the n-gram model finds {written} about as likely as {fixed}. {other}"
    if gain < 0:
        return f"Here the n-gram model finds {written} {times} times likelier than {fixed}. {other}"
    if not fix:
        return f"The n-gram model finds this sentence {times} times likelier without {written}."
    return f"Here the n-gram model finds {fixed} {times} times likelier than {written}."


def _order(report: WordReport) -> str:
    return _ORDERS[report.order] if report.order < len(_ORDERS) else f"{report.order}-gram"


def _likelier(report: WordReport) -> str:
    return ", ".join(word for word, _ in report.alternatives)


class _Words(Rows):
    def describe(self, item: tuple[str, WordReport]) -> str:
        word, report = item
        likelier = f" Likelier: {_likelier(report)}." if report.alternatives else ""
        return f"{word}: {chance(report.log10)}, {_order(report)}.{likelier}"

    def paint(self, painter: QPainter, box: QRect, item: tuple[str, WordReport]) -> None:
        theme, (word, report), line = self.page.theme, item, painter.fontMetrics().height()
        third = box.width() // 3
        write(painter, box.adjusted(0, 0, -2 * third - 4, 0), word, theme.ink, bold=True)
        step = max((third - 4) // -_FLOOR, 3)
        for decade in range(-_FLOOR):
            cell = QRect(box.left() + third + decade * step, box.top() + line // 2 - 3, step - 1, 7)
            painter.fillRect(cell, QColor(theme.line))
            cell.setWidth(round(cell.width() * min(max(report.log10 - _FLOOR - decade, 0), 1)))
            painter.fillRect(cell, QColor(theme.accent))
        font = painter.font()
        font.setPointSizeF(font.pointSizeF() * 0.92)
        painter.setFont(font)
        write(painter, box.adjusted(2 * third, 0, 12, 0), chance(report.log10), theme.ink)
        likelier = f" · likelier: {_likelier(report)}" if report.alternatives else ""
        write(painter, box.adjusted(0, line + 3, 0, 0), _order(report) + likelier, theme.muted)


class WhyPanel(QWidget):
    def __init__(self, page: Page, documents: DocumentSet, reader: Reader) -> None:
        super().__init__()
        self._page, self._reader = page, reader
        self._spot: Spot | None = None
        self.odds = plain_label(style="odds", wrap=True)
        self.odds.setMinimumWidth(1)
        self.odds.hide()
        self.rows = _Words(page)
        self._about = plain_label(_NO_SENTENCE, "muted", wrap=True)
        self._about.setContentsMargins(16, 10, 16, 0)
        view = self.view = RowsView(self.rows, 2, "The words of the sentence")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.odds)
        layout.addWidget(self._about)
        layout.addWidget(view, 1)
        self.setFocusProxy(view)
        page.moved.connect(Throttle(self, 200, self.refresh).poke)
        documents.changed.connect(Throttle(self, 200, self._weigh).poke)

    def refresh(self) -> None:
        if self.isVisible():
            self._spot = None
            self._weigh()
            self._reader.explain(self._show)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _weigh(self) -> None:
        spot = self._page.underlines.at(self._page.place()) if self.isVisible() else None
        if not spot or not spot.underline.suggestions:
            self.odds.hide()
        elif spot != self._spot:
            self._reader.weigh(spot, partial(self._show_odds, spot))
        self._spot = spot

    def _show_odds(self, spot: Spot, gain: float | None) -> None:
        if spot == self._spot and gain is not None:
            self.odds.setText(comparison(spot.underline, gain))
            self.odds.show()

    def _show(self, words: Explanation, current: int) -> None:
        if words != self.rows.items:
            self.rows.show(words)
            self.view.doItemsLayout()  # So that it can scroll to the word at once.
            self._about.setText(_ABOUT if words else _NO_SENTENCE)
        self.view.setCurrentIndex(self.rows.index(current))
        self.view.scrollTo(self.view.currentIndex(), self.view.ScrollHint.PositionAtCenter)
