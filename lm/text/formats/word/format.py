"""The prose and the styles of a Word document's lines. Its markup is not in its text, so the format knows the lines."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from lm.text.formats.format import TEXT, TITLE, Format, Passage, State
from lm.text.formats.prose import BODY, FRAGMENT, HEADING, Builder, Prose
from lm.text.formats.word import editing
from lm.text.formats.word.languages import Languages
from lm.text.formats.word.model import LINE_BREAK, Kind, Line, Piece, lock_of
from lm.text.formats.word.styles import Look
from lm.text.tokens import STAND_IN

_PARTING = re.compile(f"( *[\t{LINE_BREAK}][ \t{LINE_BREAK}]*)")
_HOLDS_A_REFERENCE = re.compile(r"[\w.,;:!?”’)]")
#: A symbol with its indices, in a copy of a line that has U+0001 for each lowered character and U+0002 for each raised.
#: Any word with a subscript is one, and so is a single letter or a number with a superscript.
_SYMBOL = re.compile(r"(?<![\w\x01\x02])(?:[\w\x02]++\x01|(?:\w|\d++)\x02|\x02++\w{1,2}+(?!\w))[\w\x01\x02]*+")
_SCRIPTS = {"subscript": "\1", "superscript": "\2"}
_ORDINAL = re.compile(r"\d+(?:st|nd|rd|th)")
#: What may stand beside a displayed equation: punctuation, and its number.
_BESIDE_AN_EQUATION = re.compile(r"(?:[\W\d]|Eq|(?<=\d)[a-z]|[A-Z](?=\.?\d))*+")
_BLANK = re.compile("_{3,}")
_DEEPEST_HEADING = 6
#: The largest share of a document that its font alone can mark as code.
_MOST_CODE = 0.9


class _Open(NamedTuple):
    """What the format keeps in the `State` after a line."""

    line: Line | None
    #: Whether this line, or the last one with words in it, is a displayed equation.
    after_equation: bool


class WordFormat(Format):
    """Reads prose from `lines`, which may change in step with the text. A line that is not there is plain text."""

    name = "docx"
    start = State(open=_Open(None, False))

    def __init__(
        self, lines: Sequence[Line] = (), fixed_width_is_code: bool = True, languages: Languages | None = None
    ) -> None:
        self._lines, self._languages = lines, languages
        self._fixed_width_is_code = fixed_width_is_code

    def scan(self, before: State, lines: Sequence[str], number: int) -> State:
        line = next((line for line in self._lines[number : number + 1] if line.text == lines[number]), None)
        after_equation = line is not None and _ends_in_equation(line, before.open.after_equation)
        return State(TITLE if line and line.paragraph.look.heading else TEXT, open=_Open(line, after_equation))

    def read(self, passage: Passage) -> list[Prose]:
        if line := passage.states[1].open.line:
            return self.prose_of(line, passage.states[0].open.after_equation)
        builder = Builder(passage.texts[0])
        _copy(builder, 0, len(builder.source))
        return builder.finish()

    def prose_of(self, line: Line, after_equation: bool = False) -> list[Prose]:
        builder, look = Builder(line.text), line.paragraph.look
        goes_on = after_equation and line.text.lstrip()[:1].islower()
        fragment = goes_on or look.numbering or line.region.place in ("a table cell", "a text box")
        builder.role, builder.level = HEADING if look.heading else FRAGMENT if fragment else BODY, look.heading
        for start, end in self._unchecked(line):
            builder.keep(start, end)
        for kind, group in groupby(self._stretches(line), itemgetter(3)):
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
        if passage.states[1].open.line is None:
            return None
        (typed,), refused = editing.edited([passage.states[1].open.line], [(column, column, "x")])
        for prose in () if refused else self.prose_of(typed):
            if (at := prose.index(column)) is not None and prose.text[at] != STAND_IN:
                return prose.text[:at], prose.text[at + 1 :]
        return None

    def styles(self, text: str, state: State) -> Iterator[tuple[int, int, str]]:
        """The stretches of a line that take a style. A later one is laid over an earlier."""
        line: Line | None = state.open.line
        if line is None:
            return
        if heading := line.paragraph.look.heading:
            yield 0, len(line.text), f"heading{min(heading, _DEEPEST_HEADING)}"
        for start, end, piece in line.placed():
            look = piece.look
            styles = {
                "bold": look.bold,
                "italic": look.italic,
                "code": self._is_code(look),
                "link": any(scope.link for scope in piece.scopes),
                "protected": piece.name or any(scope.lock and scope.shaded for scope in piece.scopes),
            }
            yield from ((start, end, style) for style, applies in styles.items() if applies)
        yield from ((*blank.span(), "blank") for blank in _BLANK.finditer(line.text))

    def _stretches(self, line: Line) -> Iterator[tuple[int, int, Piece, Kind]]:
        """The line's text in stretches, each with its piece and with what it is to its sentence."""
        scripts = _script_kinds(line) if any(piece.script for piece in line.pieces) else None
        for start, end, piece in line.placed():
            if piece.kind is not Kind.TEXT:
                yield start, end, piece, piece.kind
            elif self._is_code(piece.look) or not all(scope.prose for scope in piece.scopes):
                yield start, end, piece, Kind.THING
            elif scripts is None:
                yield start, end, piece, Kind.TEXT
            else:
                for kind, characters in groupby(scripts[start:end]):
                    first, start = start, start + len(list(characters))
                    yield first, start, piece, kind or Kind.TEXT

    def _unchecked(self, line: Line) -> Iterator[tuple[int, int]]:
        """The stretches that are set to "Do not check", or to another language than English."""
        for (unchecked, language), group in groupby(line.placed(), lambda each: _proofing(each[2].look)):
            spans = list(group)
            start, end = spans[0][0], spans[-1][1]
            text = line.text[start:end]
            has_words = any(piece.kind is Kind.TEXT for _, _, piece in spans) and any(map(str.isalpha, text))
            if has_words and (unchecked or (self._languages and self._languages.is_foreign(text, language))):
                yield start, end

    def _is_code(self, look: Look) -> bool:
        return look.code or (look.fixed_width and self._fixed_width_is_code)


def mostly_fixed_width(lines: Sequence[Line]) -> bool:
    """Whether nearly all the text is in a fixed-width font, as in a screenplay, so that the font does not mean code."""
    pieces = [piece for line in lines for piece in line.pieces if piece.text]
    fixed = sum(len(piece.text) for piece in pieces if piece.look.fixed_width)
    return fixed > _MOST_CODE * sum(len(piece.text) for piece in pieces)


def _proofing(look: Look) -> tuple[bool, str]:
    return look.unchecked, look.language


def _ends_in_equation(line: Line, after_equation: bool) -> bool:
    """Whether a sentence may go on in the next paragraph, because this one ends in a displayed equation."""
    if len(line.text) > 100 and LINE_BREAK not in line.text:
        return False
    displayed = False
    for piece in reversed(line.pieces):
        _, broken, text = piece.text.rpartition(LINE_BREAK)
        if piece.kind is Kind.THING:  # Equations are also embedded objects and pictures.
            displayed = True
        elif piece.kind is Kind.TEXT and not _BESIDE_AN_EQUATION.fullmatch(text):
            return False
        elif broken and displayed:
            break
    return displayed or after_equation


def _script_kinds(line: Line) -> list[Kind | None]:
    """For each character of a line: THING if it is in a symbol such as CO₂, ASIDE if it is a note's letter, or None."""
    masked = "".join(
        re.sub(r"\S", _SCRIPTS[piece.script], piece.text)
        if piece.kind is Kind.TEXT and piece.script in _SCRIPTS
        else piece.text
        if piece.kind is Kind.TEXT
        else " " * len(piece.text)
        for piece in line.pieces
    )
    kinds = [Kind.ASIDE if character in "\1\2" else None for character in masked]
    for symbol in _SYMBOL.finditer(masked):
        start, end = symbol.span()
        kinds[start:end] = [None if _ORDINAL.fullmatch(line.text, start, end) else Kind.THING] * (end - start)
    return kinds


def _is_reference(piece: Piece) -> bool:
    """Whether a piece may be a citation or a picture. These follow a word without being part of it, unlike code."""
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
    """Copy text with all its spaces. A tab or a line break ends the paragraph, unless lower case follows."""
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
