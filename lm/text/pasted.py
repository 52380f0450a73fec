"""Reads ligatures and accents that stand beside their letters, as in text from a PDF, and ` for an apostrophe."""

import re
import unicodedata
from collections.abc import Iterator

from lm.text.tokens import INLINE_CODE

#: The combining form of each accent that can stand by itself.
_COMBINING = dict(
    zip("´`¨ˆ˜¯˘˙˚˝ˇ¸˛", "\u0301\u0300\u0308\u0302\u0303\u0304\u0306\u0307\u030a\u030b\u030c\u0327\u0328", strict=True)
)
ACCENTS = "".join(_COMBINING)
#: TeX prints these accents after their letter, and the others before it.
_FOLLOWING = "¸˛"
#: The letters that take some of the accents.
_BASES = {"´": "aeiıouycnsz", "¸": "cst", **dict.fromkeys("`¨ˆ", "aeiıouy")}
_ANY = re.compile(f"[\ufb00-\ufb06{ACCENTS}]")
_LETTER = rf"[^\W\d_{ACCENTS}]"
_ODD = re.compile(
    rf"(?P<ligature>[\ufb00-\ufb06])|(?<!\w)(?:{INLINE_CODE})"
    rf"|(?<={_LETTER})(?P<apostrophe>[`´])(?=(?i:s|t|m|d|re|ve|ll|clock)\b)"
    rf"|(?:(?<={_LETTER})`|(?<={_LETTER}) (?=[¨˜˝ˇ][a-zı])[¨˜˝ˇ]|[{ACCENTS.replace('`', '')}])(?P<accent>)"
)


def respellings(text: str) -> Iterator[tuple[int, int, str]]:
    """The span of each such spelling, in order, and the letters that it stands for."""
    if not _ANY.search(text):
        return
    done = 0
    for match in _ODD.finditer(text):
        if match["ligature"]:
            found = *match.span(), unicodedata.normalize("NFKC", match[0])
        elif match["apostrophe"] == "`":
            found = *match.span(), "'"
        elif match["accent"] is None or not (accented := _accented(text, *match.span())):
            continue
        else:
            found = accented
        if found[0] >= done:
            done = found[1]
            yield found


def _accented(text: str, start: int, end: int) -> tuple[int, int, str] | None:
    """The letter that the accent at the end of this span belongs to, with the span of both."""
    accent, before = text[end - 1], text[start - 1 : start]
    # A space may follow an accent inside a word, but there ´ is more often a quotation mark or an apostrophe.
    gap = before.isalpha() and accent not in "´`" and text.startswith(" ", end)
    after = text[end + gap : end + gap + 1]
    on_next = (start, end + gap + 1, _composed(after, accent))
    on_last = (start - 1, end, _composed(before, accent))
    if accent in "´`" and not (before.isalpha() or after.isupper() or text[end : end + 2] in ("et", "ec", "el")):
        return None
    if accent in "´`" and (after.isupper() and before.isalpha()):  # As in O´Brien and D´Angelo.
        return None
    ways = (on_last, on_next) if accent in _FOLLOWING or (gap and not after.islower()) else (on_next, on_last)
    return next((way for way in ways if way[2]), None)


def _composed(letter: str, accent: str) -> str:
    """The one character for a letter with an accent, or "" if there is none in common use."""
    if not letter.isalpha() or letter.lower() not in _BASES.get(accent, letter.lower()):
        return ""
    whole = unicodedata.normalize("NFC", letter.replace("ı", "i") + _COMBINING[accent])
    return whole if len(whole) == 1 else ""
