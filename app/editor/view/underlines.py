"""Draws underlines. Each style has a shape as well as a colour: waves, two lines, dots, or for a hint thin dashes."""

from collections.abc import Iterator

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPixmap, QTextLayout

from app.editor.view.theme import Theme
from app.session.underlines import Underline
from lm.assist.results import HINT

_HEIGHT = 5
_TILE = 120


def style_of(underline: Underline) -> str:
    return HINT if underline.severity == HINT else underline.kind


def boxes(layout: QTextLayout, start: int, end: int, bidirectional: bool) -> Iterator[tuple[QRectF, float]]:
    """The boxes that a span of UTF-16 units covers in a laid-out line of the document, each with its baseline."""
    if preedit := len(layout.preeditAreaText().encode("utf-16-le")) // 2:
        at = layout.preeditAreaPosition()
        start, end = start + preedit * (start >= at), end + preedit * (end > at)
    head = layout.lineForTextPosition(start)
    for index in range(head.lineNumber() if head.isValid() else layout.lineCount(), layout.lineCount()):
        row = layout.lineAt(index)
        first, last = max(start, row.textStart()), min(end, row.textStart() + row.textLength())
        if first >= last:
            return
        if bidirectional:
            # Where directions meet, a cursor has two places, so ask where the letters themselves are.
            runs = (run.boundingRect() for run in row.glyphRuns(first, last - first))
            edges = [(run.left(), run.right()) for run in runs]
        else:
            edges = [(row.cursorToX(first)[0], row.cursorToX(last)[0])]  # type: ignore[index]
        for left, right in edges:
            yield QRectF(left, row.y(), right - left, row.height()), row.y() + row.ascent()


class UnderlinePainter:
    """Stamps underlines from small tiles, which is far quicker than stroking each."""

    def __init__(self, theme: Theme) -> None:
        self._theme = theme
        self._tiles: dict[tuple[str, float], QPixmap] = {}

    def draw(self, painter: QPainter, style: str, left: float, baseline: float, width: float) -> None:
        key = style, painter.device().devicePixelRatioF()
        if key not in self._tiles:
            self._tiles[key] = _tile(style, self._theme.underline(style), key[1])
        painter.drawTiledPixmap(round(left), round(baseline) + 2, max(round(width), 6), _HEIGHT, self._tiles[key])


def _tile(style: str, colour: QColor, ratio: float) -> QPixmap:
    tile = QPixmap(round(_TILE * ratio), round(_HEIGHT * ratio))
    tile.setDevicePixelRatio(ratio)
    tile.fill(Qt.GlobalColor.transparent)
    with QPainter(tile) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(colour, 1.3 if style in ("spelling", "unusual") else 1))
        if style == "spelling":
            painter.drawPolyline([QPointF(x, 1 if x % 2 else 4) for x in range(-3, _TILE + 4, 3)])
        elif style == "unusual":
            for x in range(1, _TILE, 4):
                painter.drawPoint(QPointF(x + 0.5, 2.5))
        elif style == HINT:
            painter.drawLines([QLineF(x + 0.5, 2.5, x + 3.5, 2.5) for x in range(0, _TILE, 6)])
        else:
            painter.drawLines([QLineF(0, y, _TILE, y) for y in (1.5, 3.5)])
    return tile
