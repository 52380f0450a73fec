"""Builds the character n-gram models that detect a text's language, from the word lists of wordfreq."""

import unicodedata
from collections.abc import Iterable, Iterator
from importlib.metadata import version
from itertools import islice
from math import log10
from pathlib import Path

import numpy as np

from lm.assist.language import letter_model
from lm.assist.language.letter_model import LANGUAGE_BITS, ORDER, STEP, UNSEEN
from lm.errors import TrigrammarError
from lm.ngram.storage import container

WORDFREQ_VERSION = "3.1.1"

Frequencies = Iterable[tuple[str, float]]

# Where wordfreq's code is not that of ISO 639-1.
_CODES = {"fil": "tl", "sh": "hr"}
# Languages that wordfreq lacks, but whose script tells them: each character of its block is taken as equally likely.
_SCRIPTS = {
    "am": range(0x1200, 0x1380),
    "bo": range(0xF00, 0x1000),
    "gu": range(0xA80, 0xB00),
    "hy": range(0x530, 0x590),
    "ka": range(0x10A0, 0x1100),
    "km": range(0x1780, 0x1800),
    "kn": range(0xC80, 0xD00),
    "lo": range(0xE80, 0xF00),
    "ml": range(0xD00, 0xD80),
    "my": range(0x1000, 0x10A0),
    "or": range(0xB00, 0xB80),
    "pa": range(0xA00, 0xA80),
    "si": range(0xD80, 0xE00),
    "te": range(0xC00, 0xC80),
    "th": range(0xE00, 0xE80),
}
_SERBIAN = dict(zip(["lj", "nj", "dž", *"abvgdđežzijklmnoprstćufhcčš"], "љњџабвгдђежзијклмнопрстћуфхцчш", strict=True))
# How many n-grams above the first order, and how many whole words, a language keeps. Few will do for one
# that has its script to itself, and English gets most, since mistaking it for another language costs most.
_SIZES = {"en": (30_000, 30_000), **dict.fromkeys(("bn", "el", "he", "hi", "ko", "ta"), (3_000, 1_000))}
_SIZES |= dict.fromkeys(("ja", "zh"), (0, 3_500))
_USUAL_SIZE = (11_000, 10_000)
_UNACCENTED_SHARE = 0.03  # of the words that are typed without their accents
_DISCOUNT = 0.75
_PLAINLY_ENGLISH = 400


def build(folder: Path) -> None:
    """Write the table of all the languages into `folder`."""
    if version("wordfreq") != WORDFREQ_VERSION:
        raise TrigrammarError(f"The recipe needs wordfreq {WORDFREQ_VERSION}, and {version('wordfreq')} is installed.")
    lists = dict(_word_lists())
    terms = {code: _terms(words, *_SIZES.get(code, _USUAL_SIZE)) for code, words in lists.items()}
    for code, block in _SCRIPTS.items():
        letters = dict.fromkeys(map(chr, block), -log10(len(block)) - UNSEEN)
        terms[code] = ({**letters, " ": (-1 - UNSEEN) / 2}, {})
    languages = sorted(terms)
    keys, values = [], []
    for number, code in enumerate(languages):
        ngrams, words = terms[code]
        keys += [_hashes(list(ngrams)), letter_model.word_hashes(list(words))]
        steps = np.rint(np.array([*ngrams.values(), *words.values()]) / STEP).clip(-512, 511).astype(np.int16)
        values.append((steps << LANGUAGE_BITS).view(np.uint16) | np.uint16(number))
    all_keys, all_values = np.concatenate(keys), np.concatenate(values)
    order = np.lexsort((all_values, all_keys))
    meta = {"languages": languages, "english": _plainly_english(lists), "source": f"wordfreq {WORDFREQ_VERSION}"}
    arrays = {"keys": all_keys[order], "terms": all_values[order]}
    container.write(folder / letter_model.FILE_NAME, letter_model.KIND, letter_model.VERSION, meta, arrays)


def _word_lists() -> Iterator[tuple[str, dict[str, float]]]:
    import wordfreq

    for source in sorted(wordfreq.available_languages("small")):
        frequencies = wordfreq.get_frequency_dict(source, "small")
        spellings: list[tuple[Frequencies, float]] = [(frequencies.items(), 1.0)]
        if source == "zh":
            spellings.append((_traditional(frequencies), 0.5))
        elif source == "sh":
            yield "sr", _counted([([(_cyrillic(word), p) for word, p in frequencies.items()], 1.0)])
        if max(frequencies, key=frequencies.__getitem__) < "\u0250":
            spellings.append(([(_unaccented(word), p) for word, p in frequencies.items()], _UNACCENTED_SHARE))
        yield _CODES.get(source, source), _counted(spellings)


def _counted(spellings: list[tuple[Frequencies, float]]) -> dict[str, float]:
    """The probability of each run of letters, commonest first, given lists of frequencies and their weights."""
    counts: dict[str, float] = {}
    for frequencies, weight in spellings:
        for word, frequency in frequencies:
            for run in map(letter_model.key_form, letter_model.split(word)):
                counts[run] = counts.get(run, 0) + frequency * weight
    total = sum(counts.values())
    return {word: count / total for word, count in sorted(counts.items(), key=lambda item: (-item[1], item[0]))}


def _traditional(frequencies: dict[str, float]) -> list[tuple[str, float]]:
    """wordfreq keeps its Chinese in simplified characters, beside a table that simplifies."""
    import gzip

    import msgpack
    from wordfreq.util import data_path

    with gzip.open(data_path("_chinese_mapping.msgpack.gz")) as file:
        simplify = msgpack.load(file, raw=False, strict_map_key=False)
    simplified = _counted([(frequencies.items(), 1.0)])
    return [(chr(code), simplified[simple]) for code, simple in sorted(simplify.items()) if simple in simplified]


def _cyrillic(word: str) -> str:
    for latin, cyrillic in _SERBIAN.items():
        word = word.replace(latin, cyrillic)
    return word if min(word) > "\u0400" else ""


def _unaccented(word: str) -> str:
    bare = "".join(c for c in unicodedata.normalize("NFD", word) if not unicodedata.combining(c))
    return bare.translate(str.maketrans("łıđ", "lid"))


def _terms(words: dict[str, float], ngram_room: int, word_room: int) -> tuple[dict[str, float], dict[str, float]]:
    """One language's terms for n-grams and for whole words, in log10."""
    terms = _ngram_terms(_ngram_counts(words, ngram_room))
    listed = dict(list(words.items())[:word_room])
    # The letters spell the words that are not listed, which have this share of any text.
    terms[" "] += log10(max(1 - sum(listed.values()), 0.02)) / 2
    boosts = {}
    for word, probability in listed.items():
        spelt = UNSEEN * (len(word) + 1) + sum(terms.get(ngram, 0) for ngram in _ngrams(word))
        boosts[word] = log10(probability + 10**spelt) - spelt
    return terms, boosts


def _ngrams(word: str) -> list[str]:
    padded = f" {word} "
    return [padded[at : at + n] for n in range(1, ORDER + 1) for at in range(len(padded) - n + 1)]


def _ngram_counts(words: dict[str, float], room: int) -> dict[str, float]:
    """Counts of the single letters and the commonest longer n-grams, shortest first.

    A word counts by the root of its frequency, since the letters have to judge rare words more than common ones.
    """
    counts: dict[str, float] = {}
    for word, probability in words.items():
        weight = (probability * 1e6) ** 0.4
        for ngram in _ngrams(word):
            counts[ngram] = counts.get(ngram, 0) + weight
    counts[" "] /= 2  # Only the space that ends a word is predicted.
    # The parts of an n-gram are at least as common as it is, so a cut in this order keeps them with it.
    ranked = sorted((ngram for ngram in counts if len(ngram) > 1), key=lambda g: (-round(counts[g], 6), len(g), g))
    kept = [ngram for ngram in counts if len(ngram) == 1] + ranked[:room]
    return {ngram: counts[ngram] for ngram in sorted(kept, key=len)}


def _ngram_terms(counts: dict[str, float]) -> dict[str, float]:
    """Interpolated absolute discounting, in which what was pruned goes to the lower order too, as additive terms."""
    total = sum(count for ngram, count in counts.items() if len(ngram) == 1)
    own = {g: max(count - _DISCOUNT, 0) / counts[g[:-1]] for g, count in counts.items() if len(g) > 1}
    taken = dict.fromkeys(counts, 0.0)
    for ngram, share in own.items():
        taken[ngram[:-1]] += share
    probabilities: dict[str, float] = {}
    terms = {}
    for ngram, count in counts.items():
        below = 10**UNSEEN if len(ngram) == 1 else (1 - taken[ngram[:-1]]) * probabilities[ngram[1:]]
        probabilities[ngram] = below + (count / total if len(ngram) == 1 else own[ngram])
        terms[ngram] = log10(probabilities[ngram] / below) + log10(1 - taken[ngram])
    terms[" "] /= 2  # A word has two spaces: one is predicted and the other is a context.
    return terms


def _hashes(ngrams: list[str]) -> np.ndarray:
    text = "".join(ngram.ljust(ORDER) for ngram in ngrams)
    by_order = np.array([hashes[::ORDER] for hashes in letter_model.ngram_hashes(text)])
    return by_order[[len(ngram) - 1 for ngram in ngrams], np.arange(len(ngrams))]


def _plainly_english(lists: dict[str, dict[str, float]]) -> list[str]:
    """The commonest English words that are much rarer in every other language."""
    others = [words for code, words in lists.items() if code != "en"]
    plain = (w for w, p in lists["en"].items() if len(w) > 1 and all(other.get(w, 0) < p / 5 for other in others))
    return list(islice(plain, _PLAINLY_ENGLISH))
