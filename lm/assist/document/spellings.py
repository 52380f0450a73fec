"""The words of a batch that bear on spelling: American and British forms, names, and unknown words."""

import re
from collections.abc import Iterator
from sys import intern

import numpy as np

from lm.assist.analysis.batch import CAPITAL, LOWER, MIXED, Batch
from lm.assist.analysis.neighbours import following
from lm.assist.document import facts
from lm.assist.document.facts import Use
from lm.assist.english import typography
from lm.assist.english.lexicon import Is
from lm.assist.spelling import unknown
from lm.assist.spelling.own_words import OwnWords

_IZE = re.compile(r"iz(?=e[sdr]?s?$|ing|ation|able)")
#: Science has adopted these American spellings everywhere.
_INTERNATIONAL = ("sulf", "fetal", "fetus")
_POSSESSIVE = re.compile(r"['’]s$")
#: Shorter names that differ by a letter are mostly different names.
_SHORTEST_NAME = 4


def _use(batch: Batch, at: int, topic: str, form: str, written: str, *alternatives: str) -> tuple[int, Use]:
    start = batch.starts.item(at)
    return at, Use(intern(topic), form, start, start + len(written), written, alternatives)


def varieties(batch: Batch) -> Iterator[tuple[int, Use]]:
    """Names and quotations keep their own spelling, so they are left out."""
    lexicon, ids = batch.lexicon, batch.ids
    plain = (batch.shapes == LOWER) | ((batch.shapes == CAPITAL) & ~batch.named & ~following(batch.named))
    british = lexicon.has(ids, Is.BRITISH)
    for at in np.flatnonzero(plain & ~batch.quoted & (british | lexicon.has(lexicon.twin[ids], Is.BRITISH))).tolist():
        word, twin = batch.key(at), lexicon.word(lexicon.twin.item(ids[at]))
        if word.startswith(_INTERNATIONAL):
            continue
        if british[at]:
            form = facts.ISE if _IZE.sub("is", twin) == word else facts.BRITISH
        else:
            form = facts.IZE if _IZE.sub("is", word) == twin else facts.AMERICAN
        yield _use(batch, at, facts.VARIETY, form, batch.texts[at], typography.like(batch.texts[at], twin))
    for at in np.flatnonzero(
        plain & ~batch.quoted & (lexicon.twin[ids] == ids) & (batch.ends - batch.starts > 5)
    ).tolist():
        if "iz" not in (word := batch.texts[at]):
            continue
        if (id := lexicon.id(twin := _IZE.sub("is", word.lower()))) >= 0 and lexicon.flags[id] & Is.BRITISH:
            yield _use(batch, at, facts.VARIETY, facts.IZE, word, typography.like(word, twin))


def names(batch: Batch) -> Iterator[tuple[int, Use]]:
    """Capitalised words that are no common words. A name that the lexicon has is given as its own alternative."""
    lexicon = batch.lexicon
    common = lexicon.has(batch.ids, Is.LOWER) & ~lexicon.has(batch.ids, Is.MOSTLY_NAME)
    for at in np.flatnonzero(((batch.shapes == CAPITAL) | (batch.shapes == MIXED)) & ~common).tolist():
        name = intern(_POSSESSIVE.sub("", batch.texts[at]))
        if len(name) >= _SHORTEST_NAME and name[0].isupper() and name[-3:].islower() and name[-1].isalpha():
            known = (id := lexicon.id(name.lower())) >= 0 and bool(lexicon.flags[id] & Is.SPELT)
            yield _use(batch, at, facts.NAME + name, name, name, *[name] * known)


def unknown_words(batch: Batch, own_words: OwnWords) -> Iterator[tuple[int, Use]]:
    for at, nearest, is_near in unknown.words(batch, own_words):
        word = _POSSESSIVE.sub("", batch.texts[at])
        form = facts.NEAR_A_WORD if is_near else facts.FAR_FROM_WORDS
        fixes = [typography.apostrophes(batch.source(at), typography.like(word, fix)) for fix in nearest]
        yield _use(batch, at, facts.UNKNOWN + word.lower().removesuffix("s"), form, word, *fixes)
