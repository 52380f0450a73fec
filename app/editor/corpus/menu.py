"""A window's Corpus menu."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from app.editor.corpus.choosing import choose_files, choose_folder
from app.editor.corpus.corpora import Corpora
from app.editor.corpus.progress import CorpusProgress
from app.editor.wording import menu_text

if TYPE_CHECKING:
    from app.editor.corpus.manager import Manager

__all__ = ["Corpora", "CorpusMenu", "CorpusProgress"]


class CorpusMenu(QMenu):
    """Loads corpora, opens their manager, and switches each on or off."""

    def __init__(self, corpora: Corpora, window: QWidget) -> None:
        super().__init__("&Corpus", window)
        self._corpora, self._window = corpora, window
        self._manager: Manager | None = None
        self._switches: list[QAction] = []
        self.addAction("&Load…", QKeySequence("Ctrl+Shift+L"), lambda: choose_files(corpora, window))
        self.addAction("Load &Folder…", lambda: choose_folder(corpora, window))
        self._cancel = self.addAction("&Cancel Loading", corpora.cancel)
        self.addAction("&Manage…", self.manage)
        self.addSeparator()
        self.aboutToShow.connect(self._fill)

    def manage(self) -> "Manager":
        from app.editor.corpus.manager import Manager

        self._manager = self._manager or Manager(self._corpora, self._window)
        self._manager.show()
        self._manager.raise_()
        self._manager.activateWindow()
        return self._manager

    def _fill(self) -> None:
        self._corpora.refresh()
        self._cancel.setEnabled(self._corpora.busy)
        for switch in self._switches:
            self.removeAction(switch)
            switch.deleteLater()
        self._switches = []
        for entry in self._corpora.entries:
            switch = QAction(menu_text(entry.name), self, checkable=True, checked=entry.enabled)
            switch.setEnabled(not entry.damaged)
            switch.toggled.connect(partial(self._switch, entry.name))
            self._switches.append(switch)
        self.addActions(self._switches)

    def _switch(self, name: str, on: bool) -> None:
        self._corpora.change(lambda library: library.set_enabled(name, on))
