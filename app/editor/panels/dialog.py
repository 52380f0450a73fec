"""The base classes of the editor's dialogs."""

from PySide6.QtCore import QEvent, QSize, Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFrame, QLayout, QScrollArea, QVBoxLayout, QWidget

from app.editor.view.parts import keep_on_screen


class FittedDialog(QDialog):
    """A dialog that grows with its body. Where the screen is too small the body scrolls, and the foot stays in view."""

    def lay_out(self, body: QLayout, *foot: QLayout | QWidget) -> None:
        layout = QVBoxLayout(self)
        layout.setContentsMargins(16, 16, 16, 16)
        layout.setSpacing(12)
        self._body = _Scrolling(body, self)
        self._body.grown.connect(self._make_room)
        layout.addWidget(self._body, 1)
        for part in foot:
            if isinstance(part, QLayout):
                layout.addLayout(part)
            else:
                layout.addWidget(part)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if not event.spontaneous():
            self._make_room()

    def _make_room(self) -> None:
        for _ in range(2):  # A scroll bar that the first round brings takes room of its own.
            self.resize(self.size() + self._body.shortfall())
            keep_on_screen(self)


class Dialog(FittedDialog):
    """A dialog whose changes apply at once, so that its one button is Close."""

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
    """A frameless scroll area that asks for its content's whole size."""

    #: The content needs more room than it did, and more than there is.
    grown = Signal()

    def __init__(self, content: QLayout, parent: QWidget) -> None:
        super().__init__(parent, widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._content = QWidget(self)
        self._needed = QSize()
        self.setWidget(self._content)
        content.setContentsMargins(0, 0, 0, 0)
        self._content.setLayout(content)

    def sizeHint(self) -> QSize:
        return self._content.sizeHint()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest and self.isVisible():
            # Only a change of the content counts, so that the writer can still make the dialog smaller.
            before, self._needed = self._needed, self._content.sizeHint()
            if self._needed.expandedTo(before) != before and not self.shortfall().isNull():
                self.grown.emit()
        return super().event(event)

    def shortfall(self) -> QSize:
        """How much larger the area would have to be for nothing to scroll."""
        least = self._content.minimumSizeHint()
        least.setHeight(max(least.height(), self._content.heightForWidth(max(least.width(), self.width()))))
        if least.height() > self.height():
            least += QSize(self.verticalScrollBar().sizeHint().width(), 0)
        return (least - self.size()).expandedTo(QSize(0, 0))
