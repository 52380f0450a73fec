"""Choosing an estimator's parameters so that held-out text is as probable as it can be."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from lm.ngram.estimation import estimators
from lm.ngram.estimation.estimators import Estimator
from lm.ngram.estimation.probabilities import Tables, estimate_layers, unigram_probabilities
from lm.ngram.input.streams import CUT
from lm.ngram.storage.perfect_hash import batched

#: No discount or lambda is tuned closer than this to its limits, so that no probability becomes zero.
_MARGIN = 1e-3
_K_RANGE = (1e-9, 1e3)
_EM_ROUNDS = 200
_SWEEPS = 3
_GOLDEN = (math.sqrt(5) - 1) / 2
_BATCH = 1 << 18

Step = Callable[[], object]


@dataclass
class _Found:
    """For each held-out token at one order: the ranks of its context and n-gram, or -1; and if it has a context."""

    contexts: np.ndarray
    ngrams: np.ndarray
    reached: np.ndarray


@dataclass
class _Evidence:
    """For each held-out token at one order: its n-gram's count, its context's total, and how many words follow that
    context once, twice, and more often."""

    counts: np.ndarray
    totals: np.ndarray
    followers: np.ndarray


def tune(tables: Tables, usual: Estimator, stream: np.ndarray, step: Step) -> Estimator:
    """An estimator like `usual`, fitted to the framed stream of ids. Pruning is not taken into account."""
    found = _find(tables, stream)
    if isinstance(usual, estimators.Katz):
        return _katz(tables, usual, found, step)
    evidence = [_evidence(tables, n, usual, level) for n, level in enumerate(found, 1)]
    if isinstance(usual, estimators.AddK):
        return _add_k(tables.words, found, evidence, step)
    if isinstance(usual, estimators.KneserNey):
        return _kneser_ney(tables.words, usual, evidence, step)
    unigrams = unigram_probabilities(tables, usual)[found[0].ngrams]
    if isinstance(usual, estimators.Interpolation):
        return _interpolation(tables, unigrams, found, evidence, step)

    def fit(discount: float) -> float:
        return _discounted(unigrams, evidence[1:], [[discount] * 3] * len(evidence))

    return estimators.AbsoluteDiscounting(_peak(fit, _MARGIN, 1, step)) if len(found) > 1 else usual


def _find(tables: Tables, stream: np.ndarray) -> list[_Found]:
    scored = (stream != CUT) & (stream != tables.bos)
    ranks, reached = stream.astype(np.int64), stream != CUT
    found = [_Found(np.zeros(np.count_nonzero(scored), np.int64), ranks[scored], reached[scored])]
    for level in tables.levels[1:]:
        contexts, reached = np.append(CUT, ranks[:-1]), np.append(False, reached[:-1]) & (stream != CUT)
        asked = np.flatnonzero((contexts >= 0) & (ranks >= 0))
        ends = level.fanout.cumsum(dtype=np.int32)[contexts[asked]].astype(np.int64)
        located = _bisect(level.suffix, ends - level.fanout[contexts[asked]], ends, ranks[asked])
        ranks = np.full(len(stream), CUT, np.int64)
        ranks[asked] = located
        found.append(_Found(contexts[scored], ranks[scored], reached[scored]))
    return found


def _bisect(values: np.ndarray, starts: np.ndarray, ends: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """Where each wanted value stands in its own sorted run of `values`, or -1."""
    low, high = starts.copy(), ends.copy()
    while (open_ := low < high).any():
        middle = (low + high) // 2
        above = values.take(middle, mode="clip") < wanted
        low, high = np.where(open_ & above, middle + 1, low), np.where(open_ & ~above, middle, high)
    return np.where((low < ends) & (_at(values, low) == wanted), low, CUT)


def _at(values: np.ndarray, ranks: np.ndarray) -> np.ndarray:
    """The values at those ranks, and 0 for the rank -1."""
    return np.where(ranks >= 0, values.take(ranks, mode="clip"), 0) if len(values) else np.zeros(len(ranks))


def _evidence(tables: Tables, n: int, estimator: Estimator, found: _Found) -> _Evidence:
    counts, fanout = tables.counts(n, estimator.counts_continuations), tables.levels[n - 1].fanout
    wanted, places = np.unique(np.append(CUT, found.contexts), return_inverse=True)
    sums = np.zeros((4, len(wanted)))
    for run, ngrams in batched(fanout, _BATCH):
        here, batch = slice(*wanted.searchsorted([run.start, run.stop])), counts[ngrams]
        owners = np.arange(run.stop - run.start).repeat(fanout[run])
        for row, values in zip(sums, (batch, batch == 1, batch == 2, batch > 2), strict=True):
            row[here] = np.bincount(owners, values, run.stop - run.start)[wanted[here] - run.start]
    sums = sums[:, places[1:]]
    return _Evidence(_at(counts, found.ngrams).astype(np.int64), sums[0], sums[1:])


def _add_k(words: int, found: list[_Found], evidence: list[_Evidence], step: Step) -> Estimator:
    longest = sum(level.reached.astype(np.intp) for level in found) - 1
    counts = np.choose(longest, [level.counts for level in evidence])
    totals = np.choose(longest, [level.totals for level in evidence])

    def fit(log_k: float) -> float:
        k = math.exp(log_k)
        return np.log((counts + k) / (totals + k * words)).sum()

    return estimators.AddK(math.exp(_peak(fit, math.log(_K_RANGE[0]), math.log(_K_RANGE[1]), step)))


def _interpolation(
    tables: Tables, unigrams: np.ndarray, found: list[_Found], evidence: list[_Evidence], step: Step
) -> Estimator:
    """Expectation maximisation, for a mixture in which only the orders that know the context take part."""
    shares, taking_part = [unigrams], [np.ones(len(unigrams), bool)]
    initial = np.zeros(len(unigrams), bool)
    for run, ranks, level in zip(tables.initial[1:], found[1:], evidence[1:], strict=False):
        shares.append(np.where(initial, shares[-1], level.counts / np.maximum(level.totals, 1)))
        taking_part.append(initial | (level.totals > 0))
        initial = initial | ((ranks.contexts >= run.start) & (ranks.contexts < run.stop) & (level.totals > 0))
    probabilities, present = np.array(shares), np.array(taking_part, float)
    lambdas = np.full(len(found), 1 / len(found))
    for _ in range(_EM_ROUNDS):
        earned, offered = probabilities @ (1 / (lambdas @ probabilities)), present @ (1 / (lambdas @ present))
        before, lambdas = lambdas, lambdas * np.divide(earned, offered, np.ones(len(found)), where=offered > 0)
        lambdas = np.maximum(lambdas / lambdas.sum(), _MARGIN)
        lambdas /= lambdas.sum()
        step()
        if np.abs(lambdas - before).max() < 1e-6:
            break
    return estimators.Interpolation(lambdas[::-1].tolist())


def _discounted(probabilities: np.ndarray, evidence: list[_Evidence], discounts: list[list[float]]) -> float:
    """The log likelihood under interpolated discounting, given the probabilities of the order below `evidence`."""
    for level, taken in zip(evidence, discounts, strict=False):
        kept = level.counts - np.array([0, *taken]).take(level.counts, mode="clip")
        mixed = (kept + np.array(taken) @ level.followers * probabilities) / np.maximum(level.totals, 1)
        probabilities = np.where(level.totals > 0, mixed, probabilities)
    return np.log(probabilities).sum()


def _kneser_ney(words: int, usual: estimators.KneserNey, evidence: list[_Evidence], step: Step) -> Estimator:
    discounts = [list(taken) for taken in usual.discounts]
    uniform = np.full(len(evidence[0].counts), 1 / words)

    def fit(n: int, r: int, discount: float) -> float:
        discounts[n][r] = discount
        return _discounted(uniform, evidence, discounts)

    for _ in range(_SWEEPS):
        for n, level in enumerate(evidence):
            for r in np.flatnonzero(level.followers.any(axis=1)).tolist():
                discounts[n][r] = _peak(partial(fit, n, r), _MARGIN, r + 1, step)
    return estimators.KneserNey(discounts)


def _katz(tables: Tables, usual: estimators.Katz, found: list[_Found], step: Step) -> Estimator:
    """The best fixed discount, unless Good-Turing's do better. Backoff weights need every count, so each try is made
    in full."""

    def fit(estimator: Estimator) -> float:
        layers = estimate_layers(tables.up_to(len(found)), estimator, lambda n: 0, step)
        below = next(layers)
        log10 = below.log10[found[0].ngrams]
        for layer, level in zip(layers, found[1:], strict=True):
            assert below.backoff is not None
            backed_off = log10 + _at(below.backoff, level.contexts)
            log10, below = np.where(level.ngrams >= 0, _at(layer.log10, level.ngrams), backed_off), layer
        return log10.sum(dtype=float)

    def fixed(discount: float) -> Estimator:
        return estimators.Katz([[discount]] * (len(found) - 1))

    best = _peak(lambda discount: fit(fixed(discount)), _MARGIN, 1 - _MARGIN, step, tries=10)
    return max(usual, fixed(best), key=fit)


def _peak(fit: Callable[[float], float], low: float, high: float, step: Step, tries: int = 16) -> float:
    """Where a function with one peak is highest, by golden-section search."""
    a, b = high - _GOLDEN * (high - low), low + _GOLDEN * (high - low)
    at_a, at_b = fit(a), fit(b)
    for _ in range(tries):
        if at_a > at_b:
            high, b, at_b = b, a, at_a
            a = high - _GOLDEN * (high - low)
            at_a = fit(a)
        else:
            low, a, at_a = a, b, at_b
            b = low + _GOLDEN * (high - low)
            at_b = fit(b)
        step()
    return a if at_a > at_b else b
