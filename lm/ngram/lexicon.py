"""From the written forms of a corpus to a model's words: letter case, classes and the unknown word."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lm.ngram.settings import Settings
from lm.ngram.streams import CUT
from lm.ngram.vocabulary import BOS, EOS, NAME, NUMBER, UNK, Vocabulary

#: A capital after one of these says nothing of how the word is spelt.
_OPENERS = frozenset([BOS, *'"“‘«„:.!?¿¡'])


@dataclass
class Lexicon:
    """`ids` has the id of each form, and then CUT. `surfaces` has each word's usual form, if forms were folded."""

    vocabulary: Vocabulary
    ids: np.ndarray
    surfaces: list[str] | None


def is_number(form: str) -> bool:
    """Whether the token is a number, as in "12", "3.5", "-4" or "1990s"."""
    return form.lstrip("+-−.")[:1].isdecimal()


def is_capitalised(form: str) -> bool:
    return form[:1].isupper() and form != "I" and not form.startswith(("I'", "I’"))


def choose_words(forms: list[str], streams: Sequence[np.ndarray], folded: bool, settings: Settings) -> Lexicon:
    """Decide what word each form counts as."""
    totals = np.zeros(len(forms) + 1, np.int64)
    for stream in streams:
        np.add.at(totals, stream, 1)
    totals = totals[:-1]
    words, usual = forms, forms
    if folded or "names" in settings.classes:
        from lm.text.tokens import fold

        keys = list(map(fold, forms))
        usual = _usual_forms(forms, keys, totals, _inside_sentences(forms, streams))
        words = keys if folded else forms
    if "numbers" in settings.classes:
        words = [NUMBER if is_number(word) else word for word in words]
    if "names" in settings.classes:
        words = [NAME if is_capitalised(spelt) else word for word, spelt in zip(words, usual, strict=True)]
    markers = [UNK, *{"both": (BOS, EOS), "start": (BOS,), "none": ()}[settings.boundaries]]
    vocabulary = Vocabulary.of([*words, *markers])
    if settings.min_count > 1 or settings.max_words is not None or not totals.all():
        words = _without_rare(words, vocabulary, totals, settings)
        vocabulary = Vocabulary.of([*words, *markers])
    surfaces = None
    if folded:
        spelt = {word: form for word, form in zip(words, usual, strict=True) if word not in (UNK, NUMBER, NAME)}
        surfaces = [spelt.get(word, word) for word in vocabulary.words()]
    return Lexicon(vocabulary, np.append(vocabulary.ids(words), np.int32(CUT)), surfaces)


def _inside_sentences(forms: list[str], streams: Sequence[np.ndarray]) -> np.ndarray:
    """How often each form stands where it need not have a capital."""
    inside = np.append(~np.fromiter(map(_OPENERS.__contains__, forms), bool, len(forms)), False)
    counts = np.zeros(len(forms) + 1, np.int64)
    for stream in streams:
        np.add.at(counts, stream[1:][inside[stream[:-1]]], 1)
    return counts[:-1]


def _usual_forms(forms: list[str], keys: list[str], totals: np.ndarray, inside: np.ndarray) -> list[str]:
    """For each form, the commonest of those that share its key. A capital seen only at the start is dropped."""
    best: dict[str, str] = {}
    lower_case = np.fromiter(map(str.islower, forms), bool, len(forms))
    evident = (inside > 0).tolist()
    for at in np.lexsort((totals, lower_case, inside)).tolist():
        form = forms[at]
        plain = not evident[at] and is_capitalised(form) and form[1:] == form[1:].lower()
        best[keys[at]] = keys[at] if plain else form
    return [_tidied(best[key], key) for key in keys]


def _tidied(form: str, key: str) -> str:
    """The form with its letter case alone kept, so that no stray accent form or soft hyphen is suggested."""
    if form.isascii():
        return form
    from unicodedata import normalize

    from lm.text.tokens import INVISIBLE

    form = normalize("NFC", form.translate(dict.fromkeys(map(ord, INVISIBLE)))).replace("’", "'")
    return form if form.lower() == key else key


def _without_rare(words: list[str], vocabulary: Vocabulary, totals: np.ndarray, settings: Settings) -> list[str]:
    ids = vocabulary.ids(words)
    counts = np.bincount(ids, totals, len(vocabulary))
    special = vocabulary.ids([BOS, EOS, UNK, NUMBER, NAME])
    special = special[special >= 0]
    counts[special] = 0
    kept = counts >= settings.min_count
    if settings.max_words is not None:
        kept[np.argsort(-counts, kind="stable")[settings.max_words :]] = False
    kept[special] = True
    return [word if keep else UNK for word, keep in zip(words, kept[ids].tolist(), strict=True)]
