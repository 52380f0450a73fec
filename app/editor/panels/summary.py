"""The Summary panel: the document's reading time and sentence lengths, and the writer's commonest mistakes in it."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QRect, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from app.editor.assist.fixer import Fixer, label
from app.editor.project import DocumentSet
from app.editor.throttle import one_shot
from app.editor.view.page import Page
from app.editor.view.parts import button, named, plain_label
from app.editor.wording import counted
from app.session.document import Document
from app.session.engine import Engine
from app.session.lines import Place
from app.session.underlines import Underline
from app.session.worker import Lane, Steps
from lm.assist.results import ERROR, KINDS
from lm.text.formats.format import Format
from lm.text.formats.prose import BODY, FRAGMENT

#: The usual speed of silent reading of English non-fiction.
_WORDS_A_MINUTE = 240
#: The most words of a sentence in each bar of the chart but the last.
_BARS = (10, 20, 30, 40)
_KINDS_SHOWN, _EXAMPLES = 5, 3
#: How many lines the worker reads before it lets other jobs go first.
_STEP = 20
_ENDED = re.compile(r"[.!?…:]\W*\Z")


class Statistics(NamedTuple):
    """Of a document's prose. Headings and other text with no full stop have words, but count as no sentences."""

    words: int
    #: The words of each sentence.
    lengths: list[int]
    longest_at: Place


class Mistakes(NamedTuple):
    """The errors of one kind. The lesson is the commonest among them: `examples` are of it, and `others` are not."""

    kind: str
    left: int
    fixed: int
    lesson: str
    examples: list[str]
    others: list[str]


def statistics(format: Format, texts: Sequence[str]) -> Steps[Statistics]:
    from lm.text.sentences import paragraph_sentences
    from lm.text.tokens import count_words

    words, lengths, most, longest_at, paused = 0, [], 0, Place(0, 0), 0
    for passage in format.passages(texts):
        for prose in passage.prose():
            words += count_words(prose.text)
            for start, end in paragraph_sentences(prose.text) if prose.role in (BODY, FRAGMENT) else ():
                sentence = prose.text[start:end]
                length = count_words(sentence)
                if not length or not _ENDED.search(sentence):
                    continue
                lengths.append(length)
                if length > most:
                    starts, at = passage.starts(), prose.span(start, start)[0]
                    line = bisect_right(starts, at) - 1
                    most, longest_at = length, Place(passage.first + line, at - starts[line])
        if passage.first >= paused + _STEP:
            paused = passage.first
            yield
    return Statistics(words, lengths, longest_at)


def commonest(left: list[Underline], fixed: list[Underline]) -> list[Mistakes]:
    """The kinds of error that are still there or have been fixed, commonest first."""
    errors = [each for each in (*left, *fixed) if each.severity == ERROR]
    rows = []
    for kind, count in Counter(each.kind for each in errors).most_common(_KINDS_SHOWN):
        alike = [each for each in errors if each.kind == kind]
        ((lesson, _),) = Counter(each.explanation for each in alike).most_common(1)
        examples, others = ([each for each in alike if (each.explanation == lesson) == same] for same in (True, False))
        done = sum(each.kind == kind and each.severity == ERROR for each in fixed)
        shown = _commonest_fixes(examples)
        also = [fix for fix in _commonest_fixes(others) if fix not in shown]
        rows.append(Mistakes(kind, count - done, done, lesson, shown, also))
    return rows


def _commonest_fixes(underlines: list[Underline]) -> list[str]:
    fixes = Counter("\u00a0→\u00a0".join(map(label, (each.text, *each.suggestions[:1]))) for each in underlines)
    return [fix for fix, _ in fixes.most_common(_EXAMPLES)]


def reading_time(words: int) -> str:
    hours, minutes = divmod(round(words / _WORDS_A_MINUTE), 60)
    parts = [counted(number, unit) for number, unit in ((hours, "hour"), (minutes, "minute")) if number]
    return f"About {' '.join(parts)} to read" if parts else "Under a minute to read"


class _Chart(QWidget):
    """How many sentences there are of each length."""

    def __init__(self, page: Page) -> None:
        super().__init__()
        self._page = page
        self._names = [
            *(f"{low + 1}–{high}" for low, high in zip((0, *_BARS), _BARS, strict=False)),
            f"{_BARS[-1] + 1}+",
        ]
        self.counts = [0] * len(self._names)
        self.setFixedHeight(6 * self.fontMetrics().height())

    def show_lengths(self, lengths: list[int]) -> None:
        bars = Counter(bisect_left(_BARS, length) for length in lengths)
        self.counts = [bars[bar] for bar in range(len(self._names))]
        self.setAccessibleName(", ".join(map("{} words: {}".format, self._names, self.counts)))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, line, width = self._page.theme, self.fontMetrics().height() + 2, self.width() // len(self.counts)
        floor = self.height() - line
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for bar, (name, count) in enumerate(zip(self._names, self.counts, strict=True)):
                height = max(round((floor - line) * count / max(*self.counts, 1)), 2)
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(QColor(theme.accent if count else theme.line))
                painter.drawRoundedRect(QRectF(bar * width + 6, floor - height, width - 12, height), 2, 2)
                for top, text, colour in ((floor - height - line, f"{count:,}", theme.ink), (floor, name, theme.muted)):
                    painter.setPen(QColor(colour))
                    painter.drawText(QRect(bar * width, top, width, line), Qt.AlignmentFlag.AlignCenter, text)


class SummaryPanel(QScrollArea):
    """The worker counts at a pause in typing, and only while the panel shows."""

    #: The writer wants to see the findings of this kind.
    kind_chosen = Signal(str)

    def __init__(self, page: Page, documents: DocumentSet, fixer: Fixer) -> None:
        super().__init__(widgetResizable=True)
        named(self, "Summary").setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._page, self._documents, self._fixer = page, documents, fixer
        #: For each document, the revision of its text that was counted, and the counts.
        self._counted: dict[Document, tuple[int, Statistics]] = {}
        self._asked: object = None
        self.mistakes: list[Mistakes] | None = None
        self.time, self.totals = plain_label("Counting…", "title"), plain_label(style="muted", wrap=True)
        self.chart = _Chart(page)
        self.longest = named(button("", "Go to the longest sentence", self._go_to_longest), "Longest sentence", "link")
        self._lessons = QWidget()
        self.setWidget(sheet := named(QWidget(), "", "sheet"))
        layout = self._layout = QVBoxLayout(sheet)
        layout.setContentsMargins(16, 10, 16, 12)
        layout.setSpacing(4)
        for part in (self.time, self.totals, plain_label("Words in a sentence", "section"), self.chart, self.longest):
            layout.addWidget(part)
        layout.addWidget(plain_label("Your commonest mistakes", "section"))
        layout.addWidget(self._lessons)
        layout.addStretch()
        self._pausing = one_shot(self, 600, self.refresh)
        page.edited.connect(self._pausing.start)
        documents.changed.connect(lambda: self._pausing.isActive() or self._pausing.start())

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        if not self.isVisible():
            return
        documents = self._documents.documents
        left = [spot.underline for each in documents for spot in each.underlines.spots()]
        if (mistakes := commonest(left, self._fixer.fixed())) != self.mistakes:
            self._show_mistakes(mistakes)
        revisions = {each: each.lines.revision for each in documents}
        if revisions == self._asked:
            return
        self._asked = revisions
        known = {
            each: self._counted[each] for each in documents if self._counted.get(each, (-1,))[0] == revisions[each]
        }
        texts = {each: (each.lines.format, each.lines.texts.copy()) for each in documents if each not in known}

        def count(_: Engine) -> Steps[dict[Document, tuple[int, Statistics]]]:
            for document, snapshot in texts.items():
                known[document] = revisions[document], (yield from statistics(*snapshot))
            return known

        self._documents.own.channel.submit_steps(Lane.STATUS, self, count, self._show_counts)

    def _show_counts(self, counts: dict[Document, tuple[int, Statistics]] | None) -> None:
        self._counted = counts or {}
        words = sum(each.words for _, each in self._counted.values())
        lengths = [length for _, each in self._counted.values() for length in each.lengths]
        files = f" in {len(self._counted)} files" * (len(self._counted) > 1)
        average = f", of {counted(round(sum(lengths) / len(lengths)), 'word')} on average" if lengths else ""
        self.time.setText(reading_time(words))
        self.totals.setText(f"{counted(words, 'word')} of prose{files}. {counted(len(lengths), 'sentence')}{average}.")
        self.chart.show_lengths(lengths)
        self.longest.setText(f"Go to the longest, of {counted(max(lengths, default=0), 'word')}")
        self.longest.setVisible(bool(lengths))

    def _go_to_longest(self) -> None:
        document = max(self._counted, key=lambda each: max(self._counted[each][1].lengths, default=0))
        place = document.lines.nearest(self._counted[document][1].longest_at)
        if document is self._documents.own:
            self._page.setFocus()
            self._page.reveal(*place)
        else:
            self._documents.open(document, place)

    def _show_mistakes(self, mistakes: list[Mistakes]) -> None:
        self.mistakes, old, self._lessons = mistakes, self._lessons, QWidget()
        layout = QVBoxLayout(self._lessons)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        for kind, left, fixed, lesson, examples, others in mistakes:
            title = f"{KINDS[kind]}: {left + fixed:,}" + f" ({fixed:,} fixed)" * bool(fixed)
            layout.addWidget(named(button(title, "List these", partial(self.kind_chosen.emit, kind)), title, "link"))
            also = f"Also {', '.join(others)}" * bool(others)
            for text, style in ((", ".join(examples), ""), (lesson, "muted"), (also, "")):
                if text:
                    layout.addWidget(part := plain_label(text, style, wrap=True))
                    part.setMinimumWidth(1)
            layout.addSpacing(10)
        if not mistakes:
            layout.addWidget(plain_label("None has been found.", "muted"))
        self._layout.replaceWidget(old, self._lessons)
        old.hide()
        old.deleteLater()
