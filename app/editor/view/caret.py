"""Stops the cursor blinking once the writer has stopped, so that an idle editor never wakes."""

from PySide6.QtCore import QObject
from PySide6.QtGui import QGuiApplication

from app.editor.throttle import one_shot

_BLINKING_MILLISECONDS = 4000


class Caret(QObject):
    """Controls the cursor's blinking. There is one for the program, since Qt has one blink rate."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._hints = QGuiApplication.styleHints()
        self._usual = self._hints.cursorFlashTime()
        self._resting = one_shot(self, _BLINKING_MILLISECONDS, lambda: self._hints.setCursorFlashTime(0))

    def wake(self) -> None:
        if not self._resting.isActive():
            self._hints.setCursorFlashTime(self._usual)
        self._resting.start()
