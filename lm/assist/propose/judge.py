"""Who has the last word on the changes that the checks propose."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lm.assist.analysis.edits import Edits
from lm.assist.models import edit_features
from lm.assist.propose.review import Review
from lm.assist.propose.wording import candidates, costs
from lm.assist.spelling.guesses import Guesses


class Change(NamedTuple):
    """Text to put in place of one or more tokens."""

    start: int
    stop: int
    text: str


class Judged(NamedTuple):
    """Edits of the wording, and by how much the log10 odds of each exceed those that it needs."""

    edits: Edits
    margin: np.ndarray


class Judge:
    """The n-gram models. The second pass puts the neural model in their place."""

    #: Whether it has anything to say of the fixes that the usage tables propose.
    reads_fixes = False

    def spelling(self, review: Review, found: Guesses, odds: np.ndarray) -> np.ndarray:
        """The log10 odds of each guess at a misspelling, given the ranker's."""
        return odds

    def wording(self, review: Review, fixes: Sequence[Change]) -> tuple[Judged, np.ndarray]:
        """Its own edits; and the log10 gain of each of the tables' fixes, or nan where it has no view."""
        scored = review.scored
        weighed = costs.prune_low_gain(edit_features.weigh(scored, candidates.candidates(scored)))
        needed = costs.needed() + review.caution - costs.allowance(review.options)
        judged = Judged(weighed.edits, costs.odds(scored, weighed) - needed[weighed.edits.slip])
        return judged, np.full(len(fixes), np.nan)
