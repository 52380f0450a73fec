"""The estimator that the settings ask for, with the usual value of each parameter that was not given."""

from collections.abc import Callable

import numpy as np

from lm.ngram.estimation import discounts, estimators
from lm.ngram.estimation.estimators import Estimator
from lm.ngram.estimation.probabilities import Tables
from lm.ngram.settings import Settings

_KATZ_FALLBACK = [0.5]
_KNESER_NEY_FALLBACK = [0.5, 1.0, 1.5]


def usual_estimator(tables: Tables, settings: Settings, notes: list[str]) -> Estimator:
    """Where the corpus is too small for a method's formula, a note that says so is added to `notes`."""
    order, given = len(tables.levels), settings.discount
    match settings.smoothing:
        case "mle":
            return estimators.MaximumLikelihood()
        case "add-k":
            return estimators.AddK(float(settings.k or estimators.AddK.k))
        case "interpolation":
            lambdas = np.array(settings.lambdas if settings.lambdas is not None else [1] * order, float)
            return estimators.Interpolation((lambdas / lambdas.sum()).tolist())
        case "good-turing":
            return estimators.GoodTuring(_good_turing(tables, notes))
        case "katz" if given:
            return estimators.Katz([[float(given)]] * (order - 1))
        case "katz":
            return estimators.Katz(_by_formula(tables, 2, False, discounts.katz, _KATZ_FALLBACK, notes))
        case "absolute":
            return estimators.AbsoluteDiscounting(float(given or estimators.AbsoluteDiscounting.discount))
        case "kneser-ney" if given:
            return estimators.KneserNey([[float(given)]] * order)
        case "kneser-ney":
            return estimators.KneserNey(_by_formula(tables, 1, True, discounts.kneser_ney, _KNESER_NEY_FALLBACK, notes))
        case _:
            return estimators.StupidBackoff(float(settings.alpha or estimators.StupidBackoff.alpha))


def _by_formula(
    tables: Tables,
    first: int,
    continuations: bool,
    formula: Callable[[np.ndarray], list[float] | None],
    fallback: list[float],
    notes: list[str],
) -> list[list[float]]:
    orders = range(first, len(tables.levels) + 1)
    found = {n: formula(discounts.counts_of_counts(tables.counts(n, continuations))) for n in orders}
    if failed := [n for n in orders if found[n] is None]:
        shown = ", ".join(f"{discount:g}" for discount in fallback)
        notes.append(f"{_too_few(failed)} to work out discounts, so the fallback of {shown} is used.")
    return [found[n] or fallback for n in orders]


def _good_turing(tables: Tables, notes: list[str]) -> list[list[float]]:
    adjusted, gaps = [], []
    for n, level in enumerate(tables.levels, 1):
        counts = tables.counts(n)
        spectrum = discounts.counts_of_counts(counts)
        table = discounts.good_turing(spectrum)
        # Those seen once say how much to keep for the unseen: any other word after a context that was seen.
        unseen = int(np.count_nonzero(level.fanout)) * tables.words - int(np.count_nonzero(counts))
        table[0] = max(spectrum[1], 1) / max(unseen, 1)
        adjusted.append(table.tolist())
        if not spectrum[1] or ((spectrum[1:-1] > 0) & (spectrum[2:] == 0)).any():
            gaps.append(n)
    if gaps:
        notes.append(f"{_too_few(gaps)} to adjust every small count, so as a fallback some stay as they are.")
    return adjusted


def _too_few(orders: list[int]) -> str:
    which = f"order {orders[0]}" if len(orders) == 1 else f"orders {', '.join(map(str, orders[:-1]))} and {orders[-1]}"
    return f"The text is too small or too repetitive at {which}"
