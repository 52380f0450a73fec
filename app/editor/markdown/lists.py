"""Lists and quotes: Enter starts the next item or ends the list, and Tab and Shift+Tab nest and unnest items."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile

from app.editor.markdown.change import Change

#: One of the markers that a line may begin with, after its indentation.
_MARKER = re.compile(
    r"(?P<indent>[ \t]*)"
    r"(?:(?P<quote>>[ ]?)|(?:(?P<number>[0-9]{1,9})(?P<stop>[.)])|(?P<bullet>[-*+]))(?P<gap>[ \t]+)"
    r"(?P<box>\[[ xX]\](?: |$))?)"
)
_RULE = re.compile(r"[> \t]*([-*_])(?:[ \t]*\1){2,}[ \t]*")
_NOT_A_MARGIN = re.compile(r"[^>\t]")
#: How many lines are looked through for an item's start or its neighbours.
_REACH = 1000

Marker = re.Match[str]


def markers_of(text: str) -> list[Marker]:
    """The quote and list markers that open a line, outermost first."""
    markers: list[Marker] = []
    while not _RULE.fullmatch(text, at := markers[-1].end() if markers else 0) and (marker := _MARKER.match(text, at)):
        markers.append(marker)
    return markers


def break_line(texts: Sequence[str], line: int, column: int) -> Change | None:
    """What Enter does at this place, unless that is just to break the line."""
    text, markers = texts[line], markers_of(texts[line])
    margin = markers[-1].end() if markers else 0
    if column < margin or _RULE.fullmatch(text):
        return None
    if not text[margin:].strip():
        return _end(texts, line, markers[-1]) if markers else None
    if text[margin:column].strip() and (item := _item_above(texts, line, markers)):
        return _go_on(texts, line, column, *item)
    return _go_on(texts, line, column, line, markers[-1]) if markers else None


def _go_on(texts: Sequence[str], line: int, column: int, first: int, marker: Marker) -> Change:
    """Start what follows `marker`, which stands in line `first`."""
    text = texts[line]
    step = 0 if marker["number"] and _repeats_number(texts, first, marker) else 1
    opening = f"\n{_following(marker, step)}"
    edits = [(column, len(text) - len(text[column:].lstrip(" ")), opening)]
    if marker["number"] and step:
        edits += _renumbered(texts, line, marker)
    return Change.to(edits, column + len(opening))


def _end(texts: Sequence[str], line: int, marker: Marker) -> Change:
    """Take an empty item out to the list round it, or else end its list or quote."""
    text = texts[line]
    if marker["indent"] and not marker["quote"] and (parent := _parent(texts, line, _depth(marker))):
        new = _following(parent[1], 0 if parent[1]["number"] and _repeats_number(texts, *parent) else 1)
    else:
        new = text[: marker.start()]
        # Without a blank line between, Markdown would read what comes next as more of the item.
        if line and texts[line - 1].strip("> \t") and not markers_of(new.replace(">", "")):
            new = f"{new.rstrip()}\n{new}"
    return Change.to([(0, len(text), new)], len(new))


def _following(marker: Marker, step: int) -> str:
    """The margin of the line that comes after `marker`'s, at the same depth."""
    margin = _NOT_A_MARGIN.sub(" ", marker.string[: marker.end("indent")])
    if marker["quote"]:
        return f"{margin}> "
    sign = marker["bullet"] or _stepped(marker["number"], step) + marker["stop"]
    return margin + sign + marker["gap"] + "[ ] " * bool(marker["box"])


def _stepped(number: str, step: int) -> str:
    return str(int(number) + step).zfill(len(number))


def _depth(marker: Marker) -> int:
    return len(marker.string[: marker.end("indent")].expandtabs(4))


def _indentation(text: str) -> int:
    """The column of the first character that is neither space nor a quote's marker."""
    return len(text[: len(text) - len(text.lstrip("> \t"))].expandtabs(4))


def _item_above(texts: Sequence[str], line: int, markers: list[Marker]) -> tuple[int, Marker] | None:
    """The item that a line belongs to, if it is a later line of one, wrapped by hand."""
    if any(not marker["quote"] for marker in markers):
        return None
    item = _parent(texts, line, _indentation(texts[line]))
    wrapped = item and all(text.strip("> \t") for text in texts[item[0] : line])
    return item if item and wrapped and item[1].string.count(">", 0, item[1].end()) == len(markers) else None


def _parent(texts: Sequence[str], line: int, depth: int) -> tuple[int, Marker] | None:
    """The nearest item above that stands further out than `depth`, unless other text does first."""
    for at, marker in _outer_lines(texts, line, -1, depth - 1):
        return (at, marker) if marker else None
    return None


def _outer_lines(texts: Sequence[str], line: int, step: int, depth: int) -> Iterator[tuple[int, Marker | None]]:
    """The lines up or down from `line` that begin at `depth` or further out, each with its item's marker if any."""
    for at in range(line + step, max(-1, min(line + step * _REACH, len(texts))), step):
        if texts[at].strip("> \t") and _indentation(texts[at]) <= depth:
            items = [marker for marker in markers_of(texts[at]) if not marker["quote"] and _depth(marker) <= depth]
            yield at, items[-1] if items else None


def _siblings(texts: Sequence[str], line: int, step: int, marker: Marker) -> Iterator[tuple[int, Marker]]:
    """The other items of a numbered list, up or down from `line`."""
    for at, other in _outer_lines(texts, line, step, _depth(marker)):
        if not other or other["stop"] != marker["stop"] or _depth(other) != _depth(marker):
            return
        yield at, other


def _repeats_number(texts: Sequence[str], line: int, marker: Marker) -> bool:
    """Whether the list is one of those that give each item the same number."""
    neighbour = next(_siblings(texts, line, -1, marker), None) or next(_siblings(texts, line, 1, marker), None)
    return neighbour is not None and neighbour[1]["number"] == marker["number"]


def _renumbered(texts: Sequence[str], line: int, marker: Marker) -> Iterator[tuple[int, int, str]]:
    """Edits that make room for a new number after `marker`'s, as far as the numbers below run on from it."""
    offset, counted = 0, line
    for step, (at, other) in enumerate(_siblings(texts, line, 1, marker), 1):
        if int(other["number"]) != int(marker["number"]) + step:
            return
        offset, counted = offset + sum(len(text) + 1 for text in texts[counted:at]), at
        yield offset + other.start("number"), offset + other.end("number"), _stepped(other["number"], 1)


def nested(texts: Sequence[str], first: int, last: int, outward: bool) -> dict[int, str] | None:
    """The lines that change when the items on these lines go one level in or out, with all that belongs to them.

    None if the first line is in no list.
    """
    markers = markers_of(texts[first])
    own = [(first, marker) for marker in markers if not marker["quote"]]
    item = own[0] if own else _item_above(texts, first, markers)
    if not item:
        return None
    first, marker = item
    depth = _depth(marker)
    target = _outer_depth(texts, first, depth) if outward else _inner_depth(texts, first, depth)
    if target is None:
        return {}
    after = next((at for at, _ in _outer_lines(texts, last, 1, depth)), min(last + _REACH, len(texts)))
    quotes = re.compile(r"(?:[ \t]*> ?)" + f"{{0,{marker.string.count('>', 0, marker.end('indent'))}}}")
    new = list(texts[: after + _REACH])
    for at in range(first, after):
        margin = quotes.match(new[at])[0]  # type: ignore[index]
        if words := new[at][len(margin) :].lstrip(" \t"):
            width = len(new[at][: -len(words)].expandtabs(4)) + target - depth
            new[at] = margin.ljust(width) + words
    if marker["number"] and not _repeats_number(texts, first, marker):
        _count_on(new, first, target)
        _count_on(new, after, depth)
    return {at: new[at] for at in range(first, len(new)) if new[at] != texts[at]}


def _outer_depth(texts: Sequence[str], line: int, depth: int) -> int | None:
    parent = _parent(texts, line, depth)
    return _depth(parent[1]) if parent else None


def _inner_depth(texts: Sequence[str], line: int, depth: int) -> int | None:
    """Where the children of the item above begin. The first item of a list has none above, so it cannot be nested."""
    above = next(_outer_lines(texts, line, -1, depth), (0, None))[1]
    if not above or _depth(above) != depth:
        return None
    content = len(above.string[: above.end("gap")].expandtabs(4))
    # Markdown lets a child stand up to three columns right of its parent's text.
    children = takewhile(lambda each: each[1] and _depth(each[1]) > depth, _outer_lines(texts, line, -1, content + 3))
    return min((_depth(child) for _, child in children if child), default=content)


def _count_on(texts: list[str], line: int, depth: int) -> None:
    """Number the item at `depth` on this line, if there is one, and the rest of its list, on from the item before."""
    markers = markers_of(texts[line]) if line < len(texts) else []
    if marker := next((each for each in markers if each["number"] and _depth(each) == depth), None):
        before = next(_siblings(texts, line, -1, marker), None)
        items = [(line, marker), *_siblings(texts, line, 1, marker)]
        for number, (at, item) in enumerate(items, int(before[1]["number"]) + 1 if before else 1):
            texts[at] = f"{texts[at][: item.start('number')]}{number}{texts[at][item.end('number') :]}"
