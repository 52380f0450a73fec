"""Samples sentences from a model, to read or to put into the document."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QListWidget, QSpinBox, QWidget

from app.editor.tools.pickers import ModelPicker
from app.editor.tools.window import ToolContext, ToolWindow


class GenerateWindow(ToolWindow):
    starts_at_once = True

    def __init__(self, context: ToolContext, parent: QWidget) -> None:
        super().__init__(context, parent, "Generate sentences", "&Generate")
        self.model, self.prompt = ModelPicker(context), QLineEdit(placeholderText="Any words, or none", maxLength=1000)
        self.number = QSpinBox(minimum=1, maximum=100, value=5)
        self.number.setFixedWidth(self.number.sizeHint().width())
        self.form.addRow("&Model", self.model)
        self.form.addRow("&Begin with", self.prompt)
        self.form.addRow("&Sentences", self.number)
        self.sentences = QListWidget()
        self.sentences.setWordWrap(True)
        self.sentences.setSpacing(3)
        self.sentences.setAccessibleName("The sampled sentences")
        self.sentences.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.sentences.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.sentences.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.sentences.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.body.addWidget(self.sentences)
        self.add_hint("Each word is drawn by chance, as often as the model expects it after the words before.")
        self.insert = self.add_button("&Insert", self._insert, self.buttons.indexOf(self.go))
        self.insert.setEnabled(False)
        self.sentences.itemSelectionChanged.connect(lambda: self.insert.setEnabled(bool(self._selected())))
        self.sentences.itemDoubleClicked.connect(self._insert)
        self.model.picked.connect(self.start)
        self.resize(660, 500)

    def start(self) -> None:
        self.sentences.clear()
        options = [f"-n{self.number.value()}", f"--prompt={self.prompt.text()}"]
        self.run(["generate", "--json", *options, *self.model.arguments])

    def received(self, row: Any) -> None:
        self.sentences.addItem(row)

    def _selected(self) -> list[str]:
        return [item.text() for item in sorted(self.sentences.selectedItems(), key=self.sentences.row)]

    def _insert(self) -> None:
        self.context.insert_text("".join(f"{sentence}\n" for sentence in self._selected()))
