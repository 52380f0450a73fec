"""Applies an estimator to the counts, an order at a time and in batches, giving the layers that are packed."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from lm.ngram.estimation.counts import Counts, tally
from lm.ngram.estimation.estimators import Contexts, Estimator
from lm.ngram.storage.packing import LOG_ZERO, Layer
from lm.ngram.storage.perfect_hash import batched
from lm.ngram.vocabulary import BOS, UNK, Vocabulary

_BATCH = 1 << 16


@dataclass
class Tables:
    """The counts of a corpus, from unigrams up."""

    vocabulary: Vocabulary
    levels: list[Counts]

    def __post_init__(self) -> None:
        self.bos, self.unk = self.vocabulary.id(BOS), self.vocabulary.id(UNK)
        #: How many words can be predicted.
        self.words = len(self.vocabulary) - (self.bos >= 0)
        #: For each order from 0 up, the run of n-grams that begin with the start marker.
        self.initial = [slice(0, 0), slice(max(self.bos, 0), self.bos + 1)]
        for level in self.levels[1:]:
            first = int(level.fanout[: self.initial[-1].start].sum())
            self.initial.append(slice(first, first + int(level.fanout[self.initial[-1]].sum())))

    def up_to(self, order: int) -> "Tables":
        return Tables(self.vocabulary, self.levels[:order])

    def counts(self, n: int, continuations: bool = False) -> np.ndarray:
        """The counts that order n is estimated from. The start marker is not among the unigrams."""
        counts = raw = self.levels[n - 1].counts
        if continuations and n < len(self.levels):
            counts = tally(self.levels[n].suffix, len(raw))
            counts[self.initial[n]] = raw[self.initial[n]]  # Nothing can stand before these.
        if n == 1:
            counts = counts.copy()
            counts[self.initial[1]] = 0
        return counts


def unigram_probabilities(tables: Tables, estimator: Estimator) -> np.ndarray:
    counts = tables.counts(1, estimator.counts_continuations)
    uniform = np.full(len(counts), 1 / tables.words)
    contexts = Contexts(1, tables.words, tables.levels[0].fanout, counts, counts > 0, uniform, np.zeros(1, bool))
    probabilities = estimator.unigrams(contexts, tables.unk)
    probabilities[tables.initial[1]] = 0
    return probabilities


def estimate_layers(
    tables: Tables, estimator: Estimator, threshold: Callable[[int], int], step: Callable[[], object]
) -> Iterator[Layer]:
    """The layers from unigrams up, without n-grams seen `threshold(n)` times or fewer.

    Counts are taken out of `tables` as they are used, to free their memory.
    """
    order = len(tables.levels)
    lower = unigram_probabilities(tables, estimator)
    layer = Layer(None, None, _log10(lower), None)
    layer.log10[tables.initial[1]] = LOG_ZERO
    ids, stored = tables.levels[0].suffix, np.ones(len(lower), bool)
    for n in range(2, order + 1):
        level, counts = tables.levels[n - 1], tables.counts(n, estimator.counts_continuations)
        kept = level.counts > threshold(n)
        # The next order's sums need more precision than is stored.
        probabilities = np.empty(len(counts), float if n < order else np.float32)
        backoff, fanout = np.empty(len(lower), np.float32), np.empty(len(lower), np.int32)
        initial = np.zeros(len(lower), bool)
        initial[tables.initial[n - 1]] = True
        for run, ngrams in batched(level.fanout, _BATCH):
            shorter = lower.take(level.suffix[ngrams])
            contexts = Contexts(n, tables.words, level.fanout[run], counts[ngrams], kept[ngrams], shorter, initial[run])
            probabilities[ngrams], weights = estimator.estimate(contexts)
            backoff[run] = _log10(weights)
            fanout[run] = contexts.sum(kept[ngrams]) if threshold(n) else level.fanout[run]
            step()
        layer.backoff, layer.unseen_backoff = backoff[stored], math.log10(estimator.unseen_context(tables.words))
        if n == 2 and not tables.levels[0].counts[tables.unk]:
            layer.backoff[tables.unk] = layer.unseen_backoff  # It is stored, but was never seen.
        lower, ids = probabilities, _look_up(ids, level.suffix)
        tables.levels[n - 1] = tables.levels[0]
        del level, counts, backoff, initial, probabilities
        yield layer
        log10 = _log10(lower, None if n < order else lower)
        layer = Layer(fanout[stored], *((ids[kept], log10[kept]) if threshold(n) else (ids, log10)), None)
        stored = kept
        del fanout, log10, kept
    del lower, ids, stored
    yield layer


def _log10(values: np.ndarray, out: np.ndarray | None = None) -> np.ndarray:
    with np.errstate(divide="ignore"):
        return np.log10(values, out=np.empty(len(values), np.float32) if out is None else out)


def _look_up(table: np.ndarray, places: np.ndarray) -> np.ndarray:
    """`table[places]`, without widening all the places to 64 bits at once."""
    found = np.empty(len(places), table.dtype)
    for at in range(0, len(places), _BATCH):
        found[at : at + _BATCH] = table.take(places[at : at + _BATCH])
    return found
