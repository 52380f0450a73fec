"""The editor's side of the neural model: when it is opened, installing and removing it, and signals for the windows."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from app.editor.neural.installer import Installer
from app.session.neural import Neural
from lm.errors import TrigrammarError

if TYPE_CHECKING:
    from lm.neural.model import NeuralModel

_CARRYING_ON = "Checking and suggestions go on without it."


class NeuralService(QObject):
    #: The model has been opened, closed, installed or removed, or has failed.
    changed = Signal()
    #: A message for the writer.
    told = Signal(str)
    #: It was just installed, and so is wanted even if it had been switched off.
    wanted = Signal()

    def __init__(self, parent: QObject, neural: Neural) -> None:
        super().__init__(parent)
        #: Why it could not be installed, opened or run, until it is next tried.
        self.problem = ""
        self._neural = neural
        self._started = self._switched_on = False
        self.installer = Installer(self)
        self.installer.installed.connect(self._on_installed)
        self.installer.failed.connect(self._report)
        neural.changed.append(self.changed.emit)
        neural.failed.append(self._report)

    @property
    def model(self) -> "NeuralModel | None":
        return self._neural.model

    @property
    def opening(self) -> bool:
        return self._neural.opening

    def start(self) -> None:
        """Let the model be opened, now that this no longer delays the first underlines."""
        if not self._started:
            from app.neural.store import sweep

            self._started = True
            sweep()
            self._open()

    def switch(self, on: bool) -> None:
        if on != self._switched_on:
            self._switched_on, self.problem = on, ""
            if on:
                self._open()
            else:
                self._neural.close()

    def install(self, folder: str | None = None) -> None:
        self.problem = ""
        self.installer.start(folder)

    def remove(self) -> None:
        from app.neural import store

        self.problem = ""
        try:
            store.remove()
        except TrigrammarError as error:
            self._report(str(error))
        else:
            self._neural.close()

    def _open(self) -> None:
        if self._started and self._switched_on:
            from app.neural import store

            if store.status().installed:
                self._neural.open()

    def _on_installed(self) -> None:
        self.wanted.emit()
        self._open()

    def _report(self, problem: str) -> None:
        self.problem = problem
        self.told.emit(problem if self.model else f"{problem} {_CARRYING_ON}")
        self.changed.emit()
