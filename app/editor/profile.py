"""What all windows share: the writer's preferences, dictionary and corpora, and the assistant made from them."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QFont, QGuiApplication
from PySide6.QtWidgets import QApplication

from app.editor.assist.engine import Engine
from app.editor.assist.worker import Channel, Lane, Worker
from app.editor.corpus.menu import Corpora
from app.editor.neural.service import Neural
from app.editor.view.theme import Theme, add_typeface, chosen_theme, text_font
from app.preferences import ZOOMS, SettingsFile
from app.storage.dictionary import Dictionary
from lm.assist.results import Options
from lm.errors import TrigrammarError


class Profile(QObject):
    #: The theme, the font or another preference has changed.
    changed = Signal()
    #: The assistant has been made anew, so what it found before may no longer hold.
    assistant_changed = Signal()
    #: A message for the writer.
    told = Signal(str)
    _woken = Signal()

    def __init__(self, parent: QObject, model_path: str | None = None) -> None:
        super().__init__(parent)
        self._settings, self._dictionary = SettingsFile(), Dictionary()
        self.preferences = self._settings.load()
        self.words = self._dictionary.words()
        self._options: Options | None = None
        engine = Engine(model_path)
        self.neural = Neural(self, engine)
        self.neural.switch(self.preferences.neural)
        self.neural.told.connect(self.told)
        self.neural.wanted.connect(partial(self.prefer, neural=True))
        self.worker = Worker(engine)
        self.worker.wake = self._woken.emit
        self._woken.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        self._channel = Channel(self.worker)
        self._open_models()
        self.corpora = Corpora(self, model_path)
        self.corpora.changed.connect(self._open_models)
        self.corpora.said.connect(self.told)

        add_typeface()
        self.theme: Theme = chosen_theme(self.preferences.theme)
        self._wear_theme()
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply)

    def font(self) -> QFont:
        return text_font(self.preferences.font, self.preferences.font_size * self.preferences.zoom / 100)

    def prefer(self, **changes: Any) -> None:
        self.preferences = replace(self.preferences, **changes)
        self._apply()
        try:
            self._settings.save(changes)
        except TrigrammarError as error:
            self.told.emit(f"That setting will not outlast this run. {error}")
        self.report_problems()

    def switch_rules(self, *ids: str, on: bool = False) -> None:
        # From the file, where another running copy may have switched others.
        off = {*self.preferences.disabled_rules, *self._settings.load().disabled_rules}
        self.prefer(disabled_rules=tuple(sorted(off.difference(ids) if on else off.union(ids))))

    def zoom(self, steps: int) -> None:
        """Zoom in or out by tenths, or with no steps go back to the actual size."""
        self.prefer(zoom=min(max(self.preferences.zoom + 10 * steps, ZOOMS[0]), ZOOMS[-1]) if steps else 100)

    def change_words(self, add: tuple[str, ...] = (), remove: tuple[str, ...] = ()) -> None:
        try:
            if add:
                self._dictionary.add(*add)
            if remove:
                self._dictionary.remove(*remove)
        except TrigrammarError as error:
            self.told.emit(str(error))
        self.read_dictionary()

    def read_dictionary(self) -> None:
        """Take up the dictionary as it now is, which another running copy may have changed."""
        words, self.words = self.words, self._dictionary.words()
        if words != self.words:
            self._apply()
        self.report_problems()

    def report_problems(self) -> None:
        for problems in (self._settings.problems, self._dictionary.problems):
            while problems:
                self.told.emit(problems.pop(0))

    def shut_down(self) -> None:
        self._channel.close()
        self.corpora.shutdown()
        self.neural.shut_down()
        self.worker.stop()

    def _apply(self) -> None:
        theme, self.theme = self.theme, chosen_theme(self.preferences.theme)
        if theme != self.theme:
            self._wear_theme()
        if self._options != self.preferences.options(self.words):
            self._configure()
        self.neural.switch(self.preferences.neural)
        self.changed.emit()

    def _wear_theme(self) -> None:
        QApplication.setPalette(self.theme.palette())

    def _open_models(self) -> None:
        self._channel.submit(Lane.OPEN, (self, Lane.OPEN), Engine.open_models, self._report)
        self._configure()

    def _configure(self) -> None:
        options = self._options = self.preferences.options(self.words)
        self._channel.submit(Lane.CONFIGURE, self, lambda engine: engine.configure(options), self._on_configured)
        self._channel.submit_steps(Lane.STATUS, (self, Lane.STATUS), Engine.warm_up, lambda _: None)
        # Any check asked for from now on waits behind this job.
        self.assistant_changed.emit()

    def _on_configured(self, problems: list[str] | None) -> None:
        self._report(problems)
        if problems == []:
            self.neural.configure()

    def _report(self, problems: list[str] | None) -> None:
        for problem in ["Checking is off, because of a fault in Trigrammar."] if problems is None else problems:
            self.told.emit(problem)

    def _deliver(self) -> None:
        self.worker.deliver()
