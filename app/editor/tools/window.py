"""What the tool windows share: choices above, results between, and a line for the state of the work below."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from PySide6.QtCore import QCoreApplication, QEvent, QObject, Qt
from PySide6.QtWidgets import (
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QLayout,
    QProgressBar,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from app.corpora.library import CorpusLibrary
from app.editor.corpus.details import plain_label
from app.editor.panels.dialog import FittedDialog
from app.editor.tools.command import Command

_MESSAGE_LINES = 4


@dataclass(frozen=True)
class ToolContext:
    """What the tools have to work with. `model_files` are those trained or opened so far, which every tool offers."""

    get_text: Callable[[], str]
    insert_text: Callable[[str], object]
    library: CorpusLibrary
    model_files: list[str] = field(default_factory=list)


class ToolWindow(FittedDialog):
    """A tool's window. A subclass fills `form` and `body`, calls `run` in `start` and shows `rows` in `succeeded`."""

    #: Whether the work is quick and needs no choice, so that it starts when the window opens.
    starts_at_once = False

    def __init__(self, context: ToolContext, parent: QWidget, title: str, action: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.context, self.rows = context, list[Any]()
        self.command = Command(self)
        self.form, self.body, self.buttons = QFormLayout(), QVBoxLayout(), QHBoxLayout()
        self.form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.message = plain_label(wrap=True)
        self.message.hide()
        self.progress = QProgressBar(textVisible=False)
        self.progress.setAccessibleName("Progress")
        self.progress.setFixedSize(140, 10)
        self.buttons.addWidget(self.progress)
        self._stop = self.add_button("Stop", self.cancel)
        self.buttons.addStretch()
        self.go = self.add_button(action, self.start)
        self.go.setDefault(True)
        self.add_button("Close", self.close)
        self._show_busy(False)

        layout = QVBoxLayout()
        layout.setSpacing(10)
        layout.addLayout(self.form)
        layout.addLayout(self.body, 1)
        self.lay_out(layout, self.message, self.buttons)

        self.command.printed.connect(self.received)
        self.command.ended.connect(self._end)
        self.finished.connect(self.cancel)
        parent.installEventFilter(self)
        if application := QCoreApplication.instance():
            application.aboutToQuit.connect(self.command.stop)

    def add_button(self, text: str, action: Callable[[], object], place: int = -1) -> QPushButton:
        button = QPushButton(text, autoDefault=False)
        button.clicked.connect(lambda: action())
        self.buttons.insertWidget(place, button)
        return button

    def add_hint(self, text: str) -> QLabel:
        label = plain_label(text, muted=True, wrap=True)
        self.body.addWidget(label)
        return label

    def present(self) -> None:
        if not self.isVisible():
            # Qt's own order is that in which the widgets were made, and the buttons were made first.
            stops = [stop for part in (self.form, self.body, self.buttons) for stop in _focusable(part)]
            for earlier, later in pairwise(stops):
                self.setTabOrder(earlier, later)
            stops[0].setFocus()
        self.show()
        self.raise_()
        self.activateWindow()
        if self.starts_at_once:
            self.start()

    def start(self) -> None:
        raise NotImplementedError

    def run(self, arguments: Sequence[str], text: str = "", steps: int = 0) -> None:
        """Run a command, which will print `steps` rows if that is known."""
        self.rows = []
        self.say("")
        self.progress.setRange(0, steps)
        self.progress.setValue(0)
        self._show_busy(True)
        self.command.start(arguments, text)

    def received(self, row: Any) -> None:
        self.rows.append(row)
        if self.progress.maximum():
            self.progress.setValue(len(self.rows))

    def succeeded(self) -> None:
        """Show the rows."""

    def say(self, message: str) -> None:
        lines = message.splitlines()
        if len(lines) > _MESSAGE_LINES:
            lines[_MESSAGE_LINES - 1 :] = [f"There are {len(lines) - _MESSAGE_LINES + 1:,} more such messages."]
        self.message.setText("\n".join(lines))
        self.message.setVisible(bool(lines))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        # A spontaneous event is the editor's window being minimised, not closed.
        if event.type() == QEvent.Type.Hide and not event.spontaneous() and watched is self.parent():
            self.close()
        return False

    def _end(self, succeeded: bool, messages: str) -> None:
        self._show_busy(False)
        self.say(messages)
        if succeeded:
            self.succeeded()

    def cancel(self) -> None:
        if self.command.running:
            self.command.stop()
            self._show_busy(False)
            self.say("Stopped.")

    def _show_busy(self, busy: bool) -> None:
        self.progress.setVisible(busy)
        self._stop.setVisible(busy)


def _focusable(layout: QLayout | None) -> Iterator[QWidget]:
    for at in range(layout.count() if layout else 0):
        if layout and (item := layout.itemAt(at)):
            yield from _focusable(item.layout())
            if (widget := item.widget()) and widget.focusPolicy() & Qt.FocusPolicy.TabFocus:
                yield widget
