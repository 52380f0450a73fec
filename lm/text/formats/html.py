"""HTML, cut into tags and text as the WHATWG standard has it.

The standard library's parser gives no offsets for attributes, and cannot start in the middle of a page. No tree is
built: all that is kept is the elements that are open inside one whose text is special, so time is linear.
"""

import re
from collections.abc import Iterator, Sequence
from html import unescape
from typing import NamedTuple

from lm.text.formats import embedded
from lm.text.formats.format import CODE, MARKUP, SWITCH, TEXT, TITLE, Format, Passage, Span, State
from lm.text.formats.prose import BODY, FRAGMENT, HEADING, UI_TEXT, Builder, Prose


def _names(names: str) -> frozenset[str]:
    return frozenset(names.split())


_CONTAINERS = _names("article aside body details div footer form header html main section")
_HEADINGS = {f"h{level}": level for level in range(1, 7)}
#: A paragraph straight inside one of these is made of whole sentences.
_BODIES = _CONTAINERS | {"", "p", "blockquote"}
_ITEMS = _names("li dd td th")
_CONTROLS = _names("button nav noscript select textarea title")
BLOCKS = (
    (_BODIES - {""})
    | _CONTROLS
    | set(_HEADINGS)
    | _names(
        """address caption center dd dialog dir dl dt fieldset figcaption figure head hgroup hr iframe label legend
    li menu ol optgroup option pre script search style summary table tbody td template tfoot th thead tr ul"""
    )
)
_VOID = _names("area base br col embed hr img input link meta param source track wbr")
_PHRASES = _names(
    "a abbr b bdi bdo big cite data del dfn em font i ins mark nobr q ruby s small span strike strong time u"
)
#: What becomes of an element's text: it is code, or code that takes a place in its sentence, or is passed over.
_LISTING, _NAME, _ASIDE = "listing", "name", "aside"
_EFFECTS = {
    **dict.fromkeys(("pre", "listing"), _LISTING),
    **dict.fromkeys(("code", "kbd", "samp", "var", "tt", "sub", "math", "svg"), _NAME),
    **dict.fromkeys(("sup", "rp", "rt"), _ASIDE),
    **dict.fromkeys(_CONTROLS | {"template"}, UI_TEXT),
}
#: Elements that hold no tags.
_RAW = _names("script style xmp textarea")
KNOWN = BLOCKS | _VOID | _PHRASES | _RAW | set(_EFFECTS)
_DEEPEST = 32
_ESCAPES = {ord("&"): "&amp;", ord("<"): "&lt;"}
_QUOTE_ESCAPES = {"'": {ord("'"): "&#39;"}, '"': {ord('"'): "&quot;"}}

_OPENING = re.compile(
    rf"<(?:(?P<close>/)?(?P<name>[A-Za-z][^\s/<>]{{0,60}}+)|!--|!\[CDATA\[|\?php\b|\?=|%|[!?]|/(?=\W))"
    rf"|{embedded.CODE_BLOCK}"
)
_CLOSERS = {"<!--": r"--!?>", "<![CDATA[": r"\]\]>", "<?php": r"\?>", "<?=": r"\?>", "<%": "%>"}
_IN_TAG = re.compile(r"""(?:[^>=<]++|<\?[^?]{0,300}\?>|<|=\s*+(?:"[^"]*+"|'[^']*+'|(?!["'])))*+(?:=\s*+(["']))?""")
_ATTRIBUTE = re.compile(r"""([^\s=/>"']++)(?:\s*+=\s*+(?:"([^"]*+)"|'([^']*+)'|([^\s>]++)))?""")
_WHOLE_TAG = re.compile(r"<[A-Za-z/!?][^<>]*+>?")
_PROSE_ATTRIBUTES = _names("alt title placeholder aria-label aria-description label summary")
_NOT_TO_BE_READ = re.compile(
    r"""\s(?:spellcheck\s*=\s*["']?false|translate\s*=\s*["']?no"""
    r"""|class\s*=\s*["'](?:[\w-]+ ){0,5}(?:math|pre|sig)[ "'])""",
    re.IGNORECASE,
)
_FOREIGN = re.compile(r"""\slang\s*=\s*["']?(?!en\b)\w""", re.IGNORECASE)
_IN_TEXT = re.compile(
    r"(?P<entity>&(?:#\d{1,8};?|#[xX][\da-fA-F]{1,6};?|[A-Za-z]\w{1,31};|(?:amp|nbsp|lt|gt|quot|copy)\b))"
    rf"|(?P<template>{embedded.TEMPLATE})|{embedded.FORMULA}|" + embedded.between("\\[", "\\]")
)


class HtmlContext(NamedTuple):
    """What is open at some place in a page."""

    #: The pattern that ends the comment, script or quoted value that the place is in.
    until: str = ""
    #: The name of the tag that it is in, after "/" for an end tag.
    tag: str = ""
    #: The open elements, from the outermost whose text is special, each with what becomes of its text.
    elements: tuple[tuple[str, str], ...] = ()
    #: The last block to begin, and whether a paragraph is under way in it.
    block: str = ""
    flowing: bool = False

    @property
    def in_code(self) -> bool:
        return self.until.startswith("(?") or (bool(self.elements) and self.elements[-1][1] == _LISTING)


def kind_of_line(before: HtmlContext, after: HtmlContext) -> str:
    if before.in_code and after.in_code:
        return CODE
    return MARKUP if before.until and after.until and not after.tag else TEXT


class HtmlWalker:
    """Reads HTML into `out`, or without it only tracks what is open. `view` has the same offsets as the source."""

    def __init__(self, view: str, open: HtmlContext, out: Builder | None = None) -> None:
        self._view, self._out = view, out
        self._until, self._tag, self._elements, self._block, self._flowing = open
        self.saw_heading = False

    @property
    def open(self) -> HtmlContext:
        return HtmlContext(self._until, self._tag, self._elements, self._block, self._flowing)

    @property
    def hidden(self) -> bool:
        """Whether text here is no prose."""
        return bool(self._until) or self._effect not in ("", UI_TEXT)

    @property
    def _effect(self) -> str:
        return self._elements[-1][1] if self._elements else ""

    def walk(self, at: int, end: int) -> None:
        view, start = self._view, at
        while at < end:
            if self._until:
                if not (match := re.compile(self._until).search(view, at, end)):
                    return
                at = match.end()
                if self._out and self._until in (r"\?>", "%>") and not self._out.empty:
                    self._out.stand_in(start, at)
                self._until = ""
            elif self._tag:
                at = self._finish_tag(start, at, end)
            elif match := _OPENING.search(view, at, end):
                self._text(at, match.start())
                start, at = match.span()
                if match["name"]:
                    self._tag = (match["close"] or "") + match["name"].lower()
                else:
                    self._until = embedded.closer(match["block"]) if match["block"] else _CLOSERS.get(match[0], ">")
                    at -= 2 * (match[0] == "<!--")  # "<!-->" is a whole comment.
            else:
                self._text(at, end)
                return

    def _finish_tag(self, start: int, at: int, end: int) -> int:
        match = _IN_TAG.match(self._view, at, end)
        assert match
        if match[1] or match.end() == end:
            self._until = match[1] or ""
            return end
        tag, self._tag = self._tag, ""
        if tag[0] == "/":
            self._close(tag[1:], match.end() + 1)
        else:
            self._begin(tag, match[0], start, match.end() + 1)
            if self._out and not self.hidden and "=" in match[0]:
                self._attributes(tag, *match.span())
        return match.end() + 1

    def _begin(self, name: str, attributes: str, start: int, end: int) -> None:
        if name in BLOCKS and not self._in_picture():
            # A block ends any <code> that was left open, and an article any <nav>.
            if self._elements and (self._elements[0][0] not in BLOCKS or name in ("main", "article")):
                self._elements = ()
            self._end_paragraph(name)
            self.saw_heading |= name in _HEADINGS
        effect = _EFFECTS.get(name, "")
        if (
            "=" in attributes
            and name not in ("html", "body")
            and (_NOT_TO_BE_READ.search(attributes) or (name in _PHRASES and _FOREIGN.search(attributes)))
        ):
            effect = _LISTING if name in BLOCKS else _NAME
        if self._out and not self.hidden:
            self._leave(self._out, name, effect, start, end)
        self._flowing |= name == "img" or effect == _NAME
        if name in _VOID or attributes.endswith("/"):
            return
        if name in _RAW:
            self._until = rf"(?i)</{name}\b[^>]{{0,40}}>"
        elif (effect or self._elements) and len(self._elements) < _DEEPEST:
            self._elements += ((name, self._effect if self.hidden else effect or self._effect),)

    def _leave(self, out: Builder, name: str, effect: str, start: int, end: int) -> None:
        """Add what a start tag leaves in its sentence."""
        if effect == _NAME or name in ("img", "input"):
            self._set_role(out)
            out.stand_in(start, end)
        elif effect == _ASIDE:
            out.omit()
        elif name == "br":
            out.break_line(end)

    def _close(self, name: str, end: int) -> None:
        names, was = [element[0] for element in self._elements], self._effect
        if name in BLOCKS and not self._in_picture():
            self._end_paragraph("pre" if name == "pre" else "")
        if name in names:
            self._elements = self._elements[: len(names) - 1 - names[::-1].index(name)]
        elif names and (name in _CONTAINERS or (name in BLOCKS and names[0] not in BLOCKS)):
            self._elements = ()  # Their parent has ended.
        if self._out and was == _NAME and not self.hidden:
            self._out.stretch(end)

    def _in_picture(self) -> bool:
        return any(name in ("svg", "math") for name, _ in self._elements)

    def _end_paragraph(self, block: str) -> None:
        if self._out:
            self._out.end()
        # A paragraph that is all of a list item or a cell, or that follows a listing, need be no sentence.
        inherits = block in ("", "div", "p") if self._block == "pre" else block == "p" and self._block in _ITEMS
        if self._flowing or not inherits:
            self._block = block
        self._flowing = False

    def _set_role(self, out: Builder) -> None:
        """Give a paragraph that is about to begin its role."""
        if out.empty and out.role == BODY:
            out.level = _HEADINGS.get(self._block, 0)
            role = HEADING if out.level else BODY if self._block in _BODIES else FRAGMENT
            out.role = UI_TEXT if self._effect == UI_TEXT else role

    def _text(self, start: int, end: int) -> None:
        if start < end and not self.hidden:
            self._flowing = self._flowing or not self._view[start:end].isspace()
            if self._out and self._flowing:
                self._set_role(self._out)
                self._characters(self._out, start, end)

    def _characters(self, out: Builder, at: int, end: int) -> None:
        for match in _IN_TEXT.finditer(self._view, at, end):
            out.copy(at, match.start(), self._view[at : match.start()])
            if match["entity"] and (text := unescape(match[0])) != match[0]:
                out.spell(text, *match.span())
            elif match["template"]:
                embedded.template(out, *match.span())
            else:
                out.stand_in(*match.span())
            at = match.end()
        out.copy(at, end, self._view[at:end])

    def _attributes(self, tag: str, start: int, end: int) -> None:
        found = {match[1].lower(): match for match in _ATTRIBUTE.finditer(self._view, start, end)}
        describes = tag == "meta" and any(
            "description" in found[key][0] for key in ("name", "property") if key in found
        )
        for name, match in found.items():
            if (
                match.lastindex in (2, 3)
                and tag != "link"
                and (name in _PROSE_ATTRIBUTES or (describes and name == "content"))
            ):
                self.read_value(*match.span(match.lastindex))

    def read_value(self, start: int, end: int) -> None:
        """Read an attribute's value, which lies between quotation marks, as a paragraph of its own."""
        if self._out:
            self._out.interrupt(UI_TEXT)
            self._characters(self._out, start, end)
            self._out.resume(_ESCAPES | _QUOTE_ESCAPES[self._view[end]])


class Html(Format):
    name = "html"
    start = State(open=HtmlContext())
    switch = re.compile(rf"<!--\s*{SWITCH}[^>]{{0,200}}>")
    escapes = _ESCAPES

    def scan(self, before: State, lines: Sequence[str], number: int) -> State:
        was, line = before.open, lines[number]
        walker = HtmlWalker(line, was)
        walker.walk(0, len(line))
        now = walker.open
        joins = was.flowing or bool(was.tag) or was.block in _HEADINGS
        return State(TITLE if walker.saw_heading else kind_of_line(was, now), joins, open=now)

    def read(self, passage: Passage) -> list[Prose]:
        out = Builder("\n".join(passage.texts))
        HtmlWalker(out.source, passage.states[0].open, out).walk(0, len(out.source))
        return out.finish()

    def styles(self, line: str, state: State) -> Iterator[Span]:
        if state.kind in (TITLE, MARKUP):
            yield 0, len(line), "bold" if state.kind == TITLE else "sign"
        yield from ((*match.span(), "sign") for match in _WHOLE_TAG.finditer(line))


FORMAT = Html()
