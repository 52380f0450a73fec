"""The windows of one running copy: opening them, finding the one that has a file, and leaving."""

import os
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QObject, QPoint, QTimer
from PySide6.QtWidgets import QApplication

from app.commands.common import warn
from app.editor.document.file import TextFile
from app.editor.profile import Profile
from app.editor.project import Projects
from app.editor.state.last_run import LastRun
from app.editor.throttle import one_shot
from app.editor.view import clipboard
from app.editor.view.caret import Caret
from app.editor.view.parts import keep_on_screen
from app.editor.window.menus import Menus
from app.editor.window.recovery import Recovery
from app.editor.window.window import Window
from app.session.lines import Place
from app.session.worker import Lane
from lm.errors import TrigrammarError
from resources import FOLDER

#: In milliseconds.
_LATER = 600
_CASCADE = QPoint(32, 32)


class Workspace(QObject):
    def __init__(self, model_path: str | None = None) -> None:
        # Each Qt object needs a parent. Python's collector may run on the worker's thread, and would destroy it there.
        super().__init__(QApplication.instance())
        self.profile = Profile(self, model_path)
        self.last_run = LastRun()
        self.recovery = Recovery(self)
        self._caret = Caret(self)
        self.windows: list[Window] = []
        self.projects = Projects(self, self.profile.session, lambda: [window.documents for window in self.windows])
        self._noting = one_shot(self, _LATER, self._note_files)
        self.profile.told.connect(self.tell)

    def start(self, paths: Sequence[Path]) -> None:
        """Open these files. With none, open those that were open last time, or on the very first start the sample."""
        state, last_open = self.last_run.load(), self.last_run.last_open()
        self.new_window()
        for path in paths or filter(os.path.isfile, last_open):
            if problem := self.open(path):
                warn(problem)
        drafts = self.offer_drafts()
        if not paths and not drafts and not state["welcomed"] and self.windows[0].filing.is_blank():
            self.open_sample()
        self.profile.report_problems()
        self.windows[-1].page.settle()
        # Python threads take turns, so the worker starts only now, and checks the visible text before all else.
        self.profile.worker.allow(Lane.VISIBLE)

    def current(self) -> Window:
        active = QApplication.activeWindow()
        return active if isinstance(active, Window) and active in self.windows else self.windows[-1]

    def tell(self, message: str) -> None:
        if self.windows:
            self.current().notices.post(message)

    def new_window(self) -> Window:
        window, state = Window(self), self.last_run.load()
        Menus(window)
        window.side.setVisible(state["panel"])
        if self.windows:
            window.resize(self.current().normalGeometry().size())
            window.move(self.current().pos() + _CASCADE)
            keep_on_screen(window)
        else:
            window.restoreGeometry(QByteArray.fromBase64(state["geometry"].encode("ascii", "ignore")))
        self.windows.append(window)
        window.page.moved.connect(self._caret.wake)
        self._caret.wake()
        window.show()
        window.activateWindow()
        self._report_problems()
        return window

    def blank_window(self) -> Window:
        """The current window if there is nothing in it, or else a new one."""
        return self.current() if self.current().filing.is_blank() else self.new_window()

    def window_for(self, path: Path) -> Window | None:
        return next((window for window in self.windows if window.filing.file.is_at(path)), None)

    def open(self, path: Path, place: Place | None = None) -> str:
        """Bring up a window on the file, at `place` if given. If it is refused, say why, and return that message."""
        if window := self.window_for(path):
            window.raise_()
            window.activateWindow()
            if place:
                window.page.reveal(*window.page.buffer.lines.nearest(place))
            return ""
        try:
            file = TextFile.open(path)
        except TrigrammarError as error:
            as_corpus = (
                [("&Load as a Corpus", partial(self.profile.corpora.load, [str(path)]))] if path.is_dir() else []
            )
            self.current().notices.post(str(error), as_corpus)
            return str(error)
        window = self.blank_window()
        window.filing.load(file)
        window.page.reveal(*window.page.buffer.lines.nearest(place or self.last_run.recent().get(path, Place(0, 0))))
        # Not at once, since it waits for the disk.
        QTimer.singleShot(_LATER, window, partial(self.remember, window))
        return ""

    def open_sample(self) -> None:
        page = self.blank_window().page
        page.buffer.load((FOLDER / "sample.md").read_text(encoding="utf-8"), "markdown")

    def offer_drafts(self) -> bool:
        """Offer back any unsaved work that a crash left. Returns whether there is any."""
        return self.recovery.offer()

    def remember(self, window: Window) -> None:
        """Put the window's file first among the recent ones, with the place of its cursor."""
        file = window.filing.file
        if file.path and file.exists:
            self._keep(partial(self.last_run.remember, file.path, window.page.place()))

    def files_changed(self) -> None:
        """Record which files are open, a little later, since that waits for the disk."""
        self._noting.start()
        self.projects.refresh()

    def closed(self, window: Window) -> None:
        self.windows.remove(window)
        self.projects.refresh()
        self._note_files()
        self._save_state(window, self.windows or [window])

    def quit(self) -> None:
        """Close every window, unless the writer changes their mind about the unsaved work in any."""
        windows, current = self.windows.copy(), self.current()
        if all(window.filing.may_close() for window in windows):
            for window in windows:
                window.close_unasked()
            self._save_state(current, windows)

    def shut_down(self) -> None:
        """Stop all work. Windows that are still open leave their unsaved text in the journal."""
        for window in self.windows:
            window.filing.journal.leave()
            self._save_state(window, self.windows)
        self._note_files()
        self.last_run.release()
        self.recovery.release()
        self.projects.close()
        self.profile.shut_down()
        clipboard.hand_over()

    def _note_files(self) -> None:
        self._noting.stop()
        self._keep(partial(self.last_run.note_open, _paths(self.windows)))

    def _save_state(self, window: Window, reopen: list[Window]) -> None:
        self.remember(window)
        geometry = bytes(window.saveGeometry().toBase64().data()).decode()
        paths = list(map(str, _paths(reopen)))
        self._keep(
            partial(
                self.last_run.save, geometry=geometry, panel=not window.side.isHidden(), reopen=paths, welcomed=True
            )
        )

    def _keep(self, save: Callable[[], None]) -> None:
        try:
            save()
        except TrigrammarError as error:
            self.tell(f"Your place will not be remembered. {error}")
        self._report_problems()

    def _report_problems(self) -> None:
        while self.last_run.problems:
            self.tell(self.last_run.problems.pop(0))


def _paths(windows: list[Window]) -> list[Path]:
    return [window.filing.file.path for window in windows if window.filing.file.path]
