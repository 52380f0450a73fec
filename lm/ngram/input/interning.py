"""Interns the runs of bytes between spaces: each gets a number, from a hash table that is searched by the batch.

Splitting text into Python strings and looking each up in a dictionary takes several times as long.
"""

from collections.abc import Callable

import numpy as np

#: The number of a line end.
LINE_END = 0
#: The number of a run that is not in the table, and so what an empty slot holds.
ABSENT = -1

# UTF-8 never has these bytes, so one can stand for a line end and the other can pad a key.
_LINE_END_BYTE, _PAD = b"\xfe", b"\xff"
_HALF = 8
#: Item n pads all but the first n bytes of a half key.
_PADDING = np.array([(1 << 64) - (1 << 8 * n) for n in range(_HALF + 1)], np.uint64)
_MULTIPLIERS = np.uint64(0x9E3779B97F4A7C15), np.uint64(0xC2B2AE3D27D4EB4F)
_SLOTS_PER_KEY = 4


def _edges(data: bytes) -> tuple[np.ndarray, np.ndarray]:
    """Where each run starts and ends, in data that begins and ends with a space. Only ASCII spaces part runs."""
    values = np.frombuffer(data, np.uint8)
    space = (values == 32) | (values - np.uint8(9) < 5)
    changes = np.flatnonzero(space[1:] != space[:-1])
    return changes[0::2] + 1, changes[1::2] + 1


def _padded(text: bytes) -> bytes:
    """The text with each line end as a run, and with room to read any run as a key."""
    return b"".join([b" ", text.replace(b"\n", b" " + _LINE_END_BYTE + b" "), b" " * 2 * _HALF])


def fields(lines: bytes) -> tuple[bytes, np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """A copy of whole lines; where each run starts and ends in it; and each line's first run and number of runs."""
    data = _padded(lines)
    starts, ends = _edges(data)
    line_ends = np.flatnonzero(np.frombuffer(data, np.uint8).take(starts) == _LINE_END_BYTE[0])
    widths = np.diff(line_ends, prepend=-1) - 1
    return data, starts, ends, line_ends - widths, widths


def _keys(data: bytes, starts: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray, dict[int, bytes]]:
    """The halves of each run's key; and by their places, the runs too long for one, whose second half is left open."""
    halves = np.ndarray(len(data) - _HALF + 1, "<u8", data, strides=(1,))
    lengths = ends - starts
    first = halves[starts] | _PADDING.take(lengths, mode="clip")
    second = np.full(len(starts), _PADDING[0])
    longer = np.flatnonzero(lengths > _HALF)
    second[longer] = halves[starts[longer] + _HALF] | _PADDING.take(lengths[longer] - _HALF, mode="clip")
    long = longer[lengths[longer] > 2 * _HALF]
    first[long] = _PADDING[0]
    runs = map(data.__getitem__, map(slice, starts[long].tolist(), ends[long].tolist()))
    return first, second, dict(zip(long.tolist(), runs, strict=True))


class RunTable:
    """Gives each different run the next number. A run of up to 16 bytes is its own key; longer ones are rare."""

    def __init__(self) -> None:
        self._size = 0
        self._keys = np.empty((2, 0), np.uint64)
        self._slots = np.empty(0, np.int32)
        self._long: dict[bytes, int] = {}
        self.split(b"\n")

    def __len__(self) -> int:
        return self._size

    def split(self, text: bytes) -> np.ndarray:
        """The number of each run of UTF-8 text, and LINE_END for each line end."""
        data = _padded(text)
        return self.numbers(data, *_edges(data))

    def numbers(self, data: bytes, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        """The numbers of some of the runs that `fields` found."""
        first, second, long = _keys(data, starts, ends)
        second[list(long)] = [self._long.setdefault(run, len(self._long)) for run in long.values()]
        self._make_room(self._size + len(first))
        return self._search(first, second, self._claim)

    def find(self, text: bytes) -> np.ndarray:
        """As `split`, but a run that has no number gets ABSENT, and the table stays as it is."""
        data = _padded(text)
        first, second, long = _keys(data, *_edges(data))
        second[list(long)] = [self._long.get(run, len(self._long)) for run in long.values()]
        return self._search(first, second, lambda slots, *_: self._slots.take(slots))

    def runs(self, start: int = LINE_END + 1) -> list[str]:
        """The runs from that number on."""
        keys = self._keys[:, start : self._size]
        long = np.flatnonzero(keys[0] == _PADDING[0])
        rows = np.full((keys.shape[1], 2 * _HALF + 1), ord("\n"), np.uint8)
        rows[:, :-1] = np.ascontiguousarray(keys.T, "<u8").view(np.uint8)
        rows[long, :-1] = _PAD[0]
        runs = str(rows.tobytes().replace(_PAD, b""), "utf-8", "surrogatepass").split("\n")[:-1]
        # These are the newest of the long runs, so only the dictionary's end is walked.
        newest = reversed(self._long)
        for at in long[np.argsort(keys[1, long])[::-1]].tolist():
            runs[at] = str(next(newest), "utf-8", "surrogatepass")
        return runs

    def _search(self, first: np.ndarray, second: np.ndarray, look: Callable[..., np.ndarray]) -> np.ndarray:
        """Probe until each key is found or its slot is empty. `look` gives the numbers in some keys' slots."""
        slots = self._home(first, second)
        numbers = found = look(slots, first, second)
        waiting = np.arange(len(first))
        while True:
            differs = (self._keys[0].take(found) != first) | (self._keys[1].take(found) != second)
            if not len(wrong := np.flatnonzero(differs & (found != ABSENT))):
                return numbers
            waiting, first, second = waiting[wrong], first[wrong], second[wrong]
            slots = (slots[wrong] + 1) & len(self._slots) - 1
            numbers[waiting] = found = look(slots, first, second)

    def _claim(self, slots: np.ndarray, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """The number in each slot, once each empty one has gone to one of the keys that want it."""
        found = self._slots.take(slots)
        if len(new := np.flatnonzero(found == ABSENT)):
            wanted = slots[new]
            self._slots[wanted] = new
            winners = new[self._slots.take(wanted) == new]
            numbers = slice(self._size, self._size + len(winners))
            self._keys[0, numbers], self._keys[1, numbers] = first[winners], second[winners]
            self._slots[slots[winners]] = np.arange(numbers.start, numbers.stop)
            self._size = numbers.stop
            found[new] = self._slots.take(wanted)
        return found

    def _home(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        mixed = first * _MULTIPLIERS[0]
        mixed ^= second
        mixed ^= mixed >> np.uint64(32)
        mixed *= _MULTIPLIERS[1]
        mixed >>= np.uint64(65 - len(self._slots).bit_length())
        return mixed.view(np.int64)

    def _make_room(self, most: int) -> None:
        if most > self._keys.shape[1]:
            keys = np.empty((2, 2 * most), np.uint64)
            keys[:, : self._size] = self._keys[:, : self._size]
            self._keys = keys
        needed = max(_SLOTS_PER_KEY * self._size, most + most // 4)
        if needed <= len(self._slots):
            return
        self._slots = np.full(2 << needed.bit_length(), ABSENT, np.int32)
        waiting, slots = np.arange(self._size), self._home(*self._keys[:, : self._size])
        while len(waiting):
            free = self._slots.take(slots) == ABSENT
            self._slots[slots[free]] = waiting[free]
            lost = self._slots.take(slots) != waiting
            waiting, slots = waiting[lost], (slots[lost] + 1) & len(self._slots) - 1


class WordFinder:
    """Finds the ids of a vocabulary's words in text, without making a string of any."""

    def __init__(self, words: bytes, ends: np.ndarray, line_end: int, absent: int) -> None:
        """`words` has each word on a line, and `ends` is where those lines end."""
        self._table = RunTable()
        starts = np.append(0, ends[:-1] + 1)
        ids = np.flatnonzero(ends > starts)
        numbers = self._table.numbers(words + _PAD * 2 * _HALF, starts[ids], ends[ids])
        self._ids = np.full(len(self._table) + 1, absent, np.int32)
        self._ids[LINE_END], self._ids[numbers] = line_end, ids

    def __call__(self, text: bytes) -> np.ndarray:
        return self._ids.take(self._table.find(text))
