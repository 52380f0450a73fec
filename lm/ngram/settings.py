"""The choices that make a model, and what each may be. Nothing here needs numpy, so menus and help can import it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from numbers import Integral, Real

from lm.errors import TrigrammarError

MAX_ORDER = 5
#: Each smoothing method, with its name for people.
SMOOTHINGS = {
    "mle": "Maximum likelihood",
    "add-k": "Add-k",
    "interpolation": "Linear interpolation",
    "good-turing": "Good-Turing",
    "katz": "Katz backoff",
    "absolute": "Absolute discounting",
    "kneser-ney": "Kneser-Ney",
    "stupid": "Stupid backoff",
}
BOUNDARIES = ("both", "start", "none")
CLASSES = ("numbers", "names")
#: Each parameter, with the methods that take it.
PARAMETERS = {
    "k": ("add-k",),
    "lambdas": ("interpolation",),
    "discount": ("katz", "absolute", "kneser-ney"),
    "alpha": ("stupid",),
}
NOT_PROBABILITIES = "Stupid backoff gives scores, not probabilities: they do not sum to one."

#: How far from one the lambdas may sum, so that 0.33,0.33,0.33 passes.
_ROUNDING = 0.011


@dataclass(frozen=True)
class Settings:
    """How to train. A parameter that is None is tuned if there is text to tune on, and else takes its usual value."""

    order: int = 3
    smoothing: str = "kneser-ney"
    boundaries: str = "both"
    k: float | None = None
    lambdas: Sequence[float] | None = None
    discount: float | None = None
    alpha: float | None = None
    min_count: int = 1
    max_words: int | None = None
    classes: Sequence[str] = ()
    prune: Sequence[int] = ()

    def __post_init__(self) -> None:
        _need(_whole(self.order, 1) and self.order <= MAX_ORDER, f"The order is from 1 to {MAX_ORDER}", self.order)
        _need_one_of("The smoothing", self.smoothing, list(SMOOTHINGS))
        _need_one_of("The choice of boundaries", self.boundaries, BOUNDARIES)
        _need(not isinstance(self.classes, str), "Classes come as a list", self.classes)
        for name in self.classes:
            _need_one_of("A class", name, CLASSES)
        _need(_whole(self.min_count, 1), "The least count of a word is a whole number from 1 up", self.min_count)
        if self.max_words is not None:
            _need(_whole(self.max_words, 1), "The number of words is a whole number from 1 up", self.max_words)
        self._check_pruning()
        self._check_parameters()

    def threshold(self, n: int) -> int:
        """N-grams of this order are dropped if they were seen no more often than this."""
        return self.prune[min(n - 2, len(self.prune) - 1)] if n > 1 and self.prune else 0

    def _check_pruning(self) -> None:
        counts = self.prune
        whole = isinstance(counts, Sequence) and all(_whole(count, 0) for count in counts)
        _need(whole, "Pruning takes a list of whole numbers from 0 up", counts)
        _need(all(a <= b for a, b in pairwise(counts)), "Pruning counts start at bigrams and never fall", counts)
        if len(counts) >= max(self.order, 2) or (any(counts) and self.order == 1):
            raise TrigrammarError(
                f"Pruning counts start at bigrams, so a model of order {self.order} takes at most {self.order - 1}. "
                "Rare words are dropped by their least count instead."
            )

    def _check_parameters(self) -> None:
        for name, methods in PARAMETERS.items():
            if getattr(self, name) is not None and self.smoothing not in methods:
                raise TrigrammarError(
                    f"{self.smoothing} smoothing has no “{name}”. Leave it out, or choose {' or '.join(methods)}."
                )
        if self.k is not None:
            _need(_within(self.k, 1e-30, 1e30), "k is a number above 0 (for none, choose mle smoothing)", self.k)
        for name, value in (("The discount", self.discount), ("Alpha", self.alpha)):
            if value is not None:
                _need(_within(value, 1e-9, 1), f"{name} is above 0 (1e-9 or more) and at most 1", value)
        _need(self.discount != 1 or self.smoothing != "katz", "Katz's discount is below 1", self.discount)
        if (lambdas := self.lambdas) is not None:
            _need(all(_within(weight, 0, 1) for weight in lambdas), "Each lambda is from 0 to 1", lambdas)
            fits = len(lambdas) == self.order
            _need(fits, f"A model of order {self.order} takes {self.order} lambdas, highest order first", len(lambdas))
            _need(abs(sum(lambdas) - 1) <= _ROUNDING, "The lambdas sum to 1", round(sum(lambdas), 6))


def _whole(value: object, least: int) -> bool:
    return isinstance(value, Integral) and int(value) >= least


def _within(value: object, least: float, most: float) -> bool:
    return isinstance(value, Real) and math.isfinite(value) and least <= float(value) <= most


def _need(holds: bool, rule: str, given: object) -> None:
    if not holds:
        shown = ",".join(map(str, given)) if isinstance(given, list | tuple) else given
        raise TrigrammarError(f"{rule}, not {shown}.")


def _need_one_of(what: str, given: str, choices: Sequence[str]) -> None:
    _need(given in choices, f"{what} is one of {', '.join(choices[:-1])} or {choices[-1]}", f"“{given}”")
