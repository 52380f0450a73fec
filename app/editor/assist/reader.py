"""What the worker tells of the place of the cursor: its paragraph's language, and how the model saw its sentence."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from app.editor.assist.worker import Channel, Lane
from app.editor.document.buffer import selected
from app.editor.throttle import Throttle
from app.editor.view.page import Page
from lm.assist.results import WordReport

#: Each word of a sentence, with its report.
Explanation = list[tuple[str, WordReport]]

#: So many characters on each side of the cursor tell the language.
_ENOUGH = 300


class Reader(QObject):
    language_found = Signal(str)
    #: A word for the status bar.
    said = Signal(str)

    def __init__(self, page: Page, worker: Channel) -> None:
        super().__init__(page)
        self._page, self._worker = page, worker
        self._paragraph = ""
        page.moved.connect(Throttle(self, 500, self._follow_language).poke)

    def refresh(self) -> None:
        self._paragraph = ""
        self._follow_language()

    def tell_language(self) -> None:
        """Say the language of the selection, or else of the paragraph."""
        selection = selected(self._page.textCursor())
        text, what = (selection, "selection") if selection else (self._around(), "paragraph")

        def tell(name: str | None) -> None:
            self.said.emit(f"This {what}: {name}." if name else "There is too little text to tell the language by.")

        self._worker.submit(Lane.COMMAND, (self, "tell"), lambda engine: engine.language(text), tell)

    def explain(self, show: Callable[[Explanation, int], None]) -> None:
        """Have `show` called with the sentence at the cursor, and the number of the cursor's word in it."""
        before, after = self._page.buffer.lines.prose_around(self._page.place()) or ("", "")
        text, revision = before + after, self._page.buffer.lines.revision

        def receive(reports: list[WordReport] | None) -> None:
            if revision == self._page.buffer.lines.revision:
                words = [(text[report.start : report.end], report) for report in reports or ()]
                show(words, sum(report.start <= len(before) for _, report in words[1:]))

        self._worker.submit(
            Lane.STATUS, (self, "why"), lambda engine: engine.assistant.explain(text, len(before)), receive
        )

    def _around(self) -> str:
        before, after = self._page.buffer.lines.prose_around(self._page.place()) or ("", "")
        return before[-_ENOUGH:] + after[:_ENOUGH]

    def _follow_language(self) -> None:
        text = self._around()
        # Between paragraphs the last answer stays, so that the status bar does not blink.
        if text.strip() and text != self._paragraph:
            self._paragraph = text
            self._worker.submit(Lane.STATUS, self, lambda engine: engine.language(text), self._receive_language)

    def _receive_language(self, name: str | None) -> None:
        self.language_found.emit(name or "")
