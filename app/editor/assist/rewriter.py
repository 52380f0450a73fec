"""Commands that change a whole text or selection as one step of undo: filling every blank, and restoring case."""

from collections.abc import Callable, Generator
from functools import partial

from PySide6.QtCore import QObject, Signal

from app.editor.assist.engine import Engine
from app.editor.assist.suggester import BLANK
from app.editor.assist.worker import Lane, Worker
from app.editor.document.buffer import Edit, selected
from app.editor.view.page import Page
from app.editor.wording import counted
from lm.text.paragraphs import paragraphs

#: The edits that a command makes to one paragraph.
Rewrite = Callable[[Engine, str], list[Edit]]


class Rewriter(QObject):
    #: A word for the status bar.
    said = Signal(str)

    def __init__(self, page: Page, worker: Worker) -> None:
        super().__init__(page)
        self._page, self._worker = page, worker

    def fill_blanks(self) -> None:
        self._start(_fill, lambda n: f"Filled {counted(n, 'blank')}." if n else "There is no blank (___) to fill.")

    def restore_case(self) -> None:
        self._start(_recase, lambda n: "Case restored." if n else "The letter case already looks right.")

    def _start(self, rewrite: Rewrite, report: Callable[[int], str]) -> None:
        buffer, cursor = self._page.buffer, self._page.textCursor()
        if cursor.hasSelection():
            text = selected(cursor)
            cursor.setPosition(cursor.selectionStart())
            line, column = buffer.place(cursor)
        else:
            text, line, column = buffer.shown_text(), 0, 0
        self.said.emit("Working…")
        done = partial(self._finish, buffer.lines.revision, line, report)
        self._worker.submit_steps(Lane.COMMAND, self, partial(_edits, rewrite, text, column), done)
        self._worker.catch_up(Lane.COMMAND, timeout=0.3)

    def _finish(self, revision: int, line: int, report: Callable[[int], str], edits: list[Edit] | None) -> None:
        if edits is None:
            self.said.emit("That did not work, and nothing was changed.")
        elif revision != self._page.buffer.lines.revision:
            self.said.emit("The text changed meanwhile, so it was left as it is. Try again.")
        else:
            with self._page.keeping_place():
                self._page.buffer.apply(line, edits)
            self.said.emit(report(len(edits)))


def _edits(rewrite: Rewrite, text: str, shift: int, engine: Engine) -> Generator[None, None, list[Edit]]:
    edits = []
    for start, end in paragraphs(text):
        at = start + shift
        edits += [(at + first, at + last, new) for first, last, new in rewrite(engine, text[start:end])]
        yield
    return edits


def _fill(engine: Engine, paragraph: str) -> list[Edit]:
    from lm.assist.fill import filled

    return sorted(filled(paragraph, engine.assistant.fill(paragraph))) if BLANK in paragraph else []


def _recase(engine: Engine, paragraph: str) -> list[Edit]:
    restored = engine.assistant.restore_case(paragraph)
    return [(0, len(paragraph), restored)] if restored != paragraph else []
