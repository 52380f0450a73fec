"""The rankers: sums of small decision trees that ask the same question all along each level."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

import numpy as np

from lm.errors import TrigrammarError

#: What a ranker is shown: by name, an array with a value for each candidate, or one number for them all.
#: The first is always an array.
Features = dict[str, Any]

_ROWS = 1024


def stacked(features: Features, names: Collection[str]) -> np.ndarray:
    """A row for each of the names, and a column for each candidate."""
    rows = np.empty((len(names), np.size(next(iter(features.values())))), np.float32)
    for number, name in enumerate(names):
        rows[number] = features[name]
    return rows


def of_some(features: Features, chosen: np.ndarray) -> Features:
    """The features of the chosen candidates."""
    return {name: values[chosen] if np.ndim(values) else values for name, values in features.items()}


def packed_names(names: Iterable[str]) -> np.ndarray:
    return np.frombuffer("\n".join(names).encode(), np.uint8)


def checked_names(arrays: Mapping[str, np.ndarray], model: str, given: Collection[str]) -> list[str]:
    """The names that a model was fitted with, in their stored order. They must be the ones that the code now has."""
    stored = arrays[f"{model}.names"].tobytes().decode().split("\n")
    if differing := sorted(set(stored).symmetric_difference(given)):
        raise TrigrammarError(
            f"The built-in model's “{model}” was fitted to other features than this code gives it "
            f"({', '.join(differing[:5])}). Install Trigrammar again, or run the model's recipe."
        )
    return stored


class Ranker:
    """`questions` indexes `features` and `borders` for each level and tree; the answers, as bits, pick a leaf.

    Some rankers add a weighted sum of the features, whose `slopes` end with a constant.
    """

    def __init__(self, arrays: Mapping[str, np.ndarray], name: str, features: Collection[str]) -> None:
        self.names = checked_names(arrays, name, features)
        self._features, self._borders = arrays[f"{name}.features"], arrays[f"{name}.borders"][:, None]
        self._questions, self._leaves = arrays[f"{name}.questions"], arrays[f"{name}.leaves"]
        self._slopes = arrays.get(f"{name}.slopes")
        self._first_leaves = np.arange(len(self._leaves))[:, None] * self._leaves.shape[1]

    def __call__(self, rows: np.ndarray) -> np.ndarray:
        """The score of each column of features, stacked in the order of `names`, in log10."""
        scores = np.empty(rows.shape[1], np.float32)
        for at in range(0, len(scores), _ROWS):
            answers = (rows[self._features, at : at + _ROWS] > self._borders).view(np.uint8)
            leaves = answers[self._questions[-1]]
            for level in self._questions[-2::-1]:
                leaves += leaves
                leaves |= answers[level]
            scores[at : at + _ROWS] = self._leaves.take(leaves + self._first_leaves).sum(axis=0, dtype=np.float64)
        if self._slopes is not None:
            for number in np.flatnonzero(self._slopes[:-1]).tolist():
                scores += self._slopes[number] * rows[number]
            scores += self._slopes[-1]
        return scores
