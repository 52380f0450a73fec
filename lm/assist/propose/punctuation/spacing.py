"""Stray and missing spaces around punctuation, and doubled punctuation."""

import re
from collections.abc import Iterator

import numpy as np

from lm.assist.analysis.batch import CAPITAL, LOWER, NUMBER, OPAQUE, Batch
from lm.assist.analysis.neighbours import following, preceding
from lm.assist.english.lexicon import Is
from lm.assist.propose.proposal import Priority, Proposal
from lm.assist.propose.review import Review

#: As zipf: a word this common, after a dot, is the start of a sentence and no name such as ".Net".
_OPENS_SENTENCES = 5.1
_BEFORE_NAME = ("the", "a", "an")
_SPACES = re.compile(r"[ \t\u00a0]+")


def propose(review: Review) -> Iterator[Proposal]:
    yield from _before_marks(review)
    yield from _after_brackets(review)
    yield from _missing(review)
    yield from _before_brackets(review)
    yield from _stop_on_next_word(review)
    batch = review.batch
    for at in np.flatnonzero(batch.among(",") & following(batch.among(",") & batch.touches)).tolist():
        if batch.texts[at - 1] != "," and batch.texts[at + 2] != ",":
            yield review.proposal(at, at + 2, "doubled-mark", "This comma is written twice.", [","], Priority.SPACING)
    for at in np.flatnonzero(batch.among("…") & batch.touches & preceding(batch.shapes <= NUMBER)).tolist():
        if batch.texts[at] == ".." and not batch.touches[at + 1] and batch.shapes[at + 1] != LOWER:
            yield review.proposal(
                at,
                at + 1,
                "doubled-mark",
                "A full stop is one dot, and an ellipsis three.",
                [".", "..."],
                Priority.SPACING,
            )


def _before_marks(review: Review) -> Iterator[Proposal]:
    batch = review.batch
    misplaced = batch.among(",") & following(batch.is_word & batch.touches)
    closing = (batch.among(", . ; : ! ?") & ~following(batch.touches)) | misplaced
    # A row of spaced stops is an ellipsis, and a colon between numbers a ratio.
    closing &= ~(batch.among(".") & _dot_follows(batch))
    closing &= ~following(batch.among(". )")) & ~(batch.among(":") & preceding(batch.shapes == NUMBER))
    after_text = preceding((batch.shapes <= NUMBER) | batch.among(") ” %"))
    for at in np.flatnonzero((closing | batch.among(")")) & batch.spaced & after_text).tolist():
        if _SPACES.fullmatch(space := review.between(at)):
            mark, message = batch.texts[at] + " " * bool(misplaced[at]), f"No space goes before “{batch.texts[at]}”."
            yield review.proposal(at - 1, at + 1, "spacing", message, [batch.texts[at - 1] + mark], Priority.SPACING)
            # The same edit, for when the word is underlined already.
            yield review.proposal(at, at + 1, "spacing", message, [mark], Priority.SPACING, lead=len(space))


def _dot_follows(batch: Batch) -> np.ndarray:
    """Which tokens have a spaced dot after them, though that may be in the next sentence."""
    dots = np.zeros(len(batch), bool)
    for at in np.flatnonzero(batch.among(".") & batch.spaced).tolist():
        dots[at] = batch.source(at)[batch.ends[at] :].lstrip(" \u00a0")[:1] == "."
    return dots


def _before_brackets(review: Review) -> Iterator[Proposal]:
    """A missing space before several words in brackets. One word may be an ending or an argument: "book(s)"."""
    batch = review.batch
    word = review.lexicon.has(batch.ids, Is.OFFERED) & (batch.ends - batch.starts > 2)
    aside = following(batch.is_word & batch.touches) & following(batch.is_word & batch.spaced, 2)
    for at in np.flatnonzero(batch.among("(") & batch.touches & preceding(word) & aside).tolist():
        yield review.proposal(
            at - 1, at + 1, "spacing", "A space goes before “(”.", [batch.texts[at - 1] + " ("], Priority.SPACING
        )


def _stop_on_next_word(review: Review) -> Iterator[Proposal]:
    """A full stop on the wrong side of its space, as in "shut .We". The tokeniser takes it for a file's name."""
    batch, lexicon = review.batch, review.lexicon
    for at in np.flatnonzero((batch.shapes == OPAQUE) & batch.spaced & preceding(batch.shapes <= NUMBER)).tolist():
        stop, word = batch.texts[at][0], batch.texts[at][1:]
        id = lexicon.id(word.lower()) if stop == "." and word.istitle() else -1
        if id >= 0 and lexicon.zipf[id] > _OPENS_SENTENCES and batch.key(at - 1) not in _BEFORE_NAME:
            fix = f"{batch.texts[at - 1]}. {word}"
            yield review.proposal(
                at - 1, at + 1, "spacing", "The space goes after the full stop.", [fix], Priority.SPACING
            )


def _after_brackets(review: Review) -> Iterator[Proposal]:
    batch = review.batch
    opened = preceding(batch.among("(") & ~batch.touches)
    for at in np.flatnonzero(opened & batch.spaced & (batch.shapes <= NUMBER)).tolist():
        if _SPACES.fullmatch(review.between(at)):
            yield review.proposal(
                at - 1, at + 1, "spacing", "No space goes after “(”.", ["(" + batch.texts[at]], Priority.SPACING
            )


def _missing(review: Review) -> Iterator[Proposal]:
    """A missing space between two words. After a full stop, both must be known words, and not look like code."""
    batch, long = review.batch, review.batch.ends - review.batch.starts > 1
    tight = batch.touches & preceding(batch.is_word & long) & following(batch.is_word & batch.touches)
    known = (review.lexicon.has(batch.ids, Is.OFFERED) & long) | batch.among("i a")
    stop = batch.among(". ! ?") & preceding(batch.shapes == LOWER) & following(batch.shapes == CAPITAL)
    stop &= ~following(batch.touches & batch.among("("), 2) & ~preceding(batch.touches & batch.among("."), 2)
    parts = batch.among(",") | ((stop | batch.among(";")) & preceding(known) & following(known))
    ends_speech = batch.among("”") & batch.touches & preceding(batch.among(", . ! ?") & preceding(batch.is_word))
    ends_speech &= following(batch.touches & known) & (batch.so_far(batch.among("“")) > 0)
    for at in np.flatnonzero((tight & parts) | ends_speech).tolist():
        mark, message = batch.texts[at] + " ", f"A space goes after “{batch.texts[at]}”."
        yield review.proposal(at, at + 2, "spacing", message, [mark + batch.texts[at + 1]], Priority.SPACING)
        yield review.proposal(at, at + 1, "spacing", message, [mark], Priority.SPACING)
