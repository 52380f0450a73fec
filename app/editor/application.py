"""The Qt application, and how it meets faults and signals."""

import builtins
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QFileSystemWatcher, QSocketNotifier, Qt, QTimer, Signal
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from app.editor.instance import Instance
from app.editor.view.parts import keep_on_screen
from app.session.log import log_exception, log_path
from resources import FOLDER

if TYPE_CHECKING:
    from app.editor.workspace import Workspace

#: How long the worker may keep the interpreter's lock from the window, in seconds. Python's own choice is 0.005.
_SWITCH_INTERVAL = 0.0002


class _Application(QApplication):
    #: Finder gives a program its files by an event, not as arguments.
    asked_to_open = Signal(Path)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent) and event.file():
            self.asked_to_open.emit(Path(event.file()))
            return True
        return super().event(event)


def start(files: Sequence[Path], model: str | None) -> tuple[QApplication, "Workspace"]:
    """All that comes before the event loop."""
    # PySide reads the source of every module that is imported, for the sake of a feature that is not used here.
    builtins.__import__ = getattr(builtins, "__orig_import__", builtins.__import__)
    from app.editor.panels.offers import make_offers
    from app.editor.workspace import Workspace

    application = _Application(["trigrammar", "-style", "fusion"])
    application.setApplicationName("Trigrammar")
    application.setDesktopFileName("trigrammar")
    application.setWindowIcon(QIcon(str(FOLDER / "icons" / "trigrammar.svg")))
    application.focusWindowChanged.connect(_fit_dialog)
    workspace = Workspace(model)
    _report_faults(workspace)
    _quit_on_signals(application)
    workspace.start(files)
    application.asked_to_open.connect(workspace.open)
    make_offers(workspace.profile, workspace.windows[-1].notices)
    sys.setswitchinterval(_SWITCH_INTERVAL)
    return application, workspace


def receive_launches(instance: Instance, workspace: "Workspace") -> None:
    """Open the files of later launches, and come to the front."""

    def receive() -> None:
        for files in instance.requests():
            for file in files:
                workspace.open(file)
            window = (files and workspace.window_for(files[-1])) or workspace.current()
            if window.isMinimized():
                window.setWindowState(window.windowState() ^ Qt.WindowState.WindowMinimized)
            window.raise_()
            window.activateWindow()

    QFileSystemWatcher([str(instance.folder)], workspace).directoryChanged.connect(receive)
    QTimer.singleShot(0, workspace, receive)


def _fit_dialog() -> None:
    """Where the system lends none, Qt's own dialogs for files and printers have a size that a screen may lack."""
    if (dialog := QApplication.activeModalWidget()) and dialog.height() > dialog.screen().availableSize().height():
        keep_on_screen(dialog)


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
