"""What the worker keeps of a whole document: its count of words, and the cache model of its words."""

from collections import Counter
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from app.editor.document.prose_backlog import ProseBacklog
from app.editor.throttle import PAUSE, Throttle, one_shot
from app.editor.view.page import Page
from app.session.lines import Splice
from app.session.worker import Channel, Lane

if TYPE_CHECKING:
    from lm.assist.models.cache import DocumentCache

#: The cache model takes this many characters of an opened or pasted text, and all that is typed.
_MOST_CACHED = 600_000
_TYPED_LINES = 8
#: Characters that are sent at a time. Once the cache is full, most of them cost the worker nothing.
_STEP, _STEP_WHEN_FULL = 5_000, 20_000

#: Lines, each with how many times it was added. A negative count means that it was removed.
Changes = list[tuple[str, int]]


class Backlog:
    """The lines added and removed since the last job. A line that was added and removed again is left out."""

    def __init__(self) -> None:
        self._counts: Counter[str] = Counter()

    def __len__(self) -> int:
        return len(self._counts)

    def follow(self, splice: Splice) -> None:
        counts = self._counts
        counts.subtract(splice.old)
        counts.update(splice.new)
        for text in splice.old:
            if not counts[text]:
                del counts[text]

    def take(self, size: int) -> Changes:
        """The latest changes, up to about `size` characters."""
        changes = []
        while self._counts and size > 0:
            changes.append(self._counts.popitem())
            size -= len(changes[-1][0]) + 20
        return changes


class WordCounter(QObject):
    changed = Signal()

    def __init__(self, page: Page, worker: Channel) -> None:
        super().__init__(page)
        self.words = 0
        self._worker = worker
        self._backlog = Backlog()
        self._busy = False
        page.buffer.listeners.append(self._backlog.follow)
        page.edited.connect(Throttle(self, 250, self._send).poke)

    def _send(self) -> None:
        if self._backlog and not self._busy:
            self._busy, changes = True, self._backlog.take(50_000)
            self._worker.submit(Lane.STATUS, self, lambda engine: _words_gained(changes), self._receive)

    def _receive(self, gained: int | None) -> None:
        self._busy = False
        self.words += gained or 0
        self._send()
        self.changed.emit()


def _words_gained(changes: Changes) -> int:
    from lm.text.tokens import count_words

    return sum(times * count_words(text) for text, times in changes)


class CacheFeed(QObject):
    """Feeds the document's cache model, between words so that it never learns half of one, and in bulk at pauses."""

    def __init__(self, page: Page, worker: Channel) -> None:
        super().__init__(page)
        self._page, self._worker = page, worker
        self._backlog = ProseBacklog(page.buffer.lines)
        self._busy = False
        # These belong to the worker's thread.
        self.cache: DocumentCache | None = None
        self._held: Counter[str] = Counter()
        self._size = 0
        page.buffer.listeners.append(self._backlog.follow)
        self._typing = one_shot(self, PAUSE, self._send)
        page.moved.connect(self._on_move)

    def _on_move(self) -> None:
        if self._page.typed:
            self._typing.start()
        self._send()

    def _send(self) -> None:
        few = len(self._backlog) <= _TYPED_LINES
        if self._backlog and not self._busy and not (self._page.typed_word() if few else self._typing.isActive()):
            self._busy, changes = True, self._backlog.take(_STEP if self._size < _MOST_CACHED else _STEP_WHEN_FULL)
            lane = Lane.STATUS if few else Lane.REST
            self._worker.submit(lane, self, lambda engine: self._learn(changes, few), self._receive)

    def _receive(self, _: None) -> None:
        self._busy = False
        self._send()

    def _learn(self, changes: Changes, typed: bool) -> None:
        from lm.assist.models.cache import DocumentCache

        if self.cache is None:
            self.cache = DocumentCache()
        for text, times in changes:
            held = self._held.pop(text, 0)
            room = typed or self._size < _MOST_CACHED
            now = max(held + times, 0) if held or room else 0
            if now:
                self._held[text] = now
            if now and not held:
                self.cache.add(text)
                self._size += len(text)
            elif held and not now:
                self.cache.remove(text)
                self._size -= len(text)
