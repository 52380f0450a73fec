"""Fills the pop-up as the writer types: next words, the rest of a word, or the words that fit a blank."""

import re
from collections.abc import Callable
from functools import partial
from itertools import takewhile
from typing import TypeVar

from PySide6.QtCore import QObject, Signal

from app.editor.assist.blanks import BLANK, rank_blank
from app.editor.assist.feed import CacheFeed
from app.editor.document.buffer import Edit
from app.editor.suggestions.blocking import Blocking
from app.editor.suggestions.context import Context
from app.editor.suggestions.lists import Answer, Lists
from app.editor.view.page import Page, in_word
from app.editor.view.popup import NUMBERED, Choice
from app.session.engine import Engine
from app.session.lines import Place
from app.session.neural import NeuralChannel
from app.session.worker import Channel, Lane

T = TypeVar("T")

_UNDERSCORES = re.compile(r"_{3,}")
_REST_OF_WORD = re.compile(r"[^\W_]*(?:['’][^\W_]+)?")
_NO_ENDING = "No likely way to go on from here."


class Suggester(QObject):
    """Asks for suggestions and shows them. A list stays as it is until the text changes or the cursor moves."""

    said = Signal(str)

    def __init__(self, page: Page, worker: Channel, neural: NeuralChannel | None = None) -> None:
        super().__init__(page)
        #: When words are offered unasked: "always", "inside-words" or "on-request".
        self.mode = "always"
        #: Whether the neural model had a part in the latest list of words.
        self.from_neural = False
        self._page, self._worker, self._neural = page, worker, neural
        self._lines = page.buffer.lines
        self._context = Context(self._lines)
        self.lists = Lists(CacheFeed(page, worker), neural.fail if neural else lambda _: None)
        #: The channel that the latest job was submitted to.
        self._asked_of = worker
        self.blocking = Blocking(page)
        self.blocking.changed.connect(self._follow_blocked)
        self._follow_blocked()
        page.buffer.listeners.insert(0, lambda _: self.lists.stop_ahead())
        page.stirred.connect(self._on_stir)
        page.moved.connect(self._look_ahead)
        page.taking.connect(self._catch_up)
        worker.submit_steps(Lane.STATUS, (self, Lane.STATUS), self.lists.warm_up, lambda _: None)

    def follow_neural(self) -> None:
        """Start or stop using the neural model, according to whether it is open."""
        self.lists.forecasts.use(self._neural.model if self._neural else None)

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
        if (around := self._context.around(place)) is None:
            self.said.emit(_NO_ENDING)
            return
        self._ask(partial(self.lists.endings, before=around.before), partial(self._show_endings, place), slow=True)
        if self._asked_of is self._worker:
            self._catch_up(1)

    def _follow_blocked(self) -> None:
        self.lists.block(self.blocking.words)

    def _catch_up(self, timeout: float = 0.2) -> None:
        self.lists.forecasts.hurry()
        self._asked_of.catch_up(Lane.SUGGEST, timeout)

    def _on_stir(self) -> None:
        popup = self._page.popup
        if popup.heading or popup.current is not None:
            popup.dismiss()
        # Where new words are on their way the old stay, so that the pop-up does not blink at every key.
        if not self._request(asked=False):
            popup.dismiss()

    def _request(self, asked: bool) -> bool:
        """Ask for whatever suits the cursor's place. Returns whether words are on their way."""
        page, ready, wait = self._page, self.lists.take_ready(), self.lists.wait()
        line, column = place = page.place()
        text = self._lines.texts[line]
        if page.composing or page.textCursor().hasSelection() or (not asked and self.mode == "on-request"):
            return False
        for blank in _UNDERSCORES.finditer(text) if BLANK in text else ():
            if blank.start() <= column <= blank.end():
                self._request_blank(line, *blank.span())
                return False
        if not asked:
            follows_space = text[column - 1 : column].isspace() and not text[:column].isspace()
            wanted = page.typed_word() or (page.typed and follows_space and self.mode == "always")
            if not wanted or (column < len(text) and in_word(text[column]) and not follows_space):
                return False
        if (around := self._context.around(place)) is None:
            return False
        # Asked for in the middle of a word, a suggestion replaces all of it.
        rest = len(_REST_OF_WORD.match(text, column)[0]) if column and in_word(text[column - 1]) else 0  # type: ignore[index]
        around, show = around._replace(after=around.after[rest:]), partial(self._show_words, place, rest, asked)
        if answer := ready.get(around.key()):
            self._asked_of = self._worker
            show(answer)
        else:
            self._ask(lambda engine: self.lists.make(engine, around, wait), show)
        return True

    def _look_ahead(self) -> None:
        """Once a key and its list are painted, make the lists for the next."""
        page = self._page
        if self.mode == "on-request" or not page.typed or page.composing:
            return
        if around := self._context.around(page.place()):
            ready, spaces = self.lists.begin_ahead(), self.mode == "always"
            work = partial(self.lists.make_ahead, around=around, spaces=spaces, ready=ready)
            self._worker.submit_steps(Lane.AHEAD, (self, Lane.AHEAD), work, lambda _: None)

    def _request_blank(self, line: int, start: int, end: int) -> None:
        if self._lines.prose_at(Place(line, start)) is None:
            return
        before, _ = self._lines.around(Place(line, start))
        _, after = self._lines.around(Place(line, end))
        work = partial(rank_blank, before=before, blank=self._lines.texts[line][start:end], after=after)
        self._ask(work, partial(self._show_blank, line, start), slow=True)

    def _ask(self, work: Callable[[Engine], T], show: Callable[[T], None], slow: bool = False) -> None:
        """Submit a job. One that may be `slow` goes to the neural model if it is open, and to the trigram otherwise."""
        stamp = self._page.stamp()
        channel = self._asked_of = self._neural if slow and self._neural and self._neural.ready else self._worker

        def receive(answer: T | None) -> None:
            if stamp != self._page.stamp():
                return
            if answer is not None:
                show(answer)
            elif channel is self._neural:
                self._ask(work, show)
            else:
                self._page.popup.dismiss()

        channel.submit(Lane.SUGGEST, self, work, receive)

    def _show_words(self, place: Place, rest: int, enter: bool, answer: Answer) -> None:
        line, column = place
        start = max(0, column - answer.suggestions.typed)
        typed = self._lines.texts[line][start : column + rest]
        choices = [
            Choice(word, partial(self._take_word, line, start, column + rest, word), block=partial(self._block, word))
            for word in answer.suggestions.words
            if word != typed
        ]
        self.from_neural = answer.from_neural
        self._page.offer(choices[:NUMBERED], line, start, enter=enter)

    def _show_blank(self, line: int, column: int, ranked: list[tuple[str, float, Edit]]) -> None:
        choices = [
            Choice(word or "no word needed", partial(self._fill, line, (column + start, column + end, text)), share)
            for word, share, (start, end, text) in ranked
        ]
        none_needed = bool(ranked) and not ranked[0][0]
        self._page.offer(choices, line, column, "No word seems needed here." if none_needed else "Words that fit here")

    def _show_endings(self, place: Place, endings: list[str]) -> None:
        line, column = place
        before = self._lines.texts[line][:column]
        begun = before[len(before) - sum(1 for _ in takewhile(in_word, reversed(before))) :]
        choices = [
            Choice(
                f"…{text}",
                partial(self._fill, line, (column, column, text)),
                block=partial(self._block, text.strip() if text[0] == " " else begun + text),
            )
            for text in endings
        ]
        self._page.offer(choices, line, column, "Likely ways to go on", enter=True)
        if not choices:
            self.said.emit(_NO_ENDING)

    def _block(self, phrase: str) -> None:
        self._page.dismiss()
        self.blocking.block(phrase)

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
