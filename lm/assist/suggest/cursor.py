"""What stands before the cursor: a word half typed, its sentence and its paragraph."""

import re
import unicodedata
from functools import cached_property

import numpy as np

from lm.assist.analysis.batch import EDGE, Batch
from lm.assist.english.lexicon import Is, Lexicon
from lm.text.paragraphs import paragraphs
from lm.text.tokens import INVISIBLE, fold

#: How much of a paragraph is looked at, and the longest start of a word that is completed.
_REACH, _LONGEST = 1500, 60
_STAND_IN = "Xx"
_LEADS_A_WORD = re.compile(r"""(?:\A|\s)["'“‘«(\[*_]*\Z|[^\W_][-–—/]\Z|[—。！？，]\Z""")


def split(before: str) -> tuple[str, str] | None:
    """The paragraph up to the word being typed, and what there is of that word; None where no word can go."""
    text = before[-_REACH:]
    start = len(text)
    while start and len(text) - start <= _LONGEST and _in_word(text[start - 1]):
        start -= 1
    while text[start : start + 1] in ("'", "’"):
        start += 1
    head, prefix = text[:start], text[start:]
    if len(prefix) > _LONGEST or not _LEADS_A_WORD.search(head[-8:]) or prefix[:1].isdigit():
        return None
    spans = list(paragraphs(head + (prefix or "x")))
    return (head[spans[-1][0] :], prefix) if spans and spans[-1][1] > len(head) else None


def _in_word(character: str) -> bool:
    return character.isalnum() or character in f"'’\u200c\u200d{INVISIBLE}" or unicodedata.category(character)[0] == "M"


class Cursor:
    """The paragraph `head` as a batch, in which the word to come is the token `at`."""

    def __init__(self, lexicon: Lexicon, head: str) -> None:
        self.head = head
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
    def recent(self) -> list[str]:
        return [self.keys[at] for at in np.flatnonzero(self.batch.is_word[: self.at])[-12:].tolist()]

    @cached_property
    def foreign(self) -> bool:
        """Whether the last few words are plainly not English."""
        batch = self.batch
        at = np.flatnonzero((batch.is_word & ~batch.named)[: self.at])[-12:]
        return len(at) >= 4 and bool(batch.lexicon.has(batch.ids[at], Is.OFFERED).mean() < 0.4)

    def surface(self, key: str) -> tuple[str, bool] | None:
        """As `DocumentCache.surface`, for the paragraph."""
        if key not in self.words:
            return None
        at = max(self.words[key], key=lambda at: (not self.batch.may_open[at], at))
        return self.batch.texts[at], not (self.batch.may_open[at] or self.batch.shouted[at])
