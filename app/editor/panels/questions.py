"""The few questions that must be answered before the editor can go on."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from lm.text import formats

SAVE, SAVE_AS, DISCARD, OVERWRITE, USE_UTF8 = "&Save", "Save &As…", "&Don't Save", "&Overwrite", "Save as &UTF-8"
CANCEL = "&Cancel"

_KINDS = {"text": "Text", "markdown": "Markdown", "latex": "LaTeX", "rst": "reStructuredText", "html": "HTML"}
_PATTERNS = {name: " ".join(f"*{ending}" for ending in endings) for name, endings in formats.ENDINGS.items()}
WORD_FILES = "Word (*.docx)"
_DOCUMENTS = ";;".join(
    (
        f"Documents (*.docx {' '.join(_PATTERNS.values())})",
        WORD_FILES,
        *(f"{_KINDS[name]} ({patterns})" for name, patterns in _PATTERNS.items()),
        "All files (*)",
    )
)


def about_unsaved_work(parent: QWidget, name: str) -> str:
    return _ask(parent, "Unsaved Changes", f"Save the changes to {name}?", SAVE, DISCARD)


def about_changed_file(parent: QWidget, name: str) -> str:
    question = f"Another program has changed {name}. Overwriting it replaces those changes with your text."
    return _ask(parent, "File Changed", question, SAVE_AS, OVERWRITE)


def about_utf8(parent: QWidget, reason: str) -> bool:
    return _ask(parent, "Change of Encoding", reason, USE_UTF8) == USE_UTF8


def files_to_open(parent: QWidget, folder: Path) -> list[Path]:
    return [Path(name) for name in QFileDialog.getOpenFileNames(parent.window(), "Open", str(folder), _DOCUMENTS)[0]]


def file_to_save(parent: QWidget, title: str, suggested: Path, kinds: str = _DOCUMENTS) -> Path | None:
    name, _ = QFileDialog.getSaveFileName(parent.window(), title, str(suggested.absolute()), kinds)
    return Path(name) if name else None


def _ask(parent: QWidget, title: str, question: str, safe: str, risky: str = "") -> str:
    """Returns the label of the button that was pressed. Enter presses the `safe` one, and Esc cancels."""
    box = QMessageBox(QMessageBox.Icon.NoIcon, title, "", parent=parent.window())
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(question)
    box.setDefaultButton(box.addButton(safe, QMessageBox.ButtonRole.AcceptRole))
    if risky:
        box.addButton(risky, QMessageBox.ButtonRole.DestructiveRole)
    box.setEscapeButton(box.addButton(CANCEL, QMessageBox.ButtonRole.RejectRole))
    box.exec()
    box.deleteLater()
    return box.clickedButton().text() if box.clickedButton() else CANCEL
