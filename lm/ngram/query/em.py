"""Mixing models linearly, with weights fitted by expectation maximisation."""

from collections.abc import Sequence

import numpy as np

from lm.errors import TrigrammarError

_MOST_ROUNDS = 1000
#: Fitting stops once no weights could raise the mean log probability by more than this.
_TOLERANCE = 1e-6


def fit_weights(log10s: Sequence[np.ndarray] | np.ndarray) -> np.ndarray:
    """The weights, summing to one, that make some held-out tokens most probable, from each model's log10 of them.

    Tokens that any model leaves out (nan), or that all find impossible, are ignored.
    """
    table = np.array(log10s, float)
    table = table[:, np.isfinite(table.max(axis=0))]
    if not table.size:
        raise TrigrammarError("There is no held-out text to fit the weights on. Give some that the models can score.")
    probabilities = 10 ** (table - table.max(axis=0))
    weights = np.full(len(table), 1 / len(table))
    for _ in range(_MOST_ROUNDS):
        gains = probabilities @ (1 / (weights @ probabilities)) / table.shape[1]
        weights *= gains
        if gains.max() < 1 + _TOLERANCE:
            break
    return weights / weights.sum()


def mix(log10s: Sequence[np.ndarray] | np.ndarray, weights: Sequence[float] | np.ndarray) -> np.ndarray:
    """The log10 of each token under the mixture."""
    with np.errstate(divide="ignore"):
        return np.log10(np.asarray(weights, float) @ 10 ** np.array(log10s, float))


def perplexity(log10: np.ndarray) -> float:
    """Of the tokens that are not nan: infinite if one has probability zero, and nan if there are none."""
    scored = log10[~np.isnan(log10)]
    with np.errstate(over="ignore"):
        return float(np.power(10.0, -scored.mean(dtype=float))) if len(scored) else float("nan")
