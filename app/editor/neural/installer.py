"""Installs the neural model on a thread of its own, and tells the windows how far that has come."""

import threading

from PySide6.QtCore import QObject, Qt, Signal

from app.session.log import log_exception
from lm.errors import TrigrammarError

#: In seconds.
_PATIENCE = 2


class Installer(QObject):
    #: It has started, come further or ended.
    progressed = Signal()
    installed = Signal()
    failed = Signal(str)
    _reported = Signal(str, float)
    _ended = Signal(bool, str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        #: What is being done, in a word, and how much of that.
        self.stage, self.share = "", 0.0
        self._thread: threading.Thread | None = None
        self._cancelled = threading.Event()
        #: The stage and the percentage that were last reported.
        self._last = "", 0
        self._reported.connect(self._show, Qt.ConnectionType.QueuedConnection)
        self._ended.connect(self._finish, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return self._thread is not None

    def start(self, folder: str | None = None) -> None:
        """Install from a folder, or else download, going on from where any earlier download stopped."""
        if not self.busy:
            self._cancelled.clear()
            self._last = "", 0
            self._thread = threading.Thread(target=self._install, args=(folder,), name="installer", daemon=True)
            self._show("Starting", 0)
            self._thread.start()

    def cancel(self) -> None:
        self._cancelled.set()

    def shut_down(self) -> None:
        self.cancel()
        if self._thread:
            self._thread.join(_PATIENCE)

    def _install(self, folder: str | None) -> None:
        from app.neural import installing

        try:
            installing.install(folder, self._report, self._cancelled.is_set)
        except installing.Cancelled:
            self._ended.emit(False, "")
        except TrigrammarError as error:
            self._ended.emit(False, str(error))
        except Exception as error:
            log_exception(error)
            self._ended.emit(False, "The neural model was not installed, because of a fault in Trigrammar.")
        else:
            self._ended.emit(True, "")

    def _report(self, stage: str, done: int, total: int) -> None:
        if (now := (stage, round(100 * done / total))) != self._last:
            self._last = now
            self._reported.emit(stage, done / total)

    def _show(self, stage: str, share: float) -> None:
        self.stage, self.share = stage, share
        self.progressed.emit()

    def _finish(self, installed: bool, problem: str) -> None:
        self._thread = None
        if installed:
            self.installed.emit()
        elif problem:
            self.failed.emit(problem)
        self.progressed.emit()
