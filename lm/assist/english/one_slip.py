"""Finds the words that are one slip of the fingers away from a typed word, by hashing every such spelling at once."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np

#: Longer words are cut to this length.
_WIDTH = 32
_ALPHABET = np.frombuffer(b"abcdefghijklmnopqrstuvwxyz'", np.uint8).astype(np.uint64)
#: A word's hash is the sum of its characters times powers of this, modulo 2**64. So a slip changes it by a sum or two.
_BASE = 0x9E3779B97F4A7C15
_POWERS = np.array([pow(_BASE, n + 1, 1 << 64) for n in range(_WIDTH + 2)], np.uint64)
_FORWARD, _BACK = np.uint64(_BASE), np.uint64(pow(_BASE, -1, 1 << 64))
_KEY_ROWS = ("qwertyuiop", "asdfghjkl'", "zxcvbnm")


class Finger(IntEnum):
    """What the typist did. A neighbour is a key beside the one that was meant."""

    NOTHING = 0
    DROPPED = 1
    TRANSPOSED = 2
    DOUBLED = 3
    HIT_NEIGHBOUR = 4
    ADDED_NEIGHBOUR = 5
    HIT_OTHER = 6
    ADDED_OTHER = 7


def _neighbours() -> np.ndarray:
    keys = [(ord(key), row, place + row / 2) for row, own in enumerate(_KEY_ROWS) for place, key in enumerate(own)]
    table = np.zeros((128, 128), bool)
    for first, row, place in keys:
        table[first, [other for other, r, p in keys if abs(r - row) <= 1 and abs(p - place) <= 1]] = True
    return table


NEIGHBOURS = _neighbours()


def _characters(words: Sequence[str]) -> np.ndarray:
    """A row of code points for each word, with at least two zeros after it."""
    width = min(max(map(len, words), default=0), _WIDTH) + 2
    text = "".join([word[:_WIDTH].ljust(width, "\0") for word in words]).encode("utf-32-le", "replace")
    return np.frombuffer(text, "<u4").reshape(len(words), width).astype(np.uint64)


def hashes(words: Sequence[str]) -> np.ndarray:
    characters = _characters(words)
    return (characters * _POWERS[: characters.shape[1]]).sum(axis=1)


class Slips(NamedTuple):
    """For each word that was found: which typed word it is near, its id, and the slip."""

    owner: np.ndarray
    id: np.ndarray
    finger: np.ndarray


class WordIndex:
    """Ids by the hashes of their words. `keys` is in sorted order."""

    def __init__(self, keys: np.ndarray, ids: np.ndarray) -> None:
        self.keys, self.ids = keys, ids

    @classmethod
    def of(cls, words: Sequence[str], ids: Sequence[int]) -> "WordIndex":
        keys = hashes(words)
        order = keys.argsort(kind="stable")
        return cls(keys[order], np.array(ids, np.int32)[order])

    def get(self, words: Sequence[str]) -> np.ndarray:
        """The id of each word, or -1."""
        return self._find(hashes(words))

    def _find(self, keys: np.ndarray) -> np.ndarray:
        at = self.keys.searchsorted(keys).clip(max=len(self.keys) - 1)
        return np.where(self.keys[at] == keys, self.ids[at], -1)

    def one_slip_from(self, words: Sequence[str]) -> Slips:
        """Each word of the index that one letter added, dropped, changed or moved would turn into one of these."""
        padded = _characters(words)
        terms = padded * _POWERS[: padded.shape[1]]
        heads, whole = terms.cumsum(axis=1) - terms, terms.sum(axis=1)
        owner, at = np.nonzero(np.arange(padded.shape[1]) <= (padded > 0).sum(axis=1, keepdims=True))
        # Each row is a place in a word, or its end. The columns undo each slip that could have been made there.
        before, here, after = (padded[owner, at + n][:, None] for n in (-1, 0, 1))
        head, total, power = heads[owner, at][:, None], whole[owner][:, None], _POWERS[at][:, None]
        keys = np.hstack(
            [
                head + _ALPHABET * power + (total - head) * _FORWARD,
                total + (_ALPHABET - here) * power,
                head + (total - head - here * power) * _BACK,
                total + (after - here) * (power - power * _FORWARD),
            ]
        )
        ids = self._find(keys)
        row, column = np.nonzero((ids >= 0) & (keys != total))
        kind = np.digitize(column, np.array([0, 0, 1]) + len(_ALPHABET) * np.array([1, 2, 2]))
        before, here, after = (np.minimum(own[row, 0], 127) for own in (before, here, after))
        meant = _ALPHABET[column % len(_ALPHABET)]
        beside = NEIGHBOURS[here, before] | NEIGHBOURS[here, after]
        added = np.where(beside, Finger.ADDED_NEIGHBOUR, Finger.ADDED_OTHER)
        finger = np.choose(
            kind,
            [
                Finger.DROPPED,
                np.where(NEIGHBOURS[here, meant], Finger.HIT_NEIGHBOUR, Finger.HIT_OTHER),
                np.where((here == before) | (here == after), Finger.DOUBLED, added),
                Finger.TRANSPOSED,
            ],
        )
        order = np.lexsort((finger, ids[row, column], owner[row]))
        found = Slips(owner[row][order], ids[row, column][order], finger[order])
        first = (np.diff(found.owner, prepend=-1) != 0) | (np.diff(found.id, prepend=-1) != 0)
        return Slips(*(own[first] for own in found))
