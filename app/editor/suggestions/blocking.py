"""Blocking a suggestion for good, undoing that, and the dialog that lists what is blocked."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication, QWidget

from app.storage.blocked import Blocked
from lm.errors import TrigrammarError


class Blocking(QObject):
    """The blocked suggestions. They are read again when the page gets the focus, in case they were changed."""

    changed = Signal()

    def __init__(self, page: QWidget) -> None:
        super().__init__(page)
        #: Shows a notice: its message, its answers and its key.
        self.notify: Callable[..., None] = lambda *_: None
        self._page, self._store = page, Blocked()
        self.words = self._store.words()
        QApplication.instance().focusChanged.connect(self._on_focus)  # type: ignore[union-attr]

    def block(self, phrase: str) -> None:
        if self._change(self._store.add, phrase):
            self.notify(f"“{phrase}” will not be suggested again.", [("&Undo", partial(self.unblock, phrase))], self)

    def unblock(self, *phrases: str) -> None:
        self._change(self._store.remove, *phrases)

    def manage(self) -> None:
        from app.editor.suggestions.dialog import BlockedDialog

        self._read()
        BlockedDialog(lambda: self.words, self.unblock, self._page.window()).open()

    def _change(self, change: Callable[..., object], *phrases: str) -> bool:
        try:
            change(*phrases)
        except TrigrammarError as error:
            self.notify(str(error))
            return False
        self._read()
        return True

    def _on_focus(self, _: QWidget | None, focused: QWidget | None) -> None:
        if focused is self._page:
            self._read()

    def _read(self) -> None:
        words, self.words = self.words, self._store.words()
        while self._store.problems:
            self.notify(self._store.problems.pop(0), (), None, True)
        if words != self.words:
            self.changed.emit()
