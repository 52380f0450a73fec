"""What the worker threads work with: the open models, and an assistant for each set of options.

The library is imported on those threads, so that the editor's window need not wait for it.
"""

from collections import OrderedDict
from collections.abc import Generator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from app.session.cache import ParagraphCache
from app.session.moving import shifted
from app.session.verdicts import Verdict, Verdicts
from lm.assist.results import Finding, Options
from lm.errors import TrigrammarError

if TYPE_CHECKING:
    from lm.assist.assistant import Assistant
    from lm.assist.document import Facts
    from lm.neural.model import NeuralModel
    from lm.ngram.model import Model

#: How many sets of options each thread keeps an assistant for.
_ENGINES = 16


class NoAssistant(Exception):
    """No model could be opened, so there is nothing to ask."""


class Models:
    """The models and the results that both worker threads share. Only the first worker calls `open`."""

    def __init__(self, model_path: str | None = None) -> None:
        self.cache, self.verdicts = ParagraphCache(), Verdicts()
        #: Goes up each time the corpora have been opened. It is 0 until then, and if checking is off.
        self.generation = 0
        self._model_path = model_path
        self._model: Model | None = None
        self._corpora: list[tuple[Model, float]] = []
        self._times_opened = 0

    def open(self) -> list[str]:
        """Open the corpora now enabled, and the chosen model. Returns messages about what could not be used."""
        from app.corpora.library import CorpusLibrary
        from lm.assist.models import builtin
        from lm.ngram.model import Model

        problems = []
        if path := self._model_path:
            self._model_path = None
            try:
                self._model = Model.open(path)
            except TrigrammarError as error:
                problems.append(f"{error} The built-in model is used instead.")
        library = CorpusLibrary()
        self._corpora = library.active()
        try:
            builtin.ensemble()
        except TrigrammarError as error:
            self.generation = 0
            return [f"Checking is off. {error}"]
        self.generation = self._times_opened = self._times_opened + 1
        return [*problems, *library.problems]

    def assistant(self, neural: "NeuralModel | None" = None) -> "Assistant":
        """A new assistant with these models, for the calling thread alone."""
        from lm.assist.assistant import Assistant

        return Assistant(self._model, self._corpora, neural=neural)

    def languages(self) -> set[str]:
        """The codes of the languages that the chosen model and the corpora are in."""
        models = (self._model, *(corpus for corpus, _ in self._corpora))
        return {model.meta.get("language", "") for model in models if model}


class Engines:
    """One thread's engines, by their options. With a `neural` model, their assistants use it."""

    def __init__(self, models: Models, neural: "NeuralModel | None" = None) -> None:
        self.models, self.neural = models, neural
        self._generation = 0
        self._assistant: Assistant | None = None
        self._engines: OrderedDict[Options, Engine] = OrderedDict()

    def get(self, options: Options) -> "Engine":
        if self._generation != self.models.generation:
            self._generation, self._assistant = self.models.generation, None
            self._engines.clear()
        engine = self._engines[options] = self._engines.get(options) or Engine(self, options)
        self._engines.move_to_end(options)
        if len(self._engines) > _ENGINES:
            self._engines.popitem(last=False)
        return engine

    def assistant(self, options: Options) -> "Assistant":
        if not self._generation:
            raise NoAssistant
        self._assistant = self._assistant or self.models.assistant(self.neural)
        return self._assistant.with_options(options)


class Engine:
    """An assistant with one set of options, and its cached results. Only its own worker's thread may call it."""

    def __init__(self, engines: Engines, options: Options) -> None:
        self.options = options
        self._engines, self._models = engines, engines.models
        self._generation = self._models.generation
        #: Hints are worked out apart from errors, so switching them on or off needs no new check.
        self._error_options = replace(options, hints=False)

    @cached_property
    def assistant(self) -> "Assistant":
        return self._engines.assistant(self._error_options)

    def errors(self, texts: Sequence[str]) -> list[list[Finding]]:
        """The errors that this engine's assistant finds in each paragraph."""
        return self._cached(texts, self.assistant, neural=self._engines.neural is not None)

    def merged_errors(self, texts: Sequence[str]) -> list[list[Finding]]:
        """The errors of each paragraph, with the neural model's verdicts so far."""
        merge, found = self._models.verdicts.merged, zip(texts, self.errors(texts), strict=True)
        return [merge(text, errors, self._error_options, self._generation) for text, errors in found]

    def facts(self, texts: Sequence[str]) -> "list[Facts]":
        """What the hints need to know of each paragraph."""
        return self._models.cache.get((self._generation, self.options.dictionary), texts, self.assistant.facts)

    def has_verdict(self, sentence: str) -> bool:
        return self._models.verdicts.has(sentence, self._error_options, self._generation)

    def add_verdict(self, paragraph: str, start: int, end: int) -> None:
        """On the neural model's thread: read one sentence, and note how the result differs from the first pass."""
        (first,) = self._cached([paragraph], self._first_pass, neural=False)
        first = list(shifted((finding for finding in first if start <= finding.start < end), -start))
        neural = list(shifted(self.assistant.check_sentence(paragraph, start, end), -start))
        verdict = Verdict.comparing(paragraph[start:end], self._error_options, self._generation, first, neural)
        self._models.verdicts.add(verdict)

    def block(self, phrases: frozenset[str]) -> None:
        """Have the assistant never suggest these."""
        if self.assistant.suggester.blocked != phrases:
            self.assistant.suggester.block(phrases)

    def warm_up(self) -> Generator[None, None, None]:
        """Have the imports and tables of suggesting ready before a key waits for them."""
        typed = "It is one of the "
        for end in range(len(typed)):
            self.assistant.suggest(typed[: end + 1], " now" * (end % 2))
            yield

    def language(self, text: str) -> str:
        """The text's language for people, or "" if there is too little to tell it by."""
        from lm.assist.language.detect import LANGUAGE_NAMES, detect, foreign

        (other,) = foreign([text])
        if other and other not in self._models.languages():
            return f"{LANGUAGE_NAMES[other]}, not checked"
        return LANGUAGE_NAMES.get(other or detect(text) or "", "")

    @cached_property
    def _first_pass(self) -> "Assistant":
        return self._models.assistant().with_options(self._error_options)

    def _cached(self, texts: Sequence[str], assistant: "Assistant", neural: bool) -> list[list[Finding]]:
        key = self._generation, self._error_options, neural
        return self._models.cache.get(key, texts, assistant.check_paragraphs)
