"""Fits the maximum-entropy model of which words have a capital."""

from collections.abc import Iterable

import numpy as np
from scipy import sparse

from lm.assist.analysis.batch import LOWER, Batch
from lm.assist.case import name_odds
from lm.assist.models.maxent import STEP, Keys

_BATCH = 4096
#: Most words are in lower case, so only this share of those is learnt from.
_LOWER_CASE_SHARE = 0.25


def capital_arrays(batches: Iterable[Batch]) -> dict[str, np.ndarray]:
    random = np.random.default_rng(0)
    keys, labels = [], []
    for batch in batches:
        capital = batch.is_word & (batch.shapes != LOWER)
        name = np.where(batch.may_open, batch.lexicon.capital[batch.ids] > 0, capital) & batch.is_word
        at = np.flatnonzero(batch.is_word & ~batch.may_open & ~batch.shouted)
        at = at[capital[at] | (random.random(len(at)) < _LOWER_CASE_SHARE)]
        keys.append(name_odds.features(batch, at, name[at - 1]).T)
        labels.append(capital[at].astype(np.int8))
    offset = np.array([np.log(_LOWER_CASE_SHARE), 0], np.float32)
    return _fit("capitals", np.concatenate(keys), np.concatenate(labels), offset, 250_000)


def _fit(name: str, keys: np.ndarray, labels: np.ndarray, offset: np.ndarray, size: int) -> dict[str, np.ndarray]:
    """Adagrad on the `size` commonest features. `offset` makes up for outcomes that were sampled."""
    kept, columns = _commonest(keys, size)
    weights = np.zeros((len(kept) + 1, len(offset)), np.float32)
    squares = np.full_like(weights, 3)
    random, width = np.random.default_rng(0), keys.shape[1]
    local = np.zeros(len(weights), np.int32)
    for rate in (0.2, 0.08):
        order = random.permutation(len(labels))
        for at in range(0, len(order), _BATCH):
            rows = order[at : at + _BATCH]
            used = columns[rows].ravel()
            local[used] = np.arange(len(used))
            touched = used[local[used] == np.arange(len(used))]
            local[touched] = np.arange(len(touched))
            parts = (used != len(kept)).astype(np.float32), local[used], np.arange(0, len(used) + 1, width)
            matrix = sparse.csr_array(parts, shape=(len(rows), len(touched)))
            own = weights[touched]
            logits = matrix @ own + offset
            error = np.exp(logits - logits.max(axis=1, keepdims=True))
            error /= error.sum(axis=1, keepdims=True)
            error[np.arange(len(rows)), labels[rows]] -= 1
            gradient = matrix.T @ error
            squares[touched] = total = squares[touched] + gradient * gradient
            weights[touched] = own - rate * gradient / np.sqrt(total)
    return {f"{name}.keys": kept, f"{name}.weights": np.rint(weights / STEP).clip(-127, 127).astype(np.int8)}


def _commonest(keys: np.ndarray, size: int) -> tuple[np.ndarray, np.ndarray]:
    """The keys to keep, in order, and the place of each of `keys` among them; one past the end if it is not kept."""
    distinct, counts = np.unique(keys, return_counts=True)
    kept = distinct[counts > max(np.sort(counts)[-min(size, len(counts))], 2)]
    index = Keys(kept)
    return kept, np.concatenate([index.find(part).astype(np.int32) for part in np.array_split(keys, 200)])
