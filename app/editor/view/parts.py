"""Small widgets that the page and the panels share."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QMargins, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QLabel, QToolButton, QWidget

W = TypeVar("W", bound=QWidget)

#: Room for a window's title bar and borders, which are not known until it shows.
FRAME = QMargins(4, 36, 4, 4)


def named(widget: W, name: str, style: str = "") -> W:
    """The widget, with a name for screen readers and perhaps one for the style sheet."""
    widget.setAccessibleName(name)
    widget.setObjectName(style)
    return widget


def plain_label(text: str = "", style: str = "", wrap: bool = False) -> QLabel:
    """A label that shows its text as it is. Left to itself, Qt would read anything with tags as rich text."""
    label = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    label.setText(text)
    label.setObjectName(style)
    return label


class _OnceButton(QToolButton):
    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Ignore the second click, which would act on a next item that the writer has not yet seen."""


def button(text: str, name: str, command: Callable[[], object] | None = None, once: bool = False) -> QToolButton:
    """A button that leaves the focus where it is when clicked. `name` is for screen readers and the tooltip.

    With `once`, a double click counts as one.
    """
    made = named(_OnceButton() if once else QToolButton(), name)
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    made.setText(text)
    made.setToolTip(name)
    if command:
        made.clicked.connect(lambda: command())
    return made


def keep_on_screen(window: QWidget) -> None:
    """Shrink and move a window as far as it takes for all of it to show."""
    room, box = window.screen().availableGeometry().marginsRemoved(FRAME), window.geometry()
    box.setSize(box.size().boundedTo(room.size()))
    box.moveLeft(max(room.left(), min(box.left(), room.right() + 1 - box.width())))
    box.moveTop(max(room.top(), min(box.top(), room.bottom() + 1 - box.height())))
    if box != window.geometry():
        window.setGeometry(box)


def announce(widget: QWidget, message: str) -> None:
    """Have a screen reader say something."""
    from PySide6.QtGui import QAccessible, QAccessibleAnnouncementEvent

    if QAccessible.isActive():
        QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(widget, message))
