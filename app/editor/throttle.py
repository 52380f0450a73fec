"""Timers that postpone minor work, so that it never delays a typed character."""

import time
from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer

#: After this many milliseconds with no key, the writer has paused.
PAUSE = 300


def one_shot(parent: QObject, milliseconds: int, action: Callable[[], object]) -> QTimer:
    """A timer that calls `action` once each time it is started."""
    timer = QTimer(parent)
    timer.setSingleShot(True)
    timer.setInterval(milliseconds)
    timer.timeout.connect(action)
    return timer


class Throttle(QObject):
    """Calls `action` about once an interval while it is being poked, and never over two intervals after a poke.

    While the writer types, the call comes just after a key has been painted, when the next is furthest off.
    """

    def __init__(self, parent: QObject, milliseconds: int, action: Callable[[], object]) -> None:
        super().__init__(parent)
        self._interval = milliseconds
        self._action = action
        self._due = 0.0
        self._timer = one_shot(self, 0, self._fire)

    def poke(self) -> None:
        self._timer.start(0 if time.monotonic() >= self._due else self._interval)

    def _fire(self) -> None:
        self._due = time.monotonic() + self._interval / 1000
        self._action()
