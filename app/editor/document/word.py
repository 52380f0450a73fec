"""A Word document being edited: its lines, kept in step with the text through every edit, undo and redo."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from lm.text.formats.edits import Edit
from lm.text.formats.word import conversion, editing
from lm.text.formats.word.differences import common_ends
from lm.text.formats.word.document import Document, text_of
from lm.text.formats.word.excerpts import Excerpt
from lm.text.formats.word.model import Line
from lm.text.formats.word.tracking import Tracker

Span = tuple[int, int]


class Revision(NamedTuple):
    """An edit: from line `first` on, `old` became `new`. `was` and `now` differ only if the file was reloaded."""

    first: int
    old: list[Line]
    new: list[Line]
    was: Document
    now: Document

    def reversed(self) -> "Revision":
        return Revision(self.first, self.new, self.old, self.now, self.was)


class WordText:
    """The lines and their undo history. Qt undoes only text, so each revision is kept with Qt's count of steps."""

    def __init__(self, document: Document) -> None:
        #: The document as it was read, and the same with Track Changes as the writer has set it.
        self._source = self.document = document
        self.lines = list(document.lines)
        self.format = document.format_of(self.lines)
        #: The name on the writer's tracked changes, or "" for that of the account.
        self.author = ""
        #: Each is called after the lines have changed.
        self.listeners: list[Callable[[Revision], object]] = []
        self._labels: list[str] | None = None
        self._past: list[tuple[int, Revision]] = []
        self._future: list[tuple[int, Revision]] = []

    fitted = staticmethod(editing.fitted)

    def text(self) -> str:
        return text_of(self.lines)

    def as_text(self, markdown: bool = False) -> str:
        """The document as plain text or Markdown, for saving or printing."""
        return (conversion.as_markdown if markdown else conversion.as_plain)(self.lines, self.labels())

    def labels(self) -> list[str]:
        """The bullet or number of each line, or "" if it has none."""
        if self._labels is None:
            self._labels = self._source.numbering.labels(self.lines)
        return self._labels

    def track(self, on: bool) -> None:
        """Switch Track Changes on or off. That is saved with the document, and is no step of undo."""
        self.document = self._source.with_tracking(on)

    def data(self) -> bytes:
        """The file as it would now be saved. Raises TrigrammarError."""
        return self.document.write(self.lines)

    def revision(
        self, first: int, count: int, edits: list[Edit], excerpts: Sequence[Excerpt] = (), by_hand: bool = False
    ) -> tuple[Revision, dict[Edit, str]]:
        """The revision that edits to some lines would make, and why any of them could not be kept.

        An edit that puts in the text of one of `excerpts` gives it that excerpt's formats. Only an edit that is
        made `by_hand`, rather than by a fix or a command, may remove a link.
        """
        old = self.lines[first : first + count]
        tracker = Tracker.now(self.author) if self.document.tracking else None
        new, refused = editing.edited(old, edits, tracker, keep_links=not by_hand)
        shift = 0
        for start, end, text in () if refused else edits:
            if excerpt := next((each for each in excerpts if each.text == text), None):
                new = excerpt.formatted(new, start + shift, tracker)
            shift += len(text) - (end - start)
        head, tail = common_ends(old, new)
        old, new = old[head : len(old) - tail], new[head : len(new) - tail]
        return Revision(first + head, old, new, self._source, self._source), refused

    def replacement(self, document: Document) -> Revision:
        return Revision(0, self.lines.copy(), list(document.lines), self._source, document)

    def record(self, revision: Revision, step: int) -> None:
        """Make a revision, which brought Qt's count of undo steps to `step`."""
        self._make(revision)
        self._future.clear()
        if self._past and self._past[-1][0] == step:
            last = self._past[-1][1]
            if (last.first, last.new) == (revision.first, revision.old):  # One key after another.
                revision = self._past.pop()[1]._replace(new=revision.new, now=revision.now)
        self._past.append((step, revision))

    def travel(self, step: int) -> None:
        """Undo or redo as far as Qt has."""
        while self._past and self._past[-1][0] > step:
            self._future.append(self._past.pop())
            self._make(self._future[-1][1].reversed())
        while self._future and self._future[-1][0] <= step:
            self._past.append(self._future.pop())
            self._make(self._past[-1][1])

    def renumber(self, after: int, step: int) -> None:
        """Merge the revisions after step `after` into the one `step`, as Qt has merged its own."""
        self._future.clear()
        self._past = [(step if own > after else own, revision) for own, revision in self._past]

    def _make(self, revision: Revision) -> None:
        span = slice(revision.first, revision.first + len(revision.old))
        self.lines[span] = revision.new
        old, new = ([line.paragraph.look for line in lines] for lines in (revision.old, revision.new))
        if self._labels is not None and old != new:
            self._labels[span] = [""] * len(new)
            if any(look.numbering for look in old + new):
                self._labels = None
        if revision.now is not self._source:
            self._source = self.document = revision.now
            self.format, self._labels = revision.now.format_of(self.lines), None
        for listener in self.listeners:
            listener(revision)


def edits_between(old: str, new: str, likely: list[Span], dragged: Span | None) -> list[Edit]:
    """The edits that turned `old` into `new`: a move of the `dragged` span, or else the first `likely` span to fit.

    The texts alone would leave open which of two equal lines was deleted, or which of two stretches passed the other.
    """
    if dragged and len(old) == len(new):
        start, end = dragged
        moved, rest = old[start:end], old[:start] + old[end:]
        head, tail = common_ends(rest, new)[0], common_ends(rest[::-1], new[::-1])[0]
        if (at := new.find(moved, len(rest) - tail, head + len(moved))) >= 0:
            at += len(moved) * (at > start)
            return sorted([(start, end, ""), (at, at, moved)])
    for start, end in likely:
        kept = len(old) - end
        if start + kept <= len(new) and new.startswith(old[:start]) and new.endswith(old[end:]):
            return [(start, end, new[start : len(new) - kept])]
    return [(0, len(old), new)]
