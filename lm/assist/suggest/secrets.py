"""Tells which of a corpus's strings may be passwords, keys, addresses or other identifiers."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from lm.assist.models.corpus import Corpus

#: Within so many tokens after one of these, even a plain word may be a secret.
_CUES = frozenset(
    "password passwords passwd pwd pw pass passphrase passcode codeword pin secret token key login username "
    "credentials code combination passwort kennwort contraseña senha wachtwoord пароль".split()
)
_CUE_REACH = 8
#: No word of a Latin alphabet is longer. A model with no counts is trusted with an odd string that is shorter.
_LONGEST_WORD, _LONGEST_TERM = 28, 6
_UNSPEAKABLE = re.compile(r"[b-df-hj-np-tv-xz]{6}|^[b-df-hj-np-tv-xz]{5}|q[b-df-hj-np-tv-xz]|qwert|asdf")
_NO_VOWEL = re.compile(r"[B-DF-HJ-NP-TV-XZb-df-hj-np-tv-xz][b-df-hj-np-tv-xz]+")
_ABBREVIATION = re.compile(r"(?:[^\W\d_]{1,6}\.)+[^\W\d_]?")


def cued(keys: Sequence[str]) -> bool:
    """Whether a secret may come next, as after "my password is"."""
    return not _CUES.isdisjoint(keys[-_CUE_REACH:])


def held_once(corpus: Corpus, keys: Sequence[str]) -> np.ndarray:
    """Which keys the corpus holds just once. Of a ready model with no counts, which are long enough to be secrets."""
    ids = corpus.ids(keys)
    counts = corpus.model.count(ids)
    return (ids >= 0) & np.array([len(key) > _LONGEST_TERM for key in keys], bool) if counts is None else counts == 1


def looks_like_identifier(written: str) -> bool:
    """Whether a string has digits, signs, capitals at odd places or a run of letters that nobody could say."""
    if _ABBREVIATION.fullmatch(written):
        return False
    if not all(sign in "'’\u200c\u200d" or unicodedata.category(sign)[0] in "LM" for sign in written):
        return True
    humps = sum(small.islower() and large.isupper() for small, large in pairwise(written))
    if humps > 1 or _NO_VOWEL.fullmatch(written) or (not written.isupper() and sum(map(str.isupper, written)) > 2):
        return True
    return written.isascii() and (len(written) > _LONGEST_WORD or _UNSPEAKABLE.search(written.lower()) is not None)
