"""Asks the worker what a word of the document means, and puts a synonym in its place."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from app.editor.document.buffer import Edit
from app.editor.view.page import Page
from app.session.engine import Engine
from app.session.lines import Place
from app.session.worker import Channel, Lane
from app.storage.blocked import Blocked
from lm.errors import TrigrammarError
from lm.text.formats.prose import Prose

#: How many seconds a menu waits for the synonyms before it opens. An answer that comes later is added to it.
_PATIENCE = 0.3


class Swap(NamedTuple):
    """A synonym, and the edits of the source that put it in."""

    label: str
    related: bool
    edits: list[Edit]


class Sense(NamedTuple):
    lemma: str
    part: str
    definition: str
    example: str
    swaps: list[Swap]


class LookUp(NamedTuple):
    """The senses of a word, whose edits count from the beginning of `line` in that `revision` of the text."""

    senses: list[Sense]
    line: int
    revision: int


class Thesaurus(QObject):
    #: A message for the status bar.
    said = Signal(str)

    def __init__(self, page: Page, worker: Channel) -> None:
        super().__init__(page)
        self._page, self._worker = page, worker

    def look_up(self, place: Place, show: Callable[[LookUp], None]) -> None:
        """Have `show` called with the senses of the word at `place`, of which there may be none."""
        lines = self._page.buffer.lines
        passage, revision = lines.passage(place.line), lines.revision
        position = passage.starts()[place.line - passage.first] + place.column

        def find(engine: Engine) -> list[Sense] | str:
            try:
                for prose in passage.prose():
                    if (at := prose.index(position)) is not None:
                        return _senses(engine, prose, at)
            except TrigrammarError as error:
                return str(error)
            return []

        def receive(answer: list[Sense] | str | None) -> None:
            show(LookUp(answer if isinstance(answer, list) else [], passage.first, revision))
            if isinstance(answer, str):
                self.said.emit(answer)

        self._worker.submit(Lane.CURSOR, self, find, receive)
        self._worker.catch_up(Lane.CURSOR, _PATIENCE)

    def swap(self, found: LookUp, swap: Swap) -> None:
        if found.revision == self._page.buffer.lines.revision:
            self._page.setTextCursor(self._page.buffer.apply(found.line, swap.edits))
        else:
            self.said.emit("That text has changed, so the word was not replaced.")


def _senses(engine: Engine, prose: Prose, at: int) -> list[Sense]:
    from lm.assist.thesaurus.lookup import meanings
    from lm.text.formats.edits import replacing

    options = replace(engine.options, blocked=Blocked().words())
    senses = []
    for meaning in meanings(prose.text, at, engine.assistant.log10_words, options):
        swaps = []
        for synonym in meaning.synonyms:
            placed = [replacing(prose, start, end, (text,)) for start, end, text in synonym.edits]
            if all(texts for _, _, texts in placed):
                label = " ".join(text for _, _, text in synonym.edits)
                swaps.append(Swap(label, synonym.related, [(start, end, texts[0]) for start, end, texts in placed]))
        senses.append(Sense(meaning.lemma, meaning.part, meaning.definition, meaning.example, swaps))
    return senses
