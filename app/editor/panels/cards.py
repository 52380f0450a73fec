"""The cards of the findings list. Each shows a finding's kind, and its sentence with the fix written in."""

import re
from math import ceil
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRect, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QTextCharFormat, QTextLayout, QTextOption

from app.editor.assist.fixer import best_fix, is_unknown_word, label
from app.editor.document.sentences import Excerpt, excerpt
from app.editor.panels.rows import Rows, write
from app.editor.view.page import Page
from app.editor.view.underlines import style_of
from app.session.document import Document
from app.session.offsets import units
from app.session.underlines import Spot, Underline
from lm.assist.results import ALL_KINDS, HINT

#: A card shows up to so many characters of the sentence on each side of its finding.
_REACH = 70
_GAP = 3
_MOST_CACHED = 500
_TOKEN = re.compile(r"\w+(?:['’-]\w+)*|.", re.DOTALL)


class Card(NamedTuple):
    document: Document
    spot: Spot
    #: Whether a later check has taken the finding back. The card stays while removing it would shift the list.
    withdrawn: bool = False


def kind_name(underline: Underline) -> str:
    return "Unknown word" if is_unknown_word(underline) else ALL_KINDS[underline.kind]


def pieces(sentence: Excerpt, fix: str | None) -> list[tuple[str, str]]:
    """The sentence as stretches that are "plain", "old", "new" or "flagged". Words that the fix keeps are plain."""
    before, text, after = sentence
    if len(before) > _REACH:
        before = "…" + before[-_REACH:].split(" ", 1)[-1]
    if len(after) > _REACH:
        after = after[:_REACH].rsplit(" ", 1)[0] + "…"
    if fix is None:
        return [(before, "plain"), (text, "flagged"), (after, "plain")]
    old, new = (_TOKEN.findall(each.replace("\n", " ")) for each in (text, fix))
    while old and new and old[0] == new[0]:
        before += new.pop(0)
        del old[0]
    while old and new and old[-1] == new[-1]:
        after = new.pop() + after
        del old[-1]
    gone, added = (each if each.strip() else "␣" * len(each) for each in map("".join, (old, new)))
    return [(before, "plain"), (gone, "old"), (" " * bool(gone and added), "plain"), (added, "new"), (after, "plain")]


class Cards(Rows):
    def __init__(self, page: Page) -> None:
        super().__init__(page)
        #: The window's own document. The cards of any other name their file.
        self.own: Document | None = None
        self._excerpts: dict[object, Excerpt] = {}

    def describe(self, item: Card) -> str:
        underline = item.spot.underline
        fix = f", to {label(best)}" if (best := best_fix(underline)) is not None else ""
        where = f" In {self._file(item)}." if self._file(item) else ""
        return f"{label(underline.text)}{fix}. {self._title(item)}: {''.join(self._excerpt(item))}{where}"

    def height(self, font: QFont, width: int, item: Card) -> int:
        return (
            QFontMetrics(_small(font)).height() + _GAP + ceil(self._layout(font, width, item).boundingRect().bottom())
        )

    def paint(self, painter: QPainter, box: QRect, item: Card) -> None:
        theme, font = self.page.theme, painter.font()
        painter.setOpacity(0.5 if item.withdrawn else 1)
        painter.setFont(_small(font))
        line = painter.fontMetrics().height()
        # A hint's dot is a ring.
        colour = theme.underline(style_of(item.spot.underline))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(colour)
        painter.setBrush(Qt.BrushStyle.NoBrush if item.spot.underline.severity == HINT else colour)
        painter.drawEllipse(QPointF(box.left() + 3.5, box.top() + line / 2), 3, 3)
        title = " · ".join(filter(None, (self._title(item), self._file(item))))
        write(painter, box.adjusted(12, 0, 0, 0), title, theme.muted)
        painter.setPen(QColor(theme.ink))
        self._layout(font, box.width(), item).draw(painter, QPointF(box.left(), box.top() + line + _GAP))

    def _title(self, card: Card) -> str:
        return "No longer flagged" if card.withdrawn else kind_name(card.spot.underline)

    def _file(self, card: Card) -> str:
        return card.document.path.name if card.document is not self.own and card.document.path else ""

    def _excerpt(self, card: Card) -> Excerpt:
        lines, (line, underline) = card.document.lines, card.spot
        key = line, underline.start, underline.text, *lines.texts[max(line - 2, 0) : line + 3]
        if key not in self._excerpts:
            if len(self._excerpts) >= _MOST_CACHED:
                self._excerpts.clear()
            self._excerpts[key] = excerpt(lines, card.spot)
        return self._excerpts[key]

    def _layout(self, font: QFont, width: int, card: Card) -> QTextLayout:
        theme, underline = self.page.theme, card.spot.underline
        formats = {name: QTextCharFormat() for name in ("old", "new", "flagged")}
        formats["old"].setFontStrikeOut(True)
        formats["old"].setForeground(QColor(theme.spelling if underline.severity != HINT else theme.muted))
        formats["new"].setForeground(QColor(theme.accent))
        formats["new"].setBackground(QColor(theme.tint))
        formats["flagged"].setBackground(QColor(theme.line))
        for name in ("new", "flagged"):
            formats[name].setFontWeight(QFont.Weight.DemiBold)
        text, ranges = "", []
        for words, style in pieces(self._excerpt(card), best_fix(underline)):
            if style in formats:
                ranges.append(each := QTextLayout.FormatRange())
                each.start, each.length, each.format = units(text), units(words), formats[style]
            text += words
        layout, option, top = QTextLayout(text, font), QTextOption(), 0.0
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        layout.setTextOption(option)
        layout.setFormats(ranges)
        layout.beginLayout()
        while (row := layout.createLine()).isValid():
            row.setLineWidth(width)
            row.setPosition(QPointF(0, top))
            top += row.height() + _GAP
        layout.endLayout()
        return layout


def _small(font: QFont) -> QFont:
    small = QFont(font)
    small.setPointSizeF(font.pointSizeF() * 0.9)
    return small
