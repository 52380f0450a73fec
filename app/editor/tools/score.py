"""Scores each sentence of the document, or of the selection."""

import math
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QHeaderView, QTableView, QWidget

from app.editor.tools.pickers import ModelPicker
from app.editor.tools.window import ToolContext, ToolWindow
from app.figures import perplexity_text

_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_HEADINGS = ("No.", "log10", "Perplexity", "Unknown", "Sentence")
_Align = Qt.AlignmentFlag
_SIDES = (*[_Align.AlignRight] * 3, _Align.AlignHCenter, _Align.AlignLeft)
_LONGEST_SHOWN = 400


class _Line(NamedTuple):
    number: int
    log10: float
    perplexity: float
    unknown: int
    text: str

    @classmethod
    def of(cls, number: int, row: dict[str, Any]) -> "_Line":
        log10 = -math.inf if row["log10"] is None else row["log10"]
        mean = -log10 / max(row["tokens"], 1)
        return cls(number, log10, 10**mean if mean < 300 else math.inf, row["oov"], row["text"][:_LONGEST_SHOWN])

    def cell(self, column: int) -> str:
        log10 = f"{self.log10:.2f}".replace("-", "−").replace("inf", "∞")
        cells = self.number, log10, perplexity_text(self.perplexity), self.unknown or "", " ".join(self.text.split())
        return str(cells[column])


class _Scores(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._lines: list[_Line] = []
        self._order = 0, False

    def show(self, lines: list[_Line]) -> None:
        column, reverse = self._order
        self.beginResetModel()
        self._lines = sorted(lines, key=lambda line: line[column], reverse=reverse)
        self.endResetModel()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order = column, order == Qt.SortOrder.DescendingOrder
        self.show(self._lines)

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._lines)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return len(_HEADINGS)

    def data(self, index: _Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.DisplayRole:
            return self._lines[index.row()].cell(index.column())
        return _alignment(index.column(), role)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return None
        return _HEADINGS[section] if role == Qt.ItemDataRole.DisplayRole else _alignment(section, role)


def _alignment(column: int, role: int) -> Any:
    return _SIDES[column] | _Align.AlignVCenter if role == Qt.ItemDataRole.TextAlignmentRole else None


class ScoreWindow(ToolWindow):
    starts_at_once = True

    def __init__(self, context: ToolContext, parent: QWidget) -> None:
        super().__init__(context, parent, "Score sentences", "&Score Again")
        self.model, self.table = ModelPicker(context), QTableView(showGrid=False, wordWrap=False)
        self._scores, self._lines = _Scores(self), list[_Line]()
        self.form.addRow("&Model", self.model)
        self.table.setModel(self._scores)
        self.table.setAccessibleName("Each sentence's score")
        self.table.setTabKeyNavigation(False)
        self.table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.table.verticalHeader().hide()
        header = self.table.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setResizeContentsPrecision(0)
        header.setSectionResizeMode(len(_HEADINGS) - 1, QHeaderView.ResizeMode.Stretch)
        header.setHighlightSections(False)
        header.setSortIndicator(0, Qt.SortOrder.AscendingOrder)
        self.table.setSortingEnabled(True)
        self.body.addWidget(self.table)
        self.add_hint("The higher a sentence's perplexity, the more it surprises the model. Click a heading to sort.")
        self.model.picked.connect(self.start)
        self.resize(780, 480)

    def start(self) -> None:
        self._lines = []
        self._scores.show([])
        self.run(["score", "--json", *self.model.arguments], self.context.get_text())

    def received(self, row: Any) -> None:
        self._lines.append(_Line.of(len(self._lines) + 1, row))

    def succeeded(self) -> None:
        self._scores.show(self._lines)
        if not self._lines:
            self.say("There is no sentence to score. Write or open some text first.")
