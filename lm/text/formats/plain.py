"""Plain text. It has the little markup that people type into mail: code, the > of quoted lines, stars for emphasis."""

import re
from collections.abc import Iterator, Sequence

from lm.text import paragraphs
from lm.text.formats import embedded
from lm.text.formats.format import CODE, TEXT, Format, Passage, State
from lm.text.formats.prose import Piece, Prose
from lm.text.tokens import INLINE_CODE, STAND_IN

_PROSE = State(TEXT, open="")
_MAY_HAVE_MARKUP = re.compile(r"[*_>{]")
_MARKUP = (
    rf"{INLINE_CODE}|(?P<template>{embedded.TEMPLATE})|(?P<quote>\n[ \t]{{0,8}}>[> \t]*)"
    r"|(?<![^\s(\[\"“‘—])(?P<delimiter>\*{1,3}|_{1,3})(?=[^\W_])[^*_]{1,300}(?<=\S)(?P=delimiter)(?![\w*])"
)
_RULE = r"\s*(?:_[ \t]*){3,}"
_INDENTS = ("    ", "\t")
#: A call, an assignment, a brace, a prompt or an option.
_SIGN_OF_CODE = r"(?m)\w\((?!s\))|\w ?[-+:=]?= ?[\w\"'\[({-]|[{}]\s*$|^\s*(?:\$|>>>) |\s--?[a-z]"


class Plain(Format):
    name = "text"
    start = State(open="")

    def scan(self, before: State, lines: Sequence[str], number: int) -> State:
        line, fence = lines[number], before.open
        if fence:
            fence, is_code = paragraphs.fence_within(line, fence)
            return State(CODE, open=fence) if is_code else _PROSE
        if number and "```" not in line and "~~~" not in line:
            return _PROSE
        following = map(lines.__getitem__, range(number + 1, len(lines)))
        fence = paragraphs.fence_opened(lines[number - 1] if number else None, line, following)
        return State(CODE, open=fence) if fence else _PROSE

    def joins(self, state: State, previous_line: str, line: str) -> bool:
        return paragraphs.continues(previous_line, line)

    def affects_distant_lines(self, line: str) -> bool:
        return "```" in line or "~~~" in line

    def read(self, passage: Passage) -> list[Prose]:
        lines = zip(passage.texts, passage.states[1:], strict=True)
        source = "\n".join(" " * len(text) if state.kind == CODE else text for text, state in lines)
        return list(prose_of(source, paragraphs.paragraphs(source, fences=False)))

    def prose(self, source: str) -> Iterator[Prose]:
        return prose_of(source, paragraphs.paragraphs(source))

    def unclosed(self, source: str) -> None:
        """A fence counts only if it is closed."""


def prose_of(source: str, spans: Iterator[tuple[int, int]]) -> Iterator[Prose]:
    """The prose of the paragraphs at these spans of a plain text."""
    for start, end in spans:
        if source.startswith(_INDENTS, start) and _is_code(source[start:end]):
            continue
        if not _MAY_HAVE_MARKUP.search(source, start, end):
            yield Prose.verbatim(source, start, end)
        elif not re.compile(_RULE).fullmatch(source, start, end):
            yield Prose(source, [piece for piece in _pieces(source, start, end) if piece.text])


def _is_code(paragraph: str) -> bool:
    """Prose is often indented too, so code must also look like code, and not end as a sentence does."""
    indented = all(line.startswith(_INDENTS) for line in paragraph.split("\n"))
    ended = paragraph.rstrip().rstrip("\"'”’").endswith((".", "!", "?", ","))
    return indented and not ended and re.search(_SIGN_OF_CODE, paragraph) is not None


def _pieces(source: str, at: int, end: int) -> Iterator[Piece]:
    for match in re.compile(_MARKUP).finditer(source, at, end):
        if match.lastgroup:
            yield Piece(source[at : match.start()], at, match.start())
            first, at = match.end(match.lastgroup), match.end()
            if match.lastgroup != "delimiter":
                yield Piece("\n" if match["quote"] else STAND_IN, *match.span())
            else:
                last = at - len(match["delimiter"])
                yield Piece(source[first:last], first, last)
    yield Piece(source[at:end], at, end)


FORMAT = Plain()
