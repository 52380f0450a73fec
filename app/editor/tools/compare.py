"""The Compare models window: held-out perplexities of many models of one corpus, as a table and a chart."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import (
    QCheckBox,
    QGridLayout,
    QHBoxLayout,
    QHeaderView,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from app.editor.tools.chart import Chart, method_name
from app.editor.tools.pickers import CorpusPicker, input_for
from app.editor.tools.window import ToolContext, ToolWindow
from app.editor.wording import counted
from app.figures import parameters_text, perplexity_text
from lm.ngram.settings import MAX_ORDER, NOT_PROBABILITIES, SMOOTHINGS

_METHODS_A_ROW = 4
_BEFORE = "A tenth of the corpus is held out, and each model is tested on it. Choose what to compare, then Compare."
_GAPS = " Compare again to fill the empty cells."
_ZERO = "It gives some held-out word probability zero."


class CompareWindow(ToolWindow):
    def __init__(self, context: ToolContext, parent: QWidget) -> None:
        super().__init__(context, parent, "Compare models", "&Compare")
        self.corpus = CorpusPicker(context)
        self.orders = {order: _box(f"&{order}", order <= 3) for order in range(1, MAX_ORDER + 1)}
        self.methods = {name: _box(label, True) for name, label in SMOOTHINGS.items()}
        self.tune = _box("&Tune parameters on another tenth", True)
        self.pretokenized = _box("A &line is a sentence of tokens", False)
        self.table, self.chart = QTableWidget(), Chart()
        self._lay_out()
        self._summary, self._detail = self.add_hint(_BEFORE), self.add_hint("")
        self.copy = self.add_button("Co&py Table", self._copy, self.buttons.indexOf(self.go))
        self.table.currentCellChanged.connect(self._describe)
        for box in (*self.orders.values(), *self.methods.values()):
            box.toggled.connect(self._show)
        for changed in (self.corpus.picked, self.tune.toggled, self.pretokenized.toggled):
            changed.connect(self._forget)
        self._show()
        self.resize(1020, 600)

    def _lay_out(self) -> None:
        orders, methods, results = QHBoxLayout(), QGridLayout(), QHBoxLayout()
        for order, box in self.orders.items():
            box.setAccessibleName(f"Order {order}")
            orders.addWidget(box)
        orders.addStretch()
        orders.addWidget(self.tune)
        orders.addWidget(self.pretokenized)
        for at, box in enumerate(self.methods.values()):
            methods.addWidget(box, *divmod(at, _METHODS_A_ROW))
        self.form.addRow("C&orpus", self.corpus)
        self.form.addRow("Orders", orders)
        self.form.addRow("Smoothing", methods)
        self.table.setAccessibleName("Held-out perplexity by method and order")
        self.table.setShowGrid(False)
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.table.setTabKeyNavigation(False)
        self.table.setSizeAdjustPolicy(QTableWidget.SizeAdjustPolicy.AdjustToContents)
        self.table.verticalHeader().hide()
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.table.horizontalHeader().setMinimumSectionSize(self.fontMetrics().horizontalAdvance("0,000,000."))
        self.table.horizontalHeader().setHighlightSections(False)
        results.addWidget(self.table)
        results.addWidget(self.chart, 1)
        self.body.addLayout(results, 1)

    def start(self) -> None:
        orders, methods = self._chosen()
        arguments = [f"--orders={','.join(map(str, orders))}", f"--smoothings={','.join(methods)}"]
        arguments += ["--no-tune"] * (not self.tune.isChecked()) + ["--pretokenized"] * self.pretokenized.isChecked()
        arguments += self.corpus.arguments
        self.run(["compare", "--json", *arguments], input_for(self.corpus), len(orders) * len(methods))
        self._show()

    def received(self, row: Any) -> None:
        super().received(row)
        self._show()

    def succeeded(self) -> None:
        self._show()

    def _forget(self) -> None:
        """Clear the results, which were for other choices."""
        self.cancel()
        self.say("")
        self.rows = []
        self._show()

    def _chosen(self) -> tuple[list[int], list[str]]:
        orders = [order for order, box in self.orders.items() if box.isChecked()]
        return orders, [name for name, box in self.methods.items() if box.isChecked()]

    def _trials(self) -> dict[tuple[str, int], dict[str, Any]]:
        orders, methods = self._chosen()
        chosen = (row for row in self.rows if row["order"] in orders and row["smoothing"] in methods)
        return {(row["smoothing"], row["order"]): row for row in chosen}

    def _show(self) -> None:
        (orders, methods), trials = self._chosen(), self._trials()
        figures = {key: trial["perplexity_known"] for key, trial in trials.items()}
        ranked = [key for key, figure in figures.items() if figure and trials[key]["proper"]]
        best = min(ranked, key=figures.__getitem__, default=None)
        self.table.setRowCount(len(methods))
        self.table.setColumnCount(1 + len(orders))
        for column, heading in enumerate(["Smoothing", *(f"Order {order}" for order in orders)]):
            self.table.setHorizontalHeaderItem(column, self._item(heading, column))
        for row, method in enumerate(methods):
            self.table.setItem(row, 0, self._item(method_name(method), 0))
            for column, order in enumerate(orders, 1):
                text = perplexity_text(figures[method, order]) if (method, order) in figures else ""
                self.table.setItem(row, column, self._item(text, column, (method, order) == best))
        self.chart.show_lines({name: {n: figures.get((name, n)) for n in orders} for name in methods})
        self.go.setEnabled(bool(orders and methods))
        self.copy.setEnabled(bool(trials))
        gaps = len(trials) < len(orders) * len(methods) and not self.command.running
        self._summary.setText(_summary(self.rows[0], best) + _GAPS * gaps if trials else _BEFORE)
        self._describe()

    def _item(self, text: str, column: int, bold: bool = False) -> QTableWidgetItem:
        item = QTableWidgetItem(text)
        side = Qt.AlignmentFlag.AlignRight if column else Qt.AlignmentFlag.AlignLeft
        item.setTextAlignment(side | Qt.AlignmentFlag.AlignVCenter)
        font = self.table.font()
        font.setBold(bold)
        item.setFont(font)
        return item

    def _describe(self) -> None:
        (orders, methods), row, column = self._chosen(), self.table.currentRow(), self.table.currentColumn()
        method = methods[row] if 0 <= row < len(methods) else ""
        self.chart.stress(method)
        if 0 < column <= len(orders) and (trial := self._trials().get((method, orders[column - 1]))):
            self._detail.setText(_detail(trial))
        else:
            self._detail.setText(f"* {NOT_PROBABILITIES}" if "stupid" in methods else "")

    def _copy(self) -> None:
        columns, table = range(self.table.columnCount()), self.table
        items = [[table.horizontalHeaderItem(column) for column in columns]]
        items += [[table.item(row, column) for column in columns] for row in range(table.rowCount())]
        QGuiApplication.clipboard().setText("".join("\t".join(i.text() for i in row if i) + "\n" for row in items))


def _box(label: str, checked: bool) -> QCheckBox:
    box = QCheckBox(label)
    box.setChecked(checked)
    return box


def _summary(trial: dict[str, Any], best: tuple[str, int] | None) -> str:
    text = (
        f"Trained on {counted(trial['train_tokens'], 'token')} and tested on {trial['test_tokens']:,} others, "
        f"leaving out the {trial['oov_rate']:.1%} that were unknown."
    )
    return f"{text} Best: {SMOOTHINGS[best[0]]}, order {best[1]}." if best else text


def _detail(trial: dict[str, Any]) -> str:
    facts = ", ".join(filter(None, [counted(trial["ngrams"], "n-gram"), parameters_text(trial["parameters"])]))
    notes = [*trial["notes"], *([] if trial["perplexity_known"] else [_ZERO])]
    return " ".join([f"{SMOOTHINGS[trial['smoothing']]}, order {trial['order']}: {facts}.", *notes])
