"""Edits lines as Word would, and refuses an edit that could not be kept."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate, groupby, pairwise, takewhile

from lm.errors import TrigrammarError
from lm.text.formats.edits import Edit
from lm.text.formats.word import tree
from lm.text.formats.word.differences import Change, changes
from lm.text.formats.word.model import LINE_BREAK, Kind, Line, Paragraph, Piece, Region, Scope, Wrapper, lock_of, shared
from lm.text.formats.word.tracking import Tracker, surroundings

#: The characters that XML or the editor's text cannot hold.
_UNFIT = re.compile("[\0-\x08\x0b-\x1f\ud800-\udfff\u2029\u206f\ufdd0\ufdd1\ufeff\ufffc\ufffe\uffff]")
_BREAKS = str.maketrans({"\v": LINE_BREAK, "\f": "\n", "\r": "\n", "\u2029": "\n"})
_IDENTITY = re.compile(rb"""\s[\w.-]+:(?:paraId|textId)\s*=\s*(?:"[^"]*"|'[^']*')""")
#: More edits than this to one line are made in two halves.
_FEW_EDITS = 16


class Refused(TrigrammarError):
    """An edit could not be kept in a Word document. The message says why, in a line."""


def fitted(text: str) -> str:
    """Text from elsewhere, without the characters that a Word document cannot hold."""
    return _UNFIT.sub("", text.replace("\r\n", "\n").translate(_BREAKS))


def edited(
    lines: Sequence[Line], edits: Iterable[Edit], tracker: Tracker | None = None, keep_links: bool = False
) -> tuple[list[Line], dict[Edit, str]]:
    """The lines after these edits, which are in order and count in their text, and why any of them were left out.

    A `tracker` records them as tracked changes. With `keep_links`, an edit that would remove a link is left out.
    """
    if not lines:
        return [], dict.fromkeys(edits, "This document has no paragraph to write in.")
    editor = _Editor(tracker, keep_links)
    return editor.edited(lines, list(edits), 0), dict(sorted(editor.refused.items()))


class _Editor:
    def __init__(self, tracker: Tracker | None, keep_links: bool) -> None:
        self._tracker, self._keep_links = tracker, keep_links
        self.refused: dict[Edit, str] = {}

    def edited(self, lines: Sequence[Line], edits: list[Edit], origin: int) -> list[Line]:
        """The lines after the edits. `origin` is the offset of the first line in the text that the edits refer to."""
        text = "\n".join(line.text for line in lines)
        starts = list(accumulate((len(line.text) + 1 for line in lines), initial=origin))

        def lines_of(edit: Edit) -> tuple[int, int]:
            return bisect_right(starts, edit[0]) - 1, bisect_right(starts, edit[1]) - 1

        result = list(lines)
        # From the last, so that the offsets of those still to come stay right.
        for (first, last), group in groupby(reversed(edits), lines_of):
            own = list(group)
            if first == last and (halved := self._in_halves(result[first], own[::-1], starts[first])):
                result[first] = halved
                continue
            for edit in own:
                old = text[edit[0] - origin : edit[1] - origin]
                try:
                    result[first : last + 1] = self._made(result[first : last + 1], starts[first : last + 1], edit, old)
                except Refused as error:
                    self.refused[edit] = str(error)
        return result

    def _in_halves(self, line: Line, edits: list[Edit], origin: int) -> Line | None:
        """Make many edits to a line one half at a time, since each takes time with the number of pieces round it."""
        if len(edits) <= _FEW_EDITS or any("\n" in edit[2] for edit in edits):
            return None
        middle = len(edits) // 2
        for at in range(middle, middle + _FEW_EDITS // 2):
            column = (edits[at - 1][1] + edits[at][0]) // 2 - origin
            with suppress(Refused):
                pieces = _cut(list(line.pieces), column)
                gap, scopes = _outermost(line, pieces, _gaps(pieces, column))
                head = replace(line, pieces=tuple(pieces[:gap]), after=scopes)
                tail = replace(line, pieces=tuple(pieces[gap:]), before=scopes)
                (new_head,) = self.edited([head], edits[:at], origin)
                (new_tail,) = self.edited([tail], edits[at:], origin + column)
                unchanged = new_head is head and new_tail is tail
                return line if unchanged else _with(line, [*new_head.pieces, *new_tail.pieces])
        return None

    def _made(self, lines: list[Line], starts: list[int], edit: Edit, old: str) -> list[Line]:
        """Make one edit to the lines that it touches, which begin at `starts`. Raises Refused."""
        found = changes(old, edit[2], whole_words=self._tracker is not None)
        for attempt in (found, *_other_deletions(old, edit[2])):
            result = lines.copy()
            for change in reversed(attempt):
                start, end = edit[0] + change.start, edit[0] + change.end
                head, tail = bisect_right(starts, start) - 1, bisect_right(starts, end) - 1
                local = change._replace(start=start - starts[head], end=end - starts[tail])
                result[head : tail + 1] = _changed(result[head : tail + 1], local, self._tracker)
            if not self._keep_links or _links(lines) <= _links(result):
                return result
        raise Refused("That would remove a link.")


def _other_deletions(old: str, new: str) -> Iterator[list[Change]]:
    """The other way to fix a doubled word: deleting its first copy rather than its second."""
    if new and old.endswith(new):
        yield [Change(0, len(old) - len(new), "")]


def _links(lines: list[Line]) -> set[Scope]:
    return {scope for line in lines for piece in line.pieces if piece.text for scope in piece.scopes if scope.link}


def _changed(lines: list[Line], change: Change, tracker: Tracker | None) -> list[Line]:
    """Make a change that starts in the first of these lines and ends in the last, each counted in its own."""
    if unfit := _UNFIT.search(change.text):
        raise Refused(f"A Word document's text cannot hold the character U+{ord(unfit[0]):04X}.")
    start, end = change.start, change.end + sum(len(line.text) for line in lines[:-1])
    line = lines[0] if len(lines) == 1 else _joined(lines, start, change.end, tracker)
    text, *rows = change.text.split("\n")
    if end > start:
        line = _replaced(line, start, end, text, change.reworded, tracker)
    elif text:
        line = _inserted(line, start, text, tracker)
    result, column = [], start + len(text)
    for row in rows:
        head, line = _split(line, column, not start, tracker)
        result.append(head)
        line, column = _inserted(line, 0, row, tracker) if row else line, len(row)
    return [*result, line]


def _joined(lines: list[Line], start: int, end: int, tracker: Tracker | None) -> Line:
    """Join lines into one. It has the format of the first, unless that is about to be deleted whole."""
    first, last = lines[0], lines[-1]
    pieces = list(first.pieces)
    for before, line in pairwise(lines):
        if before.region is not line.region:
            raise Refused(f"Paragraphs cannot be joined across the edge of {_edge(before.region, line.region)}.")
        _refuse_locked(before.after)
        if tracker and not tracker.owns(before.paragraph.end_change):
            ended = tracker.with_end(before.paragraph, "del")
            pieces.append(Piece(Kind.UNSEEN, "", (), line.before, line.lead, ends=ended))
        elif lead := line.region.part.data[slice(*line.lead)]:
            pieces.append(Piece(Kind.BETWEEN if b"sdtContent" in lead else Kind.UNSEEN, "", (), line.before, line.lead))
        pieces += line.pieces
    first_goes = not start and (end < len(last.text) or (not end and bool(first.text)))
    if tracker:  # The last one's end is the one that stays.
        kept = last.paragraph if first_goes else tracker.restyled(last.paragraph, first.paragraph)
    else:
        # If some of each is left, so is the last one's end, and a tracked change of an end goes or stays with it.
        tracked = end < len(last.text) and (first.paragraph.fixed_end or last.paragraph.fixed_end)
        kept = last.paragraph if first_goes or tracked or last.paragraph.ends_section else first.paragraph
    kept = replace(kept, tag=tree.declaring(kept.tag, (line.paragraph.tag for line in lines)))
    return Line(first.region, kept, _merged(pieces), first.before, last.after, first.lead)


def _edge(before: Region, after: Region) -> str:
    return before.edge or before.place or after.place or "a part of the document"


def _replaced(line: Line, start: int, end: int, text: str, reworded: bool, tracker: Tracker | None) -> Line:
    pieces = _cut(_cut(list(line.pieces), start), end)
    first, last = _gaps(pieces, start)[-1], _gaps(pieces, end)[0]
    going = [at for at in range(first, last) if pieces[at].text]
    new: dict[int, Piece] = {}
    for at in going:
        if lock := lock_of(pieces[at]):
            raise Refused(lock)
        share = len(pieces[at].text) if reworded and at != going[-1] else len(text)
        own, text = text[:share], text[share:]
        new[at] = tracker.inserted(own, pieces[at]) if tracker else pieces[at]._replace(text=own, span=None)
    # The first piece that is emptied keeps its format for what is typed next, unless it is in a link or an insertion.
    heir = new[first] if new[first].scopes == line.before else None
    pieces = _recorded(pieces, new, tracker) if tracker else [new.get(at, piece) for at, piece in enumerate(pieces)]
    return _with(line, [each for each in pieces if each is heir or not _is_emptied(each) or _in_control(each, line)])


def _recorded(pieces: list[Piece], new: dict[int, Piece], tracker: Tracker) -> list[Piece]:
    """The pieces with those that `new` replaces as tracked deletions. New text follows a whole stretch of these."""
    result: list[Piece] = []
    waiting: list[Piece] = []
    last = max(new)
    for at, piece in enumerate(pieces):
        if waiting and ((at > last and not piece.deletion) or surroundings(piece) != surroundings(waiting[-1])):
            result += waiting
            waiting = []
        if at not in new:
            result.append(piece)
            continue
        if not tracker.owns_text(piece):
            result.append(tracker.deleted(piece))
        waiting.append(new[at])
    return result + waiting


def _inserted(line: Line, column: int, text: str, tracker: Tracker | None) -> Line:
    pieces = _cut(list(line.pieces), column)
    gaps = _gaps(pieces, column)
    left = gaps[0] - 1 if gaps[0] else None
    right = gaps[-1] if gaps[-1] < len(pieces) else None
    gap, scopes = _outermost(line, pieces, gaps)
    emptied = [at for at in gaps[:-1] if _is_emptied(pieces[at])]
    for at in (*emptied, *([left] if left is not None else [right] if right is not None else [])):
        piece = pieces[at]
        # Typing at the edge of a link or of an insertion goes outside it, unless it goes on with a word.
        in_word = (piece.text[-1:] + text[0] if at == left else text[-1] + piece.text[:1]).isalnum()
        inside = in_word or all(each.control or each in scopes or (tracker and each.tracked) for each in piece.scopes)
        if piece.kind is not Kind.TEXT or lock_of(piece) or (piece.text and not inside):
            continue
        if not tracker or tracker.owns_text(piece):
            pieces[at] = piece._replace(text=text + piece.text if at == right else piece.text + text, span=None)
        elif piece.text:
            pieces.insert(at + (at == left), tracker.inserted(text, piece))
        else:
            pieces[at] = tracker.inserted(text, piece)
        return _with(line, pieces)
    _refuse_locked(scopes)
    around = shared(pieces[gap - 1].path, pieces[gap].path) if 0 < gap < len(pieces) else ()
    path = takewhile(lambda wrapper: wrapper.look is None and not (wrapper.change and wrapper.change.removes), around)
    piece = Piece(Kind.TEXT, text, (*path, _plain_run(line, pieces, gap, scopes)), scopes)
    pieces.insert(gap, tracker.inserted(text, piece) if tracker else piece)
    return _with(line, pieces)


def _plain_run(line: Line, pieces: list[Piece], gap: int, scopes: tuple[Scope, ...]) -> Wrapper:
    """The run of the nearest ordinary text, for text that is typed beside a placeholder or a link."""
    for piece in (*reversed(pieces[:gap]), *pieces[gap:]):
        if piece.kind is Kind.TEXT and piece.run and all(each in scopes or each.tracked for each in piece.scopes):
            return piece.run
    return line.paragraph.run


def _split(line: Line, column: int, all_new: bool, tracker: Tracker | None) -> tuple[Line, Line]:
    """Split a line at `column`. With `all_new`, the text before it is new, so the second part is the old paragraph."""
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
    if tracker:  # The new end is the first one's, so that rejecting it leaves the paragraph as it was.
        first, second = tracker.with_end(copy_of(own), "ins"), own
    if at_end and own.following and line.text and (tracker or not own.fixed_end):
        second = tracker.restyled(own, own.following) if tracker else copy_of(own.following)
    elif at_end and (model := _plain_run(line, pieces, gap, scopes)) is not own.run and scopes == line.before:
        tail.append(Piece(Kind.TEXT, "", (model,), scopes))
    return (
        Line(line.region, first, _merged(head), line.before, scopes, line.lead),
        Line(line.region, second, _merged(tail), scopes, line.after),
    )


def copy_of(paragraph: Paragraph) -> Paragraph:
    """A new paragraph in the same format."""
    tag = _IDENTITY.sub(b"", paragraph.tag)
    return Paragraph(
        tag, paragraph.inherited, paragraph.inherited, paragraph.look, paragraph.run, following=paragraph.following
    )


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
    """The places between pieces that are at `column`. There are several where some pieces have no text."""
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
            merged[-1] = piece._replace(text=last.text + piece.text, deleted=last.deleted + piece.deleted)
        else:
            merged.append(piece)
    return tuple(merged)
