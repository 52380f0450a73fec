"""A copy of the document's lines in Python, from which snapshots are cut without asking Qt."""

from collections.abc import Iterator
from typing import NamedTuple

from app.editor.document.escapes import MARK
from lm.text.paragraphs import continues, fence_after

#: How many characters a passage may reach each way, so that text with no paragraphs costs no more than any other.
REACH = 12_000


class Place(NamedTuple):
    """A place between two characters. The column counts code points."""

    line: int
    column: int


class Splice(NamedTuple):
    """An edit: the lines `old`, from line `first` on, became `new`."""

    first: int
    old: list[str]
    new: list[str]

    @property
    def replaced(self) -> slice:
        return slice(self.first, self.first + len(self.old))


def smallest_splice(first: int, old: list[str], new: list[str]) -> Splice | None:
    """What turns the lines `old` into `new`, if they differ. A line stays on each side, so that neither is empty."""
    if old == new:
        return None
    spare = min(len(old), len(new)) - 1
    head = next((i for i in range(spare) if old[i] != new[i]), spare)
    tail = next((i for i in range(spare - head) if old[~i] != new[~i]), spare - head)
    return Splice(first + head, old[head : len(old) - tail], new[head : len(new) - tail])


class Passage(NamedTuple):
    """A snapshot of whole lines that can be checked without the rest. `fence` is the code fence open before it."""

    first: int
    texts: tuple[str, ...]
    fence: str


class Lines:
    """The lines of a document, and which of them lie in fenced code. An edit costs only what it touches."""

    def __init__(self) -> None:
        self.texts = [""]
        self.revision = 0
        self._fences = [""]
        # Lines whose effect on the fence of the next is yet to be worked out.
        self._unsettled = bytearray(1)
        self._watchers: list[bytearray] = []

    def __len__(self) -> int:
        return len(self.texts)

    def watch(self) -> bytearray:
        """A flag for each line, raised when the line, a neighbour or its fence changes. The caller lowers them."""
        flags = bytearray(b"\1" * len(self))
        self._watchers.append(flags)
        return flags

    def replace(self, first: int, count: int, new: list[str]) -> Splice | None:
        """Replace `count` lines. Returns the smallest splice that does the same, or None if nothing changed."""
        splice = smallest_splice(first, self.texts[first : first + count], new)
        if splice is None:
            return None
        first, span, added = splice.first, splice.replaced, len(splice.new)
        self.texts[span] = splice.new
        self._fences[span] = [self._fences[first]] * added
        self._unsettled[span] = b"\1" * added
        for flags in self._watchers:
            flags[span] = b"\1" * added
            flags[max(first - 1, 0)] = flags[min(first + added, len(flags) - 1)] = 1
        self.revision += 1
        return splice

    def settle(self, last: int) -> None:
        """Bring the fences up to date as far as line `last`."""
        last = min(last, len(self) - 1)
        line = self._unsettled.find(1, 0, last)
        while line >= 0:
            self._unsettled[line] = 0
            fence = fence_after(self.texts[line], self._fences[line], line == 0)
            if fence != self._fences[line + 1]:
                self._fences[line + 1] = fence
                self._unsettled[line + 1] = 1
                for flags in self._watchers:
                    flags[line + 1] = 1
            line = self._unsettled.find(1, line + 1, last)

    def nearest(self, place: Place) -> Place:
        """The place itself, or the nearest to it if the text no longer reaches that far."""
        line = min(place.line, len(self) - 1)
        return Place(line, min(place.column, len(self.texts[line])))

    def in_code(self, line: int) -> bool:
        """Whether the line is part of fenced code or front matter, the fences included."""
        self.settle(line)
        return bool(self._fences[line] or fence_after(self.texts[line], "", line == 0))

    def passage(self, line: int) -> Passage:
        """The run of hard-wrapped lines that holds `line`."""
        first = last = line
        for first in self._within_reach(line, -1):
            if first == 0 or not self._joined(first):
                break
        for last in self._within_reach(line, 1):
            if last + 1 == len(self) or not self._joined(last + 1):
                break
        # One line further, so that a fence that has opened or closed raises the flag of the next passage.
        self.settle(last + 1)
        return Passage(first, tuple(self.texts[first : last + 1]), self._fences[first])

    def around(self, place: Place, size: int = 2_000) -> tuple[str, str]:
        """Up to `size` code points of the paragraph on each side of `place`."""
        line, column = place
        before, after = self.texts[line][:column], self.texts[line][column:]
        first = last = line
        while first > 0 and len(before) < size and self._joined(first):
            first -= 1
            before = f"{self.texts[first]}\n{before}"
        while last + 1 < len(self) and len(after) < size and self._joined(last + 1):
            last += 1
            after = f"{after}\n{self.texts[last]}"
        return before[-size:], after[:size].removesuffix(MARK)

    def text_between(self, line: int, start: int, end: int) -> str:
        """The text from `start` to `end`, both counted from the beginning of `line`."""
        last, length = line, len(self.texts[line])
        while length < end and last + 1 < len(self):
            last += 1
            length += len(self.texts[last]) + 1
        return "\n".join(self.texts[line : last + 1])[start:end]

    def _joined(self, line: int) -> bool:
        previous = self.texts[line - 1]
        return not previous.endswith(MARK) and continues(previous, self.texts[line])

    def _within_reach(self, line: int, step: int) -> Iterator[int]:
        distance = 0
        while distance < REACH:
            yield line
            distance += len(self.texts[line]) + 1
            line += step
