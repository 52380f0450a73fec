"""Asks the worker about the text at the cursor: its language, its words' probabilities and a fix's odds."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from app.editor.document.buffer import selected
from app.editor.document.sentences import Excerpt, excerpt
from app.editor.throttle import Throttle
from app.editor.view.page import Page
from app.session.engine import Engine
from app.session.underlines import Spot
from app.session.worker import Channel, Lane
from lm.assist.results import WordReport

#: Each word of a sentence, with its report.
Explanation = list[tuple[str, WordReport]]

#: The language is detected from this many characters on each side of the cursor.
_ENOUGH = 300


class Reader(QObject):
    language_found = Signal(str)
    #: A message for the status bar.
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

    def weigh(self, spot: Spot, show: Callable[[float | None], None]) -> None:
        """Have `show` called with the log10 of how much likelier a finding's best fix makes its sentence."""
        sentence, fix = excerpt(self._page.buffer.lines, spot), spot.underline.suggestions[0]
        self._worker.submit(Lane.STATUS, (self, "weigh"), lambda engine: _gain(engine, sentence, fix), show)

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


def _gain(engine: Engine, sentence: Excerpt, fix: str) -> float:
    import numpy as np

    from lm.text.tokens import tokenize

    written, fixed = (
        np.nansum(engine.assistant.log10_words([[token.text for token in tokenize("".join(each))] or ["."]]))
        for each in (sentence, sentence._replace(text=fix))
    )
    return float(fixed - written)
