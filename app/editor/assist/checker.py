"""Joins a page to its document in the session. It has the timers that tell typing from a pause, and it repaints."""

import time
from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from app.editor.throttle import PAUSE, one_shot
from app.editor.view.page import Page
from app.session.document import Document
from app.session.engine import Engine
from app.session.lines import Place, Splice
from app.session.session import Session
from app.session.underlines import Underline
from app.session.view import View
from app.session.worker import Lane

#: The longest that a key waits for the underlines, in seconds.
_PATIENCE = 2
#: Large batches and the neural model wait this many milliseconds after an edit.
LONG_PAUSE = 900


class Checker(QObject, View):
    changed = Signal()

    def __init__(self, page: Page, session: Session) -> None:
        super().__init__(page)
        self._page = page
        self._typing = one_shot(self, PAUSE, self._resume)
        self._editing = one_shot(self, LONG_PAUSE, self._resume)
        #: The line that has lost an underline because its word was still being typed.
        self._withheld: int | None = None
        document = self.document = Document(session, page.buffer.lines, page.underlines, self)
        self.finished, self.progress, self.restart = document.finished, document.progress, document.restart
        document.changed.append(self.changed.emit)
        document.restarted.append(self._warm_up)
        page.buffer.listeners.append(self._follow)
        page.edited.connect(self._on_edit)
        page.moved.connect(self._on_move)
        page.scrolled.connect(self._on_scroll)
        page.destroyed.connect(lambda: document.close())

    @property
    def failed(self) -> bool:
        return self.document.failed

    def catch_up(self, enough: Callable[[], object] = lambda: True) -> None:
        """Before a key acts on the underlines, wait for those in view, the word just typed included.

        Then go on until there are `enough`. It takes moments, unless the model is still being opened.
        """
        self._page.stop_typing()
        self._page.settle()
        self._typing.stop()
        first, last = self._page.visible_lines()
        first_pass, deadline = self.document.first_pass, time.monotonic() + _PATIENCE
        while (left := deadline - time.monotonic()) > 0 and not self.finished():
            in_view = not first_pass.finished(first, last + 1)
            if not in_view and enough():
                break
            self._resume()
            self.document.channel.catch_up(
                Lane.VISIBLE if in_view and first_pass.busy != Lane.REST else Lane.REST, left
            )
        self._resume()

    def cursor(self) -> Place:
        return self._page.place()

    def visible_lines(self) -> tuple[int, int]:
        return self._page.visible_lines()

    def has_typed(self) -> bool:
        return self._page.typed

    def is_typing(self) -> bool:
        return self._typing.isActive()

    def is_mid_word(self) -> bool:
        return self.is_typing() and self._page.typed_word() is not None

    def is_editing(self) -> bool:
        return self._editing.isActive()

    def to_show(self, line: int, underlines: tuple[Underline, ...]) -> tuple[Underline, ...]:
        """A word is not underlined while it is being typed."""
        word = self._page.typed_word()
        if not word or line != self._page.place().line:
            return underlines
        shown = tuple(each for each in underlines if each.end <= word[0] or each.start >= word[1])
        if shown != underlines:
            self._withheld = line
        return shown

    def repaint(self, line: int) -> None:
        self._page.repaint_line(line)

    def _resume(self) -> None:
        self.document.resume()

    def _warm_up(self) -> None:
        self.document.channel.submit_steps(Lane.STATUS, self, Engine.warm_up, lambda _: None)

    def _follow(self, splice: Splice) -> None:
        self.document.follow(splice)
        if self._withheld is not None and self._withheld >= splice.replaced.stop:
            self._withheld += len(splice.new) - len(splice.old)
        elif self._withheld is not None and self._withheld >= splice.first:
            self._withheld = None

    def _on_edit(self) -> None:
        if self._page.document().isUndoAvailable() or self._page.document().isRedoAvailable():  # Not just loaded.
            self._editing.start()
        self.document.neural_pass.read_finished_sentence()

    def _on_move(self) -> None:
        first_pass = self.document.first_pass
        if self._withheld is not None:
            first_pass.recheck(self._withheld, self._withheld + 1)
            self._withheld = None
        if self._page.typed:
            self._typing.start()
            line = self._page.place().line
            first_pass.put(line, self.document.underlines.rows[line])
        self._resume()

    def _on_scroll(self) -> None:
        if not self._page.typed:
            self._resume()
