"""Lets text that is moved or copied within a document keep its formats, though the clipboard holds only text."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from lm.text.formats.word import editing
from lm.text.formats.word.model import Kind, Line, Piece, lock_of
from lm.text.formats.word.tracking import Tracker, surroundings


class _Row(NamedTuple):
    line: Line
    pieces: list[Piece]
    whole: bool


class Excerpt:
    """A stretch of some lines, from `start` to `end` in their text."""

    def __init__(self, lines: Sequence[Line], start: int, end: int) -> None:
        self._rows: list[_Row] = []
        for line in lines:
            if end >= 0 and start <= len(line.text):
                pieces = [
                    piece._replace(text=text)
                    for at, _, piece in line.placed()
                    if (text := piece.text[max(start - at, 0) : max(end - at, 0)])
                ]
                self._rows.append(_Row(line, pieces, start <= 0 and end >= len(line.text)))
            start, end = start - len(line.text) - 1, end - len(line.text) - 1
        self.text = "\n".join("".join(piece.text for piece in row.pieces) for row in self._rows)

    def formatted(self, lines: list[Line], start: int, tracker: Tracker | None) -> list[Line]:
        """These lines, into which the excerpt's text has been put at `start`, with its formats too."""
        result, rows = [], iter(self._rows)
        for line in lines:
            if start <= len(line.text) and (row := next(rows, None)):
                result.append(_formatted(line, max(start, 0), row, len(self._rows) > 1, tracker))
            else:
                result.append(line)
            start -= len(line.text) + 1
        return result


def _formatted(line: Line, column: int, row: _Row, several: bool, tracker: Tracker | None) -> Line:
    size = sum(len(piece.text) for piece in row.pieces)
    # Links and namespaces mean something only in their own part.
    if line.span or row.line.region.part is not line.region.part:
        return line
    if several and row.whole and size == len(line.text) > 0:
        if tracker:
            line = replace(line, paragraph=tracker.restyled(line.paragraph, row.line.paragraph))
        elif not line.paragraph.fixed_end:
            line = replace(line, paragraph=editing.copy_of(row.line.paragraph))
    # Where the text took the place of like words, it has their formats and lies in several pieces.
    for start, end, piece in line.placed():
        if start <= column < column + size <= end and not piece.span and (not tracker or tracker.owns_text(piece)):
            head, tail = piece.text[: column - start], piece.text[column + size - start :]
            new = [
                piece._replace(text=head),
                *(_like(each, piece, tracker) for each in row.pieces),
                piece._replace(text=tail),
            ]
            at = next(at for at, each in enumerate(line.pieces) if each is piece)
            pieces = *line.pieces[:at], *(each for each in new if each.text), *line.pieces[at + 1 :]
            return replace(line, pieces=pieces)
    return line


def _like(model: Piece, place: Piece, tracker: Tracker | None) -> Piece:
    """Text in the run and the link of `model`, within whatever else is round `place`."""
    links = tuple(wrapper for wrapper in model.path if wrapper.closing.endswith(b"hyperlink>"))
    scopes = tuple(scope for scope in model.scopes if scope.link)
    can_link = len(links) == len(scopes) and not any(scope.link or scope.whole for scope in place.scopes)
    if model.kind is not Kind.TEXT or lock_of(model) or not model.run or (scopes and not can_link):
        return place._replace(text=model.text)
    path, around = surroundings(place) if tracker else (place.path[:-1], place.scopes)
    piece = Piece(Kind.TEXT, model.text, (*path, *links, model.run), around + scopes)
    return tracker.inserted(piece.text, piece) if tracker else piece
