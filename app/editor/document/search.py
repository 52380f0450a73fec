"""Finds text in a document's lines."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import compress

from app.session.lines import Place

#: Characters that look alike, and that a search does not tell apart.
_ALIKE = {character: f"[{group}]" for group in ("'‘’", '"“”', " \u00a0\u202f") for character in group[0]}
_SENTENCE_START = re.compile(r"(?:\A|\n|[.!?…]\W*\s)\W*\Z")


def pattern_for(sought: str, match_case: bool = False, whole_words: bool = False) -> re.Pattern[str] | None:
    """A pattern for the text as it is written, with accents composed or not. A plain quote also finds a curly one."""
    if not sought:
        return None
    forms = dict.fromkeys((sought, unicodedata.normalize("NFC", sought), unicodedata.normalize("NFD", sought)))
    either = "|".join("".join(_ALIKE.get(character) or re.escape(character) for character in form) for form in forms)
    # A match never parts a letter from its accent.
    pattern = rf"(?:{either})(?![\u0300-\u036f])"
    return re.compile(rf"(?<![\w\u0300-\u036f]){pattern}(?!\w)" if whole_words else pattern, 0 if match_case else re.I)


def in_case_of(match: re.Match[str], sought: str, replacement: str) -> str:
    """The replacement, with the capitals that the match owes to its place: in a title or at the start of a sentence.

    Capitals that were sought, as in a name, are not passed on. Nor is a replacement changed that only changes case.
    """
    found, first_word = match[0], replacement.split(" ")[0]
    if replacement.casefold() == sought.casefold():
        return replacement
    if found.isupper() and not sought.isupper() and sum(map(str.isalpha, found)) > 1:
        return replacement.upper()
    before = match.string[max(match.start() - 20, 0) : match.start()]
    if found[0].isupper() and first_word.islower() and (sought[0].islower() or _SENTENCE_START.search(before)):
        return replacement[0].upper() + replacement[1:]
    return replacement


def matches(texts: list[str], pattern: re.Pattern[str], place: Place, step: int) -> Iterator[tuple[int, int, int]]:
    """The line and span of each match that starts from `place` on, or with a step of -1 before it, wrapping round."""
    line, column = place
    spans = [(line, *match.span()) for match in pattern.finditer(texts[line])][::step]
    ahead = [span for span in spans if (span[1] >= column) == (step > 0)]
    yield from ahead
    others = (range(line + 1, len(texts)), range(line))
    for lines in others if step > 0 else (others[1][::-1], others[0][::-1]):
        for at in compress(lines, map(pattern.search, map(texts.__getitem__, lines))):
            yield from [(at, *match.span()) for match in pattern.finditer(texts[at])][::step]
    yield from spans[: len(spans) - len(ahead)]
