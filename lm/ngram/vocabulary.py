"""Words and their ids."""

from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from itertools import repeat

import numpy as np

from lm.errors import TrigrammarError

BOS, EOS, UNK = "<s>", "</s>", "<unk>"
#: The words that stand for whole classes, in a model trained with them.
NUMBER, NAME = "<num>", "<name>"

#: A search of the stored bytes costs about as much as putting this many words into a dictionary.
_SEARCH_COST = 30


def _encode(text: str) -> bytes:
    return text.encode("utf-8", "surrogatepass")


class Strings:
    """A list of strings kept as two arrays: their UTF-8 bytes, a line each, and where each begins."""

    def __init__(self, text: np.ndarray, offsets: np.ndarray) -> None:
        self._text, self._offsets = text, offsets
        self._bytes, self._starts = text.data, offsets.data

    @classmethod
    def of(cls, strings: Sequence[str]) -> "Strings":
        text = np.frombuffer(_encode("\n".join([*strings, ""])), np.uint8)
        ends = np.flatnonzero(text == ord("\n")) + 1
        if len(ends) != len(strings):
            raise TrigrammarError("A token holds a line break. Split the text into tokens first.")
        return cls(text, np.append(0, ends).astype(np.uint32))

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, np.ndarray], name: str) -> "Strings":
        return cls(arrays[f"{name}.text"], arrays[f"{name}.offsets"])

    def arrays(self, name: str) -> dict[str, np.ndarray]:
        return {f"{name}.text": self._text, f"{name}.offsets": self._offsets}

    def __len__(self) -> int:
        return len(self._offsets) - 1

    def __getitem__(self, index: int) -> str:
        if not 0 <= index < len(self):
            raise IndexError(index)
        return self.encoded(index).decode("utf-8", "surrogatepass")

    def encoded(self, index: int) -> bytes:
        return self._bytes[self._starts[index] : self._starts[index + 1] - 1].tobytes()

    def all(self) -> list[str]:
        return str(self._bytes, "utf-8", "surrogatepass").split("\n")[:-1]


class Vocabulary:
    """Distinct words, numbered in the order of their UTF-8 bytes so that those with one prefix form a range.

    The first few words asked for are searched for in the stored bytes. A dictionary is built once it would have
    paid for itself.
    """

    def __init__(self, strings: Strings) -> None:
        self._strings = strings
        self._index: dict[str, int] | None = None
        self._searches_left = len(strings) // _SEARCH_COST

    @classmethod
    def of(cls, words: Iterable[str]) -> "Vocabulary":
        return cls(Strings.of(sorted(dict.fromkeys(words))))

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, np.ndarray], name: str = "vocabulary") -> "Vocabulary":
        return cls(Strings.from_arrays(arrays, name))

    def arrays(self, name: str = "vocabulary") -> dict[str, np.ndarray]:
        """The arrays to store, under keys that begin with `name`."""
        return self._strings.arrays(name)

    def __len__(self) -> int:
        return len(self._strings)

    def __contains__(self, word: str) -> bool:
        return self.id(word) >= 0

    def id(self, word: str) -> int:
        """The word's id, or -1."""
        index = self._index or self._index_for(1)
        return self._search(word) if index is None else index.get(word, -1)

    def ids(self, words: Sequence[str]) -> np.ndarray:
        """The id of each word, or -1, as int32."""
        index = self._index or self._index_for(len(words))
        found = map(self._search, words) if index is None else map(index.get, words, repeat(-1))
        return np.fromiter(found, np.int32, len(words))

    def word(self, id: int) -> str:
        return self._strings[id]

    def words(self) -> list[str]:
        return self._strings.all() if self._index is None else list(self._index)

    def prefix_range(self, prefix: str) -> tuple[int, int]:
        """The ids from `lo` up to `hi` are those of the words that begin with `prefix`."""
        encoded = _encode(prefix)
        return self._position(encoded), self._position(encoded + b"\xff")

    def _index_for(self, searches: int) -> dict[str, int] | None:
        self._searches_left -= searches
        if self._searches_left < 0:
            self._index = dict(zip(self._strings.all(), range(len(self)), strict=True))
        return self._index

    def _position(self, encoded: bytes) -> int:
        return bisect_left(range(len(self)), encoded, key=self._strings.encoded)

    def _search(self, word: str) -> int:
        encoded = _encode(word)
        at = self._position(encoded)
        return at if at < len(self) and self._strings.encoded(at) == encoded else -1
