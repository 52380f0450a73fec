"""The corpus manager: a window beside the editor's, in which corpora are loaded, weighed and removed."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QHBoxLayout, QInputDialog, QMessageBox, QPushButton, QVBoxLayout, QWidget

from app.corpora.library import CorpusLibrary
from app.editor.corpus.choosing import choose_files, choose_folder
from app.editor.corpus.corpora import Corpora
from app.editor.corpus.details import Details, plain_label
from app.editor.corpus.listing import CorpusList
from app.editor.corpus.progress import CorpusProgress
from app.editor.panels.dialog import FittedDialog


class Manager(FittedDialog):
    def __init__(self, corpora: Corpora, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Corpora")
        self._corpora = corpora
        self.list, self.details, self.message = CorpusList(), Details(), plain_label(wrap=True)
        self.message.hide()
        loading = [
            _button("&Load…", lambda: choose_files(corpora, self)),
            _button("Load &Folder…", lambda: choose_folder(corpora, self)),
        ]
        self.changing = [
            _button("Re&name…", self._rename),
            _button("Re&build", self._rebuild),
            _button("&Remove…", self._remove),
        ]
        for key, button in (("F2", self.changing[0]), ("Del", self.changing[2])):
            QShortcut(QKeySequence(key), self.list, button.click, context=Qt.ShortcutContext.WidgetShortcut)

        buttons, bottom, layout = QHBoxLayout(), QHBoxLayout(), QVBoxLayout()
        for button in (*loading, *self.changing):
            buttons.addWidget(button)
        buttons.insertStretch(len(loading))
        layout.setSpacing(10)
        layout.addWidget(self.list, 1)
        layout.addLayout(buttons)
        layout.addWidget(self.details)
        bottom.addWidget(CorpusProgress(corpora, self))
        bottom.addStretch()
        bottom.addWidget(_button("Close", self.close))
        self.lay_out(layout, self.message, bottom)
        self.resize(660, 560)

        self.list.dropped.connect(corpora.load)
        self.list.currentItemChanged.connect(self._show_details)
        self.list.switched.connect(lambda name, on: self._change(lambda library: library.set_enabled(name, on)))
        self.details.weighed.connect(
            lambda name, weight: self._change(lambda library: library.set_weight(name, weight))
        )
        corpora.changed.connect(self._show)
        corpora.said.connect(self._say)
        corpora.built.connect(self._show_built)
        self._show()

    def _show(self) -> None:
        self.list.show_entries(self._corpora.entries)
        self._show_details()

    def _show_details(self) -> None:
        self.details.show_entry(self.list.entry)
        for button in self.changing:
            button.setEnabled(self.list.entry is not None)

    def _show_built(self, name: str) -> None:
        self.message.hide()  # The details say it all.
        self.list.select(name)

    def _say(self, message: str) -> None:
        self.message.setText(message)
        self.message.setVisible(self.isVisible())

    def _change(self, action: Callable[[CorpusLibrary], object]) -> None:
        self.message.hide()
        self._corpora.change(action)
        self._show()  # If it was refused, a tick or the slider has to go back.

    def _rename(self) -> None:
        if entry := self.list.entry:
            dialog = QInputDialog(self)
            dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            dialog.setWindowTitle("Rename the corpus")
            dialog.setLabelText("&Name")
            dialog.setTextValue(entry.name)
            dialog.textValueSelected.connect(
                lambda name: self._change(lambda library: library.rename(entry.name, name))
            )
            dialog.open()

    def _rebuild(self) -> None:
        if entry := self.list.entry:
            self.message.hide()
            self._corpora.rebuild(entry.name)

    def _remove(self) -> None:
        if entry := self.list.entry:
            question = f"Remove “{entry.name}”? The assistant forgets it, and your own files stay as they are."
            box = QMessageBox(QMessageBox.Icon.NoIcon, "Remove the corpus", question, parent=self)
            box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            box.setTextFormat(Qt.TextFormat.PlainText)
            box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Cancel))
            remove = box.addButton("&Remove", QMessageBox.ButtonRole.DestructiveRole)
            remove.clicked.connect(lambda: self._change(lambda library: library.remove(entry.name)))
            box.open()


def _button(text: str, action: Callable[[], object]) -> QPushButton:
    button = QPushButton(text, autoDefault=False)
    button.clicked.connect(lambda: action())
    return button
