"""The parts of the built-in model, as one bundle."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from lm.assist.analysis.rescoring import Component
from lm.assist.english.lexicon import Lexicon
from lm.assist.models.corrections import Corrections
from lm.assist.models.maxent import Maxent
from lm.assist.models.network import FeedForward
from lm.assist.models.ranker import Features, Ranker, of_some, stacked
from lm.ngram.model import Model

#: The n-gram models: trigrams of words without punctuation, of words with it, and of word clusters; and 5-grams of
#: part-of-speech classes.
COMPONENTS = ("base", "prose", "clusters", "pos")


class Ensemble:
    """The lexicon, a component for each of COMPONENTS, and what was fitted over them."""

    def __init__(self, lexicon: Lexicon, models: Mapping[str, Model], arrays: Mapping[str, np.ndarray]) -> None:
        self.lexicon, self.arrays = lexicon, arrays
        self.components = [
            Component(
                models[name],
                arrays[f"{name}.predicted"],
                arrays.get(f"{name}.context", arrays[f"{name}.predicted"]),
                arrays[f"{name}.share"],
                by_class=name in COMPONENTS[2:],
            )
            for name in COMPONENTS
        ]
        self._rankers: dict[tuple[str, ...], Ranker] = {}

    @cached_property
    def gap_screen(self) -> FeedForward:
        return FeedForward(self.arrays, "gap_screen")

    @cached_property
    def gaps(self) -> FeedForward:
        return FeedForward(self.arrays, "gaps")

    @cached_property
    def fillers(self) -> FeedForward:
        return FeedForward(self.arrays, "fillers")

    @cached_property
    def next_word(self) -> FeedForward:
        return FeedForward(self.arrays, "next_word")

    @cached_property
    def capitals(self) -> Maxent:
        return Maxent(self.arrays, "capitals")

    @cached_property
    def corrections(self) -> Corrections:
        return Corrections(self.arrays)

    @property
    def slip_costs(self) -> np.ndarray:
        """How rare each kind of slip is, in negated log10."""
        return self.arrays["slip costs"]

    def rank(self, name: str, features: Features, chosen: np.ndarray | None = None) -> np.ndarray:
        """The named ranker's score for each candidate, or for the `chosen` ones, in log10.

        The ranker is loaded on its first use, and is refused if it was fitted to features of other names.
        """
        key = (name, *features)
        if key not in self._rankers:
            self._rankers[key] = Ranker(self.arrays, name, features)
        ranker = self._rankers[key]
        return ranker(stacked(features if chosen is None else of_some(features, chosen), ranker.names))
