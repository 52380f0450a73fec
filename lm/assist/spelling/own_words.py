"""The words that are right because they are the writer's own: those of the dictionary and of the corpora."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from lm.assist.models.corpus import Corpus
from lm.text.tokens import fold


@lru_cache(maxsize=4)
def _folded(dictionary: frozenset[str]) -> frozenset[str]:
    return frozenset(map(fold, dictionary))


class OwnWords:
    """Words are given by their folded keys. A possessive counts if its noun does."""

    def __init__(self, dictionary: frozenset[str], corpora: Sequence[Corpus]) -> None:
        self._dictionary, self._corpora = _folded(dictionary), corpora

    def in_dictionary(self, key: str) -> bool:
        return key in self._dictionary or key.removesuffix("'s") in self._dictionary

    def has(self, keys: Sequence[str]) -> np.ndarray:
        found = np.fromiter(map(self.in_dictionary, keys), bool, len(keys))
        for corpus in self._corpora if keys else ():
            found |= corpus.terms(keys) | corpus.terms([key.removesuffix("'s") for key in keys])
        return found
