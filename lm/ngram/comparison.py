"""Builds models of several orders and smoothing methods from one count of a corpus, and tests each on held-out text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lm.arguments import type_checked
from lm.errors import TrigrammarError
from lm.ngram.estimation import training
from lm.ngram.input.streams import CUT, Encoded
from lm.ngram.input.texts import Text
from lm.ngram.query.scoring import Scored
from lm.ngram.settings import SMOOTHINGS, Settings

#: One block of sentences in this many is held out for testing, and another for tuning.
_SHARES = 10
_TEST, _DEV = 9, 4
#: Neighbouring sentences share their words, so they are held out together where the corpus is large enough.
_LONGEST_BLOCK = 20


@dataclass(frozen=True)
class Trial:
    """One model on the held-out text. For stupid backoff, whose scores are not probabilities, `proper` is false."""

    smoothing: str
    order: int
    perplexity: float
    perplexity_known: float
    oov_rate: float
    proper: bool
    ngrams: int
    train_tokens: int
    test_tokens: int
    parameters: dict[str, Any]
    notes: list[str]


@type_checked
def compare(
    text: Text,
    orders: Sequence[int] = (1, 2, 3),
    smoothings: Sequence[str] = tuple(SMOOTHINGS),
    *,
    test: "Text | None" = None,
    dev: "Text | None" = None,
    tune: bool = True,
    pretokenized: bool = False,
    boundaries: str = "both",
    min_count: int = 1,
    max_words: int | None = None,
    classes: Sequence[str] = (),
) -> Iterator[Trial]:
    """A trial of each method at each order, as each is done.

    A tenth of the corpus is held out to test on unless `test` is given, and another to tune on unless `dev` is given
    or `tune` is false.
    """
    common = Settings(boundaries=boundaries, min_count=min_count, max_words=max_words, classes=classes)
    wanted = [
        replace(common, order=order, smoothing=smoothing)
        for order in sorted(set(orders))
        for smoothing in dict.fromkeys(smoothings)
    ]
    if not wanted:
        raise TrigrammarError("There is nothing to compare. Choose at least one order and one smoothing method.")
    if dev is not None and not tune:
        raise TrigrammarError("Text to tune on was given, but tuning is off. Leave out one or the other.")
    held: dict[int, Encoded] = {}
    for share, given, what in ((_TEST, test, "The text to test on"), (_DEV, dev, "The text to tune on")):
        if given is not None:
            held[share] = training.read(given, pretokenized, what)
    corpus = training.read(text, pretokenized)
    held |= _hold_out(corpus, [share for share in ((_TEST, _DEV) if tune else (_TEST,)) if share not in held])
    counted = training.count(corpus, wanted[-1], None, _nothing)
    return _trials(counted, wanted, counted.ids(held[_TEST]), counted.ids(held[_DEV]) if tune else None)


def _trials(
    counted: training.Counted, wanted: list[Settings], test: np.ndarray, dev: np.ndarray | None
) -> Iterator[Trial]:
    for settings in wanted:
        own = replace(counted, tables=counted.tables.up_to(settings.order))
        model = training.estimate(own, settings, dev if training.is_tunable(settings) else None, False, _nothing)
        scored = Scored(model, test)
        yield Trial(
            settings.smoothing,
            settings.order,
            scored.perplexity(),
            scored.perplexity_known(),
            scored.oov_rate(),
            proper=settings.smoothing != "stupid",
            ngrams=sum(model.sizes),
            train_tokens=model.meta["tokens"],
            test_tokens=int(np.count_nonzero(scored.words)),
            parameters=model.meta["parameters"],
            notes=model.notes,
        )
        del model


def _hold_out(corpus: Encoded, shares: list[int]) -> dict[int, Encoded]:
    """Take these shares out of the corpus."""
    sentences = sum(int(np.count_nonzero(stream == CUT)) for stream in corpus.streams)
    if shares and sentences < _SHARES:
        raise TrigrammarError(
            f"The corpus has {sentences} sentence{'s' * (sentences != 1)}, and it takes {_SHARES} to hold some out. "
            "Use a longer one."
        )
    block = min(max(sentences // (_SHARES * _LONGEST_BLOCK), 1), _LONGEST_BLOCK)
    held = {share: Encoded(corpus.forms, [], corpus.as_given) for share in shares}
    before = 0
    for at, stream in enumerate(corpus.streams):
        ends = np.flatnonzero(stream == CUT)
        share_of = ((before + np.arange(len(ends))) // block % _SHARES).repeat(np.diff(ends, prepend=-1))
        before += len(ends)
        for share, part in held.items():
            part.streams.append(stream[share_of == share])
        corpus.streams[at] = stream[~np.isin(share_of, shares)]
    return held


def _nothing() -> None:
    pass
