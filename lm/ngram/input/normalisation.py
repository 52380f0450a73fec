"""From the written forms of a corpus to a model's words: letter case, classes and the unknown word."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import count
from operator import eq
from unicodedata import normalize

import numpy as np

from lm.ngram.input.streams import CUT
from lm.ngram.settings import Settings
from lm.ngram.vocabulary import BOS, EOS, NAME, NUMBER, UNK, Strings, Vocabulary

#: A capital after one of these says nothing of how the word is spelt.
_OPENERS = frozenset([BOS, *'"“‘«„:.!?¿¡'])
_SPECIAL = frozenset([BOS, EOS, UNK, NUMBER, NAME])


@dataclass
class ChosenWords:
    """`ids` has the id of each form, and then CUT. `surfaces` has each word's usual form, if forms were folded."""

    vocabulary: Vocabulary
    ids: np.ndarray
    surfaces: list[str] | None


def is_number(form: str) -> bool:
    """Whether the token is a number, as in "12", "3.5", "-4" or "1990s"."""
    return form.lstrip("+-−.")[:1].isdecimal()


def is_capitalised(form: str) -> bool:
    return form[:1].isupper() and form != "I" and not form.startswith(("I'", "I’"))


def choose_words(forms: list[str], streams: Sequence[np.ndarray], folded: bool, settings: Settings) -> ChosenWords:
    """Decide what word each form counts as."""
    markers = [UNK, *{"both": (BOS, EOS), "start": (BOS,), "none": ()}[settings.boundaries]]
    forms = [*forms, *markers]
    totals = _occurrences(streams, len(forms))
    if folded:
        words, ids, usual = _fold(forms, totals, streams)
    else:
        words, ids = _numbered(forms)
        usual = np.array(words, object)
        if "names" in settings.classes:
            _, keys, spellings = _fold(forms, totals, streams)
            usual[ids] = spellings[keys]
    stand_ins = _stand_ins(words, usual, np.bincount(ids, totals, len(words)), settings)
    if stand_ins:
        for id, stand_in in stand_ins.items():
            words[id] = usual[id] = stand_in
        words, merged = _numbered(words)
        usual, ids = _scattered(usual, merged, len(words)), merged[ids]
    ids = np.append(ids[: -len(markers)], np.int32(CUT))
    return ChosenWords(Vocabulary(Strings.of(words)), ids, usual.tolist() if folded else None)


def _numbered(words: list[str]) -> tuple[list[str], np.ndarray]:
    """The different words in order, and the rank of each given one among them."""
    numbers: defaultdict[str, int] = defaultdict(count().__next__)
    given = np.fromiter(map(numbers.__getitem__, words), np.int32, len(words))
    different = list(numbers)
    order = sorted(range(len(different)), key=different.__getitem__)
    ranks = _scattered(np.arange(len(order), dtype=np.int32), np.array(order), len(order))
    return list(map(different.__getitem__, order)), ranks[given]


def _scattered(values: np.ndarray, places: np.ndarray, size: int) -> np.ndarray:
    scattered = np.empty(size, values.dtype)
    scattered[places] = values
    return scattered


def _occurrences(streams: Iterable[np.ndarray], forms: int) -> np.ndarray:
    counts = np.zeros(forms + 1, np.int32)
    for stream in streams:
        np.add.at(counts, stream, np.int32(1))
    return counts[:-1]


def _fold(
    forms: list[str], totals: np.ndarray, streams: Sequence[np.ndarray]
) -> tuple[list[str], np.ndarray, np.ndarray]:
    """The folded words, each form's id among them, and each word's usual form.

    That is its commonest form inside a sentence. A capital that was seen only at the start is dropped.
    """
    from lm.text.tokens import fold

    keys = list(map(fold, forms))
    plain = np.fromiter(map(eq, forms, keys), bool, len(forms))
    leads_inside = np.append(~np.fromiter(map(_OPENERS.__contains__, forms), bool, len(forms)), False)
    inside = _occurrences((stream[1:][leads_inside.take(stream[:-1])] for stream in streams), len(forms))
    words, ids = _numbered(keys)
    ranked = np.lexsort((totals, plain, inside, ids))
    best = ranked[np.diff(ids[ranked], append=len(words)) > 0]
    usual = np.array(words, object)
    for id in np.flatnonzero(~plain[best]).tolist():
        form = forms[best[id]]
        if inside[best[id]] or not is_capitalised(form) or form[1:] != form[1:].lower():
            usual[id] = form if form.isascii() else _tidied(form, words[id])
    return words, ids, usual


def _tidied(form: str, word: str) -> str:
    """The word in the form's letter case, so that no decomposed accent or soft hyphen is ever suggested."""
    from lm.text.tokens import INVISIBLE

    form = normalize("NFC", form.translate(dict.fromkeys(map(ord, INVISIBLE)))).replace("’", "'")
    return form if form.lower() == word else word


def _stand_ins(words: list[str], usual: np.ndarray, counts: np.ndarray, settings: Settings) -> dict[int, str]:
    """The ids of the words that count as a class or as the unknown word, with what they count as."""
    stand_ins: dict[int, str] = {}
    if "names" in settings.classes:
        stand_ins |= {id: NAME for id, form in enumerate(usual) if counts[id] and is_capitalised(form)}
    if "numbers" in settings.classes:
        stand_ins |= {id: NUMBER for id, word in enumerate(words) if counts[id] and is_number(word)}
    ordinary = ~np.fromiter(map(_SPECIAL.__contains__, words), bool, len(words))
    ordinary[list(stand_ins)] = False
    rare = counts < settings.min_count
    if settings.max_words is not None:
        rare[np.argsort(-counts * ordinary, kind="stable")[settings.max_words :]] = True
    return stand_ins | dict.fromkeys(np.flatnonzero(rare & ordinary).tolist(), UNK)
