"""Several models as one, by linear interpolation."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lm.arguments import check_type, type_checked
from lm.errors import TrigrammarError
from lm.ngram.input.texts import Sentence, Text, sentences_of
from lm.ngram.model import Model
from lm.ngram.query import em, inspection
from lm.ngram.query.scoring import Scored, is_pretokenized, read_ids
from lm.ngram.settings import NOT_PROBABILITIES


@dataclass(frozen=True)
class Mixture:
    """Models and their weights, which sum to one. A word that a model lacks counts there as its unknown word."""

    models: Sequence[Model]
    weights: Sequence[float]

    def __post_init__(self) -> None:
        check_type("models", self.models, Sequence[Model])
        check_type("weights", self.weights, Sequence[float])
        _check(self.models)
        weights = self.weights
        if len(weights) != len(self.models) or min(weights) < 0 or not abs(sum(weights) - 1) < 1e-6:
            raise TrigrammarError("A mixture takes one weight for each model, none negative, that sum to 1.")

    @classmethod
    @type_checked
    def fit(cls, models: Sequence[Model], text: Text, *, pretokenized: bool | None = None) -> "Mixture":
        """The mixture that finds this held-out text most probable."""
        _check(models)
        return cls(tuple(models), tuple(em.fit_weights(_log10s(models, text, pretokenized)).tolist()))

    @type_checked
    def probability(self, word: str, context: Sentence = "") -> float:
        pairs = zip(self.models, self.weights, strict=True)
        return sum(weight * inspection.probability(model, word, context) for model, weight in pairs)

    @type_checked
    def perplexity(self, text: Text, *, pretokenized: bool | None = None) -> float:
        return em.perplexity(em.mix(_log10s(self.models, text, pretokenized), self.weights))


def _check(models: Sequence[Model]) -> None:
    if not models:
        raise TrigrammarError("There is nothing to mix. Give at least one model.")
    if any(model.meta.get("smoothing") == "stupid" for model in models):
        raise TrigrammarError(f"{NOT_PROBABILITIES} Mix models with another smoothing.")


def _log10s(models: Sequence[Model], text: Text, pretokenized: bool | None) -> list[np.ndarray]:
    pretokenized = is_pretokenized(models[0], pretokenized)
    sentences = list(sentences_of(text, pretokenized))
    scored = (Scored(model, read_ids(model, sentences, pretokenized)) for model in models)
    log10s = [each.log10[each.scored] for each in scored]
    if len(set(map(len, log10s))) > 1:
        raise TrigrammarError(
            "These models score different tokens of the text. Mix models with the same boundaries, and give the text "
            "as lists of tokens if one of them has no punctuation."
        )
    if not len(log10s[0]):
        raise TrigrammarError("The text has no words. Give one that has some.")
    return log10s
