"""How far the neural model has come, in being installed or in reading the document."""

from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QWidget

from app.editor.neural.installer import Installer
from app.editor.neural.service import NeuralService
from app.editor.throttle import Throttle
from app.editor.view.parts import button, named, plain_label
from app.session.neural_pass import NeuralPass


class InstallProgress(QWidget):
    """A label, a bar and Cancel. It shows only while the model is being installed."""

    def __init__(self, installer: Installer, parent: QWidget) -> None:
        super().__init__(parent)
        self._installer = installer
        self.label = plain_label()
        self.bar = named(QProgressBar(textVisible=False), "Progress of installing the neural model")
        self.bar.setFixedSize(110, 8)
        self.cancel = button("Cancel", "Cancel installing the neural model", installer.cancel)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for part in (self.label, self.bar, self.cancel):
            layout.addWidget(part, int(part is self.label))
        installer.progressed.connect(self._show)
        self._show()

    def _show(self) -> None:
        installer = self._installer
        self.label.setText(f"Neural model: {installer.stage.lower()}… {installer.share:.0%}")
        self.bar.setValue(round(100 * installer.share))
        self.setVisible(installer.busy)


class NeuralStatus(QWidget):
    """The model's part of the status bar. Without the model it takes no room."""

    def __init__(self, neural: NeuralService, neural_pass: NeuralPass, parent: QWidget) -> None:
        super().__init__(parent)
        self._neural, self._neural_pass = neural, neural_pass
        self.installing = InstallProgress(neural.installer, self)
        self.button = button("", "Manage the neural model")
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.installing)
        layout.addWidget(self.button)
        neural_pass.progressed.append(Throttle(self, 250, self._show).poke)
        neural.changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        share = self._neural_pass.progress()
        state = "opening…" if self._neural.opening else "on" if share is None else f"{int(100 * share)}% read"
        self.button.setText(f"Neural model: {state}")
        self.button.setAccessibleName(self.button.text())
        self.button.setVisible(self._neural.opening or self._neural.model is not None)
