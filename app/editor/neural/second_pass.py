"""Has the neural model read a document: the sentence just finished, then what is in view, then the rest."""

import re
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Signal

from app.editor.assist.checker import Checker
from app.editor.assist.worker import Lane
from app.editor.neural.engine import Review
from app.editor.neural.service import NeuralChannel
from app.editor.throttle import one_shot
from app.editor.view.page import Page
from lm.text.formats.format import Passage

#: In milliseconds. A sentence keeps every core busy for a while, so all but the one just finished wait this long.
_LULL = 900
_STOP = re.compile(r"""[.!?…]["'”’)\]*_}]*\s?\Z""")
_LONGEST_STOP = 8


class SecondPass(QObject):
    #: It has read a sentence, or has no more to read.
    progressed = Signal()

    def __init__(self, page: Page, checker: Checker, channel: NeuralChannel) -> None:
        super().__init__(page)
        self._page, self._checker, self._channel = page, checker, channel
        self._lines = page.buffer.lines
        self._unread = self._lines.watch()
        self._restarts = 0
        self._busy = False
        #: The line whose last sentence waits for the writer to finish it or to move away.
        self._waiting: int | None = None
        self._typing = one_shot(self, _LULL, self._read_more)
        self._lines.format_listeners.append(self.restart)
        checker.changed.connect(self._read_more)  # It may have found that a far line is no longer code.
        page.edited.connect(self._on_edit)
        page.moved.connect(self._on_move)

    def finished(self) -> bool:
        return not self._channel.ready or 1 not in self._unread

    def progress(self) -> float | None:
        """The share of the lines that have been read, or None while there is no reading under way."""
        if self.finished() or self._typing.isActive():
            return None
        return 1 - self._unread.count(1) / len(self._unread)

    def restart(self) -> None:
        """Go through everything again. A sentence whose verdict still holds costs next to nothing."""
        self._restarts += 1
        self._unread[:] = b"\1" * len(self._unread)
        if not self._channel.ready:
            self._checker.restart()
        self._read_more()
        self.progressed.emit()

    def _on_edit(self) -> None:
        if not self._channel.ready:
            return
        self._typing.start()
        line, column = self._page.place()
        if self._page.typed and _STOP.search(self._lines.texts[line], max(column - _LONGEST_STOP, 0), column):
            self._submit(Lane.CURSOR, self._lines.passage(line))

    def _on_move(self) -> None:
        if self._waiting is not None and not self._page.typed:
            self._unread[min(self._waiting, len(self._unread) - 1)], self._waiting = 1, None
            self._typing.start()

    def _read_more(self) -> None:
        if self._busy or self._typing.isActive() or self.finished():
            return
        first, last = self._page.visible_lines()
        cursor = self._page.place().line
        ranges = [(first, last + 1), (last, None), (0, None)]
        if first <= cursor <= last:
            ranges.insert(0, (cursor, cursor + 1))
        line = next(line for start, stop in ranges if (line := self._unread.find(1, start, stop)) >= 0)
        self._busy = True
        self._submit(Lane.VISIBLE if first <= line <= last else Lane.REST, self._lines.passage(line))

    def _submit(self, lane: Lane, passage: Passage) -> None:
        line, column = self._page.place()
        here = 0 <= line - passage.first < len(passage.texts)
        cursor, typing = (passage.starts()[line - passage.first] + column, self._page.typed) if here else (0, False)

        def review(engine: Any) -> Review:
            return engine.review(passage, cursor, typing, finished_only=lane == Lane.CURSOR)

        done = partial(self._receive, lane, self._revision(), passage)
        self._channel.submit(lane, (self, lane), review, done)

    def _revision(self) -> tuple[int, int]:
        return self._lines.revision, self._restarts

    def _receive(self, lane: Lane, revision: tuple[int, int], passage: Passage, review: Review | None) -> None:
        if review and self._channel.ready and revision[1] == self._restarts:
            self._checker.overrule(passage, review.spans, review.marks)
        if lane != Lane.CURSOR:
            self._busy = False
            # A passage that could not be read is given up, and keeps the findings of the first pass.
            if revision == self._revision() and not (review and review.more):
                self._unread[passage.first : passage.first + len(passage.texts)] = bytes(len(passage.texts))
                if review and review.waiting:
                    self._waiting = passage.first
                    self._on_move()
            self._read_more()
        self.progressed.emit()
