"""Finds the extent of the JavaScript in MDX: expressions in braces, components' tags, imports and exports."""

import re
from collections.abc import Iterator

from lm.text.formats import html
from lm.text.formats.prose import Builder

#: What is open is a string with a character for each thing, outermost first: a bracket, "`" for a template string,
#: "*" for a comment, "<" for a tag, a quotation mark for an attribute's value, or MODULE for an import or export.
MODULE = "m"
_DEEPEST = 32
_IN_CODE = re.compile(r"""\\.|"(?:\\.|[^"\\\n])*+"|(?<!\w)'(?:\\.|[^'\\\n])*+'|(?<!:)//.*|/\*|[`{}]""")
_NEXT = {
    "{": _IN_CODE,
    MODULE: re.compile(rf"{_IN_CODE.pattern}|[(\[]"),
    "(": re.compile(rf"{_IN_CODE.pattern}|[()]"),
    "[": re.compile(rf"{_IN_CODE.pattern}|[\[\]]"),
    "`": re.compile(r"\\.|`|\$\{"),
    "*": re.compile(r"\*/"),
    "<": re.compile(r"""[>{"']"""),
    '"': re.compile('"'),
    "'": re.compile("'"),
}
_CLOSERS = {"{": "}", "(": ")", "[": "]", "`": "`", "*": "*/", "<": ">", '"': '"', "'": "'"}
_OPENERS = {"/*": "*", "${": "{", **{one: one for one in "{([`<\"'"}}
_START = r"\{|</?(?:(?P<name>[A-Za-z][\w.-]*+)(?![^\s/>])|(?=>))"
_NEXT_IN_LINE = re.compile(rf"\s*+(?P<start>{_START})")
_NEXT_IN_TEXT = re.compile(
    rf"\\.|(?P<ticks>`++)(?s:.{{1,2000}}?)(?P=ticks)|\$\$[^$]{{1,4000}}\$\$|\$(?![\s\d])[^$]{{1,300}}(?<!\s)\$"
    rf"|\]\([^()\s]{{0,2000}}\)|(?P<start>{_START})"
)
_CODE_COMPONENT = re.compile(r"(?:Inline)?(?:Code|Kbd|Math)")
_PROSE_ATTRIBUTE = re.compile(
    r"""(?<![\w-])(?:alt|title|label|caption|description|summary|placeholder|aria-label)=(?:"([^"]*)"|'([^']*)')"""
)


def skip(text: str, at: int, end: int, open: str) -> tuple[int, str]:
    """Go on until all that is open has closed, or to `end`. Returns the place, and what is still open there."""
    while open and (match := _NEXT[open[-1]].search(text, at, end)):
        at = match.end()
        if match[0] == _CLOSERS.get(open[-1]):
            open = open[:-1]
        elif len(open) < _DEEPEST:
            open += _OPENERS.get(match[0], "")
    return end if open else at, open


def skip_all(line: str, at: int, open: str) -> tuple[int, str]:
    """As `skip`, and then past any tags and expressions that follow with no text between."""
    at, open = skip(line, at, len(line), open)
    while not open and (match := _NEXT_IN_LINE.match(line, at)):
        at, open = skip(line, match.end(), len(line), match["start"][0])
    return at, open


def in_text(view: str, at: int, end: int) -> Iterator[tuple[int, int, str]]:
    """The expressions and components' tags in a paragraph. Each is "code", "comment", "space" or "tag"."""
    while match := _NEXT_IN_TEXT.search(view, at, end):
        start, at = match.span()
        if not match["start"]:
            continue
        stop, open = skip(view, at, end, match["start"][0])
        name, whole = match["name"] or "", view[start:stop]
        if open:
            return
        at = stop
        if whole[0] == "{":
            is_space = whole[1:-1].strip() in ('" "', "' '")
            yield start, at, "comment" if whole.startswith(("{/*", "{#")) else "space" if is_space else "code"
        elif _CODE_COMPONENT.fullmatch(name) and (closing := view.find(f"</{name}>", at, end)) >= 0:
            at = closing + len(name) + 3
            yield start, at, "code"
        elif name not in html.KNOWN or "{" in whole:
            yield start, at, "code" if whole.endswith("/>") else "tag"


def attributes(out: Builder, view: str, start: int, end: int) -> None:
    """Read the attributes of a tag that a reader of the page sees."""
    for match in _PROSE_ATTRIBUTE.finditer(view, start, end):
        html.HtmlWalker(view, html.HtmlContext(), out).read_value(*match.span(match.lastindex or 0))
