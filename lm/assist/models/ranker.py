"""The rankers: sums of small decision trees that ask the same question all along each level."""

from collections.abc import Mapping

import numpy as np

_ROWS = 1024


class Trees:
    """`questions` indexes `features` and `borders` for each level and tree; the answers, as bits, pick a leaf."""

    def __init__(self, arrays: Mapping[str, np.ndarray], name: str) -> None:
        self._features, self._borders = arrays[f"{name}.features"], arrays[f"{name}.borders"][:, None]
        self._questions, self._leaves = arrays[f"{name}.questions"], arrays[f"{name}.leaves"]
        self._first_leaves = np.arange(len(self._leaves))[:, None] * self._leaves.shape[1]

    def __call__(self, features: np.ndarray) -> np.ndarray:
        """The score of each column of `features`, in log10."""
        scores = np.empty(features.shape[1], np.float32)
        for at in range(0, len(scores), _ROWS):
            answers = (features[self._features, at : at + _ROWS] > self._borders).view(np.uint8)
            leaves = answers[self._questions[-1]]
            for level in self._questions[-2::-1]:
                leaves += leaves
                leaves |= answers[level]
            scores[at : at + _ROWS] = self._leaves.take(leaves + self._first_leaves).sum(axis=0, dtype=np.float64)
        return scores
