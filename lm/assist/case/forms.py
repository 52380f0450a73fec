"""Which letters of a name are capitals: "London", "FBI", "SUVs", "McDonald's", "Henry VIII"."""

import re
import unicodedata
from collections.abc import Iterator, Sequence, Set

import numpy as np

from lm.assist.analysis.batch import Batch
from lm.assist.analysis.neighbours import following, preceding
from lm.assist.english.lexicon import Is, Lexicon
from lm.assist.models.corpus import Corpus
from lm.assist.spelling.guesses import RIGHT, standing

_NUMERAL = re.compile("(?=..)x{0,3}(?:ix|iv|v?i{0,3})")
# "3G" to "5G" are more often networks than weights.
_WITH_UNIT = re.compile(
    r"(?![345]g$)\d[\d.,:/'’]*(?:st|nd|rd|th|[ap]m|[kmc]?m|[km]?g|m?s|ml|ft|in|mph|kph|lbs?|oz|p|[bt]n|x|hrs?|mins?)",
    re.IGNORECASE,
)
_ACRONYM_LENGTHS = range(3, 7)


def as_name(batch: Batch, at: int, corpora: Sequence[Corpus], english: bool, acronyms: Set[str]) -> tuple[str, float]:
    """How the word is written if it is a name, and what a corpus or its shape adds to the odds that it is one."""
    lexicon, key, id = batch.lexicon, batch.key(at), int(batch.ids[at])
    ordinary = english and lexicon.flags[id] & Is.SPELT and lexicon.zipf[id] > 3.5
    for corpus in corpora:
        if (surface := corpus.surface(key)) and (not ordinary or surface != key):
            return surface, (2.0 if ordinary else 9.0) * (1 if surface != key else -1)
    if not english:
        return key.capitalize(), -9.0
    if key.partition("'")[0] == "i":
        return key.capitalize(), 9.0
    stem, ending = (key[:-2], "'s") if key.endswith("'s") else (key, "")
    if stem in acronyms or stem == "ok":
        return stem.upper() + ending, 9.0
    if _NUMERAL.fullmatch(stem) and stem != "xi":
        return stem.upper() + ending, 2.0
    if key.endswith("s") and (key[:-1] in acronyms or _plural_of_acronym(lexicon, key)):
        return key[:-1].upper() + "s", 2.0
    if not lexicon.flags[id] & Is.STAND_IN:
        return _listed(lexicon, id), 0.0
    if (id := lexicon.id(stem)) >= 0:
        return _listed(lexicon, id) + ending, float(np.clip(2 * lexicon.capital[id], -3, 1))
    vowels = set(unicodedata.normalize("NFD", stem)) & set("aeiouyæøœ")
    initials = "." in stem or "&" in stem or not vowels or any(map(str.isdigit, stem))
    short = len(stem) <= 3 and stem.isascii() and (batch.key(at - 1) == "the" or standing(lexicon, stem, True) != RIGHT)
    if initials or short:
        return stem.upper() + ending, 1.0
    return ("Mc" + stem[2:].capitalize() if stem.startswith("mc") else stem.capitalize()) + ending, 0.0


def definitions(batch: Batch) -> Iterator[tuple[str, list[int]]]:
    """Each acronym in brackets, and the words whose initials spell it: "Food and Agriculture Organization (FAO)".

    A plural one stands for common nouns, so it comes with no words.
    """
    bracketed = batch.is_word & preceding(batch.among("(")) & following(batch.among(")"))
    for at in np.flatnonzero(bracketed & ~batch.lexicon.has(batch.ids, Is.LOWER)).tolist():
        written = batch.key(at)
        for key in (written, written.removesuffix("s")):
            before = iter(range(at - 2, max(at - 2 - 2 * len(key), batch.first[at]), -1))
            words = [next((word for word in before if batch.key(word)[0] == letter), 0) for letter in key[::-1]]
            if len(key) in _ACRONYM_LENGTHS and all(words):
                yield key, words if key == written else []
                break


def has_lower_case_unit(number: str) -> bool:
    return _WITH_UNIT.fullmatch(number) is not None


def recased(written: str, form: str) -> str:
    """The written characters in the case of `form`, which may differ from them in accents and apostrophes."""
    if form.rstrip(".").isupper():
        return written.upper()
    capitals = {number for number, letter in enumerate(form) if letter.isupper()}
    return "".join(c.upper() if number in capitals else c for number, c in enumerate(written.lower()))


def _listed(lexicon: Lexicon, id: int) -> str:
    """The lexicon's form. It has some rare surnames from headings alone, and so in capitals."""
    form = lexicon.capitalised(id)
    return form.capitalize() if form.isalpha() and form.isupper() and len(form) > 6 and lexicon.zipf[id] < 3 else form


def _plural_of_acronym(lexicon: Lexicon, key: str) -> bool:
    """True of "SUVs" and "MPs", but not of "GPS", which is commoner than "GP"."""
    own, single = lexicon.id(key), lexicon.id(key[:-1])
    if single < 0 or len(key) < 3 or not lexicon.capitalised(single).isupper() or lexicon.capital[single] < 0.5:
        return False
    if own < 0:
        return True
    rarer = lexicon.zipf[own] < lexicon.zipf[single] and lexicon.capital[own] < 0.5
    return bool(rarer and lexicon.capitalised(own).isupper() and not lexicon.flags[own] & Is.LOWER)
