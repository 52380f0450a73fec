"""Dialogs on a small screen, as a large one is at a scale factor of 2."""

from PySide6.QtCore import QRect
from PySide6.QtGui import QScreen
from PySide6.QtWidgets import QDialog, QMenu, QPushButton, QScrollArea

from app.editor.neural.dialog import NeuralDialog
from app.editor.panels.dialog import FittedDialog

#: These open the system's own dialogs.
_SYSTEM = ("Open…", "Save As", "Export to", "Print", "Load", "Find", "Replace")


def dialogs(writer):
    """Opens each of the editor's own dialogs in turn."""
    for menu in writer.window.menuBar().findChildren(QMenu):
        menu.aboutToShow.emit()
    for menu in writer.window.findChildren(QMenu):
        for action in menu.actions():
            title = action.text().replace("&", "")
            if (title.endswith("…") and not title.startswith(_SYSTEM)) or title in ("Keys", "About Trigrammar"):
                action.trigger()
                for dialog in writer.window.findChildren(QDialog):
                    if dialog.isVisible():
                        writer.qtbot.wait(10)
                        yield title, dialog
                        dialog.close()


def test_every_dialog_fits_a_small_screen_with_its_close_button(writer, monkeypatch):
    screen = QRect(0, 0, 640, 360)
    monkeypatch.setattr(QScreen, "availableGeometry", lambda _: screen)
    seen = []
    for title, dialog in dialogs(writer):
        assert isinstance(dialog, FittedDialog) and screen.contains(dialog.geometry()), title
        close = next(each for each in dialog.findChildren(QPushButton) if "Close" in each.text())
        assert close.visibleRegion().boundingRect() == close.rect(), title
        seen.append(title)
    assert {"Compare Models…", "Preferences…", "Manage…", "Keys"} <= set(seen)


def test_with_room_no_dialog_scrolls(writer, monkeypatch):
    monkeypatch.setattr(QScreen, "availableGeometry", lambda _: QRect(0, 0, 1920, 1080))
    for title, dialog in dialogs(writer):
        body = dialog.findChild(QScrollArea)
        assert body.verticalScrollBar().maximum() == body.horizontalScrollBar().maximum() == 0, title


def test_a_dialog_grows_to_hold_a_message(writer, monkeypatch, tmp_path):
    monkeypatch.setattr(QScreen, "availableGeometry", lambda _: QRect(0, 0, 1920, 1080))
    writer.choose("Writing", "Neural Model")
    dialog = writer.window.findChild(NeuralDialog)
    body, height = dialog.findChild(QScrollArea), dialog.height()
    writer.window.profile.neural.install(str(tmp_path))
    writer.until(lambda: "has no config.json" in dialog.state.text() and dialog.height() > height)
    writer.until(lambda: body.verticalScrollBar().maximum() == body.horizontalScrollBar().maximum() == 0)
    assert dialog.download.visibleRegion().boundingRect() == dialog.download.rect()
