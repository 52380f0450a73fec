"""Spellings of the variety that the writer did not pick."""

from collections.abc import Iterator

import numpy as np

from lm.assist.english.lexicon import Is
from lm.assist.propose.proposal import Priority, Proposal
from lm.assist.propose.review import Review

_OTHER = {"american": (Is.BRITISH, "British"), "british": (Is.AMERICAN, "American")}


def propose(review: Review) -> Iterator[Proposal]:
    if review.options.variety not in _OTHER:
        return
    batch, (flag, name) = review.batch, _OTHER[review.options.variety]
    at = np.flatnonzero(review.lexicon.has(batch.ids, flag) & ~batch.named)
    for place in at[~review.in_user_vocabulary(at)].tolist():
        fix = review.match_case(place, review.spelt([int(batch.ids[place])]))
        yield review.proposal(
            place,
            place + 1,
            "variety",
            f"“{batch.texts[place]}” is the {name} spelling of “{fix}”.",
            [fix],
            Priority.VARIETY,
        )
