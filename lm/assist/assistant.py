"""`Assistant`: checks text, suggests words, fills in blanks and restores case."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from functools import cached_property, partial
from itertools import chain
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from lm.arguments import check_type, type_checked
from lm.assist import placing
from lm.assist.analysis import hyphens
from lm.assist.checked import CheckedParagraph, placed_findings
from lm.assist.models import builtin
from lm.assist.models.corpus import Corpus, is_word, serving
from lm.assist.models.scored import ScoredBatch
from lm.assist.results import ALL_KINDS, SENSITIVITIES, VARIETIES, Blank, Finding, Options, Suggestions, WordReport
from lm.errors import TrigrammarError
from lm.ngram.model import Model
from lm.text import formats
from lm.text.formats import edits
from lm.text.formats.format import Format
from lm.text.formats.prose import Prose
from lm.text.tokens import fold, words

if TYPE_CHECKING:
    from lm.assist.document import Facts
    from lm.assist.models.cache import DocumentCache
    from lm.assist.suggest.suggester import Suggester
    from lm.neural.model import NeuralModel
    from lm.neural.reader import Reader

#: Characters worked on at a time, which bounds the memory that a text of any size takes.
_BATCH = 50_000
#: The neural model is so much slower that progress is reported more often.
_NEURAL_BATCH = 1_000
_DEFAULTS = Options()
_T = TypeVar("_T")

Progress = Callable[[float], object]


class Assistant:
    """`model` takes the place of the built-in one. `corpora` are models to mix in, each with its share of the mixture.
    `neural` rescores findings, suggestions and blanks.

    Offsets count code points. An assistant is for one thread at a time.
    """

    @type_checked
    def __init__(
        self,
        model: Model | None = None,
        corpora: Sequence[tuple[Model, float]] = (),
        options: Options = _DEFAULTS,
        neural: "NeuralModel | None" = None,
    ) -> None:
        _refuse_unknown_options(options)
        if neural is not None:
            from lm.neural.model import NeuralModel

            check_type("neural", neural, NeuralModel)
        if not all(0 <= weight <= 1 for _, weight in corpora):
            raise TrigrammarError("A corpus's weight is its share of the mixture. Give a number from 0 to 1.")
        self._ensemble, self._options, self._neural = builtin.ensemble(), options, neural
        lexicon = self._ensemble.lexicon
        self._model = Corpus(model, 1.0, lexicon) if model else None
        self._corpora = [Corpus(corpus, weight, lexicon) for corpus, weight in corpora]

    @type_checked
    def with_options(self, options: Options) -> "Assistant":
        """An assistant with other options that shares these models, so use both from one thread. It is cheap."""
        _refuse_unknown_options(options)
        other = copy(self)
        other._options, other._reader = options, self._reader
        other.__dict__.pop("suggester", None)
        return other

    @type_checked
    def check(self, text: str, format: str | Format = "text", progress: Progress | None = None) -> list[Finding]:
        """The findings of a whole document, in order. `format` is "text", "markdown", "latex", "rst" or "html".

        `progress` is called now and then with the share that is done.
        """
        paced = self._paced(formats.named(format).prose(text), len(text), progress)
        checked = (zip(batch, self.check_apart([prose.text for prose in batch]), strict=True) for batch in paced)
        found = chain.from_iterable(placed_findings(chain.from_iterable(checked), self._options))
        return sorted(found, key=lambda finding: finding.start)

    def check_apart(self, texts: Sequence[str]) -> list[CheckedParagraph]:
        """The part of `check` that needs only each paragraph's own text. `placed_findings` does the rest."""
        facts = self.facts(texts) if self._options.hints else [None] * len(texts)
        return list(map(CheckedParagraph, self.check_paragraphs(texts), facts))

    def facts(self, texts: Sequence[str]) -> "list[Facts]":
        """What each paragraph adds to the hints of its document. One that is not English adds nothing."""
        from lm.assist.document.gather import gather

        english = [text * (corpora is None) for text, corpora in zip(texts, self._languages(texts), strict=True)]
        return gather(english, self._options, [*self._corpora, *filter(None, [self._model])])

    def check_paragraphs(self, texts: Sequence[str]) -> list[list[Finding]]:
        """The errors of each paragraph, which depend on no other."""
        from lm.assist.propose import foreign

        found: list[list[Finding]] = []
        for batch in batches(map(self._unbroken, texts), lambda prose: len(prose.text)):
            languages = self._languages([prose.text for prose in batch])
            english = [prose.text for prose, corpora in zip(batch, languages, strict=True) if corpora is None]
            checked = iter(self._check_english(english) if english else ())
            for prose, corpora in zip(batch, languages, strict=True):
                findings = next(checked) if corpora is None else foreign.check(prose.text, corpora, self._options)
                found.append(findings if prose.text == prose.source else list(placing.findings(prose, findings)))
        return found

    def check_sentence(self, paragraph: str, start: int, end: int) -> list[Finding]:
        """The errors that start in one sentence of a paragraph. Only it and the sentence before are read."""
        if self._languages([paragraph])[0] is not None:
            return [finding for finding in self.check_paragraphs([paragraph])[0] if start <= finding.start < end]
        prose = self._unbroken(paragraph)
        first, last = prose.before(start), prose.before(end)
        (found,) = self._check_english([prose.text], (first, last))
        return list(placing.findings(prose, [finding for finding in found if first <= finding.start < last]))

    @type_checked
    def suggest(self, before: str, after: str = "", n: int = 5, cache: "DocumentCache | None" = None) -> Suggestions:
        """Next words after a space, or else completions of the last word, for a cursor between two texts."""
        return self.suggester.suggest(before, after, n, cache)

    def suggest_many(self, befores: Iterable[str], n: int = 5) -> list[Suggestions]:
        return [self.suggest(before, n=n) for before in befores]

    @type_checked
    def complete(self, before: str, n: int = 3) -> list[str]:
        """Several words that could finish the sentence, as texts to append, best first."""
        from lm.assist import pipeline
        from lm.assist.suggest.complete import completions

        return completions(self.suggester, before, n, lambda texts: pipeline.check(self._scored(texts), self._options))

    @type_checked
    def fill(self, text: str, format: str | Format = "text", progress: Progress | None = None) -> list[Blank]:
        """Each run of three or more underscores in the prose, with the articles and prepositions that fit it."""
        return self.fill_prose(list(formats.named(format).prose(text)), progress)

    def fill_prose(self, paragraphs: Sequence[Prose], progress: Progress | None = None) -> list[Blank]:
        """As `fill`, for some paragraphs of a document."""
        from lm.assist.blanks import fill

        has_blank = [fill.BLANKS.search(prose.text) is not None for prose in paragraphs]
        wanted = [prose for n, prose in enumerate(paragraphs) if any(has_blank[n : n + placing.BLANK_CONTEXT + 1])]
        found = [
            placing.blank(batch[number], blank)
            for batch in self._paced(wanted, _end(wanted[-1]) if wanted else 0, progress)
            for number, blank in self._blanks([prose.text for prose in batch])
        ]
        return sorted(filter(None, found), key=lambda blank: blank.start)

    @type_checked
    def restore_case(self, text: str, format: str | Format = "text", progress: Progress | None = None) -> str:
        """The text with its letter case restored and nothing else changed. Markup and addresses stay as they are."""
        paced = self._paced(formats.named(format).prose(text), len(text), progress)
        return edits.applied(text, sorted(edit for batch in paced for edit in self.recase_prose(batch)))

    def recase_prose(self, paragraphs: Sequence[Prose]) -> list[edits.Edit]:
        """The edits of a document that restore the case of a few of its paragraphs."""
        from lm.assist.case.restore import restore

        unbroken = [self._unbroken(prose.text) for prose in paragraphs]
        texts = [prose.text for prose in unbroken]
        found: list[edits.Edit] = []
        for prose, whole, text in zip(
            paragraphs, unbroken, restore(self._scored(texts), self._languages(texts)), strict=True
        ):
            found += edits.recasing(prose, edits.applied(prose.text, list(edits.recasing(whole, text))))
        return found

    @type_checked
    def explain(self, text: str, position: int) -> list[WordReport]:
        """How the model sees each word of the sentence at `position`."""
        from lm.assist.suggest.explain import explain

        return explain(self.suggester, text, position)

    def log10_words(self, sentences: Sequence[Sequence[str]]) -> np.ndarray:
        """The log10 of each token of the sentences, end to end, in the mixture; nan for one that is no word."""
        from lm.assist.suggest.explain import log10_words

        return log10_words(self.suggester, sentences)[0]

    @property
    def batch_size(self) -> int:
        """How many characters to check between two reports of progress."""
        return _NEURAL_BATCH if self._neural else _BATCH

    @cached_property
    def suggester(self) -> "Suggester":
        from lm.assist.suggest.suggester import Suggester

        return Suggester(self._ensemble, self._model, self._corpora, self._options, self._neural)

    @cached_property
    def _reader(self) -> "Reader | None":
        """The neural reader for checks and blanks. It gives way to suggestions, which a writer is waiting for."""
        return self._neural.reader(urgent=False) if self._neural else None

    def _check_english(self, texts: Sequence[str], within: tuple[int, int] | None = None) -> list[list[Finding]]:
        from lm.assist import pipeline

        if not self._reader:
            return pipeline.check(self._scored(texts, within), self._options)
        from lm.assist.score.neural import NeuralScorer

        return pipeline.check(self._scored(texts, within), self._options, NeuralScorer(self._reader, within))

    def _blanks(self, texts: Sequence[str]) -> Iterator[tuple[int, Blank]]:
        from lm.assist.blanks import fill

        if not self._reader:
            return fill.blanks(self._scored(texts))
        from lm.assist.score.blanks import rescored

        return fill.blanks(self._scored(texts), partial(rescored, self._reader))

    def _paced(self, paragraphs: Iterable[Prose], length: int, progress: Progress | None) -> Iterator[list[Prose]]:
        """The paragraphs in batches. After each, `progress` is given the share of `length` that is done."""
        for batch in batches(paragraphs, lambda prose: len(prose.text), self.batch_size):
            yield batch
            if progress:
                progress(min(_end(batch[-1]) / length, 1))

    def _unbroken(self, text: str) -> Prose:
        return hyphens.mended(self._ensemble.lexicon, text)

    def _scored(self, texts: Sequence[str], within: tuple[int, int] | None = None) -> ScoredBatch:
        corpora = [corpus for corpus in self._corpora if corpus.english]
        return ScoredBatch(self._ensemble, texts, corpora, self._model, within)

    def _languages(self, texts: Sequence[str]) -> list[list[Corpus] | None]:
        """For each text None if it is English, or else the models of its language, if there are any."""
        from lm.assist.language.detect import foreign

        if self._model and not self._model.english:
            return [[self._model]] * len(texts)
        languages: list[list[Corpus] | None] = [[] if language else None for language in foreign(texts)]
        if not all(corpus.english for corpus in self._corpora):
            for number, text in enumerate(texts):
                keys = [fold(word) for word in words(text[:500]) if is_word(word)]
                languages[number] = serving(self._corpora, self._ensemble.lexicon, keys) or languages[number]
        return languages


def batches(items: Iterable[_T], length: Callable[[_T], int], most: int = _BATCH) -> Iterator[list[_T]]:
    """The items in order, in lists that end once their lengths add up to `most`."""
    batch, size = [], 0
    for item in items:
        batch.append(item)
        size += length(item) + 10
        if size >= most:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _end(prose: Prose) -> int:
    return prose.span(0, len(prose.text))[1]


def _refuse_unknown_options(options: Options) -> None:
    for name, chosen, known in (
        ("sensitivity", {options.sensitivity}, SENSITIVITIES),
        ("variety", {options.variety}, VARIETIES),
        ("kind of finding", options.disabled_kinds, ALL_KINDS),
    ):
        if unknown := set(chosen).difference(known):
            raise TrigrammarError(f"“{unknown.pop()}” is no {name}. Choose from {', '.join(known)}.")
    if options.disabled_rules:
        _refuse_unknown_rules(options.disabled_rules)


def _refuse_unknown_rules(ids: frozenset[str]) -> None:
    from difflib import get_close_matches

    from lm.assist.rules import catalogue

    for unknown in sorted(ids.difference(catalogue())):
        nearest = "".join(f" Did you mean “{id}”?" for id in get_close_matches(unknown, catalogue(), 1))
        raise TrigrammarError(f"“{unknown}” is no rule.{nearest} “trigrammar rules” lists them.")
