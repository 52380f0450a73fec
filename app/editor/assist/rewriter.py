"""Commands that change a whole text as one step of undo: filling every blank, and restoring case."""

import re
from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from app.editor.assist.blanks import BLANK
from app.editor.document.buffer import Edit
from app.editor.view.page import Page
from app.editor.wording import counted
from app.session.engine import Engine
from app.session.lines import Splice
from app.session.moving import unchanged
from app.session.neural import NeuralChannel
from app.session.offsets import points
from app.session.worker import Channel, Lane, Steps
from lm.assist.placing import BLANK_CONTEXT
from lm.text.formats.format import Format
from lm.text.formats.prose import Prose

_RUN = re.compile(r"\w[\w\u0300-\u036f]*")

#: The edits that a command makes to a text for one of its paragraphs, given the few before that.
Rewrite = Callable[[Engine, str, Iterable[Prose], Prose], list[Edit]]


@dataclass(eq=False)
class _Task:
    title: str
    #: The text when the command was given, and what the writer has done to it since.
    text: str
    splices: list[Splice] = field(default_factory=list)
    #: How much of the text the worker has been through.
    share: float = 0


class Rewriter(QObject):
    """The writer can type on while a command runs. Its edits are then made wherever their text is still the same."""

    #: A message for the status bar.
    said = Signal(str)
    #: How far the command has come, for the status bar.
    progressed = Signal(str)

    def __init__(self, page: Page, worker: Channel, neural: NeuralChannel | None = None) -> None:
        super().__init__(page)
        self._page, self._worker, self._neural = page, worker, neural
        self._task: _Task | None = None
        self._ticker = QTimer(self, interval=250)
        self._ticker.timeout.connect(self._show_progress)
        page.buffer.listeners.append(self._follow)

    def fill_blanks(self) -> None:
        text = self._page.buffer.shown_text()
        none = "There is no blank (___) to fill."
        worker = self._neural if self._neural and self._neural.ready else self._worker
        task = _Task("Filling blanks", text)
        self._start(worker, _fill, task, (0, len(text)), lambda n: f"Filled {counted(n, 'blank')}." if n else none)

    def restore_case(self) -> None:
        """Recase the selection, or else the document. Whole sentences are always read as context."""
        text, cursor = self._page.buffer.shown_text(), self._page.textCursor()
        span = points(text, cursor.selectionStart()), points(text, cursor.selectionEnd())
        none = "The letter case already looks right."
        span = span if cursor.hasSelection() else (0, len(text))
        task = _Task("Restoring case", text)
        self._start(self._worker, _recase, task, span, lambda n: "Case restored." if n else none)

    def _start(
        self, worker: Channel, rewrite: Rewrite, task: _Task, span: tuple[int, int], report: Callable[[int], str]
    ) -> None:
        self._task = task
        self._show_progress()
        self._ticker.start()
        steps = partial(_edits, rewrite, self._page.buffer.lines.format, task, *span)
        worker.submit_steps(Lane.COMMAND, self, steps, partial(self._finish, task, report))
        worker.catch_up(Lane.COMMAND, timeout=0.3)

    def _follow(self, splice: Splice) -> None:
        if self._task:
            self._task.splices.append(splice)

    def _show_progress(self) -> None:
        if self._task:
            self.progressed.emit(f"{self._task.title}… {self._task.share:.0%}")

    def _finish(self, task: _Task, report: Callable[[int], str], edits: list[Edit] | None) -> None:
        if task is not self._task:  # A later command has taken its place.
            return
        self._task = None
        self._ticker.stop()
        if edits is None:
            self.said.emit("That did not work, and nothing was changed.")
            return
        kept = _moved(edits, task.text, task.splices)
        with self._page.keeping_view():
            self._page.buffer.apply(0, kept)
        skipped = "Text that you changed meanwhile was left as it is." * (len(kept) < len(edits))
        self.said.emit(f"{report(len(kept)) if kept or not edits else ''} {skipped}".strip())


def _moved(edits: list[Edit], text: str, splices: list[Splice]) -> list[Edit]:
    """Edits made for `text`, placed in what the splices have made of it. Those that a splice touches are dropped."""
    lengths = [len(line) + 1 for line in text.split("\n")] if splices else []
    for splice in splices:
        old, new = "\n".join(splice.old), "\n".join(splice.new)
        head, tail = unchanged(old, new)
        origin, growth = sum(lengths[: splice.first]), len(new) - len(old)
        edits = [edit for edit in edits if edit[1] < origin + head] + [
            (start + growth, end + growth, words) for start, end, words in edits if start > origin + len(old) - tail
        ]
        lengths[splice.replaced] = [len(line) + 1 for line in splice.new]
    return edits


def _edits(rewrite: Rewrite, format: Format, task: _Task, first: int, last: int, engine: Engine) -> Steps[list[Edit]]:
    """The edits that lie between `first` and `last`."""
    edits: list[Edit] = []
    earlier: deque[Prose] = deque(maxlen=BLANK_CONTEXT)
    for prose in format.prose(task.text):
        start, end = prose.span(0, len(prose.text))
        if start >= last:
            break
        if end > first:
            edits += rewrite(engine, task.text, earlier, prose)
        earlier.append(prose)
        task.share = min(max(end - first, 0) / (last - first), 1)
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
