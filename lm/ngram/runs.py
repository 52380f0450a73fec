"""Numbers the runs of bytes between spaces, in a hash table that is searched a whole batch at a time.

Splitting text into Python strings and looking each up in a dictionary takes several times as long.
"""

import numpy as np

#: The number of a line end.
LINE_END = 0

# UTF-8 never has these bytes, so one can stand for a line end and the other can pad a key.
_MARK, _PAD = b"\xfe", b"\xff"
_HALF = 8
#: Item n pads all but the first n bytes of a half key.
_PADDING = np.array([(1 << 64) - (1 << 8 * n) for n in range(_HALF + 1)], np.uint64)
_MULTIPLIERS = np.uint64(0x9E3779B97F4A7C15), np.uint64(0xC2B2AE3D27D4EB4F)
_EMPTY = -1
_SLOTS_PER_KEY = 4


def _edges(data: bytes) -> tuple[np.ndarray, np.ndarray]:
    """Where each run starts and ends, in data that begins and ends with a space. Only ASCII spaces part runs."""
    values = np.frombuffer(data, np.uint8)
    space = (values == 32) | (values - np.uint8(9) < 5)
    changes = np.flatnonzero(space[1:] != space[:-1])
    return changes[0::2] + 1, changes[1::2] + 1


def _padded(text: bytes) -> bytes:
    """The text with each line end as a run, and with room to read any run as a key."""
    return b"".join([b" ", text.replace(b"\n", b" " + _MARK + b" "), b" " * 2 * _HALF])


def fields(lines: bytes) -> tuple[bytes, np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """A copy of whole lines; where each run starts and ends in it; and each line's first run and number of runs."""
    data = _padded(lines)
    starts, ends = _edges(data)
    marks = np.flatnonzero(np.frombuffer(data, np.uint8).take(starts) == _MARK[0])
    widths = np.diff(marks, prepend=-1) - 1
    return data, starts, ends, marks - widths, widths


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
        halves = np.ndarray(len(data) - _HALF + 1, "<u8", data, strides=(1,))
        lengths = ends - starts
        first = halves[starts] | _PADDING.take(lengths, mode="clip")
        second = np.full(len(starts), _PADDING[0])
        longer = np.flatnonzero(lengths > _HALF)
        second[longer] = halves[starts[longer] + _HALF] | _PADDING.take(lengths[longer] - _HALF, mode="clip")
        if len(long := longer[lengths[longer] > 2 * _HALF]):
            index, places = self._long, zip(starts[long].tolist(), ends[long].tolist(), strict=True)
            first[long] = _PADDING[0]
            second[long] = [index.setdefault(data[start:end], len(index)) for start, end in places]
        return self._find_or_add(first, second)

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

    def _find_or_add(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        self._make_room(self._size + len(first))
        slots = self._home(first, second)
        numbers = found = self._claim(slots, first, second)
        waiting = np.arange(len(first))
        while len(
            wrong := np.flatnonzero((self._keys[0].take(found) != first) | (self._keys[1].take(found) != second))
        ):
            waiting, first, second = waiting[wrong], first[wrong], second[wrong]
            slots = (slots[wrong] + 1) & len(self._slots) - 1
            numbers[waiting] = found = self._claim(slots, first, second)
        return numbers

    def _claim(self, slots: np.ndarray, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """The number in each slot, once each empty one has gone to one of the keys that want it."""
        found = self._slots.take(slots)
        if len(new := np.flatnonzero(found == _EMPTY)):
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
        self._slots = np.full(2 << needed.bit_length(), _EMPTY, np.int32)
        waiting, slots = np.arange(self._size), self._home(*self._keys[:, : self._size])
        while len(waiting):
            free = self._slots.take(slots) == _EMPTY
            self._slots[slots[free]] = waiting[free]
            lost = self._slots.take(slots) != waiting
            waiting, slots = waiting[lost], (slots[lost] + 1) & len(self._slots) - 1
