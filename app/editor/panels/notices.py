"""The bar above the page, for messages that stay until they are answered but never stop the writing."""

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QSizePolicy, QToolButton, QWidget

from app.editor.view.parts import announce, button, named, plain_label

#: The label of a button, and what it does.
Answer = tuple[str, Callable[[], object]]


class Notice(NamedTuple):
    message: str
    answers: Sequence[Answer]


class Notices(QFrame):
    """Shows the latest notice. Those before it come back as it is answered or closed."""

    def __init__(self, page: QWidget) -> None:
        super().__init__()
        named(self, "Notice", "notices")
        self._page = page
        self._notices: dict[Hashable, Notice] = {}
        self._told: set[Hashable] = set()
        self.label = plain_label(wrap=True)
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.label.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._more = plain_label(style="muted")
        self.buttons: list[QToolButton] = []
        self._close = button("×", "Close this notice (Esc)", self.dismiss)
        self._close.setObjectName("flat")
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(16, 7, 8, 7)
        self._row.addWidget(self.label, 1)
        self._row.addWidget(self._more)
        self._row.addWidget(self._close)
        self.hide()

    def messages(self) -> list[str]:
        return [notice.message for notice in self._notices.values()]

    def post(self, message: str, answers: Sequence[Answer] = (), key: Hashable = None, once: bool = False) -> None:
        """Show a notice, in place of any with the same key. With `once`, not if that key has been shown before."""
        key = message if key is None else key
        if once and key in self._told:
            return
        self._told.add(key)
        self._notices.pop(key, None)
        self._notices[key] = Notice(message, answers)
        self._show()
        announce(self, message)

    def queue(self, message: str, answers: Sequence[Answer]) -> None:
        """Show a notice once all the others have gone."""
        self._notices = {message: Notice(message, answers), **self._notices}
        self._show()

    def withdraw(self, key: Hashable) -> None:
        if self._notices.pop(key, None):
            self._show()

    def dismiss(self) -> None:
        if self._notices:
            self._notices.popitem()
            self._show()

    def _answer(self, command: Callable[[], object]) -> None:
        self.dismiss()
        command()

    def _show(self) -> None:
        if any(part.hasFocus() for part in (*self.buttons, self._close)):
            self._page.setFocus()
        self.setFocusProxy(self._close)
        for old in self.buttons:
            old.hide()
            old.deleteLater()
        self.buttons = []
        self.setVisible(bool(self._notices))
        if not self._notices:
            return
        message, answers = next(reversed(self._notices.values()))
        self.label.setText(message)
        self._more.setText(f"{len(self._notices) - 1} more" if len(self._notices) > 1 else "")
        for text, command in answers:
            self.buttons.append(button(text, text.replace("&", ""), partial(self._answer, command), once=True))
            self.buttons[-1].setToolTip(self.buttons[-1].shortcut().toString())
            self._row.insertWidget(len(self.buttons), self.buttons[-1])
        if self.buttons:
            self.setFocusProxy(self.buttons[0])
