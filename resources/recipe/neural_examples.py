"""Fits the rankers of the neural pass, to what the neural model says of edits in corrected and in clean text."""

import zlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import numpy as np

from app.neural.store import model_path
from lm.assist.analysis.edits import Edits
from lm.assist.english.lexicon import Slip
from lm.assist.models import builtin
from lm.assist.models.ranker import Features, of_some
from lm.assist.pipeline import spelling_round
from lm.assist.propose.review import Review
from lm.assist.score.features import BuiltIn
from lm.assist.score.neural import NeuralScorer
from lm.errors import TrigrammarError
from lm.neural.model import NeuralModel
from lm.threads import in_order
from resources.recipe import boosting, texts, work
from resources.recipe.boosting import Arrays, Examples
from resources.recipe.corrected import Corrected, among
from resources.recipe.cost_examples import Source, left_open, reviewed
from resources.recipe.wording_examples import with_native_slips

#: The model is slow. It reads one in so many of the sentences that have corrections, and so many clean paragraphs.
_REAL_EVERY, _CLEAN_PARAGRAPHS = 12, 1200
#: The weight of an edit that was made and of one that was not. Correctors leave half the errors, and errors are put
#: into clean text far more often than people make them.
_REAL, _CLEAN = (1.0, 0.5), (1.0, 3.0)
#: Clean paragraphs are read so many at a time, and errors are put into so many of those.
_AT_ONCE, _SPOILT = 200, 40
_FIRST_READING = ("n-gram odds", "repair", "any repair", "first gain")
_SHORTLIST = (*_FIRST_READING, "first new piece", "old pieces", "next piece", "later pieces")
_WORDING = (*_FIRST_READING, "neural gain", "near neural gain", "neural fit as edited", "tokens added")


def installed() -> Path:
    if not model_path().exists():
        raise TrigrammarError("The neural model is not installed. Run “trigrammar neural install”.")
    return model_path()


@cache
def model() -> NeuralModel:
    """Each thread of the recipe reads its own sentences, which is quicker than their sharing each."""
    return NeuralModel(installed(), threads=1)


def fit() -> Arrays:
    """The shortlist's ranker comes first, since it chooses the edits that the other one sees."""
    model()
    arrays = boosting.fit("shortlist", list(in_order(candidates, sources({}))), 120, 0.05, _SHORTLIST, depth=4)
    examples = list(in_order(shortlisted, sources(arrays)))
    return arrays | boosting.fit("neural wording", examples, 200, 0.04, _WORDING, depth=4)


def sources(arrays: Arrays) -> Iterator[Source]:
    """Sentences are chosen by their text, so that adding others to the files does not change the choice."""
    fitted = arrays, work.fitted("rankers"), work.fitted("costs")
    for ensemble, rows in work.real(slice(None), *fitted):
        if own := [row for row in rows if row.fixes and zlib.crc32(row.text.encode()) % _REAL_EVERY == 0]:
            yield Source(ensemble, own, *_REAL, False)
    # The costs were fitted to the paragraphs with even numbers.
    ensemble, paragraphs = work.ensemble(*fitted), texts.held_out()[1::2][:_CLEAN_PARAGRAPHS]
    for at in range(0, len(paragraphs), _AT_ONCE):
        yield Source(ensemble, _with_errors(paragraphs[at : at + _AT_ONCE], at), *_CLEAN, True)


def _with_errors(paragraphs: list[str], seed: int) -> list[Corrected]:
    spoilt = with_native_slips(builtin.lexicon(), paragraphs[:_SPOILT], np.random.default_rng(seed), [Slip.AGREEMENT])
    return spoilt + [Corrected(paragraph, []) for paragraph in paragraphs[_SPOILT:]]


def candidates(source: Source) -> Examples:
    review, made = _reviewed(source)
    read = [part[1:] for part in NeuralScorer(model().reader()).first_reading(review, BuiltIn(review)) if part[2]]
    shown = {name: np.concatenate([own[name] for _, own in read]) for name in read[0][1]}
    return _examples(source, review, made, Edits.joined([edits for edits, _ in read]), shown)


def shortlisted(source: Source) -> Examples:
    review, made = _reviewed(source)
    edits, shown, _ = NeuralScorer(model().reader()).read(review)
    return _examples(source, review, made, edits, shown)


def _reviewed(source: Source) -> tuple[Review, Edits]:
    review, made = reviewed(source.ensemble, source.rows)
    return spelling_round(review)[1], made


def _examples(source: Source, review: Review, made: Edits, edits: Edits, shown: Features) -> Examples:
    kept = np.flatnonzero(left_open(review)[edits.start])
    labels = among(review.batch, edits[kept], made)
    weight = np.where(labels, source.wanted, source.unwanted)
    return Examples(of_some(shown, kept), labels, shown["n-gram odds"][kept], weight=weight)
