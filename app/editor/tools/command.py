"""Runs one of the program's own commands in another process, so that no model ever slows the typing."""

import json
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QObject, QProcess, Signal

import app
from app import system

_PREFIX = "trigrammar: "
_BAD_INPUT = 2
_CRASHED = "The work stopped unexpectedly, perhaps for lack of memory. Try a smaller text or a lower order."
#: How long a command may take to remove its half-written file, in milliseconds.
_GRACE = 200


class Command(QObject):
    #: One value that the command printed as JSON.
    printed = Signal(object)
    #: Whether the command succeeded, and its messages. Not sent for one that was stopped.
    ended = Signal(bool, str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._process = QProcess(self)
        # With -m, Python looks in the working folder first, and the writer's may hold some other package called "app".
        self._process.setWorkingDirectory(str(Path(app.__file__).parents[1]))
        self._process.started.connect(self._give_way)
        self._process.readyReadStandardOutput.connect(self._listen)
        self._process.finished.connect(self._finish)
        self._process.errorOccurred.connect(self._fail_to_start)

    @property
    def running(self) -> bool:
        return self._process.state() != QProcess.ProcessState.NotRunning

    def start(self, arguments: Sequence[str], text: str = "") -> None:
        """Stop what runs, and run these arguments with `text` as standard input. Paths must be absolute."""
        self.stop()
        self._process.start(sys.executable, ["-m", "app", *arguments])
        if self._process.isOpen():
            # The byte-order mark settles the encoding.
            self._process.write(text.encode("utf-8-sig", "replace") if text else b"")
            self._process.closeWriteChannel()

    def stop(self) -> None:
        if not self.running:
            return
        self._process.blockSignals(True)
        if sys.platform != "win32" and (pid := self._process.processId()):
            os.kill(pid, signal.SIGINT)
            self._process.waitForFinished(_GRACE)
        if self.running:
            self._process.kill()
            self._process.waitForFinished()
        self._process.blockSignals(False)

    def _give_way(self) -> None:
        system.give_way(self._process.processId())

    def _listen(self) -> None:
        while self._process.canReadLine():
            self.printed.emit(json.loads(bytes(self._process.readLine().data())))

    def _finish(self, code: int, status: QProcess.ExitStatus) -> None:
        self._listen()
        lines = bytes(self._process.readAllStandardError().data()).decode("utf-8", "replace").splitlines()
        messages = [line.removeprefix(_PREFIX).removeprefix("note: ") for line in lines if line.startswith(_PREFIX)]
        if status != QProcess.ExitStatus.NormalExit or code not in (0, _BAD_INPUT):
            self.ended.emit(False, _CRASHED)
        else:
            self.ended.emit(code == 0, "\n".join(messages))

    def _fail_to_start(self, error: QProcess.ProcessError) -> None:
        if error == QProcess.ProcessError.FailedToStart:
            self.ended.emit(False, f"The work cannot start: {self._process.errorString()}. Restart the editor.")
