"""Gives a suggested word its letter case and apostrophes."""

from collections.abc import Mapping, Sequence

import numpy as np

from lm.assist.english import typography
from lm.assist.english.lexicon import Is, Lexicon
from lm.assist.models.cache import DocumentCache
from lm.assist.models.corpus import Corpus, Prior
from lm.assist.suggest.cursor import Cursor

#: As zipf: a word this common is written in its usual way, however the text at hand has it.
_EVERYDAY = 5.5
#: A corpus has a say in the case of common words where it keeps this much of its fitted weight: "the Library".
_IN_ITS_FIELD = 0.25
#: How often a name is begun in lower case.
_NAME_IN_LOWER_CASE = 0.25
#: Most capitals of a word commoner than this open sentences, so its odds of one fall by so much for each step of zipf.
_OFTEN_OPENS, _OPENING = 5, 0.5


def inside_sentence(
    cursor: Cursor,
    keys: Sequence[str],
    ids: np.ndarray,
    corpora: Sequence[tuple[Corpus, float]],
    cache: DocumentCache | None,
    dictionary: Mapping[str, str],
) -> list[str]:
    """Each word as it is written inside a sentence. `ids` are the lexicon's, or -1. Each corpus has its weight here."""
    batch = cursor.batch
    lexicon, last = batch.lexicon, cursor.at - 1
    flags = np.where(ids >= 0, lexicon.flags[ids], 0)
    ends_name = lexicon.name_pairs.get(batch.ids[[last]], np.maximum(ids, 0)) * bool(batch.shapes[last])

    def form(key: str, id: int, flags: int, zipf: float, ends_name: int) -> str:
        known = flags & Is.SPELT
        if known and ends_name:
            return lexicon.capitalised(id)
        usual = lexicon.usual(id) if known and flags & Is.MOSTLY_NAME else key
        if known and (zipf > _EVERYDAY or (key in cursor.words and not flags & Is.LOWER)):
            return usual
        for source in (cursor, cache):
            if source is not None and (written := source.surface(key)) and (written[1] or not known):
                return written[0]
        for corpus, weight in corpora:
            if known and isinstance(corpus.weight, Prior) and weight < _IN_ITS_FIELD * corpus.weight:
                continue
            if (surface := corpus.surface(key)) and (not known or surface != key or flags & Is.LOWER):
                return surface
        return dictionary.get(key, usual)

    return list(map(form, keys, *(column.tolist() for column in (ids, flags, lexicon.zipf[ids], ends_name))))


def before_name(lexicon: Lexicon, forms: Sequence[str], ids: np.ndarray, next_key: str) -> list[str]:
    """The forms, with a capital for those that make a name with the next word: "New" before "York"."""
    begins_name = lexicon.name_pairs.get(ids, lexicon.vocabulary.ids([next_key])).tolist()
    return [typography.capitalised(form) if name else form for form, name in zip(forms, begins_name, strict=True)]


def case_fit(lexicon: Lexicon, forms: Sequence[str], ids: np.ndarray, capital: bool) -> np.ndarray:
    """How likely each word is to be begun with, or without, a capital inside a sentence."""
    if not capital:
        names = [form[0].isupper() and form[:2] not in ("I", "I'", "I’") for form in forms]
        return np.where(names, _NAME_IN_LOWER_CASE, 1)
    odds = np.where(ids >= 0, lexicon.capital[ids] - _OPENING * np.maximum(lexicon.zipf[ids] - _OFTEN_OPENS, 0), -1)
    return np.where([form[0].isupper() for form in forms], 1, 1 / (1 + 10.0**-odds))


def to_insert(form: str, cursor: Cursor, typed: str) -> str:
    """With the capitals that its place and the letters typed call for, and the writer's kind of apostrophe."""
    if cursor.opens or typed[:1].isupper():
        form = typography.like(typed, typography.capitalised(form))
    form = form.replace("’", "'")
    return typography.apostrophes(cursor.head + typed + "x", form) if "'" in form else form
