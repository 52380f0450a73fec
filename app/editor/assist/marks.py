"""Findings as the window keeps them: by line, so that an edit moves only those of the line it touches."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate, chain, compress, count
from typing import NamedTuple

from app.editor.document.lines import Lines, Place, Splice

_SENTENCE_END = re.compile(r"[.!?…]\s")
_WORD = re.compile(r"\w+")


class Mark(NamedTuple):
    """A finding, counted from the beginning of its line. In a hard-wrapped paragraph it may end on a later line."""

    start: int
    end: int
    kind: str
    message: str
    suggestions: tuple[str, ...]
    text: str
    #: The nearest words of its sentence on each side, by which an ignored finding is known again.
    before: str
    after: str
    rule: str = ""
    explanation: str = ""


class Spot(NamedTuple):
    """A mark and its line."""

    line: int
    mark: Mark


def context(paragraph: str, start: int, end: int) -> tuple[str, str]:
    """Up to three words on each side of a span, within its sentence."""
    before = _SENTENCE_END.split(paragraph[max(0, start - 100) : start])[-1]
    after = _SENTENCE_END.split(paragraph[end : end + 100])[0]
    return " ".join(_WORD.findall(before)[-3:]), " ".join(_WORD.findall(after)[:3])


class MarkTable:
    """The marks of each line. Between an edit and its check, those that the edit did not touch move with the text."""

    def __init__(self, lines: Lines) -> None:
        self._lines = lines
        self.rows: list[tuple[Mark, ...]] = [()] * len(lines)
        self.count = 0

    def put(self, line: int, marks: tuple[Mark, ...]) -> bool:
        """Set a line's marks. Returns whether they differ from those it had."""
        old, self.rows[line] = self.rows[line], marks
        self.count += len(marks) - len(old)
        return marks != old

    def drop(self, unwanted: Callable[[Mark], bool]) -> None:
        for line in self._marked(range(len(self.rows))):
            self.put(line, tuple(mark for mark in self.rows[line] if not unwanted(mark)))

    def follow(self, splice: Splice) -> None:
        old_rows = self.rows[splice.replaced]
        self.count -= sum(map(len, old_rows))
        self.rows[splice.replaced] = [()] * len(splice.new)
        first, last = splice.first, splice.first + len(splice.new) - 1
        if old_rows[0]:
            self.put(first, self.still_there(first, old_rows[0]))
        if old_rows[-1]:
            shift = len(splice.new[-1]) - len(splice.old[-1])
            taken = self.rows[last][-1].end if self.rows[last] else 0
            moved = [
                mark._replace(start=mark.start + shift, end=mark.end + shift)
                for mark in old_rows[-1]
                if mark.start + shift >= taken
            ]
            self.put(last, self.rows[last] + self.still_there(last, moved))
        if first and self.rows[first - 1]:
            self.put(first - 1, self.still_there(first - 1, self.rows[first - 1]))

    def holds(self, spot: Spot) -> bool:
        """Whether the mark is still there, and so its text too."""
        return spot.line < len(self.rows) and spot.mark in self.rows[spot.line]

    def at(self, place: Place) -> Spot | None:
        """The mark that holds or touches `place`. Of two that touch it, the one that starts there."""
        line, column = place
        for mark in reversed(self.rows[line]):
            if mark.start <= column <= mark.end:
                return Spot(line, mark)
        if line and self.rows[line - 1]:
            mark = self.rows[line - 1][-1]
            if len(self._lines.texts[line - 1]) + 1 + column <= mark.end:
                return Spot(line - 1, mark)
        return None

    def spots(self, first: int = 0, step: int = 1) -> Iterator[Spot]:
        """The marks from line `first` to the end of the document, or with a step of -1 back to its start."""
        for line in self._marked(range(first, len(self.rows) if step > 0 else -1, step)):
            for mark in self.rows[line][::step]:
                yield Spot(line, mark)

    def next_to(self, place: Place, step: int) -> Spot | None:
        """The first mark after `place`, or with a step of -1 before it, wrapping round."""
        beyond = (
            spot for spot in self.spots(place.line, step) if spot.line != place.line or _beyond(spot.mark, place, step)
        )
        return next(chain(beyond, self.spots(0 if step > 0 else len(self.rows) - 1, step)), None)

    def _marked(self, lines: range) -> Iterator[int]:
        return compress(lines, map(self.rows.__getitem__, lines))

    def still_there(self, line: int, marks: Iterable[Mark]) -> tuple[Mark, ...]:
        return tuple(mark for mark in marks if self._lines.text_between(line, mark.start, mark.end) == mark.text)


class Listing:
    """A snapshot of the marks, numbered in order. Making it takes no step in Python for any of them."""

    def __init__(self, rows: list[tuple[Mark, ...]]) -> None:
        self._lines = list(compress(count(), rows))
        self._rows = list(filter(None, rows))
        self._starts = [0, *accumulate(map(len, self._rows))]

    def __len__(self) -> int:
        return self._starts[-1]

    def __getitem__(self, number: int) -> Spot:
        at = bisect_right(self._starts, number) - 1
        return Spot(self._lines[at], self._rows[at][number - self._starts[at]])

    def row_from(self, spot: Spot) -> int:
        """The number of the first mark that does not start before this one."""
        at = bisect_left(self._lines, spot.line)
        same_line = self._rows[at] if self._lines[at : at + 1] == [spot.line] else ()
        return self._starts[at] + sum(mark.start < spot.mark.start for mark in same_line)


def _beyond(mark: Mark, place: Place, step: int) -> bool:
    return mark.start > place.column if step > 0 else mark.start < place.column
