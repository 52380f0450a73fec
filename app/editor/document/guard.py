"""Carries each change of the text over to its Word document, and finds those that cannot be kept there.

Keys, the clipboard, dragging and input methods all end in a change of the Qt document, so none can get past.
"""

from PySide6.QtCore import QObject
from PySide6.QtGui import QGuiApplication, QTextDocument

from app.editor.document.word import Revision, Span, WordText, edits_between
from app.session.offsets import points
from lm.text.formats.word.document import text_of
from lm.text.formats.word.excerpts import Excerpt

#: A single character is treated as typed, and so takes the format of its new place.
_SHORTEST_EXCERPT = 2


class Guard(QObject):
    """Follows the edits of a Qt document. `texts` are the buffer's lines, which it updates only after `follow`."""

    def __init__(self, word: WordText, document: QTextDocument, texts: list[str]) -> None:
        super().__init__(document)
        self.word = word
        #: Why the last change must be undone, or "" if it can stay.
        self.refusal = ""
        self.undoing = False
        #: The revision that goes with the next change, where that is known beforehand.
        self.expected: Revision | None = None
        #: The anchor and the position of the writer's cursor, as they were before the current change.
        self.selection = (0, 0)
        self._document, self._texts = document, texts
        self._dragged: Span | None = None
        self._step = document.availableUndoSteps()
        self._step_added = self._travelled = False
        self._copied: list[Excerpt] = []
        self._removed: list[Excerpt] = []
        document.undoCommandAdded.connect(self._note_step)
        QGuiApplication.clipboard().dataChanged.connect(self._note_copy)

    def note_selection(self, anchor: int, position: int) -> None:
        if not self.refusal:
            self.selection = anchor, position
            # A drop moves the cursor before its change is announced.
            self._dragged = self.selection if anchor != position else self._dragged

    def follow(self, first: int, count: int, new: list[str], changed: Span) -> None:
        """Record that `count` lines from `first` on are now `new`. `changed` is the span that Qt reports as removed."""
        if self.refusal:
            return
        step = self._document.availableUndoSteps()
        self._travelled = step < self._step or (step > self._step and not self._step_added)
        moved_on, self._step, self._step_added = step > self._step, step, False
        if self.expected:
            self.word.record(self.expected, step)
        elif self._travelled:
            self.word.travel(step)
            # Qt may have put a part of a change into the step before.
            texts = [*self._texts[:first], *new, *self._texts[first + count :]]
            if [line.text for line in self.word.lines] != texts:
                self._edit(0, len(self.word.lines), self.word.text(), "\n".join(texts), [])
        elif new != self._texts[first : first + count]:
            old = "\n".join(self._texts[first : first + count])
            self._edit(first, count, old, "\n".join(new), [self.selection, changed])
        elif moved_on:  # Text was replaced by the same, and there is nothing to redo any more.
            self.word.renumber(step, step)
        else:
            return
        self.expected = self._dragged = None

    def undo_refused(self) -> int:
        """Have Qt forget the refused change. It may forget some of the change before too. Returns the steps left."""
        self.undoing = True
        if not self._travelled:
            self._document.undo()
        self._document.clearUndoRedoStacks(QTextDocument.Stacks.RedoStack)
        return self._document.availableUndoSteps()

    def resume(self, steps_left: int) -> None:
        """Go on following edits, now that a refused one has been undone."""
        self._step, self.refusal = self._document.availableUndoSteps(), ""
        self._step_added = self.undoing = False
        self.word.renumber(steps_left, self._step)

    def _edit(self, first: int, count: int, old: str, new: str, likely: list[Span]) -> None:
        origin = self._document.findBlockByNumber(first).position()

        def in_old(span: Span) -> Span:
            start, end = sorted(points(old, min(max(at - origin, 0), 2 * len(old))) for at in span)
            return min(start, len(old)), min(end, len(old))

        dragged = self._dragged and in_old(self._dragged)
        edits = edits_between(old, new, [*map(in_old, likely)], dragged)
        # Windows tells of a cut only once the selection has gone.
        if dragged and (*dragged, "") in edits and dragged[1] - dragged[0] >= _SHORTEST_EXCERPT:
            self._removed = [Excerpt(self.word.lines[first : first + count], *dragged)]
        excerpts = self._removed if edits[1:] else self._copied + self._removed
        revision, refused = self.word.revision(first, count, edits, excerpts, by_hand=True)
        if refused:
            self.refusal = next(iter(refused.values()))
        else:
            self.word.record(revision, self._step)

    def _note_copy(self) -> None:
        """Keep the selection, in case it is what was copied."""
        start, end = sorted(self.selection)
        head, tail = self._document.findBlock(start), self._document.findBlock(end)
        if end - start >= _SHORTEST_EXCERPT and tail.isValid():
            lines = self.word.lines[head.blockNumber() : tail.blockNumber() + 1]
            text = text_of(lines)
            self._copied = [Excerpt(lines, *(points(text, at - head.position()) for at in (start, end)))]

    def _note_step(self) -> None:
        self._step_added = True
