"""Finds "a" before a vowel sound, and "an" before a consonant sound."""

from collections.abc import Iterator

import numpy as np

from lm.assist.analysis.articles import article_for
from lm.assist.analysis.batch import LOWER
from lm.assist.analysis.neighbours import following, preceding
from lm.assist.english.lexicon import Is
from lm.assist.propose.proposal import Priority, Proposal
from lm.assist.propose.review import Review

#: No article stands before these, so an "a" there is a letter or a label.
_NEVER_AFTER = "and or is are was were in of on at as if it its into to the for with by from then a an i"


def propose(review: Review) -> Iterator[Proposal]:
    batch = review.batch
    article = batch.among("a an") & ((batch.shapes == LOWER) | batch.may_open | batch.shouted) & following(batch.spaced)
    article &= ~(batch.touches & preceding(batch.among("- / & ' $")))
    label = following(batch.among(_NEVER_AFTER) & ~following(batch.among("-")))
    for at in np.flatnonzero(article & ~label & ~following(review.corrected)).tolist():
        vowel = batch.key(at) == "a"
        if article_for(batch, at + 1) == (Is.AFTER_AN if vowel else Is.AFTER_A):
            right = "an" if vowel else "a"
            message = f"Use “{right}” before a {'vowel' if vowel else 'consonant'} sound."
            yield review.proposal(
                at,
                at + 1,
                "a-or-an",
                message,
                [review.match_case(at, right)],
                Priority.MECHANICS,
                context=(at + 1, at + 2),
                changes=(at, at + 1),
            )
