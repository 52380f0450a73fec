"""Enter in a list or a quote: it starts the next item or line, and on an empty one it ends the list or quote."""

import re
from collections.abc import Iterator, Sequence

from app.editor.markdown.change import Change

#: One of the marks that a line may begin with, after its indentation.
_MARK = re.compile(
    r"(?P<indent>[ \t]*)"
    r"(?:(?P<quote>>[ ]?)|(?:(?P<number>[0-9]{1,9})(?P<stop>[.)])|(?P<bullet>[-*+]))(?P<gap>[ \t]+)"
    r"(?P<box>\[[ xX]\](?: |$))?)"
)
_RULE = re.compile(r"[> \t]*([-*_])(?:[ \t]*\1){2,}[ \t]*")
_NOT_A_MARGIN = re.compile(r"[^>\t]")
#: How many lines are looked through for an item's start or its neighbours.
_REACH = 1000

Mark = re.Match[str]


def marks_of(text: str) -> list[Mark]:
    """The quote and list marks that open a line, outermost first."""
    marks: list[Mark] = []
    while not _RULE.fullmatch(text, at := marks[-1].end() if marks else 0) and (mark := _MARK.match(text, at)):
        marks.append(mark)
    return marks


def break_line(texts: Sequence[str], line: int, column: int) -> Change | None:
    """What Enter does at this place, unless that is just to break the line."""
    text, marks = texts[line], marks_of(texts[line])
    margin = marks[-1].end() if marks else 0
    if column < margin or _RULE.fullmatch(text):
        return None
    if not text[margin:].strip():
        return _end(texts, line, marks[-1]) if marks else None
    if text[margin:column].strip() and (item := _item_above(texts, line, marks)):
        return _go_on(texts, line, column, *item)
    return _go_on(texts, line, column, line, marks[-1]) if marks else None


def _go_on(texts: Sequence[str], line: int, column: int, first: int, mark: Mark) -> Change:
    """Start what follows `mark`, which stands in line `first`."""
    text = texts[line]
    step = 0 if mark["number"] and _repeats_number(texts, first, mark) else 1
    opening = f"\n{_following(mark, step)}"
    edits = [(column, len(text) - len(text[column:].lstrip(" ")), opening)]
    if mark["number"] and step:
        edits += _renumbered(texts, line, mark)
    return Change.to(edits, column + len(opening))


def _end(texts: Sequence[str], line: int, mark: Mark) -> Change:
    """Take an empty item out to the list round it, or else end its list or quote."""
    text = texts[line]
    if mark["indent"] and not mark["quote"] and (parent := _parent(texts, line, _depth(mark))):
        new = _following(parent[1], 0 if parent[1]["number"] and _repeats_number(texts, *parent) else 1)
    else:
        new = text[: mark.start()]
        # Without a blank line between, Markdown would read what comes next as more of the item.
        if line and texts[line - 1].strip("> \t") and not marks_of(new.replace(">", "")):
            new = f"{new.rstrip()}\n{new}"
    return Change.to([(0, len(text), new)], len(new))


def _following(mark: Mark, step: int) -> str:
    """The margin of the line that comes after `mark`'s, at the same depth."""
    margin = _NOT_A_MARGIN.sub(" ", mark.string[: mark.end("indent")])
    if mark["quote"]:
        return f"{margin}> "
    sign = mark["bullet"] or _stepped(mark["number"], step) + mark["stop"]
    return margin + sign + mark["gap"] + "[ ] " * bool(mark["box"])


def _stepped(number: str, step: int) -> str:
    return str(int(number) + step).zfill(len(number))


def _depth(mark: Mark) -> int:
    return len(mark.string[: mark.end("indent")].expandtabs(4))


def _indentation(text: str) -> int:
    """The column of the first character that is neither space nor a quote's mark."""
    return len(text[: len(text) - len(text.lstrip("> \t"))].expandtabs(4))


def _item_above(texts: Sequence[str], line: int, marks: list[Mark]) -> tuple[int, Mark] | None:
    """The item that a line belongs to, if it is a later line of one, wrapped by hand."""
    if any(not mark["quote"] for mark in marks):
        return None
    item = _parent(texts, line, _indentation(texts[line]))
    wrapped = item and all(text.strip("> \t") for text in texts[item[0] : line])
    return item if item and wrapped and item[1].string.count(">", 0, item[1].end()) == len(marks) else None


def _parent(texts: Sequence[str], line: int, depth: int) -> tuple[int, Mark] | None:
    """The nearest item above that stands further out than `depth`, unless other text does first."""
    for at, mark in _outer_lines(texts, line, -1, depth - 1):
        return (at, mark) if mark else None
    return None


def _outer_lines(texts: Sequence[str], line: int, step: int, depth: int) -> Iterator[tuple[int, Mark | None]]:
    """The lines up or down from `line` that begin at `depth` or further out, each with its item's mark if any."""
    for at in range(line + step, max(-1, min(line + step * _REACH, len(texts))), step):
        if texts[at].strip("> \t") and _indentation(texts[at]) <= depth:
            items = [mark for mark in marks_of(texts[at]) if not mark["quote"] and _depth(mark) <= depth]
            yield at, items[-1] if items else None


def _siblings(texts: Sequence[str], line: int, step: int, mark: Mark) -> Iterator[tuple[int, Mark]]:
    """The other items of a numbered list, up or down from `line`."""
    for at, other in _outer_lines(texts, line, step, _depth(mark)):
        if not other or other["stop"] != mark["stop"] or _depth(other) != _depth(mark):
            return
        yield at, other


def _repeats_number(texts: Sequence[str], line: int, mark: Mark) -> bool:
    """Whether the list is one of those that give each item the same number."""
    neighbour = next(_siblings(texts, line, -1, mark), None) or next(_siblings(texts, line, 1, mark), None)
    return neighbour is not None and neighbour[1]["number"] == mark["number"]


def _renumbered(texts: Sequence[str], line: int, mark: Mark) -> Iterator[tuple[int, int, str]]:
    """Edits that make room for a new number after `mark`'s, as far as the numbers below run on from it."""
    offset, counted = 0, line
    for step, (at, other) in enumerate(_siblings(texts, line, 1, mark), 1):
        if int(other["number"]) != int(mark["number"]) + step:
            return
        offset, counted = offset + sum(len(text) + 1 for text in texts[counted:at]), at
        yield offset + other.start("number"), offset + other.end("number"), _stepped(other["number"], 1)
