"""Findings as a document keeps them: by line, so that an edit moves only those of the line it touches."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, compress
from typing import NamedTuple

from app.session.lines import Lines, Place, Splice
from lm.assist.results import ERROR, HINT

_SENTENCE_END = re.compile(r"[.!?…]\s")
_WORD = re.compile(r"\w+")


class Underline(NamedTuple):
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
    severity: str = ERROR
    #: Hints that share a group are one inconsistency.
    group: str = ""


class Spot(NamedTuple):
    """An underline and its line."""

    line: int
    underline: Underline


def context(paragraph: str, start: int, end: int) -> tuple[str, str]:
    """Up to three words on each side of a span, within its sentence."""
    before = _SENTENCE_END.split(paragraph[max(0, start - 100) : start])[-1]
    after = _SENTENCE_END.split(paragraph[end : end + 100])[0]
    return " ".join(_WORD.findall(before)[-3:]), " ".join(_WORD.findall(after)[:3])


class UnderlineTable:
    """The underlines of each line. Until an edit is checked, those that it did not touch move with the text."""

    def __init__(self, lines: Lines) -> None:
        self._lines = lines
        self.rows: list[tuple[Underline, ...]] = [()] * len(lines)
        #: How many errors there are, and how many hints.
        self.count = self.hint_count = 0

    def put(self, line: int, underlines: tuple[Underline, ...]) -> bool:
        """Set a line's underlines. Returns whether they differ from those it had."""
        old, self.rows[line] = self.rows[line], underlines
        self._tally(old, -1)
        self._tally(underlines, 1)
        return underlines != old

    def drop(self, unwanted: Callable[[Underline], bool]) -> None:
        for line in self._underlined(range(len(self.rows))):
            self.put(line, tuple(underline for underline in self.rows[line] if not unwanted(underline)))

    def follow(self, splice: Splice) -> None:
        old_rows = self.rows[splice.replaced]
        self._tally(chain.from_iterable(old_rows), -1)
        self.rows[splice.replaced] = [()] * len(splice.new)
        if len(splice.old) == len(splice.new):  # Several fixes at once leave the lines between them as they were.
            for line, row in enumerate(old_rows[1:-1], splice.first + 1):
                if row:
                    self.put(line, self.still_there(line, row))
        first, last = splice.first, splice.first + len(splice.new) - 1
        if old_rows[0]:
            self.put(first, self.still_there(first, old_rows[0]))
        if old_rows[-1]:
            shift = len(splice.new[-1]) - len(splice.old[-1])
            taken = self.rows[last][-1].end if self.rows[last] else 0
            moved = [
                underline._replace(start=underline.start + shift, end=underline.end + shift)
                for underline in old_rows[-1]
                if underline.start + shift >= taken
            ]
            self.put(last, self.rows[last] + self.still_there(last, moved))
        if first and self.rows[first - 1]:
            self.put(first - 1, self.still_there(first - 1, self.rows[first - 1]))

    def holds(self, spot: Spot) -> bool:
        """Whether the underline is still there, and so its text too."""
        return spot.line < len(self.rows) and spot.underline in self.rows[spot.line]

    def at(self, place: Place) -> Spot | None:
        """The underline that holds or touches `place`. Of two that touch it, the one that starts there."""
        line, column = place
        for underline in reversed(self.rows[line]):
            if underline.start <= column <= underline.end:
                return Spot(line, underline)
        if line and self.rows[line - 1]:
            underline = self.rows[line - 1][-1]
            if len(self._lines.texts[line - 1]) + 1 + column <= underline.end:
                return Spot(line - 1, underline)
        return None

    def spots(self, first: int = 0, step: int = 1) -> Iterator[Spot]:
        """The underlines from line `first` to the end of the document, or with a step of -1 back to its start."""
        for line in self._underlined(range(first, len(self.rows) if step > 0 else -1, step)):
            for underline in self.rows[line][::step]:
                yield Spot(line, underline)

    def next_to(self, place: Place, step: int) -> Spot | None:
        """The first underline after `place`, or with a step of -1 before it, wrapping round."""
        beyond = (
            spot
            for spot in self.spots(place.line, step)
            if spot.line != place.line or _beyond(spot.underline, place, step)
        )
        return next(chain(beyond, self.spots(0 if step > 0 else len(self.rows) - 1, step)), None)

    def _tally(self, underlines: Iterable[Underline], sign: int) -> None:
        for underline in underlines:
            if underline.severity == HINT:
                self.hint_count += sign
            else:
                self.count += sign

    def _underlined(self, lines: range) -> Iterator[int]:
        return compress(lines, map(self.rows.__getitem__, lines))

    def still_there(self, line: int, underlines: Iterable[Underline]) -> tuple[Underline, ...]:
        return tuple(
            underline
            for underline in underlines
            if self._lines.text_between(line, underline.start, underline.end) == underline.text
        )


def _beyond(underline: Underline, place: Place, step: int) -> bool:
    return underline.start > place.column if step > 0 else underline.start < place.column
