"""What stands before the cursor: a word half typed, its sentence and its paragraph."""

import re
import unicodedata
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from lm.assist.analysis.batch import EDGE, MARGIN, Batch
from lm.assist.english.lexicon import Is, Lexicon
from lm.text.paragraphs import paragraphs
from lm.text.sentences import sentences
from lm.text.tokens import INVISIBLE, fold, words

#: How much text before the word being typed is looked at, and the longest start of a word that is completed.
REACH, _LONGEST = 1500, 60
#: How much of the paragraphs before the cursor's is read for its words.
_EARLIER = 500
#: The last so many words are not English if they are at least so many, and under this share of them is known.
_RECENT, _FEWEST_FOREIGN, _LEAST_ENGLISH = 12, 4, 0.4
_STAND_IN = "Xx"
_LEADS_A_WORD = re.compile(r"""(?:\A|\s)["'“‘«(\[*_]*\Z|[^\W_][-–—/]\Z|[—。！？，]\Z""")


class Before(NamedTuple):
    """The text before the cursor: earlier paragraphs, its own up to the word being typed, and that word so far."""

    earlier: str
    head: str
    typed: str


def split(before: str) -> Before | None:
    """None where no word can go. All but `typed` stays the same for every letter of a word."""
    start = len(before)
    while start and len(before) - start <= _LONGEST and _in_word(before[start - 1]):
        start -= 1
    while before[start : start + 1] in ("'", "’"):
        start += 1
    text, typed = before[max(start - REACH, 0) : start], before[start:]
    if len(typed) > _LONGEST or not _LEADS_A_WORD.search(text[-8:]) or typed[:1].isdigit():
        return None
    parts = _paragraph_parts(text)
    return Before(*parts, typed) if parts else None


@lru_cache(maxsize=8)
def _paragraph_parts(text: str) -> tuple[str, str] | None:
    """The paragraphs before that of a word at the end of the text, and its own so far."""
    spans = list(paragraphs(text + "x", unfinished=True))
    if not spans or spans[-1][1] <= len(text):
        return None
    return text[: spans[-1][0]], text[spans[-1][0] :]


def keys_ahead(after: str, count: int) -> list[str]:
    """The first keys of the rest of the sentence."""
    text = "x" + after[:200] if after[:1].isspace() else "x " + after[:200]
    return [fold(word) for word in words(text[: next(sentences(text))[1]])[1 : count + 1]] if after.strip() else []


@lru_cache(maxsize=4)
def _keys_of(text: str) -> tuple[str, ...]:
    return tuple(map(fold, words(text)))


def _in_word(character: str) -> bool:
    return character.isalnum() or character in f"'’\u200c\u200d{INVISIBLE}" or unicodedata.category(character)[0] == "M"


class Cursor:
    """The paragraph `head` as a batch, in which the word to come is the token `at`."""

    def __init__(self, lexicon: Lexicon, head: str, earlier: str = "") -> None:
        self.head, self.earlier = head, earlier
        self.batch = batch = Batch(lexicon, [head + _STAND_IN])
        self.at = at = int(np.flatnonzero(batch.shapes != EDGE)[-1])
        #: False inside an address, a path or the like.
        self.in_prose = batch.texts[at] == _STAND_IN
        self.keys = [fold(text) for text in batch.texts[:at]]
        #: The keys of the sentence so far.
        self.history = self.keys[batch.first[at] + 1 :]
        self.opens = bool(batch.opens[at])

    @cached_property
    def words(self) -> dict[str, list[int]]:
        """Where each word of the paragraph is."""
        places: dict[str, list[int]] = {}
        for at in np.flatnonzero(self.batch.is_word[: self.at]).tolist():
            places.setdefault(self.keys[at], []).append(at)
        return places

    @cached_property
    def past(self) -> list[str]:
        """The keys of the paragraph, after those of the end of the earlier ones. An empty key parts sentences."""
        return [*_keys_of(self.earlier[-_EARLIER:]), *self.keys[MARGIN:]]

    @cached_property
    def recent(self) -> list[str]:
        return [self.keys[at] for at in np.flatnonzero(self.batch.is_word[: self.at])[-_RECENT:].tolist()]

    @cached_property
    def foreign(self) -> bool:
        """Whether the last few words are plainly not English."""
        batch = self.batch
        at = np.flatnonzero((batch.is_word & ~batch.named)[: self.at])[-_RECENT:]
        return len(at) >= _FEWEST_FOREIGN and bool(batch.lexicon.has(batch.ids[at], Is.OFFERED).mean() < _LEAST_ENGLISH)

    def surface(self, key: str) -> tuple[str, bool] | None:
        """As `DocumentCache.surface`, for the paragraph."""
        if key not in self.words:
            return None
        at = max(self.words[key], key=lambda at: (not self.batch.may_open[at], at))
        return self.batch.texts[at], not (self.batch.may_open[at] or self.batch.shouted[at])
