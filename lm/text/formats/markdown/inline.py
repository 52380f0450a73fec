"""The prose of one Markdown paragraph, heading or cell. CommonMark's part is parsed by pulldown-cmark.

The extensions that it lacks are found first, and hidden from it behind as many other characters.
"""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from lm.text.formats import embedded, html
from lm.text.formats.markdown import jsx
from lm.text.formats.prose import UI_TEXT, Builder

_ANY_MARKUP = re.compile(r"[\\`*_\[<&~${^%@]|==|:\w+:|  \n|\(ref:")
_NOT_ASCII = re.compile(r"[^ -~]")
_LABEL = r"(?:\\.|[^\[\]\\]){0,200}+"
_EXTENSIONS = re.compile(
    r"(?=[\\`_\[\]{$^!:%= (@])(?:"
    r"(?P<role>\{[\w:-]{1,30}\}`[^`]{1,300}`)"
    r"|(?<!`)(?P<ticks>`{1,4}+)(?!`)(?:[^`]++|(?!(?P=ticks)(?!`))`++){1,50}+(?P=ticks)|`++"
    rf"|(?P<formula>{embedded.FORMULA}|\\\[(?=[^\[\]]{{0,300}}[\\=^][^\]])[^\[\]]{{1,300}}\\\]"
    r"|\$ (?=[^$]{0,100}[\\=^_+])[^$]{1,100} \$(?!\d))"
    r"|(?P<line_break>(?:\\|(?<! ) {2,}+)\n *+)"
    r"|(?P<cross_reference>\\@ref\([^()\s]{1,100}\)|(?<!\])\(ref:[\w/-]{1,80}\)|(?<![^\s(;])@[A-Za-z]\w*+(?:[-:./]\w++)++)"
    r"|(?P<command>\\[A-Za-z]{2,30}\*?(?:\[[^\[\]\n]{0,80}\]|\{[^{}\n]{0,200}\})+)"
    r"|\\."
    rf"|(?P<template>{embedded.TEMPLATE})"
    rf"|(?P<wiki>!?\[\[[^\[\]|]{{1,200}}\|)(?P<alias>{_LABEL})\]\]"
    rf"|(?P<name>!?\[\[{_LABEL}\]\]|!\[{_LABEL}\](?![(\[])|(?<![\w:]):[a-z+][\w+-]{{0,40}}:(?![\w:]))"
    rf"|(?P<aside>\[(?:\^[^\[\] ]{{1,80}}|![A-Za-z]{{3,12}}|(?:[^\[\]@]{{0,60}}[ ;])?-?@{_LABEL})\](?!\()"
    r"|\{(?::|[#.][A-Za-z]|[\w-]{1,30}=|-\}|=\w)[^{}]{0,300}?\}?(?<=\})|%%[^%]{1,1000}%%)"
    r"|(?P<code>\{[\w.|<>\[\]\\]{1,100}\}|(?<=[a-z])(?:\[\w{0,30}\]){2,5}+)"
    rf"|(?P<note>\^\[)(?P<noted>(?:[^\[\]]|\[{_LABEL}\]){{1,2000}}+)\]"
    rf"|(?<=\])(?P<reference>\[(?![\^@]){_LABEL}\])"
    r"|(?P<span>\[(?=[^\[\]]{1,300}\]\{[.#:a-z])|\](?=\{[.#:a-z]))"
    r"|(?<![\w\]])(?P<key>\[[^\[\]\s*`]{1,60}\])(?![(\[{])"
    r"|(?<![\w=])(?P<highlight>==)(?P<marked>[^\s=][^=]{0,300})(?<=\S)=="
    r"""|(?<![^\s(\["“‘])(?P<blank>_{3,}+)(?![\w*\[`])"""
    r")"
)
#: The parser's input begins so, that it may take nothing for the start of a block.
_LEAD = "x "
_TAG_NAME = re.compile(r"<([a-z][\w-]*)")

#: A stretch that is hidden from the parser, and the name of its group in _EXTENSIONS.
_Mask = tuple[int, int, str]


def read(out: Builder, view: str, start: int, end: int, mdx: bool = False) -> None:
    """Add the prose of `view[start:end]` to the current paragraph. `view` is the source, with its margins blank."""
    if _ANY_MARKUP.search(view, start, end):
        _Reader(out, view, start, end).read(jsx.in_text(view, start, end) if mdx else ())
    else:
        out.copy(start, end, view[start:end])


@lru_cache(maxsize=1024)
def _ascii_like(character: str) -> str:
    """The parser counts bytes, so it is given a character of one byte that it will treat in the same way."""
    category = unicodedata.category(character)
    return " " if character.isspace() else "," if category[0] in "PS" else "x"


class _Reader:
    def __init__(self, out: Builder, view: str, start: int, end: int) -> None:
        self._out, self._view, self._start, self._end = out, view, start, end
        self._masks: list[_Mask] = []
        self._html = html.HtmlWalker(view, html.HtmlContext(flowing=True), out)
        self._done = start

    def read(self, javascript: Iterable[_Mask]) -> None:
        import pyromark

        text, at = "", self._start
        for mask in javascript:
            text, at = text + self._masked(at, mask[0]) + "%" * (mask[1] - mask[0]), mask[1]
            self._masks.append(mask)
        text = _NOT_ASCII.sub(lambda match: _ascii_like(match[0]), text + self._masked(at, self._end))
        self._masks.reverse()
        options = pyromark.Options.ENABLE_STRIKETHROUGH | pyromark.Options.ENABLE_MATH
        shift, text = self._start - len(_LEAD), _LEAD + text
        for event, span in pyromark.events_with_range(text, options=options):
            start, end = max(span["start"] + shift, self._start), span["end"] + shift
            ((name, value),) = event.items() if isinstance(event, dict) else [(event, None)]
            if name == "InlineHtml":
                self._tag(start, end)
            elif name == "End" and value == "Image":
                self._out.resume()
            elif self._html.hidden or end <= self._done:
                continue
            elif name == "Text":
                self._text(start, end, None if value == text[span["start"] : span["end"]] else str(value))
            elif name in ("Code", "InlineMath", "DisplayMath") or _is_address(value):
                self._out.stand_in(start, end)
                self._done = end
            elif name == "Start" and isinstance(value, dict) and "Image" in value:
                self._out.stand_in(start, end)
                self._out.interrupt(UI_TEXT)

    def _masked(self, at: int, stop: int) -> str:
        view, pieces = self._view, []
        for match in _EXTENSIONS.finditer(view, at, stop):
            kind, (start, end) = match.lastgroup, match.span()
            if kind in (None, "ticks"):
                continue
            pieces.append(view[at:start])
            at = end
            if kind == "reference":  # As a link with its target in place, it needs no definition.
                pieces.append(f"({'%' * (end - start - 2)})")
                if match[0] == "[]" and (label := view.rfind("[", self._start, start)) >= 0:
                    self._out.keep(label, start)  # The link's text is its label.
            elif kind in ("alias", "marked", "noted"):
                first, last = match.span(kind)
                ends = ("interrupt", "resume") if kind == "noted" else ("", "")
                self._masks += [(start, first, ends[0]), (last, end, ends[1])]
                pieces.append("%" * (first - start) + match[kind] + "%" * (end - last))
            else:
                self._masks.append((start, end, kind or ""))
                pieces.append((" " if kind == "line_break" and match[0][0] == " " else "%").ljust(end - start, "%"))
        return "".join(pieces) + view[at:stop]

    def _tag(self, start: int, end: int) -> None:
        name = _TAG_NAME.match(self._view, start)
        if name and name[1] not in html.KNOWN and f"</{name[1]}" not in self._view[end : end + 1000]:
            self._out.stand_in(start, end)  # No tag, but a placeholder such as <file>.
        else:
            self._html.walk(start, end)
        self._done = end

    def _text(self, start: int, end: int, spelt: str | None) -> None:
        out, view, masks = self._out, self._view, self._masks
        if start > self._done and view[start - 1] == "\\":
            out.put(view[start], start - 1, start + 1)
            start += 1
        elif spelt is not None:
            out.spell(spelt, start, end)
            start = end
        start = max(start, self._done)
        while masks and masks[-1][0] < end:
            first, last, kind = masks.pop()
            if first >= start:
                out.copy(start, first, view[start:first])
                self._extension(first, last, kind)
                start = last
        if start < end:
            out.copy(start, end, view[start:end])
        self._done = max(start, end)

    def _extension(self, start: int, end: int, kind: str) -> None:
        out, inside = self._out, self._view[start + 1 : end - 1]
        if kind == "template":
            embedded.template(out, start, end)
        elif kind == "line_break":
            out.break_line(end)
        elif kind == "blank":
            out.copy(start, end)
        elif kind == "interrupt":
            out.interrupt()
        elif kind == "resume":
            out.resume()
        elif kind == "key" and inside.isalpha():
            out.mute(start + 1, end - 1)
        elif (kind == "key" and inside.isdigit()) or (kind == "aside" and "@" in inside):
            out.cite(start, end)
        elif kind in ("aside", "comment"):
            out.omit()
        elif kind == "space":
            out.put(" ", start, end)
        elif kind == "tag":
            jsx.attributes(out, self._view, start, end)
        elif kind not in ("", "span"):
            out.stand_in(start, end)


def _is_address(value: object) -> bool:
    """Whether an event begins a link whose text is its target."""
    return isinstance(value, dict) and "Link" in value and value["Link"]["link_type"] in ("Autolink", "Email")
