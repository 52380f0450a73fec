"""Commands that change a whole text as one step of undo: filling every blank, and restoring case."""

import re
from collections import deque
from collections.abc import Callable, Iterable
from functools import partial

from PySide6.QtCore import QObject, Signal

from app.editor.assist.blanks import BLANK
from app.editor.assist.engine import Engine
from app.editor.assist.worker import Channel, Lane, Steps
from app.editor.document.buffer import Edit
from app.editor.document.offsets import points
from app.editor.neural.service import NeuralChannel
from app.editor.view.page import Page
from app.editor.wording import counted
from lm.assist.placing import BLANK_CONTEXT
from lm.text.formats.format import Format
from lm.text.formats.prose import Prose

_RUN = re.compile(r"\w[\w\u0300-\u036f]*")

#: The edits that a command makes to a text for one of its paragraphs, given the few before that.
Rewrite = Callable[[Engine, str, Iterable[Prose], Prose], list[Edit]]


class Rewriter(QObject):
    #: A word for the status bar.
    said = Signal(str)

    def __init__(self, page: Page, worker: Channel, neural: NeuralChannel | None = None) -> None:
        super().__init__(page)
        self._page, self._worker, self._neural = page, worker, neural

    def fill_blanks(self) -> None:
        text = self._page.buffer.shown_text()
        none = "There is no blank (___) to fill."
        worker = self._neural if self._neural and self._neural.ready else self._worker
        self._start(worker, _fill, text, (0, len(text)), lambda n: f"Filled {counted(n, 'blank')}." if n else none)

    def restore_case(self) -> None:
        """In the selection if there is one, though always with its whole sentences to go by."""
        text, cursor = self._page.buffer.shown_text(), self._page.textCursor()
        span = points(text, cursor.selectionStart()), points(text, cursor.selectionEnd())
        none = "The letter case already looks right."
        span = span if cursor.hasSelection() else (0, len(text))
        self._start(self._worker, _recase, text, span, lambda n: "Case restored." if n else none)

    def _start(
        self, worker: Channel, rewrite: Rewrite, text: str, span: tuple[int, int], report: Callable[[int], str]
    ) -> None:
        self.said.emit("Working…")
        lines = self._page.buffer.lines
        done = partial(self._finish, lines.revision, report)
        worker.submit_steps(Lane.COMMAND, self, partial(_edits, rewrite, lines.format, text, *span), done)
        worker.catch_up(Lane.COMMAND, timeout=0.3)

    def _finish(self, revision: int, report: Callable[[int], str], edits: list[Edit] | None) -> None:
        if edits is None:
            self.said.emit("That did not work, and nothing was changed.")
        elif revision != self._page.buffer.lines.revision:
            self.said.emit("The text changed meanwhile, so it was left as it is. Try again.")
        else:
            with self._page.keeping_view():
                self._page.buffer.apply(0, edits)
            self.said.emit(report(len(edits)))


def _edits(rewrite: Rewrite, format: Format, text: str, first: int, last: int, engine: Engine) -> Steps[list[Edit]]:
    """The edits that lie between `first` and `last`."""
    edits: list[Edit] = []
    earlier: deque[Prose] = deque(maxlen=BLANK_CONTEXT)
    for prose in format.prose(text):
        start, end = prose.span(0, len(prose.text))
        if start >= last:
            break
        if end > first:
            edits += rewrite(engine, text, earlier, prose)
        earlier.append(prose)
        yield
    return sorted(edit for edit in edits if first <= edit[0] and edit[1] <= last)


def _fill(engine: Engine, text: str, earlier: Iterable[Prose], prose: Prose) -> list[Edit]:
    from lm.assist.blanks.fill import filled

    if BLANK not in prose.text:
        return []
    blanks = engine.assistant.fill_prose([*earlier, prose])
    return filled(text, [blank for blank in blanks if prose.index(blank.start) is not None])


def _recase(engine: Engine, text: str, _earlier: Iterable[Prose], prose: Prose) -> list[Edit]:
    """An edit for each word that changes."""
    return [
        (start + word.start(), start + word.end(), new[word.start() : word.end()])
        for start, end, new in engine.assistant.recase_prose([prose])
        for word in _RUN.finditer(text[start:end])
        if word[0] != new[word.start() : word.end()]
    ]
