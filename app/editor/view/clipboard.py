"""The text that the editor puts on the clipboard."""

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication


class Copied(QMimeData):
    def __init__(self, text: str) -> None:
        super().__init__()
        self.setText(text)


def hand_over() -> None:
    """Leave what was copied in an object of Qt's own. Call it before the program ends.

    Where the system lends no clipboard, Qt's outlasts Python, and freeing an object of Python's then crashes.
    """
    clipboard = QGuiApplication.clipboard()
    if isinstance(data := clipboard.mimeData(), Copied):
        clipboard.setText(data.text())
