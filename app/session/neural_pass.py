"""Has the neural model read a document: the sentence just finished, then what is in view, then the rest."""

import re
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from app.session.engine import Engine
from app.session.lines import Lines
from app.session.listeners import Listeners
from app.session.neural import NeuralChannel
from app.session.view import View
from app.session.worker import Lane
from lm.text.formats.format import Passage

_FULL_STOP = re.compile(r"""[.!?…]["'”’)\]*_}]*\s?\Z""")
_LONGEST_STOP = 8


class _Progress(NamedTuple):
    """What is left of a passage after one job."""

    #: Whether there are more sentences to read.
    more: bool
    #: Whether a sentence was passed over because it is still being written.
    postponed: bool


class NeuralPass:
    """Each job adds the verdict on one sentence. `merge` is then called with its passage and text revision."""

    def __init__(self, lines: Lines, view: View, channel: NeuralChannel, merge: Callable[[Passage, int], None]) -> None:
        #: Called when it has read a sentence, or has no more to read.
        self.progressed = Listeners()
        self._lines, self._view, self._channel, self._merge = lines, view, channel, merge
        self._unread = lines.watch()
        self._restarts = 0
        self._enabled = True
        self._busy = False
        #: The line whose last sentence waits for the writer to finish it or to move away.
        self._postponed: int | None = None

    def finished(self) -> bool:
        return not (self._enabled and self._channel.ready) or 1 not in self._unread

    def progress(self) -> float | None:
        """The share of the lines that have been read, or None while there is no reading under way."""
        if self.finished() or self._view.is_editing():
            return None
        return 1 - self._unread.count(1) / len(self._unread)

    def restart(self, enabled: bool) -> None:
        """Go through everything again, if `enabled`. A sentence whose verdict still holds costs next to nothing."""
        self._restarts += 1
        self._enabled = enabled
        self._unread[:] = b"\1" * len(self._unread)
        self.progressed()

    def read_finished_sentence(self) -> None:
        """If the writer has just typed the end of a sentence, read it without waiting for a pause."""
        if not self.finished() and self._view.has_typed() and (cursor := self._view.cursor()):
            line, column = cursor
            if _FULL_STOP.search(self._lines.texts[line], max(column - _LONGEST_STOP, 0), column):
                self._submit(Lane.CURSOR, self._lines.passage(line))

    def resume(self) -> None:
        if self._postponed is not None and not self._view.has_typed():
            self._unread[min(self._postponed, len(self._unread) - 1)], self._postponed = 1, None
        if self._busy or self.finished() or self._view.is_editing():
            return
        first, last = self._view.visible_lines() or (0, -1)
        ranges = [(first, last + 1), (last + 1, None), (0, None)]
        if (cursor := self._view.cursor()) and (first <= cursor.line <= last or last < 0):
            ranges.insert(0, (cursor.line, cursor.line + 1))
        line = next(line for start, stop in ranges if (line := self._unread.find(1, start, stop)) >= 0)
        self._busy = True
        self._submit(Lane.VISIBLE if first <= line <= last else Lane.REST, self._lines.passage(line))

    def _submit(self, lane: Lane, passage: Passage) -> None:
        offset, typing = 0, False
        if (cursor := self._view.cursor()) and 0 <= cursor.line - passage.first < len(passage.texts):
            offset, typing = passage.starts()[cursor.line - passage.first] + cursor.column, self._view.has_typed()
        work = partial(_read_sentence, passage, offset, typing, lane == Lane.CURSOR)
        self._channel.submit(lane, (self, lane), work, partial(self._receive, lane, self._revision(), passage))

    def _revision(self) -> tuple[int, int]:
        return self._lines.revision, self._restarts

    def _receive(self, lane: Lane, revision: tuple[int, int], passage: Passage, left: _Progress | None) -> None:
        first, stop = passage.first, passage.first + len(passage.texts)
        if lane != Lane.CURSOR:
            self._busy = False
            # A passage that could not be read is given up, and keeps the findings of the first pass.
            if revision == self._revision() and not (left and left.more):
                self._unread[first:stop] = bytes(stop - first)
                if left and left.postponed:
                    self._postponed = first
        self._merge(passage, revision[0])
        self.progressed()


def _read_sentence(passage: Passage, cursor: int, typing: bool, at_cursor_only: bool, engine: Engine) -> _Progress:
    """Read one more sentence: the last that starts before the `cursor`, or else the first.

    While the writer is `typing`, an unfinished sentence at the cursor is left alone.
    """
    from lm.text.sentences import ends_sentence, paragraph_sentences

    before: list[tuple[str, int, int]] = []
    after: list[tuple[str, int, int]] = []
    for prose in passage.prose():
        for start, end in paragraph_sentences(prose.text):
            (before if prose.span(start, end)[0] < cursor else after).append((prose.text, start, end))
    before.reverse()
    postponed = typing and any(not ends_sentence(f"{text[start:end]} ") for text, start, end in before[:1])
    sentences = (before[:1] if at_cursor_only else before + after)[postponed:]
    unread = [(text, start, end) for text, start, end in sentences if not engine.has_verdict(text[start:end])]
    if unread:
        engine.add_verdict(*unread[0])
    return _Progress(len(unread) > 1, postponed)
