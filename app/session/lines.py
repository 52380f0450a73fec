"""A document's lines, from which snapshots are cut for the worker threads."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from lm.text import formats
from lm.text.formats.format import CODE, LONGEST_PASSAGE, Format, Passage, State
from lm.text.formats.prose import Prose

#: Ends a line that the editor shows in pieces, and that goes on in the next. It is no part of the text.
CONTINUED = "\u206f"
#: How many characters on each side of the cursor are enough context.
_NEARBY = 2_000
#: To find a line's state, scanning starts between this many lines before it and twice as many.
_RUN_UP = 400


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


class Lines:
    """The lines of a document, and what its format makes of each. An edit costs only what it touches.

    After a jump far into a long document, the states there are a guess, scanned from a little way above. When the lines
    before have been settled, the guess is put right, and the watchers hear of each line that it had wrong.
    """

    def __init__(self, format: str | Format = "text") -> None:
        self.texts = [""]
        self.revision = 0
        self.format = formats.named(format)
        self.format_listeners: list[Callable[[], object]] = []
        #: The state after each line.
        self._states = [self.format.start]
        # Lines whose state is yet to be worked out, and those whose meaning a distant line can change.
        self._unsettled, self._far_reaching = bytearray(b"\1"), bytearray(1)
        self._watchers: list[bytearray] = []

    def __len__(self) -> int:
        return len(self.texts)

    def set_format(self, name: str | Format) -> None:
        """Read the text in another format from now on."""
        if formats.named(name) is self.format:
            return
        self.format = formats.named(name)
        self._states = [self.format.start] * len(self)
        for flags in (self._unsettled, *self._watchers):
            flags[:] = b"\1" * len(self)
        self.revision += 1
        for listener in self.format_listeners:
            listener()

    def watch(self) -> bytearray:
        """A flag for each line, raised when the line, a neighbour or its state changes. The caller lowers them."""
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
        self._states[span] = [self._states[span.stop - 1]] * added
        if 1 in self._far_reaching and any(map(self.format.affects_distant_lines, (*splice.old, *splice.new))):
            line = first
            while (line := self._far_reaching.rfind(1, 0, line)) >= 0:
                for flags in (self._unsettled, *self._watchers):
                    flags[line] = 1
        self._far_reaching[span] = bytes(added)
        for flags in (self._unsettled, *self._watchers):
            flags[span] = b"\1" * added
            flags[max(first - 1, 0)] = flags[min(first + added, len(flags) - 1)] = 1
        self.revision += 1
        return splice

    def settle(self, last: int, first: int | None = None) -> None:
        """Bring the states up to date as far as line `last`, from a little before that or before `first`."""
        start = (last if first is None else first) // _RUN_UP - 1
        self._scan(max(start * _RUN_UP, 0), last)

    def catch_up(self, last: int, count: int) -> bool:
        """Scan up to `count` of the first lines whose state is unknown. Returns whether any up to `last` was."""
        first = self._unsettled.find(1, 0, last + 1)
        if first >= 0:
            self._scan(first, min(first + count - 1, last))
        return first >= 0

    def is_current(self, passage: Passage) -> bool:
        """Whether the states of a passage, whose text has not changed, are still as they were."""
        first, stop = passage.first, passage.first + len(passage.texts)
        return self._unsettled.find(1, first, stop) < 0 and self._snapshot(first, stop - 1) == passage.states

    def nearest(self, place: Place) -> Place:
        """The place itself, or the nearest to it if the text no longer reaches that far."""
        line = min(place.line, len(self) - 1)
        return Place(line, min(place.column, len(self.texts[line])))

    def state(self, line: int) -> State:
        self.settle(line)
        return self._states[line]

    def in_code(self, line: int) -> bool:
        """Whether the line is part of a block of code, a formula or front matter, the fences included."""
        return self.state(line).kind == CODE

    def passage(self, line: int, reach: int = LONGEST_PASSAGE) -> Passage:
        """The run of lines round `line` that no paragraph leaves, up to `reach` characters each way."""
        first = last = line
        for first in self._within_reach(line, -1, reach):
            if first == 0 or not self._joined(first):
                break
        for last in self._within_reach(line, 1, reach):
            if last + 1 == len(self) or not self._joined(last + 1):
                break
        # One line further, so that a block that has opened or closed raises the flag of the next passage.
        self.settle(last + 1, first)
        texts = (*self.texts[first:last], self.texts[last].removesuffix(CONTINUED))
        return Passage(self.format, first, texts, self._snapshot(first, last))

    def prose_at(self, place: Place) -> tuple[Prose, int] | None:
        """The paragraph that holds the character after `place`, and where in its text. None if that is markup."""
        return self.passage(place.line, _NEARBY).prose_at(*place)

    def prose_around(self, place: Place) -> tuple[str, str] | None:
        """As `around`, without the markup. None where a word that is typed at `place` would be no prose."""
        if self.format.name == "text":
            return None if self.in_code(place.line) else self.around(place)
        around = self.format.prose_around(self.passage(place.line, _NEARBY), *place)
        return around and (around[0][-_NEARBY:], around[1][:_NEARBY])

    def around(self, place: Place, size: int = _NEARBY) -> tuple[str, str]:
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
        return before[-size:], after[:size].removesuffix(CONTINUED)

    def text_between(self, line: int, start: int, end: int) -> str:
        """The text from `start` to `end`, both counted from the beginning of `line`."""
        last, length = line, len(self.texts[line])
        while length < end and last + 1 < len(self):
            last += 1
            length += len(self.texts[last]) + 1
        return "\n".join(self.texts[line : last + 1])[start:end]

    def _snapshot(self, first: int, last: int) -> tuple[State, ...]:
        return (self._states[first - 1] if first else self.format.start, *self._states[first : last + 1])

    def _scan(self, start: int, last: int) -> None:
        texts, states, unsettled, format = self.texts, self._states, self._unsettled, self.format
        line = unsettled.find(1, start, last + 1)
        while line >= 0:
            unsettled[line] = 0
            self._far_reaching[line] = format.affects_distant_lines(texts[line])
            state = format.advance(states[line - 1] if line else format.start, texts, line)
            if state != states[line]:
                # The passage before may have lost this line, or gained it.
                first = line - 1 if line and state.joins != states[line].joins else line
                states[line], following = state, min(line + 1, len(texts) - 1)
                unsettled[following] = following > line
                for flags in self._watchers:
                    flags[first] = flags[line] = flags[following] = 1
            line = unsettled.find(1, line + 1, last + 1)

    def _joined(self, line: int) -> bool:
        previous = self.texts[line - 1]
        return not previous.endswith(CONTINUED) and self.format.joins(self.state(line), previous, self.texts[line])

    def _within_reach(self, line: int, step: int, reach: int) -> Iterator[int]:
        distance = 0
        while distance < reach:
            yield line
            distance += len(self.texts[line]) + 1
            line += step
