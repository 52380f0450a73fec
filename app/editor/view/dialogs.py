"""Gives dialogs the window's flat look, Qt's own file and print dialogs included."""

from PySide6.QtGui import QColor, QIcon, QPainter
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QToolButton

from app.editor.view.theme import Theme

#: The buttons of Qt's file dialog whose icons are black arrows, whatever the palette.
_ARROWS = ("backButton", "forwardButton", "toParentButton")


def style_dialog(dialog: QDialog, theme: Theme) -> None:
    dialog.setStyleSheet(theme.style_sheet())
    for box in dialog.findChildren(QDialogButtonBox):
        for button in box.buttons():
            button.setIcon(QIcon())
    for name in _ARROWS:
        if (arrow := dialog.findChild(QToolButton, name)) and not arrow.icon().isNull():
            picture = arrow.icon().pixmap(arrow.iconSize(), arrow.devicePixelRatioF())
            with QPainter(picture) as painter:
                painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceIn)
                painter.fillRect(picture.rect(), QColor(theme.ink))
            arrow.setIcon(QIcon(picture))
