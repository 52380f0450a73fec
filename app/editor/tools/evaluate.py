"""Measures a model on the document or on a file."""

from PySide6.QtWidgets import QGridLayout, QWidget

from app.editor.corpus.details import plain_label
from app.editor.tools.pickers import DOCUMENT, DOCUMENT_LABEL, FilePicker, ModelPicker, input_for
from app.editor.tools.window import ToolContext, ToolWindow
from app.editor.wording import counted
from app.figures import perplexity_text

_FIGURES = {
    "perplexity": "Perplexity",
    "perplexity_known": "Perplexity of known words",
    "oov_rate": "Unknown words",
    "top1": "Next word guessed first",
    "top3": "Next word in the top three",
}
_COLUMNS = 3
_NOT_YET = "–"


class EvaluateWindow(ToolWindow):
    starts_at_once = True

    def __init__(self, context: ToolContext, parent: QWidget) -> None:
        super().__init__(context, parent, "Evaluate a model", "&Evaluate")
        self.model, self.text = ModelPicker(context), FilePicker(context, DOCUMENT_LABEL, DOCUMENT)
        self.form.addRow("&Model", self.model)
        self.form.addRow("&Text", self.text)
        self.figures = {name: plain_label(_NOT_YET) for name in _FIGURES}
        grid = QGridLayout()
        grid.setVerticalSpacing(2)
        for at, (name, figure) in enumerate(self.figures.items()):
            font = figure.font()
            font.setPointSizeF(1.6 * font.pointSizeF())
            figure.setFont(font)
            figure.setContentsMargins(0, 10, 0, 0)
            figure.setAccessibleDescription(_FIGURES[name])
            grid.addWidget(figure, at // _COLUMNS * 2, at % _COLUMNS)
            grid.addWidget(plain_label(_FIGURES[name], muted=True), at // _COLUMNS * 2 + 1, at % _COLUMNS)
            grid.setColumnStretch(at % _COLUMNS, 1)
        self.body.addLayout(grid)
        self.body.addStretch()
        self._size = self.add_hint("")
        for picker in (self.model, self.text):
            picker.picked.connect(self.start)
        self.resize(620, 330)

    def start(self) -> None:
        for figure in self.figures.values():
            figure.setText(_NOT_YET)
        self._size.clear()
        self.run(["evaluate", "--json", *self.model.arguments, *self.text.arguments], input_for(self.text))

    def succeeded(self) -> None:
        (row,) = self.rows
        for name, figure in self.figures.items():
            figure.setText(perplexity_text(row[name]) if name.startswith("perplexity") else f"{row[name]:.1%}")
        size = f"{counted(row['sentences'], 'sentence')} and {counted(row['words'], 'word')}"
        self._size.setText(f"Measured on {size}. A lower perplexity is a better fit.")
