"""Scores changes of wording with the built-in models: the n-grams, the rankers over them, and the structure model."""

import math

import numpy as np

from lm.assist.analysis.edits import Edits
from lm.assist.analysis.structure import REPLACEMENTS
from lm.assist.models import edit_features
from lm.assist.models.scored import ScoredBatch
from lm.assist.propose.review import Review
from lm.assist.propose.wording import candidates, costs
from lm.assist.propose.wording.check import ScoredEdits

#: Written and meant words that the structure model was trained to tell apart. The clue is often beyond a trigram's
#: reach: "Its possible values are" and "It's possible that".
_BY_STRUCTURE = frozenset(
    tuple(pair.split())
    for pair in "its it's, it's its, your you're, you're your, there their, their there, their they're".split(", ")
)
#: The structure model's log10 odds count against such an edit as far as they are below this.
_DOUBTED = -0.3


def score_wording(review: Review) -> ScoredEdits:
    scored = review.scored
    weighed = costs.prune_low_gain(edit_features.weigh(scored, candidates.candidates(scored)))
    needed = costs.needed() + review.caution - costs.allowance(review.options)
    odds = costs.odds(scored, weighed) - structure_objections(scored, weighed.edits)
    return ScoredEdits(weighed.edits, odds - needed[weighed.edits.slip])


def structure_objections(scored: ScoredBatch, edits: Edits) -> np.ndarray:
    """What the structure of its sentence takes off the log10 odds of each edit."""
    lexicon, objections = scored.lexicon, np.zeros(len(edits))
    written = scored.batch.among(" ".join(sorted(old for old, _ in _BY_STRUCTURE)))
    for number in np.flatnonzero(written[edits.start] & (edits.stop > edits.start) & (edits.first >= 0)).tolist():
        at, new = edits.start[number], lexicon.word(edits.first[number])
        if (lexicon.word(scored.batch.ids[at]), new) in _BY_STRUCTURE:
            probabilities = scored.structure.replacements[at]
            odds = math.log10(probabilities[REPLACEMENTS.index(new)] / probabilities[0])
            objections[number] = max(_DOUBTED - odds, 0)
    return objections
