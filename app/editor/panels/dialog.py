"""The frames that the editor's dialogs share."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFrame, QLayout, QScrollArea, QVBoxLayout, QWidget

from app.editor.view.parts import keep_on_screen


class FittedDialog(QDialog):
    """A dialog that fits any screen. Where its body is too large that scrolls, and the foot stays in view."""

    def lay_out(self, body: QLayout, *foot: QLayout | QWidget) -> None:
        layout = QVBoxLayout(self)
        layout.setContentsMargins(16, 16, 16, 16)
        layout.setSpacing(12)
        layout.addWidget(_Scrolling(body, self), 1)
        for part in foot:
            if isinstance(part, QLayout):
                layout.addLayout(part)
            else:
                layout.addWidget(part)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if not event.spontaneous():
            # Twice, since a scroll bar that the first brings takes room of its own.
            for body in self.findChildren(_Scrolling) * 2:
                self.resize(self.size() + body.shortfall())
                keep_on_screen(self)


class Dialog(FittedDialog):
    """What is changed in it applies at once, so its one button is Close."""

    def __init__(self, title: str, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)

    def fill(self, content: QLayout) -> None:
        buttons = QDialogButtonBox()
        buttons.addButton("&Close", QDialogButtonBox.ButtonRole.RejectRole)
        buttons.rejected.connect(self.reject)
        self.lay_out(content, buttons)
        self.resize(self.sizeHint())


class _Scrolling(QScrollArea):
    """Where there is room, it takes the size and the look that its content would have alone."""

    def __init__(self, content: QLayout, parent: QWidget) -> None:
        super().__init__(parent, widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._content = QWidget(self)
        self.setWidget(self._content)
        content.setContentsMargins(0, 0, 0, 0)
        self._content.setLayout(content)

    def sizeHint(self) -> QSize:
        return self._content.sizeHint()

    def shortfall(self) -> QSize:
        """How much larger it would have to be for nothing to scroll."""
        least = self._content.minimumSizeHint()
        least.setHeight(max(least.height(), self._content.heightForWidth(max(least.width(), self.width()))))
        if least.height() > self.height():
            least += QSize(self.verticalScrollBar().sizeHint().width(), 0)
        return (least - self.size()).expandedTo(QSize(0, 0))
