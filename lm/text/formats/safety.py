"""Lets through the fixes that keep a document's structure, and says why any other is not applied.

Each passage that a fix touches is read before and after it. Its markup and its blocks must stay the same, and it must
keep the names by which links refer to it.
"""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from lm.text import formats
from lm.text.formats.edits import Edit, applied
from lm.text.formats.format import Format, Passage
from lm.text.tokens import STAND_IN

_CHANGES_MARKUP = "The fix would change the markup around these words. Make the change by hand."
_BREAKS_LINK = "Line {} refers to these words, and the fix would break that link. Change both by hand."
_DOUBLES_TITLE = "The fix would give two headings the title that line {} refers to. Make the change by hand."
_BLOCK_START = re.compile(r"(?s).*\n\n(?=\S)")


class SafeEdits(NamedTuple):
    #: The edits to apply, in order. They include any that the structure needs, such as a title's longer underline.
    edits: list[Edit]
    #: The edits that were left out, each with the reason, for the writer.
    refused: dict[Edit, str]


def safe_edits(source: str, edits: Sequence[Edit], format: str | Format) -> SafeEdits:
    """Which fixes of a document's prose can be applied. `edits` are in order and do not overlap."""
    format = formats.named(format)
    if not edits or not format.has_markup:
        return SafeEdits(list(edits), {})
    # Reading from the nearest block is quick in a long document, and wrong only if that block is inside code.
    nearest = _BLOCK_START.match(source, 0, edits[0][0])
    if nearest and not (result := _Guard(source, format).judge(edits, nearest.end())).refused:
        return result
    return _Guard(source, format).judge(edits, 0)


class _Reading(NamedTuple):
    """All that a fix must keep in a passage."""

    markup: str
    blocks: tuple[object, ...]
    names: Counter[str]


class _Guard:
    def __init__(self, source: str, format: Format) -> None:
        self._source, self._format = source, format
        self._lines = source.split("\n")
        self._refused: dict[Edit, str] = {}

    def judge(self, edits: Sequence[Edit], start: int) -> SafeEdits:
        """Judge the edits, reading the document from the line that begins at `start`."""
        waiting, kept = list(edits)[::-1], []
        for passage in self._format.passages(self._lines, first=self._source.count("\n", 0, start)):
            end, inside = start + passage.starts()[-1], []
            while waiting and waiting[-1][0] < end:
                inside.append(waiting.pop())
            if inside:
                before = self._read(passage, "\n".join(passage.texts))
                inside = self._accept(passage, start, before, [], inside)
                text = _edited(passage, start, inside)
                extra = self._format.adjustments(passage, self._lines, text)
                kept += [*inside, *((start + first, start + last, new) for first, last, new in extra)]
            if not waiting:
                break
            start = end
        return SafeEdits(sorted(kept), self._refused)

    def _accept(self, passage: Passage, start: int, before: _Reading, kept: list[Edit], new: list[Edit]) -> list[Edit]:
        """`kept` and as many of `new` as can join them. They are tried all at once, and then by halves."""
        edits = kept + new
        if edits[-1][1] >= start + passage.starts()[-1]:
            reason = _CHANGES_MARKUP
        else:
            reason = self._objection(before, self._read(passage, _edited(passage, start, edits)), edits)
        if not reason:
            return edits
        if len(new) == 1:
            self._refused[new[0]] = reason
            return kept
        half = len(new) // 2
        return self._accept(passage, start, before, self._accept(passage, start, before, kept, new[:half]), new[half:])

    def _objection(self, before: _Reading, after: _Reading, edits: list[Edit]) -> str:
        for name in before.names - after.names:
            if name in self._references:
                return _BREAKS_LINK.format(self._line_of(name))
        for name in after.names - before.names:
            if name in self._references and name in self._heading_names:
                return _DOUBLES_TITLE.format(self._line_of(name))
        if before.blocks != after.blocks:
            return _CHANGES_MARKUP
        if before.markup == after.markup:
            return ""
        # A fix that deletes a word takes with it any emphasis that was on that word alone.
        deleted: Counter[str] = Counter()
        for start, end, new in edits:
            deleted += Counter(self._source[start:end]) - Counter(new)
        lost = Counter(before.markup) - Counter(after.markup)
        return "" if lost <= deleted and lost.total() == len(before.markup) - len(after.markup) else _CHANGES_MARKUP

    def _read(self, passage: Passage, text: str) -> _Reading:
        """Read `text` in the place of a passage, between that passage's neighbouring lines."""
        above = self._lines[max(passage.first - 1, 0) : passage.first]
        end = passage.first + len(passage.texts)
        below = self._lines[end : end + 1]
        parts = list(self._format.passages([*above, *text.split("\n"), *below], passage.states[0], len(above)))
        states = [state for part in parts for state in part.states[1:]]
        return _Reading(
            "".join("".join(markup for part in parts for markup in _markup(part)).split()),
            (*(kind for kind, _ in groupby(state.kind for state in states)), states[-1].open),
            Counter(name for part in parts for name in self._format.names(part)),
        )

    @cached_property
    def _references(self) -> Mapping[str, int]:
        return dict(list(self._format.references(self._source))[::-1])

    @cached_property
    def _heading_names(self) -> set[str]:
        passages = self._format.passages(self._lines)
        return {name for passage in passages if passage.headings() for name in self._format.names(passage)}

    def _line_of(self, name: str) -> int:
        return self._source.count("\n", 0, self._references[name]) + 1


def _edited(passage: Passage, start: int, edits: list[Edit]) -> str:
    """The text of the passage that begins at `start`, after edits of the document."""
    return applied("\n".join(passage.texts), [(first - start, last - start, new) for first, last, new in edits])


def _markup(passage: Passage) -> Iterator[str]:
    """The stretches of a passage's source that are no prose."""
    source, at = "\n".join(passage.texts), 0
    pieces = (piece for prose in passage.prose() for piece in prose.pieces if piece.text != STAND_IN)
    for _, start, end in sorted(pieces, key=lambda piece: piece.start):
        yield source[at:start]
        at = max(at, end)
    yield source[at:]
