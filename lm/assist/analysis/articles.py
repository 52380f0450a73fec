"""Chooses "a" or "an" by how the next word is pronounced."""

import re

import numpy as np

from lm.assist.analysis.batch import EDGE, LOWER, MARK, NUMBER, UPPER, Batch
from lm.assist.english.lexicon import Is

EITHER = Is.AFTER_A | Is.AFTER_AN
_VOWEL_NAMED_LETTERS = "aefhilmnorsx"
_SOUNDS_AS_CONSONANT = re.compile(
    r"eu|ew|once|one(?!r)|uni(?![nmd])|u[bfklrstv][aeiou]|[^aeiouhx]|h(?!our|eir|ono|ones)"
)
_SOUNDS_AS_VOWEL = re.compile(r"[aeio]|u[^aeiou]{2}|un[aeou]|um|up|h(?:our|eir|ono|ones)")
_EITHER_WAY = re.compile(r"histor|herb|hotel|heroic|horrific|homage|habitual")
_SAYABLE = re.compile(r"(?:[^aeiou]|s[cklmnptw]|[fl][lr])[aeiou].")
_NUMBER_WITH_VOWEL = re.compile(r"8|1[18](?:,?\d{3})*(?![\d,])|1[18]\d\d(?!\d)")


def article_for(batch: Batch, at: int) -> int:
    """Is.AFTER_A, Is.AFTER_AN, or EITHER if the token may take both or there is no telling."""
    while batch.shapes[at] == MARK and batch.texts[at] in "\"“‘'$£€(":
        at += 1
    key, shape = batch.key(at), batch.shapes[at]
    if shape == NUMBER:
        return EITHER if re.match(r"1[18]\d\d(?!\d)", key) else _for(_NUMBER_WITH_VOWEL.match(key) is not None)
    if not batch.is_word[at] or shape == EDGE or not key[0].isascii() or _EITHER_WAY.match(key):
        return EITHER
    spelt = _for(key[0] in _VOWEL_NAMED_LETTERS)
    known = int(batch.lexicon.flags[batch.ids[at]]) & EITHER
    if len(key) == 1 or key[1] in ".&" or key[1].isdigit() or not re.search("[aeiouy]", key.removesuffix("'s")):
        return spelt | known if shape != UPPER and len(key) > 1 else spelt
    if (shape == UPPER and not batch.shouted[at]) or (shape != LOWER and batch.texts[at][1:2].isupper()):
        # "NATO" is said as a word and "FBI" by its letters; with many there is no knowing which.
        as_word = _by_spelling(key)
        if key[0] not in "aeiou" and not _SAYABLE.match(key):
            return spelt
        return known if known and len(key) > 3 else spelt if len(key) < 3 else spelt | as_word
    return known or _by_spelling(key)


def _for(vowel: bool) -> int:
    return Is.AFTER_AN if vowel else Is.AFTER_A


def _by_spelling(key: str) -> int:
    return Is.AFTER_A if _SOUNDS_AS_CONSONANT.match(key) else Is.AFTER_AN if _SOUNDS_AS_VOWEL.match(key) else EITHER


def indefinite(batch: Batch, before: np.ndarray) -> np.ndarray:
    """The id of "a" or of "an", for before each of these tokens."""
    lexicon = batch.lexicon
    sounds = lexicon.flags[batch.ids[before]] & EITHER
    for number in np.flatnonzero((batch.shapes[before] != LOWER) | (sounds == 0)).tolist():
        sounds[number] = article_for(batch, int(before[number]))
    return np.where(sounds == Is.AFTER_AN, lexicon.id("an"), lexicon.id("a"))
