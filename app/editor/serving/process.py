"""Runs `trigrammar serve` while the editor is open."""

import re
import sys
from pathlib import Path

from PySide6.QtCore import QObject, QProcess, Signal

import app
from app.commands.serving import PORT

_ADDRESS = re.compile(r"http://\S+")
_STOPPED = "The server stopped unexpectedly. Switch it off and on again."


class ServerProcess(QObject):
    """The server has a process of its own, so that other programs' requests never slow the writer's typing."""

    #: `address` or `problem` has changed.
    changed = Signal()
    #: A message for the writer.
    told = Signal(str)

    def __init__(self, parent: QObject, model_path: str | None = None) -> None:
        super().__init__(parent)
        #: Where it listens, once it does, and otherwise why it does not.
        self.address = self.problem = ""
        self._model = ["--model", str(Path(model_path).absolute())] if model_path else []
        self._process: QProcess | None = None

    def switch(self, on: bool) -> None:
        if on == (self._process is not None):
            return
        self.address = self.problem = ""
        if process := self._process:
            self._process = None
            process.blockSignals(True)
            process.kill()
            process.waitForFinished(3000)
            process.deleteLater()
        else:
            process = self._process = QProcess(self)
            # With -m, Python looks in the working folder first, and the writer's may hold another package called "app".
            process.setWorkingDirectory(str(Path(app.__file__).parents[1]))
            process.readyReadStandardOutput.connect(self._read_address)
            process.finished.connect(self._on_end)
            process.errorOccurred.connect(self._on_error)
            process.start(sys.executable, ["-m", "app", "serve", "--for-editor", "--port", str(PORT), *self._model])
        self.changed.emit()

    def _read_address(self) -> None:
        while self._process and self._process.canReadLine():
            if found := _ADDRESS.search(bytes(self._process.readLine().data()).decode(errors="replace")):
                self.address = found[0]
                self.changed.emit()

    def _on_error(self, error: QProcess.ProcessError) -> None:
        if self._process and error == QProcess.ProcessError.FailedToStart:
            self._fail(f"The server cannot start: {self._process.errorString()}. Restart the editor.")

    def _on_end(self) -> None:
        output = bytes(self._process.readAllStandardError().data()).decode(errors="replace") if self._process else ""
        _, ours, reason = output.rpartition("trigrammar: ")
        self._fail(reason.strip() if ours and not self.address else _STOPPED)

    def _fail(self, problem: str) -> None:
        self.address, self.problem = "", problem
        self.told.emit(f"Other programs cannot use Trigrammar. {problem}")
        self.changed.emit()
