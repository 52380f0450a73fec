"""Finds where sentences end."""

import re
from collections.abc import Iterator

from lm.text import abbreviations
from lm.text.paragraphs import ITEM, paragraphs
from lm.text.tokens import INLINE_CODE

_CLOSERS = r"""["'”’»)\]*_」』]*"""
_STOPS, _SURE_STOPS = ".!?…؟۔", "।॥。！？"
# The look-ahead lets the scan skip to the next candidate, which halves its time.
_END = re.compile(
    rf"(?=[`{_STOPS}{_SURE_STOPS}])"
    rf"(?:{INLINE_CODE}|(?P<stop>[{_STOPS}]++){_CLOSERS}\s+|(?P<sure>[{_SURE_STOPS}]++){_CLOSERS}\s*)"
)
_LAST_WORD = re.compile(r"[^\W_][\w.]*\Z")
_NEXT_WORD = re.compile(r"""["'“‘(\[*_]*(\w*)""")
_INITIALS = re.compile(r"(?:[^\W\d_]\.)+[^\W\d_]|ph\.d")
_OPENING_MARKER = re.compile(r"[\s>]*(?:#{1,6}\s+)?")


def sentences(text: str) -> Iterator[tuple[int, int]]:
    """The span of each sentence of a whole text."""
    for start, end in paragraphs(text):
        yield from paragraph_sentences(text, start, end)


def paragraph_sentences(text: str, start: int = 0, end: int | None = None) -> Iterator[tuple[int, int]]:
    """The span of each sentence of the paragraph `text[start:end]`, without its opening #, > or list marker."""
    end = len(text) if end is None else end
    for marker in (_OPENING_MARKER, ITEM):
        if match := marker.match(text, start, end):
            start = match.end()
    for match in _END.finditer(text, start, end):
        if match.lastgroup == "sure" or (match.lastgroup == "stop" and _ends_here(text, match, start, end)):
            yield start, match.start() + len(match[0].rstrip())
            start = match.end()
    if length := len(text[start:end].rstrip()):
        yield start, start + length


def ends_sentence(before: str) -> bool:
    """Whether a word typed next, after the paragraph `before`, would open a sentence."""
    probe = before + "Xx"
    spans = list(paragraph_sentences(probe))
    return not any(map(str.isalnum, probe[spans[-1][0] : -2]))


def _ends_here(text: str, match: re.Match[str], start: int, end: int) -> bool:
    stop, at = match["stop"], match.start()
    ahead = _NEXT_WORD.match(text, match.end(), end)
    following = ahead[1] if ahead else ""
    if following[:1].islower() and (stop[-1] == "…" or stop.endswith("..") or not match[0][len(stop)].isspace()):
        return False
    if stop != ".":
        return True
    last = _LAST_WORD.search(text, max(start, at - 12), at)
    if last is None:
        return True
    word = last[0].lower()
    if word in abbreviations.LEADING or word in ("e.g", "i.e"):
        return False
    if word in abbreviations.BEFORE_NUMBER:
        return not following[:1].isdigit()
    if word in abbreviations.TRAILING or (len(word) == 1 and word.isalpha()) or _INITIALS.fullmatch(word):
        return following[:1].isupper() and following.lower() in abbreviations.OPENERS
    return True
