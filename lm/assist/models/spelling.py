"""The speller's part of the built-in model, `spelling.bin` (see docs/developers/spelling.md)."""

from collections.abc import Mapping, Sequence
from functools import cache

import numpy as np

from lm.assist.english.bloom import BloomFilter
from lm.assist.english.lexicon import Is, Lexicon
from lm.assist.english.one_slip import Finger, WordIndex
from lm.assist.models import builtin

#: The models of letters store each log10 as a byte, in steps of this size.
LETTER_STEP = -0.03


class SpellingModel:
    def __init__(self, lexicon: Lexicon, arrays: Mapping[str, np.ndarray]) -> None:
        self.lexicon, self.arrays = lexicon, arrays
        #: The words and names that may be offered as a fix.
        self.words = WordIndex(arrays["spelling.words.keys"], arrays["spelling.words.ids"])
        #: Misspellings that people have made, each with the id of what they meant.
        self.corrections = WordIndex(arrays["spelling.corrections.keys"], arrays["spelling.corrections.ids"])
        #: Words of `Lexicon.rare` that no dictionary or gazetteer has, and that are one slip from a far commoner word.
        self.unconfirmed = BloomFilter(arrays["spelling.unconfirmed"])
        #: Words and names that the lists lack, but that many edited documents use: "actin".
        self.terms = BloomFilter(arrays["spelling.terms"])
        #: Spellings outside the lexicon that are found in text, rightly or not.
        self.attested = BloomFilter(arrays["spelling.attested"])

    def letters_log10(self, letters: np.ndarray, of: str) -> np.ndarray:
        """For rows of letter numbers, the log10 of each after the three before it, among "words" or "names"."""
        padded = np.pad(letters, ((0, 0), (2, 0)))
        steps = self.arrays[f"spelling.letters.{of}"][padded[:, :-3], padded[:, 1:-2], padded[:, 2:-1], padded[:, 3:]]
        inside = (padded[:, 2:-1] > 0) | (padded[:, 3:] > 0)
        return steps * inside * np.float32(LETTER_STEP)

    def commonest_near(self, keys: Sequence[str]) -> np.ndarray:
        """For each word, the zipf of the commonest word in lower case that is one likely slip away from it; or 0."""
        owner, ids, finger = self.words.one_slip_from(keys)
        likely = (finger <= Finger.ADDED_NEIGHBOUR) & self.lexicon.has(ids, Is.LOWER)
        zipf = np.zeros(len(keys), np.float32)
        np.maximum.at(zipf, owner[likely], self.lexicon.zipf[ids[likely]])
        return zipf


@cache
def built_in() -> SpellingModel:
    return SpellingModel(builtin.lexicon(), builtin.ensemble().arrays)
