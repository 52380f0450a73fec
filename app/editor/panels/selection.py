"""The status bar's count of the words and characters that are selected."""

import unicodedata

from PySide6.QtWidgets import QLabel

from app.editor.document.escapes import to_plain
from app.editor.throttle import Throttle
from app.editor.view.page import Page
from app.editor.wording import counted
from app.session.worker import Channel, Lane, Steps

#: In milliseconds.
_INTERVAL = 100
#: How many characters the worker counts before it lets other jobs go first.
_STEP = 20_000


class SelectionCount(QLabel):
    """The label with the counts, which shows only while there is a selection."""

    def __init__(self, page: Page, worker: Channel) -> None:
        super().__init__()
        self.setToolTip("Characters include spaces, but not line breaks")
        self._page, self._worker = page, worker
        self._recount = Throttle(self, _INTERVAL, self._ask)
        page.moved.connect(self._on_move)

    def _on_move(self) -> None:
        if self._page.textCursor().hasSelection():
            self._recount.poke()
        else:
            self.hide()

    def _ask(self) -> None:
        start, end = span = self._page.selection()
        if start == end:
            return
        texts = self._page.buffer.lines.texts[start.line : end.line + 1]
        texts[-1] = texts[-1][: end.column]
        texts[0] = texts[0][start.column :]

        def show(counts: tuple[int, int] | None) -> None:
            if counts and span == self._page.selection():
                self.setText(f"Selected: {counted(counts[0], 'word')}, {counted(counts[1], 'character')}")
                self.show()

        self._worker.submit_steps(Lane.COMMAND, self, lambda engine: _count(texts), show)


def _count(texts: list[str]) -> Steps[tuple[int, int]]:
    """The words and the characters of some lines. A letter with its accent is one character."""
    from lm.text.tokens import count_words

    words = characters = pause = 0
    for text in map(to_plain, texts):
        words += count_words(text)
        characters += len(unicodedata.normalize("NFC", text))
        if characters > pause + _STEP:
            pause = characters
            yield
    return words, characters
