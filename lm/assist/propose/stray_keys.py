"""A digit or a mark inside a word, from a finger that caught a key nearby: "wor4king", "pe0ple", "wi;ll"."""

import re
from collections.abc import Iterator

import numpy as np

from lm.assist.analysis.batch import CAPITAL, MARK, NUMBER
from lm.assist.analysis.neighbours import following, preceding
from lm.assist.english.lexicon import Is
from lm.assist.propose.proposal import Priority, Proposal
from lm.assist.propose.review import Review

#: For each key that is no letter, the letters beside it or that it looks like.
_NEAR = {
    "1": "qli",
    "2": "qw",
    "3": "we",
    "4": "era",
    "5": "rts",
    "6": "ty",
    "7": "yu",
    "8": "ui",
    "9": "io",
    "0": "op",
    ";": "lp",
    ",": "mk",
    "=": "",
    "/": "",
    "`": "",
}
#: Numbered names mostly end in their digit, or have few letters after it: "utf8", "2fa". But "th3" is a slip.
_WITH_DIGIT = re.compile(r"([a-z]+)(\d)([a-z]+|(?<=^..3))|()(\d)([a-z]{4,})")
#: As zipf: the word that was meant must be this common, and two words round a mark are that if both are this common.
_MEANT, _WORD = 3.3, 4.0
_SHORT = 3


def propose(review: Review) -> Iterator[Proposal]:
    for start, stop, head, stray, tail in _suspects(review):
        # A digit that leads may count something: "3days" lacks a space, and no letter.
        spellings = [head + tail] * bool(head) + [head + letter + tail for letter in _NEAR[stray]]
        # Short names with a digit are common ("b2b", "i2c"), so there it must stand for the vowel of a common word.
        short = stray.isdigit() and len(head + tail) < _SHORT
        if short:
            spellings = [head + letter + tail for letter in _NEAR[stray] if letter in "aeiou"]
        ids = review.lexicon.vocabulary.ids(spellings)
        ids = ids[
            (ids >= 0) & review.lexicon.has(ids, Is.OFFERED) & (review.lexicon.zipf[ids] > (_WORD if short else _MEANT))
        ]
        if len(ids) and (head or not _is_word(review, tail)) and not review.in_user_vocabulary(np.array([start]))[0]:
            ids = ids[np.argsort(-review.lexicon.zipf[ids], kind="stable")]
            fixes = [review.match_case(start, review.spelt([id])) for id in ids.tolist()]
            message, reads_as = f"“{stray}” has strayed into “{fixes[0]}”.", ids.item(0) if stop - start == 1 else None
            yield review.proposal(start, stop, "stray-key", message, fixes, Priority.WORD, reads_as=reads_as)


def _suspects(review: Review) -> Iterator[tuple[int, int, str, str, str]]:
    """The tokens of each, and its text: what is before the stray key, the key, and what is after it."""
    batch, lexicon = review.batch, review.lexicon
    alone = ~(batch.touches & preceding(batch.among("- / $"))) & ~following(batch.touches & batch.among("- / ("))
    unlisted = ((batch.shapes <= CAPITAL) & ~batch.named) | (batch.shapes == NUMBER)
    for at in np.flatnonzero(unlisted & alone & lexicon.has(batch.ids, Is.STAND_IN)).tolist():
        if match := _WITH_DIGIT.fullmatch(batch.key(at)):
            head, digit, tail = match.groups()[:3] if match[2] else match.groups()[3:]
            yield at, at + 1, head, digit, tail
    part = (batch.shapes <= CAPITAL) & ~batch.named
    inside = (batch.shapes == MARK) & batch.touches & preceding(part & ~batch.touches) & following(part & batch.touches)
    for at in np.flatnonzero(inside & ~following(batch.touches & batch.among("- / ("), 2)).tolist():
        head, mark, tail = (batch.key(place) for place in (at - 1, at, at + 1))
        if mark in _NEAR and len(head + tail) > 2 and not (_is_word(review, head) and _is_word(review, tail)):
            yield at - 1, at + 2, head, mark, tail


def _is_word(review: Review, key: str) -> bool:
    id = review.lexicon.id(key)
    return id >= 0 and bool(review.lexicon.flags[id] & Is.OFFERED) and bool(review.lexicon.zipf[id] > _WORD)
