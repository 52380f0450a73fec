"""Trains a model with any of the command's choices, and saves it as a file."""

import os

from PySide6.QtWidgets import QCheckBox, QComboBox, QHBoxLayout, QLabel, QLineEdit, QSpinBox, QWidget

from app.editor.tools.pickers import ARPA_FILES, CorpusPicker, FilePicker, choose_output, input_for
from app.editor.tools.window import ToolContext, ToolWindow
from app.editor.wording import counted
from app.figures import parameters_text
from lm.ngram.settings import CLASSES, MAX_ORDER, PARAMETERS, SMOOTHINGS

#: Each parameter's label, and what stands in its empty field.
_FIELDS = {
    "k": ("&k", "1"),
    "lambdas": ("&Lambdas", "Equal; or such as 0.6,0.3,0.1, highest order first"),
    "discount": ("&Discount", "The method's own; or a fixed one, such as 0.5"),
    "alpha": ("&Alpha", "0.4"),
}
_BOUNDARIES = {"both": "Start and end", "start": "Start alone", "none": "None"}


class TrainWindow(ToolWindow):
    def __init__(self, context: ToolContext, parent: QWidget) -> None:
        super().__init__(context, parent, "Train a model", "&Train and Save…")
        self._path = ""
        self.corpus = CorpusPicker(context)
        self.pretokenized = QCheckBox("A line is a sentence, and spaces &part its tokens")
        self.order = QSpinBox(minimum=1, maximum=MAX_ORDER, value=3)
        self.smoothing = _choices(SMOOTHINGS)
        self.parameter, self._parameter_label = QLineEdit(), QLabel()
        self.dev = FilePicker(context, "Nothing")
        self.boundaries = _choices(_BOUNDARIES)
        self.min_count, self.prune = _least_count(), _least_count()
        self.classes = {name: QCheckBox(f"All {name} as one word") for name in CLASSES}
        classes = QHBoxLayout()
        for box in self.classes.values():
            classes.addWidget(box)
        self._parameter_label.setBuddy(self.parameter)

        self.form.addRow("&Corpus", self.corpus)
        self.form.addRow("", self.pretokenized)
        self.form.addRow("&Order", self.order)
        self.form.addRow("&Smoothing", self.smoothing)
        self.form.addRow(self._parameter_label, self.parameter)
        self.form.addRow("T&une on", self.dev)
        self.form.addRow("Sentence &markers", self.boundaries)
        self.form.addRow("&Words to keep", self.min_count)
        self.form.addRow("&N-grams to keep", self.prune)
        self.form.addRow("Classes", classes)
        self.body.addStretch()
        self.smoothing.currentIndexChanged.connect(self._show_parameter)
        self.smoothing.setCurrentIndex(self.smoothing.findData("kneser-ney"))
        self.order.valueChanged.connect(lambda order: self.prune.setEnabled(order > 1))
        self.resize(600, 460)

    def start(self) -> None:
        choose_output(self, "Save the model as", ("Trigrammar model (*.model)", *ARPA_FILES), self.train)

    def train(self, path: str) -> None:
        self._path = path
        options = {
            "output": path,
            "order": self.order.value(),
            "smoothing": self.smoothing.currentData(),
            "boundaries": self.boundaries.currentData(),
            "min-count": self.min_count.value(),
            "prune": self.prune.isEnabled() and self.prune.value() - 1,
            "classes": ",".join(name for name, box in self.classes.items() if box.isChecked()),
            "dev": "".join(self.dev.arguments),
            self._parameter_name(): self.parameter.text().strip(),
        }
        arguments = [f"--{name}={value}" for name, value in options.items() if value]
        arguments += ["--pretokenized"] * self.pretokenized.isChecked()
        self.run(["train", "--json", *arguments, *self.corpus.arguments], input_for(self.corpus))

    def succeeded(self) -> None:
        (row,) = self.rows
        self.context.model_files.append(self._path)
        size = f"{counted(sum(row['ngrams']), 'n-gram')} from {counted(row['tokens'], 'token')}"
        lines = [f"{os.path.basename(self._path)} is saved, with {size}. The other tools now offer it."]
        if parameters := parameters_text(row["parameters"]):
            lines.append(f"{'Tuned' if row['tuned'] else 'Using'}: {parameters}.")
        self.say("\n".join([*lines, self.message.text()]))

    def _parameter_name(self) -> str:
        return next((name for name, methods in PARAMETERS.items() if self.smoothing.currentData() in methods), "")

    def _show_parameter(self) -> None:
        name = self._parameter_name()
        label, placeholder = _FIELDS.get(name, ("Parameter", "This method has none"))
        self._parameter_label.setText(label)
        self.parameter.clear()
        self.parameter.setPlaceholderText(placeholder)
        self.parameter.setEnabled(bool(name))


def _least_count() -> QSpinBox:
    box = QSpinBox(minimum=1, maximum=9999, prefix="Those seen ", suffix=" times or more")
    box.setSpecialValueText("All")
    return box


def _choices(labels: dict[str, str]) -> QComboBox:
    box = QComboBox()
    for value, label in labels.items():
        box.addItem(label, value)
    return box
