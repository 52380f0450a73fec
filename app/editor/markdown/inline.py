"""Switches bold and italics on and off, and makes links. Offsets count from the start of `text`."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from app.editor.markdown.change import Change
from app.editor.markdown.lists import markers_of

BOLD, ITALIC = "**", "*"

#: A run of delimiters, or what hides them: an escape or a code span.
_RUN = re.compile(r"\\.|(`+).*?\1|(?P<run>\*+|_+)")
_HEADING = re.compile(r"#{1,6}[ \t]+")
_WORD = re.compile(r"(?:[^\W_][\u0300-\u036f]*)+(?:['’-](?:[^\W_][\u0300-\u036f]*)+)*")
_LINK = re.compile(r"\[[^\[\]]*\]\((?P<address>(?:[^()\n]|\([^()\n]*\))*)\)")
_ADDRESS = re.compile(r"(?:https?://|ftp://|mailto:)[^\s<>]+")


class _Span(NamedTuple):
    """Emphasised text, from its opening delimiters to the end of its closing ones."""

    start: int
    end: int


def emphasise(text: str, start: int, end: int, delimiter: str) -> Change:
    """Switch bold or italics for the selection, or with none for the word at the cursor or for what is typed next."""
    if start == end:
        return _at_cursor(text, start, delimiter)
    size, spans = len(delimiter), list(_spans(text, len(delimiter)))
    pieces = list(_pieces(text, start, end))
    # Delimiters of the other kind may stand between a selection and those that are sought.
    holders = [next((span for span in spans if _holds(text, span, *piece)), None) for piece in pieces]
    edits: list[tuple[int, int, str]] = []
    for (first, last), holder in zip(pieces, holders, strict=True):
        if all(holders) and holder:
            edits += _unmarked(holder, size)
        elif not holder:
            touched = [span for span in spans if span.start < last and first < span.end]
            first, last = min([first, *(each.start for each in touched)]), max([last, *(each.end for each in touched)])
            inner = sorted(edit for span in touched for edit in _unmarked(span, size))
            edits += [(first, first, delimiter), *inner, (last, last, delimiter)]
    if not pieces:
        return Change([], start, end)
    edits = sorted(set(edits))
    return Change(edits, _moved(pieces[0][0], edits, True), _moved(pieces[-1][1], edits, False))


def link(text: str, start: int, end: int, clipboard: str) -> Change:
    """Make a link of the selection or the word, to the address on the clipboard if any, and go to its empty part."""
    for found in _LINK.finditer(text):
        if found.start() <= start <= end <= found.end() and (start < end or found.start() < start < found.end()):
            return Change([], *found.span("address"))
    if start == end:
        start, end = _match_at(_ADDRESS, text, start) or _match_at(_WORD, text, start) or (start, end)
    elif pieces := list(_pieces(text, start, end)):
        start, end = pieces[0][0], pieces[-1][1]
    if _ADDRESS.fullmatch(text, start, end):
        return Change.to([(start, start, "[]("), (end, end, ")")], start + 1)
    address = clipboard.strip() if _ADDRESS.fullmatch(clipboard.strip()) else ""
    edits = [(start, start, "["), (end, end, f"]({address})")]
    return Change.to(edits, start + 1) if start == end else Change(edits, end + 3, end + 3 + len(address))


def _at_cursor(text: str, at: int, delimiter: str) -> Change:
    size = len(delimiter)
    head, tail = text[:at], text[at:]
    opened, closing = len(head) - len(head.rstrip("*")), len(tail) - len(tail.lstrip("*"))
    bare = not text[: at - opened][-1:].isalnum() and not text[at + closing :][:1].isalnum()
    if bare and opened == closing and opened in (size, 3) and not any(s.end == at for s in _spans(text, size)):
        return Change.to([(at - size, at + size, "")], at - size)
    # A word taken from the pop-up brings a space, and a closing delimiter cannot follow one.
    words = head.rstrip(" ")
    for span in _spans(words + tail, size) if closing >= size else ():
        if span.start < len(words) <= span.end - size and not (words + tail)[len(words) : span.end].strip("*"):
            length, spaces = span.end - len(words), head[len(words) :]
            edits = [(len(words), at, ""), (at + length, at + length, spaces)] if spaces else []
            return Change.to(edits, at + length)
    for span in _spans(text, size):
        if span.start <= at <= span.end:
            edits = _unmarked(span, size)
            return Change.to(edits, _moved(at, edits, True))
    start, end = _match_at(_WORD, text, at) or (at, at)
    return Change.to([(start, start, delimiter), (end, end, delimiter)], at + size * (1 + (start < end == at)))


def _spans(text: str, size: int) -> Iterator[_Span]:
    """The bold stretches, for a size of 2, or the italic, for 1. Delimiters pair much as in CommonMark."""
    opened: list[tuple[str, int, int]] = []
    for found in _RUN.finditer(text):
        if not found["run"]:
            continue
        sign, (start, end) = found["run"][0], found.span()
        before, after = text[start - 1 : start] or " ", text[end : end + 1] or " "
        if sign == "_" and before.isalnum() and after.isalnum():
            continue
        while not before.isspace() and start < end and opened and opened[-1][0] == sign:
            _, first, last = opened.pop()
            taken = min(last - first, end - start, 2)
            start, last = start + taken, last - taken
            if taken == size:
                yield _Span(last, start)
            if first < last:
                opened.append((sign, first, last))
        if start < end and not after.isspace():
            opened.append((sign, start, end))


def _holds(text: str, span: _Span, start: int, end: int) -> bool:
    return (
        not text[start : span.start].strip("*_")
        and not text[span.end : end].strip("*_")
        and (start < span.end and span.start < end)
    )


def _unmarked(span: _Span, size: int) -> list[tuple[int, int, str]]:
    return [(span.start, span.start + size, ""), (span.end - size, span.end, "")]


def _pieces(text: str, start: int, end: int) -> Iterator[tuple[int, int]]:
    """The selected part of each line, without the delimiters that open the line or the space at either end."""
    offset = 0
    for line in text.split("\n"):
        margin = markers[-1].end() if (markers := markers_of(line)) else 0
        margin = heading.end() if (heading := _HEADING.match(line, margin)) else margin
        first = max(start, offset + margin)
        piece = text[first : min(end, offset + len(line))]
        if piece.strip():
            yield first + len(piece) - len(piece.lstrip()), first + len(piece.rstrip())
        offset += len(line) + 1


def _match_at(pattern: re.Pattern[str], text: str, at: int) -> tuple[int, int] | None:
    return next((found.span() for found in pattern.finditer(text) if found.start() <= at <= found.end()), None)


def _moved(at: int, edits: list[tuple[int, int, str]], past_insertion: bool) -> int:
    """Where a place comes to lie once the edits are made."""
    before = [edit for edit in edits if edit[0] < at or (past_insertion and edit[0] == edit[1] == at)]
    return at + sum(len(new) - (min(end, at) - start) for start, end, new in before)
