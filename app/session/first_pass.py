"""Keeps a document's underlines up to date: the paragraph at the cursor first, then those in view, then the rest."""

from collections.abc import Callable, Hashable, Iterator
from functools import partial
from itertools import chain
from typing import NamedTuple

from app.session import passages
from app.session.ignores import Ignores
from app.session.lines import Lines, Splice
from app.session.moving import unchanged
from app.session.passages import Checked, Paragraph
from app.session.underlines import Underline, UnderlineTable
from app.session.view import View
from app.session.worker import Channel, Lane
from lm.text.formats.format import Passage

#: How many characters are checked in one go. A suggestion may have to wait for one batch, so they are small while the
#: writer is editing. A batch has a high fixed cost, so they are large otherwise.
SMALL_BATCH, LARGE_BATCH = 2_000, 24_000
#: What a line counts for in a batch, beyond its characters.
_LINE_COST = 20


class _Revision(NamedTuple):
    """When a job was submitted. Its result is out of date for whatever has changed since."""

    text: int
    restarts: int
    rechecks: int


class FirstPass:
    """Sends snapshots of unchecked lines to the worker. `received` is told of each result, and whether any paragraph
    now differs from the one that was kept for hints.
    """

    def __init__(
        self,
        lines: Lines,
        underlines: UnderlineTable,
        view: View,
        channel: Channel,
        ignores: Ignores,
        received: Callable[[bool], None],
    ) -> None:
        #: Whether the worker could not check some of the text, so that having no underlines proves nothing.
        self.failed = False
        #: The paragraphs of the passage that begins on each line, while hints are on.
        self.paragraphs: list[tuple[Paragraph, ...]] = [()] * len(lines)
        #: The lane of the job that is under way, other than the cursor's.
        self.busy: Lane | None = None
        self._lines, self._underlines, self._view = lines, underlines, view
        self._channel, self._ignores, self._received = channel, ignores, received
        self._unchecked = lines.watch()
        self._restarts = 0
        #: The ranges of lines that `recheck` has been given since the last edit.
        self._rechecks: list[tuple[int, int]] = []
        self._enabled = True
        self._asked_at_cursor: object = None

    def finished(self, first: int = 0, stop: int | None = None) -> bool:
        """Whether every line is checked, or every line in this range."""
        return self._unchecked.find(1, first, stop) < 0

    def progress(self) -> float:
        return 1 - self._unchecked.count(1) / len(self._unchecked)

    def restart(self, enabled: bool) -> None:
        """Check everything again. The old underlines stay until their turn comes, or unless `enabled` go now."""
        self._restarts += 1
        self._enabled, self.failed = enabled, False
        self._unchecked[:] = b"\1" * len(self._unchecked)
        if not enabled:
            self.paragraphs[:] = [()] * len(self.paragraphs)
            for line in {spot.line for spot in self._underlines.spots()}:
                self.put(line, ())

    def recheck(self, first: int, stop: int) -> None:
        """Check these lines again, though their text is the same."""
        self._rechecks.append((first, stop))
        self._unchecked[first:stop] = b"\1" * len(self._unchecked[first:stop])

    def merge_verdicts(self, passage: Passage, revision: int) -> None:
        """The neural model has read a sentence of this passage, as it was in that revision of the text."""
        self.recheck(passage.first, passage.first + len(passage.texts))
        if self._view.is_mid_word():
            # The paragraph waits for the word's end, but the finished sentence need not.
            self._send(
                Lane.CURSOR, (self, "verdicts"), [passage], SMALL_BATCH, self._revision()._replace(text=revision)
            )

    def follow(self, splice: Splice) -> None:
        self._rechecks.clear()
        self.paragraphs[splice.replaced] = [self.paragraphs[splice.first], *[()] * (len(splice.new) - 1)]

    def resume(self) -> None:
        """Ask for whatever should be checked next."""
        if not self._enabled:
            self._unchecked[:] = bytes(len(self._unchecked))
        if self.finished():
            return
        cursor, mid_word = self._view.cursor(), self._view.is_mid_word()
        if cursor and not mid_word and self._asked_at_cursor != (asking := (self._revision(), cursor.line)):
            self._asked_at_cursor = asking
            self._submit(Lane.CURSOR, cursor.line - 1, cursor.line + 2, SMALL_BATCH)
        if self.busy:
            return
        first, last = self._view.visible_lines() or (0, -1)
        self._lines.settle(max(last, 0))
        # Half a word is not worth checking, so its paragraph waits for the word's end or a pause.
        held = cursor.line if cursor and mid_word else -1
        ranges: list[tuple[Lane, int, int | None, int]] = [(Lane.VISIBLE, first, last + 1, SMALL_BATCH)]
        # Python threads take turns, so what is out of view waits until the writer pauses.
        if not self._view.is_typing():
            size = SMALL_BATCH if self._view.is_editing() else LARGE_BATCH
            ranges += [(Lane.REST, last + 1, None, size), (Lane.REST, 0, first, size)]
        for lane, start, stop, size in ranges:
            if self._submit(lane, start, stop, size, held):
                self.busy = lane
                return

    def put(self, line: int, underlines: tuple[Underline, ...]) -> None:
        if self._underlines.put(line, self._view.to_show(line, underlines)):
            self._view.repaint(line)

    def _revision(self) -> _Revision:
        return _Revision(self._lines.revision, self._restarts, len(self._rechecks))

    def _passages(self, start: int, stop: int | None, size: int, held: int) -> Iterator[Passage]:
        """A batch of the passages with an unchecked line in this range, but for the one with line `held`."""
        line = max(start, 0)
        while size > 0 and (line := self._unchecked.find(1, line, stop)) >= 0:
            passage = self._lines.passage(line)
            line = passage.first + len(passage.texts)
            if held < 0 or not passage.first - 1 <= held <= line:
                size -= sum(len(text) + _LINE_COST for text in passage.texts)
                yield passage

    def _submit(self, lane: Lane, start: int, stop: int | None, size: int, held: int = -1) -> bool:
        """Returns whether the range has anything to check."""
        if batch := list(self._passages(start, stop, size, held)):
            self._send(lane, (self, lane), batch, size, self._revision())
        return bool(batch)

    def _send(self, lane: Lane, key: Hashable, batch: list[Passage], size: int, revision: _Revision) -> None:
        work = partial(passages.check, batch, list(map(self._known, batch)), size)
        self._channel.submit_steps(lane, key, work, partial(self._receive, lane, revision, batch))

    def _known(self, passage: Passage) -> tuple[Paragraph, ...]:
        return tuple(chain.from_iterable(self.paragraphs[passage.first : passage.first + len(passage.texts)]))

    def _receive(self, lane: Lane, revision: _Revision, batch: list[Passage], results: list[Checked] | None) -> None:
        if lane != Lane.CURSOR:
            self.busy = None
        differ = False
        if (revision.text, revision.restarts) == (self._lines.revision, self._restarts):
            rechecks = self._rechecks[revision.rechecks :]
            self.failed |= results is None
            for passage, result in zip(batch, results or [Checked({}, ())] * len(batch), strict=True):
                end = passage.first + len(passage.texts)
                if self._lines.is_current(passage) and all(b <= passage.first or end <= a for a, b in rechecks):
                    differ |= result.paragraphs != self.paragraphs[passage.first]
                    self._take(passage, result)
        elif results and lane == Lane.CURSOR and revision.restarts == self._restarts:
            for passage, result in zip(batch, results, strict=True):
                self._take_unchanged(passage, result)
        self._received(differ)

    def _take(self, passage: Passage, result: Checked) -> None:
        for line in range(passage.first, passage.first + len(passage.texts)):
            self._unchecked[line] = 0
            self.paragraphs[line] = result.paragraphs if line == passage.first else ()
            found = result.underlines.get(line, ())
            if found or self._underlines.rows[line]:
                self.put(line, tuple(underline for underline in found if underline not in self._ignores))

    def _take_unchanged(self, passage: Passage, result: Checked) -> None:
        """The next key often comes before the result. It still holds for what lies wholly before the change."""
        for line, old in enumerate(passage.texts[: max(len(self._lines) - passage.first, 0)], passage.first):
            found, shown = result.underlines.get(line, ()), self._underlines.rows[line]
            if self._unchecked[line] and (found or shown):
                head = unchanged(old, self._lines.texts[line])[0]
                same = [each for each in found if each.end < head and each not in self._ignores]
                free = same[-1].end if same else 0
                self.put(line, (*same, *(each for each in shown if each.end >= head and each.start >= free)))
