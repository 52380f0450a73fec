"""The prose and the styles of a Word document's lines. Its markup is not in its text, so the format knows the lines."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from lm.text.formats.format import TEXT, TITLE, Format, Passage, State
from lm.text.formats.prose import BODY, FRAGMENT, HEADING, Builder, Prose
from lm.text.formats.word import editing
from lm.text.formats.word.model import LINE_BREAK, Kind, Line, Piece, lock_of
from lm.text.formats.word.styles import Look
from lm.text.tokens import STAND_IN

_PARTING = re.compile(f"( *[\t{LINE_BREAK}][ \t{LINE_BREAK}]*)")
#: A raised reference to a note or a source that was typed by hand.
_REFERENCE = re.compile(r"[\d*†‡\[\](),;–\s-]+")
_HOLDS_A_REFERENCE = re.compile(r"[\w.,;:!?”’)]")
_BLANK = re.compile("_{3,}")
_DEEPEST_HEADING = 6
#: The largest share of a document that its font alone can mark as code.
_MOST_CODE = 0.9


class WordFormat(Format):
    """`lines` may change, as long as it stays in step with the text. A line that it lacks is read as plain text."""

    name = "docx"

    def __init__(self, lines: Sequence[Line] = (), fixed_width_is_code: bool = True) -> None:
        self._lines = lines
        self._fixed_width_is_code = fixed_width_is_code

    def scan(self, before: State, lines: Sequence[str], number: int) -> State:
        line = next((line for line in self._lines[number : number + 1] if line.text == lines[number]), None)
        return State(TITLE if line and line.paragraph.look.heading else TEXT, open=line)

    def read(self, passage: Passage) -> list[Prose]:
        if line := passage.states[1].open:
            return self.prose_of(line)
        builder = Builder(passage.texts[0])
        _copy(builder, 0, len(builder.source))
        return builder.finish()

    def prose_of(self, line: Line) -> list[Prose]:
        builder, look = Builder(line.text), line.paragraph.look
        fragment = look.listed or line.region.place in ("a table cell", "a text box")
        builder.role, builder.level = HEADING if look.heading else FRAGMENT if fragment else BODY, look.heading
        for kind, group in groupby(line.placed(), lambda placed: self._kind(placed[2])):
            spans = list(group)
            start, end = spans[0][0], spans[-1][1]
            if kind is Kind.TEXT:
                _copy(builder, start, end)
            elif kind is Kind.GAP:
                builder.put(" ", start, end)
            elif kind is Kind.ASIDE or (_is_reference(spans[0][2]) and _HOLDS_A_REFERENCE.match(builder.tail()[-1:])):
                builder.omit()
            else:
                _stand_in(builder, start, end)
        return builder.finish()

    def prose_around(self, passage: Passage, line: int, column: int) -> tuple[str, str] | None:
        """The prose on each side of a place in a line. None where a word that is typed there would be no prose."""
        if passage.states[1].open is None:
            return None
        (typed,), refused = editing.edited([passage.states[1].open], [(column, column, "x")])
        for prose in () if refused else self.prose_of(typed):
            if (at := prose.index(column)) is not None and prose.text[at] != STAND_IN:
                return prose.text[:at], prose.text[at + 1 :]
        return None

    def styles(self, text: str, state: State) -> Iterator[tuple[int, int, str]]:
        """The stretches of a line that take a style. A later one is laid over an earlier."""
        line: Line | None = state.open
        if line is None:
            return
        if heading := line.paragraph.look.heading:
            yield 0, len(line.text), f"heading{min(heading, _DEEPEST_HEADING)}"
        for start, end, piece in line.placed():
            look = _look(piece)
            styles = {
                "bold": look.bold,
                "italic": look.italic,
                "code": self._is_code(look),
                "link": any(scope.link for scope in piece.scopes),
                "protected": piece.name or any(scope.lock and scope.shaded for scope in piece.scopes),
            }
            yield from ((start, end, style) for style, applies in styles.items() if applies)
        yield from ((*blank.span(), "blank") for blank in _BLANK.finditer(line.text))

    def _kind(self, piece: Piece) -> Kind:
        """What a piece is to the sentence that it stands in."""
        look = _look(piece)
        if piece.kind is not Kind.TEXT:
            return piece.kind
        if self._is_code(look) or not all(scope.prose for scope in piece.scopes):
            return Kind.THING
        return Kind.ASIDE if look.raised and piece.text.strip() and _REFERENCE.fullmatch(piece.text) else Kind.TEXT

    def _is_code(self, look: Look) -> bool:
        return look.code or (look.fixed_width and self._fixed_width_is_code)


def mostly_fixed_width(lines: Sequence[Line]) -> bool:
    """Whether such a font is the document's own, as in a screenplay, and so marks nothing out as code."""
    pieces = [piece for line in lines for piece in line.pieces if piece.text]
    fixed = sum(len(piece.text) for piece in pieces if _look(piece).fixed_width)
    return fixed > _MOST_CODE * sum(len(piece.text) for piece in pieces)


def _look(piece: Piece) -> Look:
    return (piece.path and piece.path[-1].look) or Look()


def _is_reference(piece: Piece) -> bool:
    """Whether it may be a citation or a picture. These cling to a word, where code or a symbol is part of it."""
    return bool(lock_of(piece)) and piece.name in ("", "a picture")


def _stand_in(builder: Builder, start: int, end: int) -> None:
    text = builder.source[start:end]
    first, last = end - len(text.lstrip()), start + len(text.rstrip())
    if start < first:
        builder.put(" ", start, first)
    if first < last:
        builder.stand_in(first, last)
    if first < last < end:
        builder.put(" ", last, end)


def _copy(builder: Builder, start: int, end: int) -> None:
    """Spaces stay as they are, since Word shows them all. A tab or a line break ends a sentence that may end there."""
    for number, text in enumerate(_PARTING.split(builder.source[start:end])):
        stop = start + len(text)
        if number % 2 and not builder.empty and not builder.source[stop : stop + 1].islower():
            role, level = builder.role, builder.level
            builder.end()
            builder.role = HEADING if level else role if LINE_BREAK in text else FRAGMENT
        elif text:
            builder.put(" " if number % 2 else text.replace("\u2011", "-"), start, stop)
        start = stop


FORMAT = WordFormat()
