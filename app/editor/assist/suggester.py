"""Fills the pop-up as the writer types: next words, the rest of a word, or the words that fit a blank."""

import re
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject

from app.editor.assist.engine import Engine
from app.editor.assist.feed import CacheFeed
from app.editor.assist.worker import Channel, Lane
from app.editor.document.buffer import Edit
from app.editor.document.lines import Place
from app.editor.view.page import Page, in_word
from app.editor.view.popup import NUMBERED, Choice
from lm.assist.results import Blank, Suggestions

T = TypeVar("T")

BLANK = "___"
_UNDERSCORES = re.compile(r"_{3,}")
_REST_OF_WORD = re.compile(r"[^\W_]*(?:['’][^\W_]+)?")
_COMPLETIONS = 3


def rank_blank(engine: Engine, before: str, blank: str, after: str) -> list[tuple[str, float, Edit]]:
    """The words for one blank, each with its probability and its edit, counted from the blank's start."""
    from lm.assist.blanks.fill import filled

    text = before + blank + after
    ranked = []
    for found in engine.assistant.fill(text):
        if found.start <= len(before) < found.end:
            for word, probability in list(zip(found.suggestions, found.probabilities, strict=True))[:NUMBERED]:
                for start, end, replacement in filled(text, [Blank(found.start, found.end, (word,), (probability,))]):
                    ranked.append((word, probability, (start - len(before), end - len(before), replacement)))
    return ranked


class Suggester(QObject):
    def __init__(self, page: Page, worker: Channel) -> None:
        super().__init__(page)
        #: When words are offered unasked: "always", "inside-words" or "on-request".
        self.mode = "always"
        self._page, self._worker = page, worker
        self._lines = page.buffer.lines
        page.stirred.connect(self._on_move)
        page.taking.connect(self._catch_up)
        self._feed = CacheFeed(page, worker)

    def enter(self) -> None:
        """Move into the list, opening it first if need be."""
        self._page.settle()
        self._catch_up()
        if not self._page.popup.choices:
            self._request(asked=True)
            self._catch_up(1)
        elif self._page.popup.current is None:
            self._page.popup.step(1)

    def complete_sentence(self) -> None:
        self._page.settle()
        self._page.dismiss()
        place = self._page.place()
        before, _ = self._lines.around(place)
        self._ask(lambda engine: engine.assistant.complete(before, _COMPLETIONS), partial(self._show_endings, place))
        self._catch_up(1)

    def _catch_up(self, timeout: float = 0.2) -> None:
        self._worker.catch_up(Lane.SUGGEST, timeout)

    def _on_move(self) -> None:
        # Where new words are on their way the old stay, so that the pop-up does not blink at every key.
        if not self._request(asked=False) or self._page.popup.heading or self._page.popup.current is not None:
            self._page.popup.dismiss()

    def _request(self, asked: bool) -> bool:
        """Ask for whatever suits the cursor's place. Returns whether anything does."""
        page = self._page
        line, column = place = page.place()
        text = self._lines.texts[line]
        if page.composing or page.textCursor().hasSelection():
            return False
        if not asked and (self.mode == "on-request" or self._lines.in_code(line)):
            return False
        for blank in _UNDERSCORES.finditer(text) if BLANK in text else ():
            if blank.start() <= column <= blank.end():
                self._request_blank(line, *blank.span())
                return True
        if not asked:
            follows_space = text[column - 1 : column].isspace() and not text[:column].isspace()
            wanted = page.typed_word() or (page.typed and follows_space and self.mode == "always")
            if not wanted or (column < len(text) and in_word(text[column]) and not follows_space):
                return False
        before, after = self._lines.around(place)
        # Asked for in the middle of a word, a suggestion replaces all of it.
        rest = len(_REST_OF_WORD.match(after)[0]) if before and in_word(before[-1]) else 0  # type: ignore[index]
        self._ask(
            lambda engine: engine.assistant.suggest(before, after[rest:], NUMBERED + 1, self._feed.cache),
            partial(self._show_words, place, rest, asked),
        )
        return True

    def _request_blank(self, line: int, start: int, end: int) -> None:
        before, _ = self._lines.around(Place(line, start))
        _, after = self._lines.around(Place(line, end))
        blank = self._lines.texts[line][start:end]
        self._ask(lambda engine: rank_blank(engine, before, blank, after), partial(self._show_blank, line, start))

    def _ask(self, work: Callable[[Engine], T], show: Callable[[T], None]) -> None:
        stamp = self._page.stamp()

        def receive(answer: T | None) -> None:
            if stamp == self._page.stamp():
                if answer is None:
                    self._page.popup.dismiss()
                else:
                    show(answer)

        self._worker.submit(Lane.SUGGEST, self, work, receive)

    def _show_words(self, place: Place, rest: int, enter: bool, suggestions: Suggestions) -> None:
        line, column = place
        start = max(0, column - suggestions.typed)
        typed = self._lines.texts[line][start : column + rest]
        words = [word for word in suggestions.words if word != typed][:NUMBERED]
        choices = [Choice(word, partial(self._take_word, line, start, column + rest, word)) for word in words]
        self._page.offer(choices, line, start, enter=enter)

    def _show_blank(self, line: int, column: int, ranked: list[tuple[str, float, Edit]]) -> None:
        choices = [
            Choice(word or "no word needed", partial(self._fill, line, (column + start, column + end, text)), share)
            for word, share, (start, end, text) in ranked
        ]
        none_needed = bool(ranked) and not ranked[0][0]
        self._page.offer(choices, line, column, "No word seems needed here." if none_needed else "Words that fit here")

    def _show_endings(self, place: Place, endings: list[str]) -> None:
        line, column = place
        choices = [Choice(f"…{text}", partial(self._fill, line, (column, column, text))) for text in endings if text]
        self._page.offer(choices, line, column, "Likely ways to go on", enter=True)

    def _take_word(self, line: int, start: int, end: int, word: str) -> None:
        text = self._lines.texts[line]
        following = text[end : end + 1]
        spaced = not following or in_word(following)
        # Straight after punctuation a word needs a space before it too.
        lead = " " if start == end and start and text[start - 1] in ".,;:!?" else ""
        cursor = self._page.buffer.apply(line, [(start, end, lead + word + " " * spaced)])
        self._page.go_on_typing(cursor, spaced)
        if not spaced:
            self._page.stop_typing()

    def _fill(self, line: int, edit: Edit) -> None:
        start, end, text = edit
        if start < 0:  # The edit takes in the line break before a blank that opens its line.
            line -= 1
            start, end = (at + len(self._lines.texts[line]) + 1 for at in (start, end))
        self._page.setTextCursor(self._page.buffer.apply(line, [(start, end, text)]))
