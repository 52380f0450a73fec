"""Starts the editor."""

import builtins
import gc
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING

from PySide6.QtCore import QSocketNotifier
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from app.editor.log import log_exception, log_path
from resources import FOLDER

if TYPE_CHECKING:
    from app.editor.workspace import Workspace

#: How long the worker may keep the interpreter's lock from the window, in seconds. Python's own choice is 0.005.
_SWITCH_INTERVAL = 0.0002


def run(paths: Sequence[str], model: str | None = None) -> int:
    """Open a window on each file, and return the exit status once the last is closed."""
    application, workspace = start(paths, model)
    try:
        return application.exec()
    finally:
        workspace.shut_down()


def start(paths: Sequence[str], model: str | None = None) -> tuple[QApplication, "Workspace"]:
    """All that comes before the event loop."""
    # Nearly all that is made now lasts to the end, so the collector need never stop to look through it.
    gc.disable()
    # PySide reads the source of every module that is imported, for the sake of a feature that is not used here.
    builtins.__import__ = getattr(builtins, "__orig_import__", builtins.__import__)
    from app.editor.workspace import Workspace

    application = QApplication(["trigrammar"])
    application.setApplicationName("Trigrammar")
    application.setDesktopFileName("trigrammar")
    application.setStyle("Fusion")
    application.setWindowIcon(QIcon(str(FOLDER / "icons" / "trigrammar.svg")))
    workspace = Workspace(model)
    _report_faults(workspace)
    _quit_on_signals(application)
    workspace.start([Path(path).absolute() for path in paths])
    sys.setswitchinterval(_SWITCH_INTERVAL)
    gc.freeze()
    gc.enable()
    return application, workspace


def _report_faults(workspace: "Workspace") -> None:
    def report(_: type[BaseException], error: BaseException, __: TracebackType | None) -> None:
        log_exception(error)
        workspace.tell(f"Trigrammar has met a fault of its own. Your text is still here. The log is {log_path()}.")

    sys.excepthook = report


def _quit_on_signals(application: QApplication) -> None:
    """Leave without a question when the system says so. Unsaved work stays in the journal."""
    if sys.platform == "win32":
        return
    # Python runs a handler only when it next has control, so the signal must also wake Qt's loop.
    readable, writable = os.pipe()
    os.set_blocking(writable, False)
    signal.set_wakeup_fd(writable)
    QSocketNotifier(readable, QSocketNotifier.Type.Read, application).activated.connect(lambda: _leave(readable))
    for number in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
        signal.signal(number, lambda *_: None)


def _leave(pipe: int) -> None:
    QApplication.exit(128 + os.read(pipe, 1)[0])
