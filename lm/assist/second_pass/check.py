"""Checking with the neural model."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from lm.assist.checks import check_english
from lm.assist.models.scored import ScoredBatch
from lm.assist.results import Finding, Options

if TYPE_CHECKING:
    from lm.neural.model import NeuralModel


class SecondPass:
    def __init__(self, model: "NeuralModel", options: Options) -> None:
        self._options = options

    def check(
        self, scored: ScoredBatch, within: tuple[int, int] | None = None, done: Callable[[int], object] | None = None
    ) -> list[list[Finding]]:
        """The findings of each paragraph, or only those that start `within` a span. `done` gets sentence lengths."""
        found = check_english(scored, self._options)
        return [[f for f in findings if not within or within[0] <= f.start < within[1]] for findings in found]
