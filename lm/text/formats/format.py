"""The interface of a format. It reads in two steps, so that the editor can read any part of a long document by itself.

1. `scan` takes a line at a time, and says what is open after it: a code block, a list, a formula. This is cheap.
2. `read` turns a passage, which is a run of lines that no paragraph leaves, into prose.

The commands and corpora take the same two steps as the editor, and so see the same prose.
"""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from lm.text.formats.edits import Edit
from lm.text.formats.prose import Prose
from lm.text.tokens import STAND_IN

#: What a line is. MARKUP is neither prose nor code: a rule, a comment, a link's target.
BLANK, TEXT, TITLE, CODE, MARKUP = "blank", "text", "title", "code", "markup"
#: Whether checking is on. It may be off until further notice, for this line, or for the next that is not blank.
ON, OFF, THIS_LINE, NEXT_LINE = range(4)
#: What a comment says to switch checking. A format's `switch` puts its own comment syntax round this.
SWITCH = r"trigrammar:\s*(?P<order>off|on|ignore)\b"
#: A passage is cut after so many characters, so that text with no paragraphs costs no more than any other.
LONGEST_PASSAGE = 12_000

#: A stretch of a line, and the name of the style in which the editor shows it.
Span = tuple[int, int, str]


class State(NamedTuple):
    """What a line was found to be, and what is open after it."""

    kind: str = BLANK
    #: Whether it belongs to the passage of the line before.
    joins: bool = False
    #: How many characters of indentation and of quote or list markers it begins with.
    margin: int = 0
    #: The format's own record of the blocks that are open. It must be hashable.
    open: Any = None
    switch: int = ON


class Heading(NamedTuple):
    """`line` counts from 0, and `level` from 1."""

    line: int
    level: int
    title: str


class Passage(NamedTuple):
    """A snapshot of whole lines, from line `first` on. `states` has the state before them and that after each."""

    format: "Format"
    first: int
    texts: tuple[str, ...]
    states: tuple[State, ...]

    def starts(self) -> list[int]:
        """The offset of each line, and of the one after the last."""
        return [0, *accumulate(len(text) + 1 for text in self.texts)]

    def prose(self) -> list[Prose]:
        """The paragraphs, with offsets that count from the beginning of the first line."""
        paragraphs = self.format.read(self)
        muted: tuple[tuple[int, int], ...] = ()
        if any(state.switch for state in self.states):
            starts = self.starts()
            off = (n for n, state in enumerate(self.states[1:]) if state.switch in (OFF, THIS_LINE))
            muted = tuple((starts[n], starts[n + 1]) for n in off)
        for paragraph in paragraphs:
            paragraph.muted += muted
            paragraph.escapes = paragraph.escapes or self.format.escapes
        return paragraphs

    def prose_at(self, line: int, column: int) -> tuple[Prose, int] | None:
        """The paragraph that holds the character at a place, and where in its text. None if that is markup."""
        position = self.starts()[line - self.first] + column
        for prose in self.prose():
            if (at := prose.index(position)) is not None and prose.text[at] != STAND_IN:
                return prose, at
        return None

    def headings(self) -> list[Heading]:
        if not any(state.kind == TITLE for state in self.states[1:]):
            return []
        starts = self.starts()
        return [
            Heading(self.first + bisect_right(starts, prose.pieces[0].start) - 1, prose.level, prose.shown())
            for prose in self.prose()
            if prose.level
        ]


class Format:
    name: str
    #: The state before the first line.
    start = State()
    #: Finds a comment that switches checking.
    switch: re.Pattern[str] | None = None
    #: As `Prose.escapes`.
    escapes: Mapping[int, str] = {}

    @property
    def has_markup(self) -> bool:
        """Whether the document's structure is written in its text. A Word document's is kept beside the text."""
        return self.name != "docx"

    def scan(self, before: State, lines: Sequence[str], number: int) -> State:
        """The state after one of the lines. It may depend on its neighbours, and see `affects_distant_lines`."""
        raise NotImplementedError

    def read(self, passage: Passage) -> list[Prose]:
        raise NotImplementedError

    def joins(self, state: State, previous_line: str, line: str) -> bool:
        """Whether `line`, after which `state` holds, belongs to the passage of the line before."""
        return state.joins

    def affects_distant_lines(self, line: str) -> bool:
        """Whether this line can change the state of an earlier one, as a closing fence does in plain text."""
        return False

    def styles(self, line: str, state: State) -> Iterable[Span]:
        """How to show a line that is no code, after which `state` holds. A later span is laid over an earlier."""
        return ()

    def names(self, passage: Passage) -> Iterable[str]:
        """The names that depend on a passage's wording and that `references` may use, such as a heading's anchor."""
        return ()

    def references(self, source: str) -> Iterable[tuple[str, int]]:
        """The names that a document's links use, each with its offset."""
        return ()

    def adjustments(self, passage: Passage, lines: Sequence[str], text: str) -> Iterable[Edit]:
        """The edits that nearby lines need when a passage's text becomes `text`. Offsets count from the passage."""
        return ()

    def advance(self, before: State, lines: Sequence[str], number: int) -> State:
        """The state that `scan` gives, with `switch` set by any comment that switches checking."""
        state, line = self.scan(before, lines, number), lines[number]
        if not before.switch and "trigrammar:" not in line:
            return state
        comment = self.switch.search(line) if self.switch and state.kind != CODE else None
        order = comment["order"] if comment and not line.count("`", 0, comment.start()) % 2 else ""
        if order == "off" or (before.switch == OFF and order != "on"):
            return state._replace(switch=OFF)
        if comment and order == "ignore":
            alone = not any(map(str.isalpha, line[: comment.start()] + line[comment.end() :]))
            return state._replace(switch=NEXT_LINE if alone else THIS_LINE)
        if before.switch == NEXT_LINE:
            return state._replace(switch=THIS_LINE if line.strip("> \t") else NEXT_LINE)
        return state._replace(switch=ON)

    def passages(self, lines: Sequence[str], state: State | None = None, first: int = 0) -> Iterator[Passage]:
        """The passages of the lines from `first` on, before which `state` holds."""
        states, size = [state or self.start], 0
        for number in range(first, len(lines)):
            state = self.advance(states[-1], lines, number)
            if number > first and (size >= LONGEST_PASSAGE or not self.joins(state, lines[number - 1], lines[number])):
                yield Passage(self, first, tuple(lines[first:number]), tuple(states))
                first, states, size = number, states[-1:], 0
            states.append(state)
            size += len(lines[number]) + 1
        yield Passage(self, first, tuple(lines[first:]), tuple(states))

    def prose(self, source: str) -> Iterator[Prose]:
        """The paragraphs of a whole document."""
        offset = 0
        for passage in self.passages(source.split("\n")):
            for paragraph in passage.prose():
                paragraph.offset = offset
                yield paragraph
            offset += sum(map(len, passage.texts)) + len(passage.texts)

    def stream(self, pieces: Iterable[str], on_unclosed: Callable[[int], object] = int) -> Iterator[list[Prose]]:
        """The paragraphs of a document that is too long to hold, for each of its pieces in turn.

        `on_unclosed` is called with what `unclosed` would return, if anything.
        """
        state, held, first, finder = self.start, "", 0, _UnclosedFinder()
        for piece in pieces:
            lines = (held + piece).split("\n")
            # A line that outgrows a whole piece is cut there.
            unfinished = lines.pop() if "\n" in piece or len(lines[-1]) < LONGEST_PASSAGE else ""
            if len(lines) <= first + 1 and len(piece) < LONGEST_PASSAGE:
                held += piece
                continue
            # The last passage may go on in the next piece. It keeps the line before it, which `scan` may look at.
            *whole, last = self.passages(lines, state, first)
            yield [prose for passage in whole for prose in finder.follow(passage).prose()]
            state, first = last.states[0], min(last.first, 1)
            held = "\n".join([*lines[last.first - first :], unfinished])
        rest = self.passages(held.split("\n"), state, first)
        yield [prose for passage in rest for prose in finder.follow(passage).prose()]
        if line := finder.unclosed():
            on_unclosed(line)

    def prose_around(self, passage: Passage, line: int, column: int) -> tuple[str, str] | None:
        """The prose on each side of a place in a passage. None where a letter that is typed there would be no prose."""
        above = [""] * bool(passage.first)
        lines, row = [*above, *passage.texts], len(above) + line - passage.first
        lines[row] = f"{lines[row][:column]}x{lines[row][column:]}"
        for typed in self.passages(lines, passage.states[0], len(above)):
            if 0 <= row - typed.first < len(typed.texts) and (found := typed.prose_at(row, column)):
                prose, at = found
                return prose.text[:at], prose.text[at + 1 :]
        return None

    def unclosed(self, source: str) -> int | None:
        """The line, counted from 1, of a block of code or a comment that is never closed, and so hides the rest."""
        finder = _UnclosedFinder()
        for passage in self.passages(source.split("\n")):
            finder.follow(passage)
        return finder.unclosed()

    def headings(self, lines: Sequence[str]) -> Iterator[Heading]:
        """The headings of a whole document, in order."""
        return (heading for passage in self.passages(lines) for heading in passage.headings())


class _UnclosedFinder:
    """Follows a document's passages to find a block of code or a comment that is never closed."""

    def __init__(self) -> None:
        self._lines = self._opened = 0
        self._last: Passage | None = None

    def follow(self, passage: Passage) -> Passage:
        for before, after in pairwise(passage.states):
            self._lines += 1
            if before.kind not in (CODE, MARKUP) or after.kind not in (CODE, MARKUP):
                self._opened = self._lines
        self._last = passage
        return passage

    def unclosed(self) -> int | None:
        """The line of that block, if a paragraph added at the end of the document would not be read as text."""
        if self._last is None or self._lines <= self._opened + 1:
            return None
        *_, probe = self._last.format.passages(["", "", "Text."], self._last.states[-1], 1)
        return self._opened if probe.states[-1].kind != TEXT else None
