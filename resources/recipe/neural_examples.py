"""Examples for the second pass's rankers: what the neural model says of the edits and guesses of the first."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from app.neural.store import model_path
from lm.assist.analysis.edits import Edits
from lm.assist.models.ranker import Features, of_some
from lm.assist.pipeline import spelling_round
from lm.assist.propose import spelling
from lm.assist.propose.review import Review
from lm.assist.score import features
from lm.assist.score.neural import NeuralScorer, shortlist
from lm.errors import TrigrammarError
from lm.neural.model import NeuralModel
from resources.recipe.boosting import Examples
from resources.recipe.corrected import among
from resources.recipe.cost_examples import Source, left_open, reviewed

#: How much an edit of clean text counts. There is less of that text here than for the costs.
CLEAN = 3.0


def installed() -> Path:
    if not model_path().exists():
        raise TrigrammarError("The neural model is not installed. Run “trigrammar neural install”.")
    return model_path()


@cache
def model() -> NeuralModel:
    """Each thread of the recipe reads its own sentences, which is quicker than their sharing each."""
    return NeuralModel(installed(), threads=1)


def at_a_glance(source: Source) -> list[Examples]:
    review, made, open_tokens, second = _prepared(source)
    return [
        _examples(review, edits, made, open_tokens, shown, "first odds", source)
        for _, edits, shown in second.glances(review)
        if len(edits)
    ]


def shortlisted(source: Source) -> list[Examples]:
    review, made, open_tokens, second = _prepared(source)
    parts = []
    for passage, proposed, glanced in second.glances(review):
        edits, shown = shortlist(review, passage, proposed, glanced)
        if len(edits):
            shown |= features.read(review, passage, edits, [])[0]
            parts.append(_examples(review, edits, made, open_tokens, shown, "odds at a glance", source))
    return parts


def _prepared(source: Source) -> tuple[Review, Edits, np.ndarray, NeuralScorer]:
    review, made = reviewed(source.ensemble, source.rows)
    review = spelling_round(review)[1]
    return review, made, left_open(review), NeuralScorer(model().reader())


def _examples(
    review: Review, edits: Edits, made: Edits, open_tokens: np.ndarray, shown: Features, baseline: str, source: Source
) -> Examples:
    kept = np.flatnonzero(open_tokens[edits.start])
    labels = among(review.batch, edits[kept], made)
    return Examples(
        of_some(shown, kept), labels, shown[baseline][kept], weight=np.where(labels, source.wanted, source.unwanted)
    )


def guesses(source: Source) -> list[Examples]:
    review, made = reviewed(source.ensemble, source.rows)
    found, odds = spelling.guess(review)
    labels = among(review.batch, found.edits, made)
    # Correctors let many misspellings pass, so of their sentences only the words that they mended are used.
    used = np.where(source.careful | np.isin(found.at, made.start), odds, -np.inf)
    read = NeuralScorer(model().reader()).guesses(review, (), found, used)
    return [Examples(shown, labels[numbers], odds[numbers]) for numbers, shown in read]


class Plan(NamedTuple):
    """How a ranker is fitted: to which of the corrected sentences, and which of the clean paragraphs."""

    examples: Callable[[Source], list[Examples]]
    real: slice
    clean: slice
    trees: int
    linear: tuple[str, ...]


#: In order: the shortlist chooses what the wording's ranker sees.
RANKERS = {
    "shortlist": Plan(
        at_a_glance,
        slice(0, None, 10),
        slice(1, None, 200),
        150,
        ("first odds", "first new piece", "old pieces", "next piece", "later pieces", "first gain"),
    ),
    "neural wording": Plan(
        shortlisted,
        slice(1, None, 2),
        slice(3, None, 14),
        200,
        ("odds at a glance", "first odds", "neural gain", "near neural gain", "tokens added"),
    ),
    "neural spelling": Plan(
        guesses,
        slice(0, None, 2),
        slice(1, None, 16),
        100,
        ("first odds", "neural gain", "lead in neural gain", "lead in both"),
    ),
}
