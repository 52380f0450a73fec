"""Turns a change of prose into edits of the source that keep the markup round it and inside it."""

import re
from collections.abc import Iterator

from lm.text.formats.prose import Prose
from lm.text.tokens import STAND_IN

#: Where a stretch of text starts and ends, and what replaces it.
Edit = tuple[int, int, str]

# These are compiled when first used, which for plain text is never.
_UNITS = r"[\w'’]+|[\s\S]"
#: Markup that opens, and then the markup that closes it, with a NUL where their content was.
_EMPHASIS = (
    r"(?P<delimiter>[*_~]{1,3})\0(?P=delimiter)|\\(?:emph|text[a-z]{2}|underline)\{\0\}|\{\\[a-z]{2,8} \0\}"
    r"|<(?P<tag>[bius]|em|strong|mark|span)>\0</(?P=tag)>"
)
_OPENER = r"(?:[*_~\[{`]|<[A-Za-z][^<>]*>|\{\\[a-z]+ )\Z"
_CLOSER = r"[*_~\]}`]|</| <"
_NEARBY = 200


def replacing(prose: Prose, start: int, end: int, texts: tuple[str, ...]) -> tuple[int, int, tuple[str, ...]]:
    """A span of the document, and what to put there for each of `texts` in the place of `prose.text[start:end]`.

    A text is left out if it cannot be put in without harm to the markup.
    """
    first, last, fixes = _replacing(prose, start, end, texts)
    if prose.room is not None and any(len(fix) != last - first for fix in fixes):
        # The cell's padding takes up the difference.
        rest, width = prose.source[last : prose.room].rstrip(), max(prose.room, last) - first
        fixes = [(fix + rest).ljust(width) for fix in fixes if len(fix + rest) <= width]
        last = first + width if fixes else last
    old = prose.source[first:last]
    return first + prose.offset, last + prose.offset, tuple(dict.fromkeys(fix for fix in fixes if fix != old))


def _replacing(prose: Prose, start: int, end: int, texts: tuple[str, ...]) -> tuple[int, int, list[str]]:
    first, last = (position - prose.offset for position in prose.span(start, end))
    old = prose.text[start:end]
    if prose.source[first:last] == old and all(texts):
        return first, last, [text.translate(prose.escapes) for text in texts]
    plans = []
    for text in texts:
        plan = [_carried(prose, *change) for change in _widened(prose, _changes(old, text, start))]
        if None not in plan:
            plans.append(sorted(edit for edits in plan for edit in edits or ()))
    first = min([first, *(edit[0] for plan in plans for edit in plan)])
    last = max([last, *(edit[1] for plan in plans for edit in plan)])
    fixes = (applied(prose.source[first:last], [(a - first, b - first, new) for a, b, new in plan]) for plan in plans)
    return first, last, list(fixes)


def recasing(prose: Prose, text: str) -> Iterator[Edit]:
    """The edits that give the document the letter case of `text`. An entity or an accent's command stays as it is."""
    at = 0
    for old, start, end in prose.pieces:
        new = text[at : at + len(old)]
        if new != old and prose.source[start:end] == old and not prose.muted:
            yield prose.offset + start, prose.offset + end, new
        elif new != old and end - start == len(old):
            for n, (was, now) in enumerate(zip(old, new, strict=True)):
                if was != now and prose.source[start + n] == was and not prose.is_muted(at + n, at + n + 1):
                    yield prose.offset + start + n, prose.offset + start + n + 1, now
        at += len(old)


def applied(text: str, edits: list[Edit]) -> str:
    """The text after edits, which are in order and do not overlap."""
    pieces, at = [], 0
    for start, end, new in edits:
        pieces += [text[at:start], new]
        at = end
    return "".join(pieces) + text[at:]


def _changes(old: str, new: str, offset: int, by_word: bool = True) -> Iterator[Edit]:
    """The smallest edits that turn `old`, which lies at `offset`, into `new`: first by words, then by letters."""
    from difflib import SequenceMatcher

    # To the checks a line end is a space, and they give it back as one.
    olds, news = ((re.compile(_UNITS).findall if by_word else list)(text.replace("\n", " ")) for text in (old, new))
    for verb, i, i_end, j, j_end in SequenceMatcher(None, olds, news, autojunk=False).get_opcodes():
        at, was, now = offset + len("".join(olds[:i])), "".join(olds[i:i_end]), "".join(news[j:j_end])
        if verb == "replace" and by_word and _alike(was, now):
            yield from _changes(was, now, at, by_word=False)
        elif verb != "equal":
            yield at, at + len(was), now


def _widened(prose: Prose, changes: Iterator[Edit]) -> list[Edit]:
    """The same changes, each of which takes a ligature whole or not at all."""
    groups: list[tuple[int, int, list[Edit]]] = []
    for change in changes:
        start, end = prose.whole_pieces(*change[:2])
        if groups and start < groups[-1][1]:
            start, _, earlier = groups.pop()
            groups.append((start, end, [*earlier, change]))
        else:
            groups.append((start, end, [change]))
    return [
        (start, end, applied(prose.text[start:end], [(a - start, b - start, new) for a, b, new in inside]))
        for start, end, inside in groups
    ]


def _alike(old: str, new: str) -> bool:
    """Whether one is the other respelt, rather than other words."""
    return 2 * len(set(old.lower()) & set(new.lower())) > len(set(old.lower()))


def _carried(prose: Prose, start: int, end: int, new: str) -> list[Edit] | None:
    """One change of the prose as edits of the source, or None if it would remove a link, a formula or the like."""
    if STAND_IN in new or STAND_IN in prose.text[start:end]:
        return None
    new = new.translate(prose.escapes)
    if start == end:
        # An insertion joins the word that it touches. A whole word stays outside the next one's markup.
        leads = not start or (prose.text[start - 1].isspace() and start < len(prose.text) and not new.endswith(" "))
        at = prose.origin(start)[0] if leads else prose.origin(start - 1)[1]
        return [(at, at, new)]
    if new:
        (first, last), *rest = _runs(prose, start, end)
        tidy = _deletion(prose, rest)
        return None if tidy is None else [(first, last, new), *tidy]
    ways = (_deletion(prose, _runs(prose, at, at + end - start)) for at in _same_deletions(prose.text, start, end))
    return min((way for way in ways if way is not None), key=lambda way: _harm(prose, way), default=None)


def _runs(prose: Prose, start: int, end: int) -> list[tuple[int, int]]:
    """The stretches of the source, between its markup, that some of the text comes from."""
    runs: list[tuple[int, int]] = []
    for first, last in map(prose.origin, range(start, end)):
        if runs and first <= runs[-1][1]:
            first = runs.pop()[0]
        runs.append((first, last))
    return runs


def _same_deletions(text: str, start: int, end: int) -> list[int]:
    """The starts of all deletions with the same result, such as either word of "the the". None splits a word."""

    def same(one: int, other: int) -> bool:
        return text[one] == text[other] or (text[one].isspace() and text[other].isspace())

    size, first, last = end - start, start, start
    while first and same(first - 1, first - 1 + size):
        first -= 1
    while last + size < len(text) and same(last, last + size):
        last += 1
    whole = [at for at in range(last, first - 1, -1) if not at or not text[at - 1 : at + 1].isalnum()]
    return sorted(whole, key=lambda at: at != start) if " " in text[start:end].replace("\n", " ") else [start]


def _deletion(prose: Prose, runs: list[tuple[int, int]]) -> list[Edit] | None:
    """Edits that take these runs out, with any emphasis that they leave empty. None if they leave a link empty."""
    edits = []
    for first, last in runs:
        before, after = prose.source[max(first - _NEARBY, 0) : first], prose.source[last : last + _NEARBY]
        if prose.source[first:last].strip() and re.search(_OPENER, before) and re.match(_CLOSER, after):
            if not (emptied := re.search(_EMPHASIS, f"{before}\0{after}")):
                return None
            first, last = first - len(before) + emptied.start(), last + emptied.end() - len(before) - 1
        edits.append((first, last, ""))
    return edits


def _harm(prose: Prose, edits: list[Edit]) -> tuple[int, int]:
    """The cost of a deletion: first the lines that it joins, and then the markup that it crosses."""
    return sum(prose.source.count("\n", first, last) for first, last, _ in edits), len(edits)
