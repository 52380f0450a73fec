"""Edits lines as Word would, and refuses an edit that could not be kept."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from lm.errors import TrigrammarError
from lm.text.formats.edits import Edit
from lm.text.formats.word import tree
from lm.text.formats.word.differences import Change, changes
from lm.text.formats.word.model import LINE_BREAK, Kind, Line, Paragraph, Piece, Region, Scope, Wrapper, lock_of, shared

#: What XML cannot hold, and what an editor's own text cannot.
_UNFIT = re.compile("[\0-\x08\x0b-\x1f\ud800-\udfff\u2029\u206f\ufdd0\ufdd1\ufeff\ufffc\ufffe\uffff]")
_BREAKS = str.maketrans({"\v": LINE_BREAK, "\f": "\n", "\r": "\n", "\u2029": "\n"})
_IDENTITY = re.compile(rb"""\s[\w.-]+:(?:paraId|textId)\s*=\s*(?:"[^"]*"|'[^']*')""")


class Refused(TrigrammarError):
    """An edit could not be kept in a Word document. The message says why, in a line."""


def fitted(text: str) -> str:
    """Text from elsewhere, without the characters that a Word document cannot hold."""
    return _UNFIT.sub("", text.replace("\r\n", "\n").translate(_BREAKS))


def edited(lines: Sequence[Line], edits: Iterable[Edit]) -> tuple[list[Line], dict[Edit, str]]:
    """The lines after these edits, which are in order and count in their text, and why any of them were left out."""
    text = "\n".join(line.text for line in lines)
    starts = list(accumulate((len(line.text) + 1 for line in lines), initial=0))
    if not lines:
        return [], dict.fromkeys(edits, "This document has no paragraph to write in.")
    result, refused = list(lines), {}
    # From the last, so that the places of those still to come stay as they are.
    for edit in reversed(list(edits)):
        origin, stop, new = edit
        first, last = bisect_right(starts, origin) - 1, bisect_right(starts, stop) - 1
        stretch = result[first : last + 1]
        try:
            for change in reversed(changes(text[origin:stop], new)):
                head, tail = (bisect_right(starts, origin + at) - 1 for at in (change.start, change.end))
                local = change._replace(
                    start=origin + change.start - starts[head], end=origin + change.end - starts[tail]
                )
                touched = slice(head - first, tail - first + 1)
                stretch[touched] = _changed(stretch[touched], local)
        except Refused as error:
            refused[edit] = str(error)
        else:
            result[first : last + 1] = stretch
    return result, dict(reversed(refused.items()))


def _changed(lines: list[Line], change: Change) -> list[Line]:
    """Make a change that starts in the first of these lines and ends in the last, each counted in its own."""
    if unfit := _UNFIT.search(change.text):
        raise Refused(f"A Word document's text cannot hold the character U+{ord(unfit[0]):04X}.")
    start, end = change.start, change.end + sum(len(line.text) for line in lines[:-1])
    line = lines[0] if len(lines) == 1 else _joined(lines, start, change.end)
    text, *rows = change.text.split("\n")
    if end > start:
        line = _replaced(line, start, end, text, change.reworded)
    elif text:
        line = _inserted(line, start, text)
    result, column = [], start + len(text)
    for row in rows:
        head, line = _split(line, column, all_new=not start)
        result.append(head)
        line, column = _inserted(line, 0, row) if row else line, len(row)
    return [*result, line]


def _joined(lines: list[Line], start: int, end: int) -> Line:
    """One line of all their pieces. It is the paragraph of the first, unless that is about to be deleted whole."""
    first, last = lines[0], lines[-1]
    pieces = list(first.pieces)
    for before, line in pairwise(lines):
        if before.region is not line.region:
            raise Refused(f"Paragraphs cannot be joined across the edge of {_edge(before.region, line.region)}.")
        _refuse_locked(before.after)
        if line.lead[0] < line.lead[1]:
            pieces.append(Piece(Kind.UNSEEN, "", (), line.before, line.lead))
        pieces += line.pieces
    first_goes = not start and (end < len(last.text) or (not end and bool(first.text)))
    # If some of each is left, so is the last one's end, and what is tracked of an end goes or stays with it.
    tracked = end < len(last.text) and (first.paragraph.fixed_end or last.paragraph.fixed_end)
    kept = last.paragraph if first_goes or tracked or last.paragraph.ends_section else first.paragraph
    kept = replace(kept, tag=tree.declaring(kept.tag, (line.paragraph.tag for line in lines)))
    return Line(first.region, kept, tuple(pieces), first.before, last.after, first.lead)


def _edge(before: Region, after: Region) -> str:
    return before.edge or before.place or after.place or "a part of the document"


def _replaced(line: Line, start: int, end: int, text: str, reworded: bool) -> Line:
    pieces = _cut(_cut(list(line.pieces), start), end)
    first, last = _gaps(pieces, start)[-1], _gaps(pieces, end)[0]
    going = [at for at in range(first, last) if pieces[at].text]
    for at in going:
        if lock := lock_of(pieces[at]):
            raise Refused(lock)
    for at in going:
        share = len(pieces[at].text) if reworded and at != going[-1] else len(text)
        pieces[at], text = pieces[at]._replace(text=text[:share], span=None), text[share:]
    # The first piece that is emptied keeps its format for what is typed next, unless that is a link's or a revision's.
    heir = first if pieces[first].scopes == line.before else None
    stale = {at for at, piece in enumerate(pieces) if _is_emptied(piece) and not _in_control(piece, line)} - {heir}
    return _with(line, [piece for at, piece in enumerate(pieces) if at not in stale])


def _inserted(line: Line, column: int, text: str) -> Line:
    pieces = _cut(list(line.pieces), column)
    gaps = _gaps(pieces, column)
    left = gaps[0] - 1 if gaps[0] else None
    right = gaps[-1] if gaps[-1] < len(pieces) else None
    gap, scopes = _outermost(line, pieces, gaps)
    emptied = [at for at in gaps[:-1] if _is_emptied(pieces[at])]
    for at in (*emptied, *([left] if left is not None else [right] if right is not None else [])):
        piece = pieces[at]
        # Typing at the edge of a link or a revision goes outside it, unless it goes on with a word.
        in_word = (piece.text[-1:] + text[0] if at == left else text[-1] + piece.text[:1]).isalnum()
        inside = in_word or all(scope.control or scope in scopes for scope in piece.scopes)
        if piece.kind is Kind.TEXT and not lock_of(piece) and (inside or not piece.text):
            pieces[at] = piece._replace(text=text + piece.text if at == right else piece.text + text, span=None)
            return _with(line, pieces)
    _refuse_locked(scopes)
    around = shared(pieces[gap - 1].path, pieces[gap].path) if 0 < gap < len(pieces) else ()
    path = tuple(wrapper for wrapper in around if wrapper.look is None)
    pieces.insert(gap, Piece(Kind.TEXT, text, (*path, _plain_run(line, pieces, gap, scopes)), scopes))
    return _with(line, pieces)


def _plain_run(line: Line, pieces: list[Piece], gap: int, scopes: tuple[Scope, ...]) -> Wrapper:
    """The run of the nearest ordinary text, for text that is typed beside a mark or a link."""
    for piece in (*reversed(pieces[:gap]), *pieces[gap:]):
        if piece.kind is Kind.TEXT and piece.run and all(scope in scopes for scope in piece.scopes):
            return piece.run
    return line.paragraph.run


def _split(line: Line, column: int, all_new: bool) -> tuple[Line, Line]:
    """With `all_new`, the paragraph had none of the text before `column`, and so stays with that after it."""
    pieces = _cut(list(line.pieces), column)
    gaps = _gaps(pieces, column)
    at_start, at_end = not column and bool(line.text), column == len(line.text)
    openers = [gap for gap in gaps[:-1] if pieces[gap].kind is Kind.OPENER and not at_end]
    preferred = gaps[0] if at_start else openers[0] if openers else gaps[-1]
    gap, scopes = _outermost(line, pieces, sorted(gaps, key=lambda gap: abs(gap - preferred)))
    _refuse_locked(scopes)
    if reason := next((scope.whole for scope in scopes if scope.whole), ""):
        raise Refused(reason)
    own, head, tail = line.paragraph, pieces[:gap], pieces[gap:]
    first, second = (copy_of(own), own) if (all_new and not at_end) or own.fixed_end else (own, copy_of(own))
    if at_end and own.following and line.text and not own.fixed_end:
        second = copy_of(own.following)
    elif at_end and (model := _plain_run(line, pieces, gap, scopes)) is not own.run and scopes == line.before:
        tail.append(Piece(Kind.TEXT, "", (model,), scopes))
    return (
        Line(line.region, first, _merged(head), line.before, scopes, line.lead),
        Line(line.region, second, _merged(tail), scopes, line.after),
    )


def copy_of(paragraph: Paragraph) -> Paragraph:
    """A new paragraph in the same format."""
    tag = _IDENTITY.sub(b"", paragraph.tag)
    return replace(paragraph, tag=tag, properties=paragraph.inherited, fixed_end=False, ends_section=False)


def _cut(pieces: list[Piece], column: int) -> list[Piece]:
    """The same pieces, with one of them ending at `column`."""
    for at, piece in enumerate(pieces):
        if 0 < column < len(piece.text):
            if lock := lock_of(piece):
                raise Refused(lock)
            halves = [piece._replace(text=text, span=None) for text in (piece.text[:column], piece.text[column:])]
            return [*pieces[:at], *halves, *pieces[at + 1 :]]
        column -= len(piece.text)
    return pieces


def _gaps(pieces: list[Piece], column: int) -> list[int]:
    """The places between pieces that are at `column`. There are several where some pieces do not show."""
    ends = accumulate((len(piece.text) for piece in pieces), initial=0)
    return [gap for gap, end in enumerate(ends) if end == column]


def _outermost(line: Line, pieces: list[Piece], gaps: list[int]) -> tuple[int, tuple[Scope, ...]]:
    """The first of these gaps that lies within the fewest scopes, and those scopes."""

    def around(gap: int) -> tuple[Scope, ...]:
        before = pieces[gap - 1].scopes if gap else line.before
        after = pieces[gap].scopes if gap < len(pieces) else line.after
        return tuple(scope for scope in before if scope in after)

    gap = min(gaps, key=lambda gap: len(around(gap)))
    return gap, around(gap)


def _refuse_locked(scopes: tuple[Scope, ...]) -> None:
    for scope in scopes:
        if scope.lock:
            raise Refused(scope.lock)


def _is_emptied(piece: Piece) -> bool:
    return piece.kind is Kind.TEXT and not piece.text


def _in_control(piece: Piece, line: Line) -> bool:
    """Whether the piece is in a control that lies within its line."""
    return any(scope.control and scope not in line.before for scope in piece.scopes)


def _with(line: Line, pieces: list[Piece]) -> Line:
    return Line(line.region, line.paragraph, _merged(pieces), line.before, line.after, line.lead)


def _merged(pieces: list[Piece]) -> tuple[Piece, ...]:
    """The pieces, with edited text of one run joined up again."""
    merged: list[Piece] = []
    for piece in pieces:
        last = merged[-1] if merged else None
        if last and not piece.span and not last.span and (piece.path, piece.scopes) == (last.path, last.scopes):
            merged[-1] = piece._replace(text=last.text + piece.text)
        else:
            merged.append(piece)
    return tuple(merged)
