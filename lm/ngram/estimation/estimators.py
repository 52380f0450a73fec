"""The smoothing methods. Each gives the probability of the n-grams seen, and a weight for each context's others."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from lm.ngram.estimation.discounts import GOOD_TURING_LIMIT

#: The share of an unsmoothed unigram distribution that is kept for the unknown word, if the corpus has none.
UNKNOWN_SHARE = 1e-7

Estimate = tuple[np.ndarray, np.ndarray]


class Contexts:
    """Some contexts of n - 1 words, and the n-grams that were seen to extend them."""

    def __init__(
        self,
        n: int,
        words: int,
        fanout: np.ndarray,
        counts: np.ndarray,
        kept: np.ndarray,
        lower: np.ndarray,
        initial: np.ndarray,
    ) -> None:
        self.n = n
        #: How many words can be predicted: all but the start marker.
        self.words = words
        self._size, self._owners = len(fanout), np.arange(len(fanout)).repeat(fanout)
        #: For each n-gram: its count, or 0 if it is pruned; and its last word's probability after a shorter context.
        self.counts, self.lower = np.where(kept, counts, 0.0), lower
        #: For each context: its count before pruning, and whether it begins with the start marker.
        self.totals, self.initial = self.sum(counts), initial

    def sum(self, values: np.ndarray) -> np.ndarray:
        """From a value for each n-gram to their sum for each context."""
        return np.bincount(self._owners, values, self._size).astype(float, copy=False)

    def each(self, values: np.ndarray) -> np.ndarray:
        """From a value for each context to the same for each of its n-grams."""
        return values.take(self._owners)

    def share(self, counts: np.ndarray) -> np.ndarray:
        return counts / self.each(np.maximum(self.totals, 1))

    def less(self, discounts: Sequence[float]) -> np.ndarray:
        """The counts, less the first discount for 1, the second for 2, and so on; the last serves all the rest."""
        return self.counts - np.array([0, *discounts]).take(self.counts.astype(np.intp), mode="clip")

    def interpolate(self, own: np.ndarray) -> Estimate:
        """Share out what `own` leaves in each context as the order below would."""
        rest = np.maximum(1 - self.sum(own), 0)
        return own + self.each(rest) * self.lower, rest


class Estimator:
    #: How the model answers for an n-gram that it does not store; see `Model`.
    rule: ClassVar[str] = "backoff"
    #: Whether the lower orders count the different words before an n-gram, rather than its occurrences.
    counts_continuations: ClassVar[bool] = False

    def estimate(self, contexts: Contexts) -> Estimate:
        raise NotImplementedError

    def unigrams(self, contexts: Contexts, unknown: int) -> np.ndarray:
        """Relative frequencies, unless the method smooths unigrams too."""
        probabilities = contexts.share(contexts.counts)
        if not probabilities[unknown]:
            probabilities *= 1 - UNKNOWN_SHARE
            probabilities[unknown] = UNKNOWN_SHARE
        return probabilities

    def unseen_context(self, words: int) -> float:
        """The weight of a context that is not stored."""
        return 1 / words if self.rule == "flat" else 1.0


class SmoothsUnigrams(Estimator):
    def unigrams(self, contexts: Contexts, unknown: int) -> np.ndarray:
        return self.estimate(contexts)[0]


class MaximumLikelihood(SmoothsUnigrams):
    def estimate(self, contexts: Contexts) -> Estimate:
        totals = contexts.sum(contexts.counts)
        wholly_pruned = (totals == 0) & (contexts.totals > 0)
        return contexts.counts / contexts.each(np.maximum(totals, 1)), wholly_pruned.astype(float)


@dataclass
class AddK(SmoothsUnigrams):
    k: float = 1.0
    rule = "flat"

    def estimate(self, contexts: Contexts) -> Estimate:
        totals = contexts.sum(contexts.counts) + self.k * contexts.words
        return (contexts.counts + self.k) / contexts.each(totals), self.k / totals


@dataclass
class Interpolation(Estimator):
    """The orders whose context was seen share all the weight, in the proportions of their lambdas."""

    lambdas: Sequence[float]  # highest order first

    def estimate(self, contexts: Contexts) -> Estimate:
        rising = self.lambdas[::-1]
        so_far = sum(rising[: contexts.n])
        # After the start marker there is no longer context, so this order speaks for the higher ones too.
        weights = np.where(
            contexts.initial,
            sum(rising[contexts.n - 1 :]) / sum(rising),
            rising[contexts.n - 1] / so_far if so_far else 1,
        )
        return contexts.interpolate(contexts.each(weights) * contexts.share(contexts.counts))


@dataclass
class GoodTuring(SmoothsUnigrams):
    #: For each order, what each small count becomes, from the count 0 up.
    adjusted: list[list[float]] = field(repr=False)
    rule = "flat"

    def estimate(self, contexts: Contexts) -> Estimate:
        table, counts = np.array(self.adjusted[contexts.n - 1]), contexts.counts
        adjusted = np.where(counts < GOOD_TURING_LIMIT, table.take(counts.astype(np.intp), mode="clip"), counts)
        unseen = contexts.words - contexts.sum(counts > 0)
        totals = contexts.sum(adjusted * (counts > 0)) + unseen * table[0]
        return adjusted / contexts.each(totals), table[0] / totals


@dataclass
class Katz(Estimator):
    discounts: list[list[float]]  # for each order from bigrams up

    def estimate(self, contexts: Contexts) -> Estimate:
        counts, seen = contexts.less(self.discounts[contexts.n - 2]), contexts.counts > 0
        spent = contexts.sum(counts)
        # Where no count is small enough to discount, one more occurrence is imagined, so that some mass is left.
        totals = contexts.totals + (spent >= contexts.totals)
        complete = contexts.sum(seen) >= contexts.words
        totals[complete] = spent[complete]
        elsewhere = np.maximum(1 - contexts.sum(contexts.lower * seen), np.finfo(float).eps)
        return counts / contexts.each(totals), np.where(complete, 1, (1 - spent / totals) / elsewhere)


@dataclass
class AbsoluteDiscounting(Estimator):
    discount: float = 0.75

    def estimate(self, contexts: Contexts) -> Estimate:
        return contexts.interpolate(contexts.share(contexts.less([self.discount])))


@dataclass
class KneserNey(SmoothsUnigrams):
    discounts: list[list[float]]  # for each order from unigrams up
    counts_continuations = True

    def estimate(self, contexts: Contexts) -> Estimate:
        return contexts.interpolate(contexts.share(contexts.less(self.discounts[contexts.n - 1])))


@dataclass
class StupidBackoff(Estimator):
    alpha: float = 0.4
    rule = "stupid"

    def estimate(self, contexts: Contexts) -> Estimate:
        return contexts.share(contexts.counts), np.full(len(contexts.totals), self.alpha)

    def unseen_context(self, words: int) -> float:
        return self.alpha
