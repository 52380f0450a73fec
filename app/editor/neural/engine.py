"""What lives on the neural model's thread: the model, and an assistant that uses it."""

import gc
import sys
from typing import TYPE_CHECKING, NamedTuple

from app.editor.assist.engine import Engine
from app.editor.assist.marks import Mark
from app.editor.assist.passages import marks, paragraphs
from lm.text.formats.format import Passage
from lm.text.formats.prose import Prose

if TYPE_CHECKING:
    from lm.neural.model import NeuralModel


class Review(NamedTuple):
    """What the model makes of a passage so far. Offsets count from the passage's beginning."""

    #: The sentences that it has read, and the marks in them by line.
    spans: list[tuple[int, int]]
    marks: dict[int, list[Mark]]
    #: Whether there are more to read, and whether one was passed over because it is still being written.
    more: bool
    waiting: bool


class _Sentence(NamedTuple):
    prose: Prose
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.prose.text[self.start : self.end]

    @property
    def span(self) -> tuple[int, int]:
        return self.prose.span(self.start, self.end)

    def is_finished(self) -> bool:
        from lm.text.sentences import ends_sentence

        return ends_sentence(f"{self.text} ")


class NeuralEngine(Engine):
    """It has the options and corpora of the `first` engine, and leaves its verdicts with that one."""

    def __init__(self, first: Engine) -> None:
        super().__init__()
        self._first = first
        self._neural: NeuralModel | None = None
        self._edition = 0

    def open(self) -> "NeuralModel":
        """Open the model if need be, and make the assistant anew. Raises TrigrammarError."""
        from app.neural.store import open_model

        self._neural = self._neural or open_model()
        self._edition = self._first.verdicts.edition
        self._assistant = self._first.make_assistant(self._first.options, self._neural)
        return self._neural

    def close(self) -> None:
        from app.neural.store import sweep

        self._neural = self._assistant = None
        self._first.verdicts.clear()
        _give_back_memory()
        sweep()

    def review(self, passage: Passage, cursor: int = 0, typing: bool = False, finished_only: bool = False) -> Review:
        """Read one more sentence: the last that starts before the `cursor`, or else the first.

        While the writer is `typing`, an unfinished sentence at the cursor is left alone.
        With `finished_only`, so are all but one that ends just before the cursor.
        """
        from lm.text.sentences import paragraph_sentences

        verdicts, read = self._first.verdicts, paragraphs([passage])
        sentences = [_Sentence(prose, *span) for _, prose in read for span in paragraph_sentences(prose.text)]
        before = [each for each in reversed(sentences) if each.span[0] < cursor]
        waiting = typing and bool(before) and not before[0].is_finished()
        due = before[:1] if finished_only else [*before, *(each for each in sentences if each.span[0] >= cursor)]
        due = [each for each in due[waiting:] if not verdicts.has(each.text, self._edition)]
        for prose, start, end in due[:1]:
            verdicts.add(prose.text, start, end, self.assistant.check_sentence(prose.text, start, end), self._edition)
        spans = [each.span for each in sentences if verdicts.has(each.text, self._edition)]
        found = {prose.text: verdicts.over(prose.text, ()) for _, prose in read}
        return Review(spans, marks(read, found), len(due) > 1, waiting)


def _give_back_memory() -> None:
    """An assistant's parts refer to each other, and glibc keeps what is freed until it is asked for."""
    gc.collect()
    if sys.platform == "linux":
        import ctypes

        if trim := getattr(ctypes.CDLL(None), "malloc_trim", None):
            trim(0)
