"""The words that the writer's corpora and document put forward, without their typos and secrets."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from lm.assist.english.lexicon import Is, Lexicon
from lm.assist.models.cache import DocumentCache
from lm.assist.models.corpus import Corpus
from lm.assist.spelling import guesses
from lm.assist.spelling.speller import LONGEST
from lm.assist.spelling.standing import RARE, UNHEARD_OF, standing
from lm.assist.suggest import secrets
from lm.assist.suggest.cursor import Cursor

#: An unknown word is a typo for one that is within this cost of it, outright and for each letter,
_NEAR, _NEAR_A_LETTER = 2, 0.4
#: and whose zipf is above this. A capital makes it likelier to be a name.
_COMMON, _COMMON_FOR_A_NAME = 2.5, 4.5


def from_corpus(corpus: Corpus, cursor: Cursor, prefix: str, count: int, trusted: bool) -> list[str]:
    """Its likeliest words. One that is `trusted` cannot be told from its typos, which only English can."""
    lexicon, found = cursor.batch.lexicon, corpus.likeliest(cursor.history, prefix, count)
    after_cue = secrets.cued(cursor.keys)
    keys = []
    facts = zip(found, _offered(lexicon, found), corpus.terms(found), secrets.held_once(corpus, found), strict=True)
    for key, offered, term, once in facts:
        if once and (after_cue or (not offered and secrets.looks_like_identifier(corpus.surface(key) or key))):
            continue
        if offered or term or trusted or standing(lexicon, key, corpus.surface(key) != key) >= RARE:
            keys.append(key)
    return keys


def from_document(
    cursor: Cursor, cache: DocumentCache | None, prefix: str, count: int, paragraph: bool, english: bool
) -> list[str]:
    """The likeliest words of the document, and if asked those of the paragraph."""
    lexicon = cursor.batch.lexicon
    written = [key for key in cursor.words if key.startswith(prefix)] if paragraph else []
    if cache is not None:
        written += cache.likeliest_after(cursor.keys[-1], prefix, count)
        written += cache.completions(prefix)[:count] if prefix else []
    written = list(dict.fromkeys(written))

    def sound(key: str) -> bool:
        surface = cursor.surface(key) or (cache and cache.surface(key)) or (key, False)
        return len(key) > 1 and not (english and _misspelt(lexicon, key, surface[0] != key))

    return [key for key, offered in zip(written, _offered(lexicon, written), strict=True) if offered or sound(key)]


def _offered(lexicon: Lexicon, keys: Sequence[str]) -> np.ndarray:
    ids = lexicon.vocabulary.ids(keys)
    return (ids >= 0) & lexicon.has(ids, Is.OFFERED)


@lru_cache(maxsize=4096)
def _misspelt(lexicon: Lexicon, key: str, capital: bool) -> bool:
    """Whether a word of the document is unknown, and one slip from a known one."""
    if len(key) > LONGEST or standing(lexicon, key, capital) != UNHEARD_OF:
        return False
    _, ids, distances, _ = guesses.speller(lexicon).near([key])
    common = lexicon.zipf[ids] > (_COMMON_FOR_A_NAME if capital else _COMMON)
    return bool(((distances < _NEAR + _NEAR_A_LETTER * len(key)) & common).any())
