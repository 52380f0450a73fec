"""The dialogs in which the writer picks what to load."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QWidget

from app.editor.corpus.corpora import Corpora


def choose_files(corpora: Corpora, parent: QWidget) -> None:
    from app.corpora.kinds import SUFFIXES

    dialog = _dialog(corpora, parent, "Load a corpus", QFileDialog.FileMode.ExistingFiles)
    patterns = " ".join(f"*{suffix}" for suffix in (*SUFFIXES, ".arpa"))
    # A file is known by its content, and no pattern matches just the names with no ending, so all show at first.
    dialog.setNameFilters(["All files (*)", f"Documents, archives and ARPA models ({patterns})"])
    dialog.setOption(QFileDialog.Option.HideNameFilterDetails)
    dialog.open()


def choose_folder(corpora: Corpora, parent: QWidget) -> None:
    _dialog(corpora, parent, "Load a folder as a corpus", QFileDialog.FileMode.Directory).open()


def _dialog(corpora: Corpora, parent: QWidget, title: str, mode: QFileDialog.FileMode) -> QFileDialog:
    dialog = QFileDialog(parent, title)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setFileMode(mode)
    dialog.filesSelected.connect(corpora.load)
    return dialog
