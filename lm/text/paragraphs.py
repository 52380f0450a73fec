"""Finds the paragraphs of prose in plain text."""

import re
from collections.abc import Iterable, Iterator

from lm.text import abbreviations

#: No paragraph is longer, so that the work on one is always short.
MAX_LENGTH = 4000

_LINE = re.compile(r"[^\n\u2029\f]+")
_NEXT_LINE = re.compile(r"\n(.*)")
_FENCE = re.compile(r"\s*(?:(`{3,})[^`]*$|(~{3,}))")
_FRONT_MATTER = ("---", "+++")
_FRONT_MATTER_LINE = re.compile(r"""\s|$|[#\[\]]|- |[\w"'. -]{1,60}?\s*[:=]""")
_ALONE = re.compile(r"\s*(?:#{1,6}\s|\||[-=*]{3,}\s*$|\[[^\]]{1,80}\]:\s)")
#: The marker that opens a list item.
ITEM = re.compile(r"\s*(?:[-*+•◦▪–]\s+(?:\[[ xX]\]\s)?|\(?(?:\d{1,3}|[a-z]|[ivx]{2,4})[.)]\s)")
_FINISHED = re.compile(r"""[.!?:…।॥。！？؟۔]["'”’)\]*_]*$""")
_UNFINISHED = re.compile(r"(?<!\w)(?:a|an|the|of|in|to|for|on|with|at|by|from|and|or|that|than|as|is|was)$")
_SENTENCE_GAP = re.compile(r"[.!?।。]\s+(?=[^a-z])")
# Lines outside these lengths were not broken to fit a margin.
_WRAPPED_LENGTHS = range(45, 160)


def fence_opened(previous: str | None, line: str, following: Iterable[str]) -> str:
    """The code or front-matter fence that `line` opens, or "". `previous` is None before the first line.

    A fence counts only if it is closed, so that a stray one hides nothing.
    """
    if previous is None and line.strip() in _FRONT_MATTER:
        return line.strip() if is_front_matter(next(iter(following), "")) else ""
    if not (match := _FENCE.match(line)):
        return ""
    fence = match[1] or match[2]
    # Bare tildes before a blank line are a scene break, or they underline a title.
    ornament = line.strip() == match[2] and len(fence) >= len((previous or "").strip())
    for number, later in enumerate(following):
        if ornament and not number and not later.strip():
            break
        if fence in later and later.lstrip().startswith(fence):
            return "" if later.strip().strip(fence[0]) else fence
    return ""


def fence_within(line: str, fence: str) -> tuple[str, bool]:
    """For a line after an open fence: the fence that is still open after it, and whether the line is fenced."""
    bare = line.strip()
    if fence not in _FRONT_MATTER:
        return "" if bare.startswith(fence) and not bare.strip(fence[0]) else fence, True
    if bare in (fence, "..."):
        return "", True
    return (fence, True) if _FRONT_MATTER_LINE.match(line) else ("", False)


def is_front_matter(second_line: str) -> bool:
    """Whether the dashes on a document's first line open front matter, rather than draw a rule."""
    return bool(second_line.strip() and _FRONT_MATTER_LINE.match(second_line))


def continues(previous_line: str, line: str) -> bool:
    """Whether `line` goes on with the paragraph of the line before, as in hard-wrapped text."""
    before, after = previous_line.rstrip(), line.lstrip().lstrip("> ")
    if not before.strip("> \t") or not after.strip() or _FENCE.match(line) or _FENCE.match(before):
        return False
    if _ALONE.match(before) or _ALONE.match(after) or ITEM.match(after):
        return False
    if after[0].islower():
        return True
    tail = before[-20:]
    if _FINISHED.search(tail):
        last = tail.split()[-1].lower().lstrip("(")
        return last[:-1] in abbreviations.LEADING or last in ("e.g.", "i.e.")
    return len(before) in _WRAPPED_LENGTHS or _UNFINISHED.search(tail) is not None


def paragraphs(text: str, fences: bool = True, unfinished: bool = False) -> Iterator[tuple[int, int]]:
    """The span of each paragraph. Headings and list items stand alone.

    With `fences`, fenced code and front matter are left out. An `unfinished` text may yet close its last fence.
    """
    start = end = -1
    previous = fence = ""
    for match in _LINE.finditer(text):
        line, at = match[0], match.start()
        fenced = False
        if fence:
            fence, fenced = fence_within(line, fence)
        elif fences and (not at or "```" in line or "~~~" in line):
            above = None if not at else previous if at == end + 1 else ""
            fence = fence_opened(above, line, _lines_after(text, match.end(), line if unfinished else ""))
            fenced = bool(fence)
        prose = not fenced and not line.isspace()
        if start >= 0 and not (prose and at == end + 1 and text[end] == "\n" and continues(previous, line)):
            yield from short_spans(text, start, end)
            start = -1
        if prose:
            start, end, previous = at if start < 0 else start, match.end(), line
    if start >= 0:
        yield from short_spans(text, start, end)


def _lines_after(text: str, at: int, opening: str) -> Iterator[str]:
    """The lines after the one that ends at `at`, and then a fence that would close the line `opening`."""
    for match in _NEXT_LINE.finditer(text, at):
        yield match[1]
    if fence := _FENCE.match(opening):
        yield fence[1] or fence[2]


def short_spans(text: str, start: int, end: int) -> Iterator[tuple[int, int]]:
    """Cuts an overlong paragraph between sentences, or else between words, or else anywhere."""
    while end - start > MAX_LENGTH:
        middle, limit = start + MAX_LENGTH // 2, start + MAX_LENGTH
        gaps = [gap.end() for gap in _SENTENCE_GAP.finditer(text, middle, limit)]
        cut = gaps[-1] if gaps else max(text.rfind(" ", middle, limit), text.rfind("\n", middle, limit)) + 1 or limit
        yield start, cut
        start = cut
    yield start, end
