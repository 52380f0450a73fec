"""Tells the language of a text from its letters and its commonest words."""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import islice
from typing import NamedTuple

import numpy as np

from lm import data
from lm.assist.language import letter_model
from lm.assist.language.names import LANGUAGE_NAMES, UNDETERMINED

__all__ = ["LANGUAGE_NAMES", "UNDETERMINED", "detect", "detect_many", "foreign"]

_ENOUGH_CHARACTERS = 2000
_BATCH = 200
# Code, addresses, paths and words with digits belong to no language.
_NOT_WORDS = re.compile(r"`[^`]*`|(?<![!-~])[!-~]*?(?:[@_\\=]|://|\w\.\w\w|[A-Za-z]\d)[!-~]*", re.ASCII)
# The chance that a word says nothing of its text's language: any word, one that begins the text with a capital,
# and one that has a capital elsewhere and so is probably a name.
_BORROWED = np.array([0.002, 0.02, 0.5])
# The same chances when deciding whether a text is not English. They are higher, so that doubt favours English.
_BORROWED_BY_ENGLISH = np.array([0.005, 0.03, 0.6])
_NAME = 2
_PRIORS = {"en": 1.2, **dict.fromkeys(("ar", "de", "es", "fr", "id", "it", "pt", "ru", "zh"), 0.5)}  # in log10
# Fits are mean log10 probabilities of a letter. Real words fit better than the first, and misspelt ones about as
# well as the second. In other scripts, only letters that the language never uses fit worse than the third.
_POOR_FIT, _MISSPELT_FIT, _ALIEN_FIT = -1.33, -1.4, -5.5
_SURE, _SURE_OF_ONE_WORD = 0.7, 0.95
_SURELY_NOT_ENGLISH = 4.0  # log10 odds
_ENGLISH_SHARE = 0.2  # A text with more plainly English words than this is not even weighed.
_KNOWN_WORD = -6.3  # log10


class _LanguageScores(NamedTuple):
    language: str  # the likeliest
    probability: float
    fits: bool  # whether it is like that language, rather than just least unlike it
    against_english: float  # log10 odds
    latin: bool
    words: int
    letters: int
    longer_words: int  # of three letters or more, names left out
    english_words: int  # among those


def detect(text: str) -> str | None:
    """The ISO 639-1 code of the text's language, or None when there is too little to tell it by."""
    return detect_many([text])[0]


def detect_many(texts: Iterable[str]) -> list[str | None]:
    """`detect` for each text, much faster than one by one."""
    return [evidence and _answer(evidence) for evidence in _weigh(map(_words, texts))]


def foreign(texts: Iterable[str]) -> list[str | None]:
    """For each text that is surely not English, its likeliest language, or UNDETERMINED if none fits. Else None."""
    english = _plainly_english()

    def doubtful(text: str) -> list[str]:
        runs = text[:_ENOUGH_CHARACTERS].lower().split()
        plain = sum(map(english.__contains__, runs)) > _ENGLISH_SHARE * len(runs)
        return [] if plain and max(map(len, runs)) < 40 else _words(text)

    return [evidence and _foreign_answer(evidence) for evidence in _weigh(map(doubtful, texts))]


def _answer(evidence: _LanguageScores) -> str | None:
    needed = _SURE if evidence.words > 1 else _SURE_OF_ONE_WORD
    return evidence.language if evidence.fits and evidence.probability >= needed and evidence.letters > 1 else None


def _foreign_answer(evidence: _LanguageScores) -> str | None:
    if evidence.language == "en" or evidence.letters < 2:
        return None
    if evidence.fits:
        return evidence.language if not evidence.latin or evidence.against_english >= _SURELY_NOT_ENGLISH else None
    # However badly English is spelt, some of its words come out right.
    no_english = evidence.longer_words >= 7 and evidence.english_words <= evidence.longer_words / 6
    return UNDETERMINED if no_english or not evidence.latin else None


def _words(text: str) -> list[str]:
    return letter_model.split(_NOT_WORDS.sub(" ", text[:_ENOUGH_CHARACTERS]))


def _weigh(texts: Iterator[list[str]]) -> Iterator[_LanguageScores | None]:
    while batch := list(islice(texts, _BATCH)):
        evidence = _weigh_batch([words for words in batch if words])
        yield from (next(evidence) if words else None for words in batch)


def _weigh_batch(texts: list[list[str]]) -> Iterator[_LanguageScores]:
    model = _model()
    english = model.languages.index("en")
    priors = np.array([_PRIORS.get(language, 0.0) for language in model.languages])
    rows: dict[str, int] = {}
    texts_rows = [[rows.setdefault(letter_model.key_form(word), len(rows)) for word in words] for words in texts]
    log10 = model.log10(list(rows))
    lengths = np.array([len(word) + 1 for word in rows])
    in_latin = np.array([min(word) < "\u0250" for word in rows])
    known = log10[:, english] > _KNOWN_WORD
    known |= [len(word) > 3 and _jumble(word) in _jumbled_english() for word in rows]
    # From here on, a word's probability is a multiple of that in the language which it suits best.
    highest = log10.max(axis=1)
    relative = 10 ** (log10 - highest[:, None])
    anywhere = relative @ (10**priors / (10**priors).sum())
    in_english = relative[:, english] + in_latin * 10 ** np.minimum(_MISSPELT_FIT * lengths - highest, 0)
    for words, places in zip(texts, texts_rows, strict=True):
        at, kinds = np.array(places), _kinds(words)
        latin = bool(2 * lengths[at] @ in_latin[at] > lengths[at].sum())
        borrowed = _BORROWED[kinds, None]
        totals = np.log10((1 - borrowed) * relative[at] + borrowed * anywhere[at, None]).sum(axis=0) + priors
        best = int(totals.argmax())
        borrowed = _BORROWED_BY_ENGLISH[kinds]
        odds = (relative[at, best] + _BORROWED[kinds] * in_english[at] + 1e-30) / (
            in_english[at] + borrowed * relative[at, best] + 1e-30
        )
        own = at[(kinds != _NAME) & (in_latin[at] == latin)]
        longer, own = own[lengths[own] > 3], own if len(own) else at
        yield _LanguageScores(
            language=model.languages[best],
            probability=1 / (10 ** (totals - totals[best])).sum(),
            fits=log10[own, best].sum() / lengths[own].sum() > (_POOR_FIT if latin else _ALIEN_FIT),
            against_english=np.log10(odds).sum(),
            latin=latin,
            words=len(at),
            letters=lengths[at].sum() - len(at),
            longer_words=len(longer),
            english_words=known[longer].sum(),
        )


def _kinds(words: list[str]) -> np.ndarray:
    """For each word, its place in _BORROWED. In a text that is all capitals, a capital is no sign of a name."""
    if all(word.isupper() for word in words):
        return np.ones(len(words), int)
    kinds = np.array([_NAME * word[0].isupper() for word in words])
    kinds[0] //= 2
    return kinds


@cache
def _model() -> letter_model.LetterModel:
    return letter_model.LetterModel(data.FOLDER / letter_model.FILE_NAME)


@cache
def _plainly_english() -> frozenset[str]:
    return frozenset(_model().meta["english"])


@cache
def _jumbled_english() -> frozenset[str]:
    """The common English words with their letters sorted, so that "wiht" and "thsi" count as English too."""
    return frozenset(map(_jumble, _plainly_english()))


def _jumble(word: str) -> str:
    return word[0] + "".join(sorted(word[1:]))
