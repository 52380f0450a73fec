"""Stray and missing spaces around punctuation, and doubled marks."""

import re

import numpy as np

from lm.assist.analysis.batch import CAPITAL, LOWER, NUMBER
from lm.assist.analysis.neighbours import following, preceding
from lm.assist.checks.review import Review
from lm.assist.english.lexicon import Is

_SPACES = re.compile(r"[ \t\u00a0]+")


def check(review: Review) -> None:
    _before_marks(review)
    _after_brackets(review)
    _missing(review)
    batch = review.batch
    for at in np.flatnonzero(batch.among(",") & following(batch.among(",") & batch.touches)).tolist():
        if batch.texts[at - 1] != "," and batch.texts[at + 2] != ",":
            review.report(at, at + 2, "doubled-mark", "This comma is written twice.", [","])
    for at in np.flatnonzero(batch.among("…") & batch.touches & preceding(batch.shapes <= NUMBER)).tolist():
        if batch.texts[at] == ".." and not batch.touches[at + 1] and batch.shapes[at + 1] != LOWER:
            review.report(at, at + 1, "doubled-mark", "A full stop is one dot, and an ellipsis three.", [".", "..."])


def _before_marks(review: Review) -> None:
    batch = review.batch
    misplaced = batch.among(",") & following(batch.is_word & batch.touches)
    closing = (batch.among(", . ; : ! ?") & ~following(batch.touches)) | misplaced
    # A row of spaced stops is an ellipsis, and a colon between numbers a ratio.
    closing &= ~following(batch.among(". )")) & ~(batch.among(":") & preceding(batch.shapes == NUMBER))
    after_text = preceding((batch.shapes <= NUMBER) | batch.among(") ” %"))
    for at in np.flatnonzero((closing | batch.among(")")) & batch.spaced & after_text).tolist():
        if _SPACES.fullmatch(space := review.between(at)):
            mark, message = batch.texts[at] + " " * bool(misplaced[at]), f"No space goes before “{batch.texts[at]}”."
            if not review.report(at - 1, at + 1, "spacing", message, [batch.texts[at - 1] + mark]):
                review.report(at, at + 1, "spacing", message, [mark], lead=len(space))


def _after_brackets(review: Review) -> None:
    batch = review.batch
    opened = preceding(batch.among("(") & ~batch.touches)
    for at in np.flatnonzero(opened & batch.spaced & (batch.shapes <= NUMBER)).tolist():
        if _SPACES.fullmatch(review.between(at)):
            review.report(at - 1, at + 1, "spacing", "No space goes after “(”.", ["(" + batch.texts[at]])


def _missing(review: Review) -> None:
    """Between two words. A stop counts only where both are known, and it looks neither like a name nor like code."""
    batch, long = review.batch, review.batch.ends - review.batch.starts > 1
    tight = batch.touches & preceding(batch.is_word & long) & following(batch.is_word & batch.touches)
    known = (review.lexicon.has(batch.ids, Is.OFFERED) & long) | batch.among("i a")
    stop = batch.among(". ! ?") & preceding(batch.shapes == LOWER) & following(batch.shapes == CAPITAL)
    stop &= ~following(batch.touches & batch.among("("), 2) & ~preceding(batch.touches & batch.among("."), 2)
    parts = batch.among(",") | ((stop | batch.among(";")) & preceding(known) & following(known))
    for at in np.flatnonzero(tight & parts).tolist():
        mark, message = batch.texts[at] + " ", f"A space goes after “{batch.texts[at]}”."
        if not review.report(at, at + 2, "spacing", message, [mark + batch.texts[at + 1]]):
            review.report(at, at + 1, "spacing", message, [mark])
