"""Scores changes of wording with the n-gram models and the rankers over them."""

from lm.assist.models import edit_features
from lm.assist.propose.review import Review
from lm.assist.propose.wording import candidates, costs
from lm.assist.propose.wording.check import ScoredEdits


def score_wording(review: Review) -> ScoredEdits:
    scored = review.scored
    weighed = costs.prune_low_gain(edit_features.weigh(scored, candidates.candidates(scored)))
    needed = costs.needed() + review.caution - costs.allowance(review.options)
    return ScoredEdits(weighed.edits, costs.odds(scored, weighed) - needed[weighed.edits.slip])
