"""Writes a model as an ARPA file."""

from PySide6.QtWidgets import QWidget

from app.editor.tools.pickers import ARPA_FILES, ModelPicker, choose_output
from app.editor.tools.window import ToolContext, ToolWindow


class ExportWindow(ToolWindow):
    def __init__(self, context: ToolContext, parent: QWidget) -> None:
        super().__init__(context, parent, "Export a model", "&Export…")
        self.model, self._path = ModelPicker(context), ""
        self.form.addRow("&Model", self.model)
        self.add_hint("ARPA is the text form of an n-gram model that KenLM, SRILM and speech recognisers read.")
        self.body.addStretch()
        self.resize(520, 190)

    def start(self) -> None:
        choose_output(self, "Export as", ARPA_FILES, self.export)

    def export(self, path: str) -> None:
        self._path = path
        self.run(["export", f"--output={path}", *self.model.arguments])

    def succeeded(self) -> None:
        self.say(f"The model is written to {self._path}.\n{self.message.text()}")
