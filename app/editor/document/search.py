"""Finds text in a document's lines."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import compress

from app.editor.document.lines import Place

#: Characters that look alike, and that a search does not tell apart.
_ALIKE = {character: f"[{group}]" for group in ("'‘’", '"“”', " \u00a0\u202f") for character in group[0]}


def pattern_for(sought: str, match_case: bool = False, whole_words: bool = False) -> re.Pattern[str] | None:
    """A pattern for the text as it is written, with accents composed or not. A plain quote also finds a curly one."""
    if not sought:
        return None
    forms = dict.fromkeys((sought, unicodedata.normalize("NFC", sought), unicodedata.normalize("NFD", sought)))
    either = "|".join("".join(_ALIKE.get(character) or re.escape(character) for character in form) for form in forms)
    # A match never parts a letter from its accent.
    pattern = rf"(?:{either})(?![\u0300-\u036f])"
    return re.compile(rf"(?<![\w\u0300-\u036f]){pattern}(?!\w)" if whole_words else pattern, 0 if match_case else re.I)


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
