"""Which letters of a name are capitals: "London", "FBI", "SUVs", "McDonald's", "Henry VIII"."""

import re
import unicodedata
from collections.abc import Iterator, Sequence, Set

import numpy as np

from lm.assist.analysis.batch import Batch
from lm.assist.analysis.neighbours import following, preceding
from lm.assist.english.lexicon import Is, Lexicon
from lm.assist.models.corpus import Corpus
from lm.assist.spelling.standing import RIGHT, standing

#: What it adds to the log10 odds of a name that a word is surely one, or likely to be.
SURE, LIKELY = 9.0, 2.0
#: What it adds that an unknown word looks like initials, and the most that an owner's own odds take off and add.
_INITIALS, _OWNER = 1.0, (-3, 1)
#: As zipf: a corpus does not overrule the model on a word that is commoner than this.
_ORDINARY = 3.5
NUMERAL = re.compile("(?=..)x{0,3}(?:ix|iv|v?i{0,3})")
WITH_UNIT = re.compile(r"\d[\d.,:/'’]*([A-Za-z]+)")
_ACRONYM_LENGTHS = range(3, 7)
_MOSTLY = 0.5


def as_name(batch: Batch, at: int, corpora: Sequence[Corpus], english: bool, acronyms: Set[str]) -> tuple[str, float]:
    """How the word is written if it is a name, and what a corpus or its shape adds to the odds that it is one."""
    lexicon, key, id = batch.lexicon, batch.key(at), int(batch.ids[at])
    ordinary = english and lexicon.flags[id] & Is.SPELT and lexicon.zipf[id] > _ORDINARY
    for corpus in corpora:
        if (surface := corpus.surface(key)) and (not ordinary or surface != key):
            return surface, (LIKELY if ordinary else SURE) * (1 if surface != key else -1)
    if not english:
        return key.capitalize(), -SURE
    stem, ending = (key[:-2], "'s") if key.endswith("'s") else (key, "")
    if stem in acronyms:
        return stem.upper() + ending, SURE
    if key.endswith("s") and key[:-1] in acronyms:
        return key[:-1].upper() + "s", LIKELY
    if not lexicon.flags[id] & Is.STAND_IN:
        return lexicon.capitalised(id), float(lexicon.fixed_case[id])
    if (id := lexicon.id(stem)) >= 0:
        return lexicon.capitalised(id) + ending, float(
            lexicon.fixed_case[id] or np.clip(2 * lexicon.capital[id], *_OWNER)
        )
    if NUMERAL.fullmatch(stem):
        return stem.upper() + ending, LIKELY
    if (
        key.endswith("s")
        and (id := lexicon.id(key[:-1])) >= 0
        and is_acronym(lexicon.capitalised(id), lexicon.capital[id])
    ):
        return key[:-1].upper() + "s", LIKELY
    vowels = set(unicodedata.normalize("NFD", stem)) & set("aeiouyæøœ")
    initials = "." in stem or "&" in stem or not vowels or any(map(str.isdigit, stem))
    short = len(stem) <= 3 and stem.isascii() and (batch.key(at - 1) == "the" or standing(lexicon, stem, True) != RIGHT)
    if initials or short:
        return stem.upper() + ending, _INITIALS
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


def is_acronym(form: str, odds: float) -> bool:
    """Whether a word with this form as a name, and these log10 odds of a capital, is mostly in capitals."""
    return len(form) > 1 and form.isupper() and bool(odds >= _MOSTLY)


def with_unit(lexicon: Lexicon, number: str) -> str:
    """How a number with letters is written: "10yrs", "90mph", "3D". It is "" if there is no telling: "5GB", "221B"."""
    match = WITH_UNIT.fullmatch(number)
    if number.upper() in lexicon.units and match:
        return number.upper()
    return number.lower() if match and match[1].lower() in lexicon.units else ""


def recased(written: str, form: str) -> str:
    """The written characters in the case of `form`, which may differ from them in accents and apostrophes."""
    if form.rstrip(".").isupper():
        return written.upper()
    capitals = {number for number, letter in enumerate(form) if letter.isupper()}
    return "".join(c.upper() if number in capitals else c for number, c in enumerate(written.lower()))
