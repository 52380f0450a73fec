"""The quotation marks, apostrophes and brackets of a paragraph."""

import re
from collections.abc import Iterator

from lm.assist.analysis.quotations import quotations
from lm.assist.document.facts import APOSTROPHES, QUOTES, Use, hint
from lm.assist.results import Finding
from lm.text.tokens import INLINE_CODE, STAND_IN

_CODE = re.compile(rf"{INLINE_CODE}|<[A-Za-z][^<>\n]{{0,500}}>|[a-z]{{2,12}}://\S{{1,2000}}[^\s).,]")
_APOSTROPHE = re.compile(r"['’](?<=[^\W\d]['’])(?=[^\W\d])")
_STYLES = {"“": "“”", "”": "“”", '"': '""', "‘": "‘’", "’": "‘’", "'": "''"}
_PAIRS = {opening + closing for marks in (('“"', '”"'), ("‘'", "’'")) for opening in marks[0] for closing in marks[1]}
_BRACKET = re.compile(r"[()\[\]{}]")
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
#: Brackets that need no partner: smileys, a bracket that is itself quoted, and half-open intervals.
_NO_PAIR = re.compile(
    r"""(?<!\w)[:;]-?[()](?!\w)|(?<=\w)[:;]-?\)|["'“‘][()\[\]{}]["'”’]"""
    r"""|[(\[][^\s(),\[\]]{1,12}, ?[^\s(),\[\]]{1,12}[)\]]"""
)
_LIST_LABEL = re.compile(r"(?<![^\s/])(?:\d{1,3}[a-z]?\.?|[A-Za-z]\.?|[ivxIVX]{2,4})\Z")
_FINISHED = re.compile(r"""[.!?]["'”’]?\s*\Z""")


def _without_code(text: str) -> str:
    return _CODE.sub(lambda match: STAND_IN * len(match[0]), text) if "`" in text or "/" in text else text


def uses(text: str) -> Iterator[Use]:
    """Each outermost quotation mark, with the curly double one that it stands for; and each apostrophe in a word."""
    text = _without_code(text)
    for start, end in quotations(text):
        if text[start] + text[end - 1] in _PAIRS and end - start > 2:
            for at, side in ((start, "“"), (end - 1, "”")):
                yield Use(QUOTES, _STYLES[text[at]], at, at + 1, text[at], (side,))
    for match in _APOSTROPHE.finditer(text):
        yield Use(APOSTROPHES, match[0], *match.span(), match[0])


def bracket_hints(text: str) -> Iterator[Finding]:
    if not _BRACKET.search(text):
        return
    text = _NO_PAIR.sub(lambda match: " " * len(match[0]), _without_code(text))
    opened: list[int] = []
    for match in _BRACKET.finditer(text):
        at, bracket = match.start(), match[0]
        if bracket in _CLOSERS:
            opened.append(at)
        elif partners := [place for place in opened if _CLOSERS[text[place]] == bracket]:
            opened.remove(partners[-1])
        # A paragraph that begins with a space or in lower case may go on from a formula or a list.
        elif text[0].isupper() and not _LIST_LABEL.search(text, max(at - 6, 0), at):
            yield hint(at, at + 1, "unclosed-bracket", "This bracket was never opened.")
    if _FINISHED.search(text[-8:]):
        for at in opened:
            yield hint(at, at + 1, "unclosed-bracket", "This bracket is never closed.")
