"""A maximum-entropy model over n-grams of words and word classes, which may skip words and span both sides."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

#: Weights are stored as bytes, in steps of this many nats.
STEP = 1 / 32
_LOW_BITS, _MANY = 14, 50_000
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)


def hashed(columns: Mapping[str, np.ndarray], templates: Sequence[str]) -> np.ndarray:
    """A row of keys for each template, which names the columns whose values it joins."""
    wide = {name: column.astype(np.uint64) for name, column in columns.items()}
    keys = np.empty((len(templates), len(next(iter(wide.values())))), np.uint32)
    for number, template in enumerate(templates):
        state = np.full(keys.shape[1], (number + 1) << 24, np.uint64)
        for name in template.split():
            state += wide[name]
            state *= _MULTIPLIER
            state ^= state >> np.uint64(29)
        keys[number] = state * _MULTIPLIER >> np.uint64(32)
    return keys


class Keys:
    """Sorted hashes. Many are found at once through a table of where each range of them starts."""

    def __init__(self, keys: np.ndarray) -> None:
        self._keys = keys

    @cached_property
    def _starts(self) -> np.ndarray:
        return self._keys.searchsorted(np.arange(1 << 32 - _LOW_BITS, dtype=np.uint32) << _LOW_BITS).astype(np.int32)

    def find(self, wanted: np.ndarray) -> np.ndarray:
        """The place of each key, or one past the last."""
        keys, flat = self._keys, wanted.ravel()
        if len(flat) < _MANY:
            places = keys.searchsorted(flat)
        else:
            places = self._starts.take(flat >> _LOW_BITS)
            short = np.flatnonzero(keys.take(places, mode="clip") < flat)
            while len(short):
                places[short] += 1
                short = short[(keys.take(places[short], mode="clip") < flat[short]) & (places[short] < len(keys))]
        return np.where(keys.take(places, mode="clip") == flat, places, len(keys)).reshape(wanted.shape)


class Maxent:
    """Sorted feature keys, each with a weight for every outcome. The last row of weights is for features not kept."""

    def __init__(self, arrays: Mapping[str, np.ndarray], name: str) -> None:
        self._keys, self._weights = Keys(arrays[f"{name}.keys"]), arrays[f"{name}.weights"]

    def log10(self, keys: np.ndarray) -> np.ndarray:
        """The log10 of each outcome, a row for each column of `keys`."""
        rows = self._keys.find(keys)
        nats = self._weights.take(rows, axis=0).sum(axis=0, dtype=np.int16) * np.float32(STEP)
        nats -= nats.max(axis=1, keepdims=True)
        return (nats - np.log(np.exp(nats).sum(axis=1, keepdims=True))) / np.float32(np.log(10))
