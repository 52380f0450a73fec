"""What is known of each English word. The checks and the built-in models all speak in its ids."""

from bisect import bisect_left
from collections.abc import Mapping
from enum import IntEnum
from functools import cached_property, lru_cache

import numpy as np

from lm.assist.english.bloom import BloomFilter
from lm.ngram.vocabulary import BOS, EOS, UNK, Strings, Vocabulary

#: Entries that stand for whole classes of token. GAP parts sentences, and is no token at all.
GAP, NAME, OWNER, SYMBOL = "<gap>", "<name>", "<name's>", "<symbol>"
NUMBER, ONE, YEAR, ORDINAL = "<number>", "<one>", "<year>", "<ordinal>"
UNKNOWN_ENDINGS = {ending: f"<unk-{ending}>" for ending in ("ing", "ed", "ly", "s")}
STAND_INS = (GAP, BOS, EOS, UNK, NAME, OWNER, SYMBOL, NUMBER, ONE, YEAR, ORDINAL, *UNKNOWN_ENDINGS.values())
MARKS = tuple(".,;:!?()“”'-–/$%&…")

BASE, PAST, PARTICIPLE, GERUND, THIRD = range(5)
#: The odds of a capital at which a word that is also a common noun is offered as a name: "China", but "falcon".
_PLAINLY_NAME = 0.55
_FEW_SEARCHES, _STRIDE = 600, 8


class Is:
    """The bits of `Lexicon.flags`."""

    LOWER = 1  # right in lower case
    NAMED = 2  # right with a capital
    OFFERED = 4  # may be volunteered, as a next word or a fix
    OFFENSIVE = 8
    AMERICAN = 16  # right in that variety alone
    BRITISH = 32
    AFTER_A = 64  # by its sound; a few words may follow either article
    AFTER_AN = 128
    MARK = 256
    STAND_IN = 512
    MOSTLY_NAME = 1024
    PLURAL = 2048
    SPELT = LOWER | NAMED


class Slip(IntEnum):
    """The ways of writing one thing for another. The numbers are stored in the lexicon."""

    LISTED = 0  # a pair that usage guides warn of
    HOMOPHONE = 1
    NEAR_SOUND = 2
    TYPO = 3
    APOSTROPHE = 4
    POSSESSIVE = 5
    JOIN = 6
    SPLIT = 7
    NUMBER = 8
    AGREEMENT = 9
    VERB_FORM = 10
    WORD_FORM = 11
    ARTICLE = 12
    PREPOSITION = 13
    NO_ARTICLE = 14
    NO_PREPOSITION = 15
    NO_VERB = 16
    EXTRA_ARTICLE = 17
    EXTRA_PREPOSITION = 18
    NO_COMMA = 19
    NO_HYPHEN = 20
    # Only the neural model can judge these.
    EXTRA_COMMA = 21
    NO_WORD = 22
    EXTRA_WORD = 23
    OTHER_WORD = 24
    ORDER = 25


class Pairs:
    """A number for each of some pairs of words."""

    def __init__(self, arrays: Mapping[str, np.ndarray], name: str) -> None:
        self._keys, self._values = arrays[f"{name}.keys"], arrays[f"{name}.values"]

    @staticmethod
    def key(first: np.ndarray, second: np.ndarray) -> np.ndarray:
        return first.astype(np.int64) << 24 | second

    def get(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """The number of each pair, or 0."""
        keys = self.key(first, second)
        at = self._keys.searchsorted(keys).clip(max=len(self._keys) - 1)
        return self._values[at] * (self._keys[at] == keys)


class _Remembering(Vocabulary):
    """A text uses few of the lexicon's words, so it keeps those asked for rather than a dictionary of them all."""

    def __init__(self, strings: Strings) -> None:
        super().__init__(strings)
        self._search = lru_cache(maxsize=20_000)(self._search)  # type: ignore[method-assign]
        self.prefix_range = lru_cache(maxsize=1_000)(self.prefix_range)  # type: ignore[method-assign]
        self._searches = 0

    def _index_for(self, searches: int) -> None:
        return None

    def _position(self, encoded: bytes) -> int:
        """Once it is in real use, a list of every so many words narrows the search."""
        self._searches += 1
        if self._searches < _FEW_SEARCHES:
            return super()._position(encoded)
        stop = bisect_left(self._landmarks, encoded) * _STRIDE
        return bisect_left(
            range(len(self)), encoded, max(stop - _STRIDE, 0), min(stop, len(self)), key=self._strings.encoded
        )

    @cached_property
    def _landmarks(self) -> list[bytes]:
        return [self._strings.encoded(id) for id in range(0, len(self), _STRIDE)]


class Lexicon:
    """Words in their folded form, with an array for each of their properties."""

    def __init__(self, arrays: Mapping[str, np.ndarray]) -> None:
        self.arrays = arrays
        self.vocabulary = _Remembering.from_arrays(arrays)
        self.id, self.word = self.vocabulary.id, self.vocabulary.word
        self._capitalised = Strings.from_arrays(arrays, "capitalised")
        self.flags = arrays["flags"]
        #: log10 of uses in a billion words.
        self.zipf = arrays["zipf"]
        #: log10 odds that the word has a capital, sentence starts included.
        self.capital = arrays["capital"]
        #: What Restore Case adds to those odds, for words that careful writers give capitals more often than others do.
        self.fixed_case = arrays["fixed_case"]
        #: The spelling in the other variety, a noun's other number, and the word without its inflection; else itself.
        self.twin, self.other_number, self.lemma = arrays["twin"], arrays["other_number"], arrays["lemma"]
        #: A row of `verbs`, whose columns are BASE to THIRD, or -1.
        self.verb, self.verbs = arrays["verb"], arrays["verbs"]
        #: The word's Brown cluster, and its part-of-speech class. The commonest words are each a class of their own.
        self.cluster, self.pos_class = arrays["cluster"], arrays["pos_class"]
        #: The word's likeliest part of speech.
        self.tag = arrays["tags"][:, 0]
        #: How firmly two words are hyphenated, known as one name, or the word that they make when run together.
        self.hyphenated, self.name_pairs = Pairs(arrays, "hyphenated"), Pairs(arrays, "name_pairs")
        self.joined = Pairs(arrays, "joined")
        #: Rare words and names that have no entry: words in lower case, and names with one capital.
        self.rare = BloomFilter(arrays["rare"])
        #: Misspellings that people are known to make.
        self.misspelt = BloomFilter(arrays["misspelt"])
        self.gap, self.bos, self.eos, self.unknown, self.name = map(self.id, (GAP, BOS, EOS, UNK, NAME))

    def __len__(self) -> int:
        return len(self.flags)

    @cached_property
    def units(self) -> frozenset[str]:
        """Letters that follow a number in lower case ("yrs"), and numbers that are exceptions to that ("3G")."""
        return frozenset(self.arrays["units"].tobytes().decode().split())

    def ids(self, words: str) -> np.ndarray:
        """The ids of words parted by spaces."""
        return self.vocabulary.ids(words.split())

    def has(self, ids: np.ndarray, flags: int) -> np.ndarray:
        return self.flags[ids] & flags != 0

    def capitalised(self, id: int) -> str:
        """The word as a name: "London", "FBI", "iPhone"."""
        word = self.word(id)
        return self._capitalised[id] or word[:1].upper() + word[1:]

    def usual(self, id: int) -> str:
        """The word as it is mostly written inside a sentence."""
        name = self.flags[id] & Is.MOSTLY_NAME and (not self.flags[id] & Is.LOWER or self.capital[id] > _PLAINLY_NAME)
        return self.capitalised(id) if name else self.word(id)
