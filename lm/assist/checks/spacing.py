"""Stray and missing spaces around punctuation."""

import re

import numpy as np

from lm.assist.batch import CAPITAL, EDGE, LOWER, NUMBER, OPAQUE
from lm.assist.checks.review import Review
from lm.assist.lexicon import Is

_SPACES = re.compile(r"[ \t\u00a0]+")


def check(review: Review) -> None:
    batch = review.batch
    solid, word = batch.shapes <= NUMBER, batch.is_word
    free_after = ~np.roll(batch.touches, -1)
    closing = (batch.among(", . ; : ! ?") & (free_after | batch.among(",") & np.roll(word, -1))) | batch.among(")")
    # A row of spaced stops is an ellipsis, and a colon between numbers a ratio.
    closing &= ~np.roll(batch.among(". )"), -1) | batch.among(")")
    closing &= ~(batch.among(":") & np.roll(batch.shapes == NUMBER, 1)) & (batch.shapes[batch.first - 1] == EDGE)
    for at in np.flatnonzero(closing & batch.spaced & np.roll(solid | batch.among(") ” %"), 1)).tolist():
        if _SPACES.fullmatch(space := review.between(at)):
            mark = batch.texts[at] + " " * bool(batch.touches[at + 1] and word[at + 1] and batch.texts[at] == ",")
            message = f"No space goes before “{batch.texts[at]}”."
            _ = review.report(at - 1, at + 1, "punctuation", message, [batch.texts[at - 1] + mark]) or review.report(
                at, at + 1, "punctuation", message, [mark], lead=len(space)
            )
    for at in np.flatnonzero(np.roll(batch.among("(") & ~batch.touches, 1) & batch.spaced & solid).tolist():
        if _SPACES.fullmatch(review.between(at)):
            review.report(at - 1, at + 1, "punctuation", "No space goes after “(”.", ["(" + batch.texts[at]])
    known = review.lexicon.has(batch.ids, Is.OFFERED) & (batch.ends - batch.starts > 1) | batch.among("i a")
    tight = batch.touches & np.roll(batch.touches, -1) & np.roll(word, 1) & np.roll(word, -1)
    between_words = np.roll(known, 1) & np.roll(known, -1)
    stop = batch.among(". ! ?") & np.roll(batch.shapes == LOWER, 1) & np.roll(batch.shapes == CAPITAL, -1)
    stop &= ~np.roll(batch.touches & batch.among("("), -2) & ~np.roll(batch.touches & batch.among("."), 2)
    long = np.roll(batch.ends - batch.starts > 1, 1) & (batch.shapes[batch.positions - 1] != OPAQUE)
    for at in np.flatnonzero(tight & long & (batch.among(",") | ((stop | batch.among(";")) & between_words))).tolist():
        message, mark = f"A space goes after “{batch.texts[at]}”.", batch.texts[at] + " "
        _ = review.report(at, at + 2, "punctuation", message, [mark + batch.texts[at + 1]]) or review.report(
            at, at + 1, "punctuation", message, [mark]
        )
    for at in np.flatnonzero(batch.among(",") & np.roll(batch.among(",") & batch.touches, -1)).tolist():
        if batch.texts[at - 1] != "," and batch.texts[at + 2] != ",":
            review.report(at, at + 2, "punctuation", "This comma is written twice.", [","])
