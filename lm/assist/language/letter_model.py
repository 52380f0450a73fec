"""Character n-gram models of many languages in one table, which scores a word in all of them at once.

In a backoff model, the log probability of a word is a sum with one term for each stored n-gram that the word holds:
what that n-gram adds to the estimate of the order below, and its own backoff weight. A language's commonest words
have one more term each, for what their known frequency adds. The table holds just those terms, sorted by hash.
"""

import re
import unicodedata
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from lm.ngram.storage import container

FILE_NAME = "languages.bin"
KIND, VERSION = "languages", 1
ORDER = 5
#: The log10 probability of a character that a language never uses.
UNSEEN = -7.0
#: A term is a uint16: the log10 value in its upper ten bits, in steps of this size, and the language in the rest.
STEP, LANGUAGE_BITS = 1 / 32, 6

# Chinese and Japanese have no spaces, so each of their characters counts as a word.
_IDEOGRAPHS = "\u3041-\u30fa\u30fc\u3400-\u9fff"
# Vowel signs are no letters to `re`. These are the blocks from Devanagari to Khmer, less their commonest stops.
_SIGNS = "\u0900-\u0963\u0971-\u0eff\u0f71-\u0fbc\u102b-\u103e\u17b6-\u17d3"
# Compiling this takes as long as checking a page, so it waits until a text needs it.
_WORD = rf"[{_IDEOGRAPHS}]|(?:[^\W\d_{_IDEOGRAPHS}]|[{_SIGNS}]){{1,40}}"
_ASCII_WORD = re.compile(r"[A-Za-z]{1,40}")
# Optional marks: soft hyphens, Hebrew and Arabic vowel points, the tatweel.
_OPTIONAL = re.compile("[\u00ad\u0591-\u05bd\u05bf-\u05c7\u0640\u064b-\u065f\u0670]")
_VARIANTS = {ord("ș"): "ş", ord("ț"): "ţ", 0x307: None}
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)


def split(text: str) -> list[str]:
    """The runs of letters in a text, in their own case."""
    if text.isascii():
        return _ASCII_WORD.findall(text)
    return re.findall(_WORD, _OPTIONAL.sub("", unicodedata.normalize("NFKC", text)))


def key_form(word: str) -> str:
    """A run of letters as the table spells it."""
    return word.lower() if word.isascii() else word.casefold().translate(_VARIANTS)


def word_hashes(words: Sequence[str]) -> np.ndarray:
    return np.array([zlib.crc32(word.encode()) for word in words], np.uint32)


def ngram_hashes(text: str) -> Iterator[np.ndarray]:
    """For each order from 1 up, the hash of the n-gram that starts at each place in the text where one fits."""
    codes = np.frombuffer(text.encode("utf-32-le"), "<u4").astype(np.uint64)
    state = np.zeros(len(codes) + 1, np.uint64)
    for n in range(ORDER):
        state = (state[:-1] + codes[n:]) * _MULTIPLIER
        state ^= state >> np.uint64(29)
        yield ((state * _MULTIPLIER) >> np.uint64(32)).astype(np.uint32)


class LetterModel:
    """The table in a file that resources/recipe/languages.py made."""

    def __init__(self, path: Path) -> None:
        self.meta, arrays = container.read(path, KIND, VERSION)
        self.languages: list[str] = self.meta["languages"]
        self._keys, self._terms = arrays["keys"], arrays["terms"]

    def log10(self, words: Sequence[str]) -> np.ndarray:
        """The log10 probability of each word (in key form) in each language, as a matrix with a row for each word."""
        lengths = np.array([len(word) + 2 for word in words])
        owner = np.repeat(np.arange(len(words)), lengths)
        hashes, owners = [word_hashes(words)], [np.arange(len(words))]
        for n, ngrams in enumerate(ngram_hashes(f" {'  '.join(words)} ")):
            within = owner[: len(ngrams)] == owner[n:]
            hashes.append(ngrams[within])
            owners.append(owner[n:][within])
        keys = np.concatenate(hashes)
        first = np.searchsorted(self._keys, keys)
        counts = np.searchsorted(self._keys, keys, "right") - first
        terms = self._terms[np.repeat(first - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())]
        width = len(self.languages)
        cells = np.repeat(np.concatenate(owners) * width, counts) + (terms & ((1 << LANGUAGE_BITS) - 1))
        sums = np.bincount(cells, terms.view(np.int16) >> LANGUAGE_BITS, len(words) * width)
        return sums.reshape(-1, width) * STEP + UNSEEN * (lengths[:, None] - 1)
