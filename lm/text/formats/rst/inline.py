"""The prose of one paragraph of reStructuredText."""

import re
from collections.abc import Iterator

from lm.text.formats import embedded
from lm.text.formats.format import Span
from lm.text.formats.prose import Builder

_ROLE = r":[A-Za-z][\w.+-]{0,40}(?::[\w.+-]{1,40}){0,3}:"
_MARKUP = re.compile(
    r"(?=[\\`*:|\[_{])(?:\\(?P<escaped>[\s\S])|(?<![^\W_])(?<!>)(?:"
    r"(?P<literal>``(?:[^`]++|`(?!`)){1,50}+(?:`{2,4}|\Z))"
    r"|(?P<stars>\*\*?)(?P<stressed>[^\s*](?:[^*\\]++|\\.){0,20}+)(?<=\S)(?P=stars)(?![^\W_])"
    rf"|(?P<role>{_ROLE}|_)?`(?P<quoted>(?:[^`\\]++|\\[\s\S]){{1,50}}+)(?:`(?P<after>__?|{_ROLE})?+(?![^\W_])|\Z)"
    r"|(?P<name>\|[^\s|][^|]{0,100}(?<=\S)\|_{0,2}|\*\*?[a-z]\w*)"
    r"|(?P<note>\[(?:\d{1,4}|#[\w-]{0,60}|\*)\]_)"
    r"|(?P<citation>\[[\w.-]{1,60}\]_)"
    rf")|(?P<template>{embedded.TEMPLATE}))"
    r"|(?<![\w.+/=?&#-])(?P<reference>[^\W_][\w.+-]{0,80}+(?<=_)(?<!___))"
)
_TITLED = re.compile(r"(?<=\s)<[^<>]+>\Z")
#: Roles whose text is prose. That of any other is a name, unless a title comes before its target.
_PROSE_ROLES = frozenset(":emphasis: :strong: :dfn: :title: :title-reference:".split())
_LINK_ROLES = frozenset(":ref: :doc: :term: :download: :numref: :any: :pep: :rfc:".split())


def read(out: Builder, view: str, at: int, end: int) -> None:
    """Add the prose of `view[at:end]` to the current paragraph. `view` is the source, with its margins blank."""
    for match in _MARKUP.finditer(view, at, end):
        out.copy(at, match.start(), view[at : match.start()])
        start, at = match.span()
        if match["escaped"]:
            out.put(match["escaped"].strip(), start, at)
        elif words := _words(match):
            out.copy(*words, view[slice(*words)])
        elif match["note"]:
            out.omit()
        elif match["citation"] or (match["role"] or "").startswith(":cite"):
            out.cite(start, at)
        elif match["template"]:
            embedded.template(out, start, at)
        else:
            out.stand_in(start, at)
    out.copy(at, end, view[at:end])


def styles(line: str, at: int) -> Iterator[Span]:
    for match in _MARKUP.finditer(line, at):
        if match["stars"]:
            yield *match.span(), "bold" if match["stars"] == "**" else "italic"
        elif not match["escaped"]:
            yield *match.span(), "code" if match["literal"] else "link"


def _words(match: re.Match[str]) -> tuple[int, int] | None:
    """The span of the prose inside a piece of markup, if it has any."""
    if match["stressed"]:
        return match.span("stressed")
    if not match["quoted"]:
        return None
    role, (start, end) = match["role"] or match["after"] or "", match.span("quoted")
    if (role in _LINK_ROLES or role in ("_", "__")) and (target := _TITLED.search(match["quoted"])):
        return start, start + len(match["quoted"][: target.start()].rstrip())
    # The text of a named reference is its label too, which a fix would part from its target.
    return (start, end) if role in _PROSE_ROLES or role == "__" else None
