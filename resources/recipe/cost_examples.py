"""Examples for the costs of slips: every edit that is tried in corrected sentences, and in text that needs none."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lm.assist.analysis.edits import Edits
from lm.assist.english.lexicon import Slip
from lm.assist.models import edit_features
from lm.assist.models.ensemble import Ensemble
from lm.assist.models.scored import ScoredBatch
from lm.assist.pipeline import resolve, spelling_round
from lm.assist.propose.proposal import Priority
from lm.assist.propose.review import Review
from lm.assist.propose.usage import check as usage
from lm.assist.propose.wording import costs
from lm.assist.propose.wording.wide import wide_candidates
from lm.assist.results import Options
from resources.recipe.boosting import Examples
from resources.recipe.corrected import Corrected, among, corrections

#: The features whose effect is mostly in proportion to them.
LINEAR = (
    "gain",
    "plain gain",
    "cost of the pair",
    "rate of the change",
    "lift from the word before",
    "lift from the word after",
)
#: Most unwanted edits have little gain. Those with less than this are sampled, at this share.
_TELLING, _SHARE = 0.5, 0.1
#: A kind of slip with few examples is drawn towards this cost, as if by so many.
_USUAL, _PULL = 2.2, 4


class Source(NamedTuple):
    ensemble: Ensemble
    rows: Sequence[Corrected]
    #: The weight of an edit that was made, and of one that was not.
    wanted: float
    unwanted: float
    #: Whether its words are all spelt right.
    careful: bool


def reviewed(ensemble: Ensemble, rows: Sequence[Corrected]) -> tuple[Review, Edits]:
    """A review that nothing has been reported to yet, and the corrections that were made."""
    review = Review(ScoredBatch(ensemble, [row.text for row in rows]), Options())
    return review, corrections(review.batch, rows)


def left_open(review: Review) -> np.ndarray:
    """Which tokens the usage tables leave to the models, once the words have been checked."""
    closed = review.corrected | review.left_alone
    for proposal in resolve(usage.propose(review)):
        if proposal.priority <= Priority.CLEAR_RULE and proposal.changes:
            closed[proposal.changes[0] - 2 : proposal.changes[1] + 2] = True
    return ~closed


def examples(source: Source) -> Examples:
    """The baseline lacks the costs of the kinds of slip."""
    review, made = reviewed(source.ensemble, source.rows)
    review = spelling_round(review)[1]
    scored = review.scored
    weighed = edit_features.weigh(scored, wide_candidates(scored, left_open(review)))
    labels = among(review.batch, weighed.edits, made)
    share = np.where(labels | (weighed.gain > _TELLING), 1, _SHARE)
    kept = np.flatnonzero(np.random.default_rng(0).random(len(share)) < share)
    weighed, weight = weighed.some(kept), np.where(labels, source.wanted, source.unwanted / share)[kept]
    return Examples(costs.features(scored, weighed), labels[kept], weighed.gain - weighed.edits.cost, weight=weight)


def slip_costs(parts: Sequence[Examples]) -> np.ndarray:
    """For each kind of slip, the cost at which as many of its edits are expected to be wanted as were."""
    slips = np.concatenate([part.features["slip"] for part in parts])
    labels, gains, weights = (
        np.concatenate(own) for own in zip(*((p.labels, p.baseline, p.weight) for p in parts), strict=True)
    )
    wanted = np.bincount(slips, labels * weights, len(Slip))
    low, high = np.full(len(Slip), -2.0), np.full(len(Slip), 12.0)
    for _ in range(20):
        middle = (low + high) / 2
        too_many = np.bincount(slips, weights / (1 + 10 ** (middle[slips] - gains)), len(Slip)) > wanted + _PULL * (
            middle - _USUAL
        )
        low, high = np.where(too_many, middle, low), np.where(too_many, high, middle)
    return high.astype(np.float32)
