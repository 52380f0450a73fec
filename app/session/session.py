"""What all open documents share: the writer's settings, dictionary and corpora, and the worker threads."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from app.preferences import SettingsFile
from app.session.engine import Engines, Models
from app.session.listeners import Listeners
from app.session.neural import Neural
from app.session.worker import Lane, Worker, one_step
from app.storage.dictionary import Dictionary
from lm.errors import TrigrammarError


class Session:
    """It and its documents belong to one thread, which calls `deliver` whenever `wake` has been called on another.

    No job runs before `start`, or before `worker.allow` lets its lane run.
    """

    def __init__(self, model_path: str | None = None) -> None:
        self.wake: Callable[[], None] = lambda: None
        #: Called with a message for the writer.
        self.told = Listeners()
        #: Called when the settings, the dictionary or a project may have changed.
        self.refreshed = Listeners()
        #: Called when the corpora are being opened again. Any job submitted from then on gets the new ones.
        self.models_changed = Listeners()
        self._settings, self._dictionary = SettingsFile(), Dictionary()
        self.preferences = self._settings.load()
        self.words = self._dictionary.words()
        self.options = self.preferences.options(self.words)
        self.models = Models(model_path)
        engines = Engines(self.models)
        self.worker = Worker(lambda options: engines.get(options or self.options))
        self.neural = Neural(self.models, lambda: self.options)
        self.worker.wake = self.neural.worker.wake = lambda: self.wake()
        self._corpora_seen: object = None
        self.open_models()

    def start(self) -> None:
        self.worker.allow(Lane.REST)

    def deliver(self) -> None:
        """Hand over the results of finished jobs."""
        self.worker.deliver()
        self.neural.worker.deliver()

    def stop(self) -> None:
        self.neural.worker.stop()
        self.worker.stop()

    def open_models(self) -> None:
        """Open the corpora that are enabled now."""
        self.worker.submit(Lane.OPEN, self, one_step(self.models.open), self._on_opened)
        self.models_changed()

    def prefer(self, **changes: Any) -> None:
        """Change some of the settings, and save them."""
        self.preferences = replace(self.preferences, **changes)
        try:
            self._settings.save(changes)
        except TrigrammarError as error:
            self.told(f"That setting could not be saved, and lasts only until Trigrammar is closed. {error}")
        self._apply()

    def switch_rules(self, *ids: str, on: bool = False) -> None:
        # From the file too, where another running copy may have switched others.
        off = {*self.preferences.disabled_rules, *self._settings.load().disabled_rules}
        self.prefer(disabled_rules=tuple(sorted(off.difference(ids) if on else off.union(ids))))

    def change_words(self, add: tuple[str, ...] = (), remove: tuple[str, ...] = ()) -> None:
        try:
            if add:
                self._dictionary.add(*add)
            if remove:
                self._dictionary.remove(*remove)
        except TrigrammarError as error:
            self.told(str(error))
        self.read_words()

    def read_words(self) -> None:
        """Take up the dictionary and the projects as they now are, which another program may have changed."""
        if (words := self._dictionary.words()) != self.words:
            self.words = words
        self._apply()

    def read_all(self) -> None:
        """For a server: take up the settings and the corpora too, which the editor or a command may have changed."""
        from app.corpora.library import CorpusLibrary

        self.preferences = self._settings.load()
        seen, self._corpora_seen = self._corpora_seen, CorpusLibrary().list()
        if seen is not None and seen != self._corpora_seen:
            self.open_models()
        self.read_words()

    def report(self, problems: list[str]) -> None:
        """Tell the writer these messages, and empty the list."""
        while problems:
            self.told(problems.pop(0))

    def report_problems(self) -> None:
        self.report(self._settings.problems)
        self.report(self._dictionary.problems)

    def _apply(self) -> None:
        if (options := self.preferences.options(self.words)) != self.options:
            self.options = options
        self.refreshed()
        self.report_problems()

    def _on_opened(self, problems: list[str] | None) -> None:
        self.report(["Checking is off, because of a fault in Trigrammar."] if problems is None else problems)
        if self.neural.model:
            self.neural.renewed()
