"""Finds the words that a misspelling could stand for, and how unlikely each such slip is."""

import re
from collections.abc import Mapping, Sequence
from zlib import crc32

import numpy as np

#: Longer words are not looked up.
LONGEST = 24
#: Letters are numbered 1 to 26, then the apostrophe and all else. 0 is the edge of a word.
LETTERS = 29
_NUMBERS = bytes(c - 96 if 97 <= c <= 122 else {0: 0, 39: 27}.get(c, 28) for c in range(256))
_SHORTLIST = 48
#: There are enough words of this length to fill a shortlist.
_LONG = 16
_SOUNDS = [
    (re.compile(pattern), sound)
    for pattern, sound in (
        (r"'|^[kgp](?=n)|^w(?=r)|^p(?=s)|(?<=m)b$|(?<=[aeiou])gh(?=t|$)|(?<=[wr])h|[td](?=ch|g[eiy])", ""),
        (r"(?<=.)(?:[stc]+i|ce)(?=[aou])|s?[cs]h", "S"),
        (r"ph", "f"),
        (r"x", "ks"),
        (r"c(?=[eiy])|z", "s"),
        (r"g(?=[eiy])", "j"),
        (r"[cq]", "k"),
        (r"(?<=.)[aeiouyhw]+", ""),
        (r"^[aeiou]", "a"),
        (r"(.)\1+", r"\1"),
    )
]


def sound_key(word: str) -> int:
    """A number that words share when their consonants sound alike."""
    for pattern, sound in _SOUNDS:
        word = pattern.sub(sound, word)
    return crc32(word.encode("utf-8", "replace"))


def letters_of(words: Sequence[str]) -> np.ndarray:
    """A row of letter numbers for each word, with an edge before it and edges after."""
    width = max(map(len, words), default=0) + 1
    text = "".join(["\0" + word.ljust(width, "\0") for word in words])
    return np.frombuffer(text.encode("ascii", "replace").translate(_NUMBERS), np.uint8).reshape(len(words), width + 1)


def signatures(letters: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Bits for the letters of each word, with one more for a second use, and bits for its pairs of neighbours."""
    one = np.uint64(1)
    wide = letters.astype(np.uint64)
    once, twice = np.zeros((2, len(letters)), np.uint64)
    for column in wide.T:
        twice |= once & (one << column)
        once |= one << column
    low, high = np.minimum(wide[:, 1:], wide[:, :-1]), np.maximum(wide[:, 1:], wide[:, :-1])
    pairs = (low * np.uint64(LETTERS) + high) * np.uint64(0x9E3779B97F4A7C15) >> np.uint64(58)
    return once | twice << np.uint64(32), np.bitwise_or.reduce(one << pairs, axis=1)


def distance(costs: Mapping[str, np.ndarray], typed: np.ndarray, meant: np.ndarray) -> np.ndarray:
    """For rows of letters, the cost of the likeliest slips that turn `meant` into `typed`, in negated log10.

    `swapped[meant, typed]` and `transposed[first, second]` price two letters. `added` and `dropped` price a letter
    after the one before it, so that doubling is cheap.
    """
    typed, meant = typed.T.astype(np.intp), meant.T.astype(np.intp)
    typed_lengths, meant_lengths = (typed > 0).sum(axis=0), (meant > 0).sum(axis=0)
    dropped = np.zeros(meant.shape, np.float32)
    dropped[1:] = costs["dropped"][meant[:-1], meant[1:]]
    dropped = dropped.cumsum(axis=0)
    transposed = costs["transposed"][meant[1:-1], meant[2:]]
    swapped, meant_rows = costs["swapped"].ravel(), meant[1:] * LETTERS
    before = row = dropped
    columns = np.arange(meant.shape[1])
    result = row[meant_lengths, columns]
    for at in range(1, typed_lengths.max(initial=0) + 1):
        new = row + costs["added"][typed[at - 1], typed[at]]
        np.minimum(new[1:], row[:-1] + swapped.take(meant_rows + typed[at]), out=new[1:])
        crossed = (meant[1:-1] == typed[at]) & (meant[2:] == typed[at - 1])
        np.minimum(new[2:], before[:-2] + transposed, out=new[2:], where=crossed)
        # Dropped letters run along the row, which is a running minimum once their summed cost is taken off.
        before, row = row, np.minimum.accumulate(new - dropped, axis=0) + dropped
        np.copyto(result, row[meant_lengths, columns], where=typed_lengths == at)
    return result


class Speller:
    """An index of words by length. A cheap comparison of bits shortlists them, and `distance` ranks those."""

    def __init__(self, arrays: Mapping[str, np.ndarray]) -> None:
        self.costs = {name: arrays[f"speller.{name}"] for name in ("swapped", "added", "dropped", "transposed")}
        (
            self._ids,
            self._letters,
            self._starts,
            self._singles,
            self._pairs,
            self._sounds,
            self._bonus,
            self._initials,
        ) = (
            arrays[f"speller.{name}"]
            for name in ("ids", "letters", "starts", "singles", "pairs", "sounds", "bonus", "initials")
        )

    def near(self, words: Sequence[str]) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        """Candidates for words of at most LONGEST letters: whose each is, its id, its cost, and if it sounds alike."""
        typed = letters_of(words)
        singles, pairs = signatures(typed)
        rows, alike = np.empty((len(words), _SHORTLIST), np.intp), np.empty((len(words), _SHORTLIST), bool)
        for number, word in enumerate(words):
            slack = 2 if len(word) < 7 else 3
            lengths = min(max(len(word) - slack, 0), _LONG), min(len(word) + slack, LONGEST) + 1
            part = slice(self._starts[lengths[0]], self._starts[lengths[1]])
            sounds = self._sounds[part] == sound_key(word)
            unlike = np.bitwise_count(self._singles[part] ^ singles[number])
            unlike += unlike
            unlike += np.bitwise_count(self._pairs[part] ^ pairs[number])
            unlike += unlike
            unlike += self._bonus[part]
            unlike += (self._initials[part] != typed[number, 1]).view(np.uint8) * np.uint8(3)
            unlike += (~sounds).view(np.uint8) * np.uint8(10)
            best = _least(unlike)
            rows[number], alike[number] = best + part.start, sounds[best]
        owners = np.arange(len(words)).repeat(_SHORTLIST)
        meant = self._letters[rows.ravel(), : typed.shape[1] + 6]
        return owners, self._ids[rows.ravel()], distance(self.costs, typed[owners], meant), alike.ravel()


def _least(values: np.ndarray) -> np.ndarray:
    """Where the shortlist's worth of smallest bytes are. Raising a limit is far quicker than sorting them all."""
    limit = int(values.min()) + 12
    while len(places := np.flatnonzero(values <= limit)) < min(_SHORTLIST, len(values)):
        limit += 4
    return places[np.argsort(values[places], kind="stable")[:_SHORTLIST]]
