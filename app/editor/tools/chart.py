"""A line for each smoothing method: its perplexity, on a logarithmic scale, at each order."""

import math
from collections.abc import Mapping

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPalette, QPen
from PySide6.QtWidgets import QWidget

from lm.ngram.settings import SMOOTHINGS

#: For each method, its colour on a light ground and on a dark one. Each line is named too, so none rests on colour.
_COLOURS = {
    "mle": ("#6f6a61", "#a9a9a9"),
    "add-k": ("#c2410c", "#fb923c"),
    "interpolation": ("#7c3aed", "#b79cff"),
    "good-turing": ("#a16207", "#e9c349"),
    "katz": ("#be185d", "#f78fc2"),
    "absolute": ("#2563eb", "#7fb0ff"),
    "kneser-ney": ("#0f766e", "#4fd6c2"),
    "stupid": ("#4d7c0f", "#a3d465"),
}
_MARGIN, _LEADER, _DOT = 12, 22, 3.2
_MOST_TICKS = 7
_Align = Qt.AlignmentFlag


def method_name(smoothing: str) -> str:
    return SMOOTHINGS[smoothing] + " *" * (smoothing == "stupid")


def ticks(low: float, high: float) -> list[float]:
    """Round values from `low` to `high` that are spread well on a logarithmic scale."""
    if high / low < 4:
        unit = 10 ** math.floor(math.log10((high - low) / _MOST_TICKS))
        step = next(unit * size for size in (1, 2, 5, 10) if (high - low) / (unit * size) < _MOST_TICKS)
        return [step * n for n in range(math.ceil(low / step), math.floor(high / step) + 1)]
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    for sizes in ((1, 2, 3, 5, 7), (1, 2, 5), (1, 3), (1,)):
        values = [value for power in powers for size in sizes if low <= (value := size * 10.0**power) <= high]
        if len(values) <= _MOST_TICKS:
            break
    return values[:: math.ceil(len(values) / _MOST_TICKS)]


def spread(places: list[float], gap: float, lowest: float) -> list[float]:
    """Rising places, moved until they are `gap` apart and none is past `lowest`."""
    moved = list(places)
    for at in range(1, len(moved)):
        moved[at] = max(moved[at], moved[at - 1] + gap)
    for at in reversed(range(len(moved))):
        moved[at] = min(moved[at], moved[at + 1] - gap if at + 1 < len(moved) else lowest)
    return moved


class Chart(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.lines: dict[str, dict[int, float]] = {}
        self._current = ""
        self.setAccessibleName("Chart of perplexity by order")
        self.setAccessibleDescription("The table holds the same figures.")
        self.setMinimumSize(420, (len(SMOOTHINGS) + 4) * self.fontMetrics().height())

    def show_lines(self, lines: Mapping[str, Mapping[int, float | None]]) -> None:
        """Show each method's perplexity by order. None, for infinity, has no point."""
        points = {name: {order: value for order, value in line.items() if value} for name, line in lines.items()}
        self.lines = {name: line for name, line in points.items() if line}
        self.update()

    def stress(self, smoothing: str) -> None:
        self._current = smoothing
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(self._colour(QPalette.ColorRole.Mid))
            painter.setBrush(self._colour(QPalette.ColorRole.Base))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)
            if self.lines:
                self._paint(painter)
            else:
                painter.setPen(self._colour(QPalette.ColorRole.PlaceholderText))
                painter.drawText(self.rect(), _Align.AlignCenter, "Perplexity by order will be charted here.")

    def _paint(self, painter: QPainter) -> None:
        metrics, row = self.fontMetrics(), self.fontMetrics().height()
        values = [value for line in self.lines.values() for value in line.values()]
        orders = sorted({order for line in self.lines.values() for order in line})
        room = max((max(values) / min(values)) ** 0.06, 1.01)
        low, high = min(values) / room, max(values) * room
        labels = {value: f"{value:,.10g}" for value in ticks(low, high)}
        left = _MARGIN + 8 + max(map(metrics.horizontalAdvance, labels.values()))
        right = _MARGIN + _LEADER + max(metrics.horizontalAdvance(self._label(name)) for name in self.lines)
        plot = QRectF(self.rect()).adjusted(left, _MARGIN + 1.5 * row, -right, -_MARGIN - 1.3 * row)

        def place(order: int, value: float) -> QPointF:
            across = (orders.index(order) + 0.25) / (len(orders) - 0.5)
            up = math.log(value / low) / math.log(high / low)
            return QPointF(plot.left() + across * plot.width(), plot.bottom() - up * plot.height())

        for value, text in labels.items():
            y = round(place(orders[0], value).y()) + 0.5
            painter.setPen(self._colour(QPalette.ColorRole.Mid))
            painter.drawLine(QPointF(plot.left(), y), QPointF(plot.right(), y))
            painter.setPen(self._colour(QPalette.ColorRole.PlaceholderText))
            painter.drawText(QRectF(0, y - row / 2, left - 8, row), _Align.AlignRight, text)
        painter.drawText(QPointF(_MARGIN, _MARGIN + metrics.ascent()), "Perplexity (lower is better)")
        for order in orders:
            below = QRectF(place(order, low).x() - 50, plot.bottom() + 0.3 * row, 100, row)
            painter.drawText(below, _Align.AlignCenter, f"Order {order}")

        points = {name: [place(order, line[order]) for order in sorted(line)] for name, line in self.lines.items()}
        names = sorted(points, key=lambda name: points[name][-1].y())
        heights = spread([points[name][-1].y() for name in names], row, plot.bottom())
        for name, y in zip(names, heights, strict=True):
            self._paint_line(painter, name, points[name], QPointF(plot.right() + _LEADER, y))

    def _paint_line(self, painter: QPainter, name: str, points: list[QPointF], label: QPointF) -> None:
        colour = QColor(_COLOURS[name][self._colour(QPalette.ColorRole.Base).lightness() < 128])
        style = Qt.PenStyle.DashLine if name == "stupid" else Qt.PenStyle.SolidLine
        painter.setPen(QPen(colour, 3.5 if name == self._current else 1.8, style))
        painter.drawPolyline(points)
        if not self._ends_early(name):
            painter.setPen(QPen(colour, 1, Qt.PenStyle.DotLine))
            painter.drawLine(points[-1], label - QPointF(4, 0))
        painter.setPen(colour)
        painter.setBrush(colour)
        for point in points:
            painter.drawEllipse(point, _DOT, _DOT)
        row = self.fontMetrics().height()
        painter.drawText(QRectF(label.x(), label.y() - row / 2, self.width(), row), self._label(name))

    def _ends_early(self, name: str) -> bool:
        return max(self.lines[name]) < max(map(max, self.lines.values()))

    def _label(self, name: str) -> str:
        return method_name(name) + f" (order {max(self.lines[name])})" * (self._ends_early(name) and name == "mle")

    def _colour(self, role: QPalette.ColorRole) -> QColor:
        return self.palette().color(role)
