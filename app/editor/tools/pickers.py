"""Lists from which a model, a text or a file to write is chosen. Each choice is some arguments of a command."""

import os
from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QFileDialog, QWidget

from app.corpora.entries import MODEL_FILE
from app.editor.tools.window import ToolContext
from app.editor.wording import counted

DOCUMENT, DOCUMENT_LABEL = "-", "This document, or the selection"
ARPA_FILES = "ARPA model (*.arpa)", "Compressed ARPA model (*.arpa.gz)"

_Mode = QFileDialog.FileMode


class _Choice(NamedTuple):
    label: str
    arguments: tuple[str, ...]


class _Picker(QComboBox):
    """A combo box whose choices are read afresh each time it shows. The last entries open a file dialog."""

    #: The writer has made another choice.
    picked = Signal()

    def __init__(self, context: ToolContext, browsing: dict[str, QFileDialog.FileMode]) -> None:
        super().__init__()
        self.context, self._browsing = context, browsing
        self._choices: list[_Choice] = []
        self._opened: list[_Choice] = []
        self.arguments: tuple[str, ...] = ()
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(28)
        self.activated.connect(self._activate)
        self._refresh()

    def standing_choices(self) -> list[_Choice]:
        raise NotImplementedError

    def choose_paths(self, paths: Sequence[str]) -> None:
        choice = self.choice_of([os.path.abspath(path) for path in paths])
        self._opened.append(choice)
        self.arguments = choice.arguments
        self._refresh()
        self.picked.emit()

    def choice_of(self, paths: list[str]) -> _Choice:
        return _Choice(os.path.basename(paths[0]) if len(paths) == 1 else counted(len(paths), "file"), tuple(paths))

    def showPopup(self) -> None:
        self._refresh()
        super().showPopup()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()
        super().showEvent(event)

    def _refresh(self) -> None:
        self._choices = list(dict.fromkeys([*self.standing_choices(), *self._opened]))
        self.clear()
        self.addItems([choice.label for choice in self._choices])
        self.insertSeparator(self.count())
        self.addItems(list(self._browsing))
        at = next((at for at, choice in enumerate(self._choices) if choice.arguments == self.arguments), 0)
        self.arguments = self._choices[at].arguments
        self.setCurrentIndex(at)

    def _activate(self, at: int) -> None:
        if at < len(self._choices):
            self.arguments = self._choices[at].arguments
            self.picked.emit()
            return
        title = self.itemText(at)
        self._refresh()  # Back to the earlier choice, which stands if the dialog is cancelled.
        dialog = _dialog(self, title.rstrip("…"), self._browsing[title])
        dialog.filesSelected.connect(self.choose_paths)
        dialog.open()


class ModelPicker(_Picker):
    def __init__(self, context: ToolContext) -> None:
        super().__init__(context, {"Open a Model or ARPA File…": _Mode.ExistingFile})

    def standing_choices(self) -> list[_Choice]:
        usable = [entry for entry in self.context.library.list() if not entry.damaged]
        corpora = [_Choice(f"Corpus: {entry.name}", (f"--model={entry.folder / MODEL_FILE}",)) for entry in usable]
        return [_Choice("Built-in model", ()), *corpora, *map(_model_file, self.context.model_files)]

    def choice_of(self, paths: list[str]) -> _Choice:
        self.context.model_files.append(paths[0])
        return _model_file(paths[0])


class CorpusPicker(_Picker):
    def __init__(self, context: ToolContext) -> None:
        super().__init__(context, {"Choose Files…": _Mode.ExistingFiles, "Choose a Folder…": _Mode.Directory})

    def standing_choices(self) -> list[_Choice]:
        texts = [entry for entry in self.context.library.list() if entry.words is not None]
        corpora = [_Choice(f"Corpus: {entry.name} ({entry.size})", (f"--corpus={entry.name}",)) for entry in texts]
        return [*corpora, _Choice(DOCUMENT_LABEL, (DOCUMENT,))]


class FilePicker(_Picker):
    """One file, or else the first choice: the document, or nothing."""

    def __init__(self, context: ToolContext, first: str, *arguments: str) -> None:
        self._first = _Choice(first, arguments)
        super().__init__(context, {"Choose a File…": _Mode.ExistingFile})

    def standing_choices(self) -> list[_Choice]:
        return [self._first]


def input_for(picker: _Picker) -> str:
    """The standard input that the picker's choice needs."""
    return picker.context.get_text() if picker.arguments == (DOCUMENT,) else ""


def choose_output(parent: QWidget, title: str, kinds: Sequence[str], then: Callable[[str], object]) -> None:
    """Ask where to write. Each of `kinds` is a name filter with one ending, which a bare name is given."""
    dialog = _dialog(parent, title, _Mode.AnyFile)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setNameFilters(list(kinds))

    def follow(kind: str) -> None:
        dialog.setDefaultSuffix(kind.partition("*.")[2].rstrip(")"))

    follow(kinds[0])
    dialog.filterSelected.connect(follow)
    dialog.fileSelected.connect(lambda path: then(os.path.abspath(path)))
    dialog.open()


def _model_file(path: str) -> _Choice:
    return _Choice(os.path.basename(path), (f"--model={path}",))


def _dialog(parent: QWidget, title: str, mode: QFileDialog.FileMode) -> QFileDialog:
    dialog = QFileDialog(parent.window(), title)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setFileMode(mode)
    return dialog
