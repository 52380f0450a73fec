"""Keeps a document's underlines up to date: the paragraph at the cursor first, then those in view, then the rest."""

import time
from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtCore import QObject, Signal

from app.editor.assist.engine import STEP
from app.editor.assist.marks import Mark
from app.editor.assist.worker import Channel, Lane
from app.editor.document.lines import Splice
from app.editor.state.ignores import Ignores
from app.editor.throttle import PAUSE, one_shot
from app.editor.view.page import Page
from lm.text.formats.format import Passage

#: The longest that a key waits for the underlines, in seconds.
_PATIENCE = 2
#: What a line counts for in a step, beyond its characters.
_LINE_COST = 20

#: That of the text, and how often the checker has been restarted and overruled. An answer for an older one is stale.
_Revision = tuple[int, int, int]


class Checker(QObject):
    """Sends snapshots of unchecked lines to the worker, and checks again whatever has changed since."""

    changed = Signal()

    def __init__(self, page: Page, worker: Channel, ignores: Ignores) -> None:
        super().__init__(page)
        self._page, self._worker, self._ignores = page, worker, ignores
        self._lines = page.buffer.lines
        self._unchecked = self._lines.watch()
        #: Whether the worker could not check some of the text, so that having no marks proves nothing.
        self.failed = False
        self._restarts = self._overrulings = 0
        self._asked_at_cursor: object = None
        #: The lane of the step that is under way, other than the cursor's.
        self._busy: Lane | None = None
        #: The line that has lost a mark because its word was still being typed.
        self._withheld: int | None = None
        self._typing = one_shot(self, PAUSE, self._pump)
        page.buffer.listeners.append(self._follow)
        self._lines.format_listeners.append(self.restart)
        page.moved.connect(self._on_move)
        page.scrolled.connect(self._on_scroll)

    def progress(self) -> float:
        """The share of the lines that have been checked."""
        return 1 - self._unchecked.count(1) / len(self._unchecked)

    def finished(self) -> bool:
        return 1 not in self._unchecked

    def restart(self) -> None:
        """Check everything again. The old underlines stay until their turn comes."""
        self._restarts += 1
        self.failed = False
        self._unchecked[:] = b"\1" * len(self._unchecked)
        self._pump()

    def stand_in(self, marks: dict[int, list[Mark]]) -> None:
        """Show marks from another snapshot, where their words still stand, until their lines are checked."""
        for line, found in marks.items():
            if line < len(self._lines) and self._unchecked[line]:
                self._put(
                    line, self._page.marks.still_there(line, (mark for mark in found if mark not in self._ignores))
                )
        self.changed.emit()

    def overrule(self, passage: Passage, spans: list[tuple[int, int]], marks: dict[int, list[Mark]]) -> None:
        """Put the second pass's marks in the place of those in these spans of a passage, if its text is the same."""
        old, starts = "\n".join(passage.texts), passage.starts()
        now = self._lines.texts[passage.first : passage.first + len(passage.texts)]
        new = "\n".join(now)
        spans = [(start, end) for start, end in spans if new[:end] == old[:end]]
        if not spans:
            return
        self._overrulings += 1
        for line, offset in enumerate(starts[: len(now)], passage.first):
            theirs, own = (
                [mark for mark in row if any(start <= offset + mark.start < end for start, end in spans) == inside]
                for row, inside in ((marks.get(line, ()), True), (self._page.marks.rows[line], False))
            )
            wanted = self._page.marks.still_there(line, (mark for mark in theirs if mark not in self._ignores))
            self._put(line, tuple(sorted((*wanted, *own))))
        self.changed.emit()

    def catch_up(self, enough: Callable[[], object] = lambda: True) -> None:
        """Before a key acts on the underlines, wait for those in view, the word just typed included.

        Then go on until there are `enough`. It takes moments, unless the model is still being opened.
        """
        self._page.stop_typing()
        self._typing.stop()
        self._page.settle()
        first, last = self._page.visible_lines()
        deadline = time.monotonic() + _PATIENCE
        while (left := deadline - time.monotonic()) > 0 and not self.finished():
            in_view = self._unchecked.find(1, first, last + 1) >= 0
            if not in_view and enough():
                break
            self._pump()
            self._worker.catch_up(Lane.VISIBLE if in_view and self._busy != Lane.REST else Lane.REST, left)

    def _follow(self, splice: Splice) -> None:
        if self._withheld is not None and self._withheld >= splice.replaced.stop:
            self._withheld += len(splice.new) - len(splice.old)
        elif self._withheld is not None and self._withheld >= splice.first:
            self._withheld = None

    def _on_move(self) -> None:
        if self._withheld is not None:
            self._unchecked[self._withheld], self._withheld = 1, None
            self._asked_at_cursor = None
        if self._page.typed:
            self._typing.start()
            line = self._page.place().line
            self._put(line, self._page.marks.rows[line])
        self._pump()

    def _on_scroll(self) -> None:
        if not self._page.typed:
            self._check_more()

    def _pump(self) -> None:
        line = self._page.place().line
        asking = (self._revision(), line)
        if asking != self._asked_at_cursor and not self._mid_word():
            self._asked_at_cursor = asking
            self._submit(Lane.CURSOR, list(self._passages(line - 1, line + 2)))
        self._check_more()

    def _check_more(self) -> None:
        if self._busy or self.finished():
            return
        first, last = self._page.visible_lines()
        self._lines.settle(last)
        # Half a word is not worth checking, so its paragraph waits for the word's end or a pause.
        held = self._page.place().line if self._mid_word() else -1
        ranges: list[tuple[Lane, int, int | None]] = [(Lane.VISIBLE, first, last + 1)]
        # Python threads take turns, so what is out of view waits until the writer pauses.
        if not self._typing.isActive():
            ranges += [(Lane.REST, last, None), (Lane.REST, 0, first)]
        for lane, start, stop in ranges:
            if passages := list(self._passages(start, stop, held)):
                self._busy = lane
                self._submit(lane, passages)
                return

    def _mid_word(self) -> bool:
        return self._typing.isActive() and self._page.typed_word() is not None

    def _revision(self) -> _Revision:
        return self._lines.revision, self._restarts, self._overrulings

    def _passages(self, start: int, stop: int | None, held: int = -1) -> Iterator[Passage]:
        """About a step of the passages with an unchecked line in this range, but for the one with line `held`."""
        size, line = 0, max(start, 0)
        while size < STEP and (line := self._unchecked.find(1, line, stop)) >= 0:
            passage = self._lines.passage(line)
            line = passage.first + len(passage.texts)
            if held < 0 or not passage.first - 1 <= held <= line:
                size += sum(len(text) + _LINE_COST for text in passage.texts)
                yield passage

    def _submit(self, lane: Lane, passages: list[Passage]) -> None:
        if passages:
            done = partial(self._receive, lane, self._revision(), passages)
            self._worker.submit_steps(lane, (self, lane), lambda engine: engine.check(passages), done)

    def _receive(
        self, lane: Lane, revision: _Revision, passages: list[Passage], marks: dict[int, list[Mark]] | None
    ) -> None:
        if revision == self._revision():
            self.failed |= marks is None
            for passage in filter(self._lines.is_current, passages):
                for line in range(passage.first, passage.first + len(passage.texts)):
                    self._unchecked[line] = 0
                    found = marks.get(line, ()) if marks else ()
                    if found or self._page.marks.rows[line]:
                        self._put(line, tuple(mark for mark in found if mark not in self._ignores))
            self.changed.emit()
        elif marks and lane == Lane.CURSOR and revision[1] == self._restarts:
            self._salvage(passages, marks)
        if lane != Lane.CURSOR:
            self._busy = None
        self._check_more()

    def _salvage(self, passages: list[Passage], marks: dict[int, list[Mark]]) -> None:
        """The next key often comes before the answer. Marks that lie wholly before all that has changed still show."""
        old = {line: text for passage in passages for line, text in enumerate(passage.texts, passage.first)}
        kept = {}
        for line, found in marks.items():
            if line < len(self._lines):
                text = self._lines.texts[line]
                if same := [mark for mark in found if text[: mark.end + 1] == old[line][: mark.end + 1]]:
                    kept[line] = same + [mark for mark in self._page.marks.rows[line] if mark.start >= same[-1].end]
        self.stand_in(kept)

    def _put(self, line: int, marks: tuple[Mark, ...]) -> None:
        word = self._page.typed_word()
        if word and line == self._page.place().line:
            shown = tuple(mark for mark in marks if mark.end <= word[0] or mark.start >= word[1])
            if shown != marks:
                self._withheld, marks = line, shown
        if self._page.marks.put(line, marks):
            self._page.repaint_line(line)
