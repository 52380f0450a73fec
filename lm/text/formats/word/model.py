"""A Word document as lines of pieces, each of which knows the XML that it came from.

All of it is immutable. An edit makes new lines and shares the rest, so that undo has only to put the old ones back.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

from lm.text.formats.word.styles import Look

#: What stands in the text for a picture, a note's number or an equation.
PLACEHOLDER = "\ufffc"
#: A break within a paragraph.
LINE_BREAK = "\u2028"
#: The elements of a run that are characters of its text.
CHARACTERS = {"tab": "\t", "br": LINE_BREAK, "noBreakHyphen": "\u2011", "softHyphen": "\u00ad"}

_PHRASE = re.compile(r"[^\W\d]{2} \w+ [^\W\d]{2}")

#: Where some XML starts and ends in its part.
Span = tuple[int, int]
#: The span of a piece that writes nothing, because its XML is stored elsewhere.
NO_XML = (0, 0)


class Kind(Enum):
    TEXT = auto()
    #: XML that has no text and outlasts every edit: a bookmark, a comment's anchor, a tracked deletion.
    UNSEEN = auto()
    #: Unseen XML that begins a range, and so belongs with the text after it.
    OPENER = auto()
    #: Unseen XML that is valid only between paragraphs. It is written after the paragraph that holds it.
    BETWEEN = auto()
    #: A placeholder that the sentence skips, such as a note's number.
    ASIDE = auto()
    #: A placeholder that separates words, such as a page break.
    GAP = auto()
    #: A placeholder that acts as a word in its sentence, such as an equation.
    THING = auto()


class TrackedChange(NamedTuple):
    #: The name of its element: ins, del, moveTo, moveFrom, rPrChange or pPrChange.
    element: str
    author: str
    date: str

    @property
    def removes(self) -> bool:
        return self.element in ("del", "moveFrom")


@dataclass(frozen=True, eq=False)
class Scope:
    """A link, field, content control or tracked insertion, which text is either inside or outside of."""

    #: Why its text cannot be edited, or "" if it can.
    lock: str = ""
    #: Why a paragraph cannot be split within it, or "" if it can.
    whole: str = ""
    #: Whether it is there to be filled in, so that typing at its edge stays inside and it outlasts its text.
    control: bool = False
    link: bool = False
    #: Whether it is a tracked insertion.
    tracked: bool = False
    #: Whether its text is checked.
    prose: bool = True
    #: Whether locked text is shaded. It is not when the whole document is locked.
    shaded: bool = True


@dataclass(frozen=True, eq=False)
class Wrapper:
    """An element round pieces, such as a run or a link, with its properties. A split paragraph has it in both parts."""

    opening: bytes
    closing: bytes
    #: Set only for a run.
    look: Look | None = None
    #: The tracked change that the element is or, for a run, a tracked change of its format.
    change: TrackedChange | None = None


@dataclass(frozen=True, eq=False)
class Paragraph:
    """A paragraph apart from its content."""

    tag: bytes
    properties: bytes
    #: The properties for a paragraph that is split from it, which is no section's end and has no tracked history.
    inherited: bytes
    look: Look
    #: The run for text that is typed into it when it has none.
    run: Wrapper
    #: Whether its end also ends a section or is a tracked change, and so must stay at the end of the line.
    fixed_end: bool = False
    ends_section: bool = False
    #: The paragraph that Enter starts at its end, if that has another style.
    following: "Paragraph | None" = None
    #: The tracked insertion or deletion of its end, and the tracked change of its format.
    end_change: TrackedChange | None = None
    format_change: TrackedChange | None = None


class Piece(NamedTuple):
    kind: Kind
    text: str
    #: Outermost first. Neighbours that share a wrapper are written inside the one element.
    path: tuple[Wrapper, ...]
    scopes: tuple[Scope, ...]
    #: Its XML, unless it is text that has been edited. Edited text that is empty keeps a format for what is typed next.
    span: Span | None = None
    #: What a placeholder stands for, as in "a picture".
    name: str = ""
    #: A paragraph that ends here, within the line: a drop cap, or one whose end is a tracked deletion.
    ends: Paragraph | None = None
    #: For a tracked deletion, the change and the text that it deletes.
    deletion: TrackedChange | None = None
    deleted: str = ""
    #: The id of the comment whose range starts (OPENER) or ends here.
    comment: str = ""

    @property
    def run(self) -> Wrapper | None:
        return self.path[-1] if self.path and self.path[-1].look is not None else None

    @property
    def look(self) -> Look:
        return (self.path and self.path[-1].look) or Look()

    @property
    def script(self) -> str:
        """As `Look.script`, but "" for a whole phrase, which is no index or note's letter."""
        script = self.look.script
        return "" if script and _PHRASE.search(self.text) else script


@dataclass(frozen=True, eq=False)
class Part:
    """The XML of the body, the footnotes or the endnotes."""

    name: str
    data: bytes = field(repr=False)
    #: For each text box that is stored twice: where it is, where its copy for old readers is, and that copy's tag.
    copies: list[tuple[Span, Span, bytes]] = field(default_factory=list)


@dataclass(eq=False)
class Row:
    """A row of a table."""

    #: The relative widths of the table's columns.
    widths: tuple[int, ...]
    first: bool
    last: bool = False


@dataclass(frozen=True, eq=False)
class Cell:
    """A cell of a table. The paragraphs of a table within it count as its own."""

    row: Row
    #: The columns that it covers.
    columns: range
    #: Whether it is merged with the cell above.
    merged: bool


@dataclass(eq=False)
class Region:
    """Paragraphs that follow one another with no edge of a cell, note or section between, and so can be joined."""

    part: Part
    #: Where it lies, as in "a table cell", or "" in the body.
    place: str
    span: Span
    cell: Cell | None = None
    #: What ends it, if `place` does not say.
    edge: str = ""


@dataclass(frozen=True, eq=False)
class Line:
    """A paragraph, or several that read as one: see `Piece.ends`."""

    region: Region
    paragraph: Paragraph
    pieces: tuple[Piece, ...]
    #: The scopes that are open at its start, and at its end.
    before: tuple[Scope, ...]
    after: tuple[Scope, ...]
    #: The XML between the paragraph before and this one, such as a bookmark.
    lead: Span = NO_XML
    #: Its XML, the lead included, unless it has been edited.
    span: Span | None = None

    @cached_property
    def text(self) -> str:
        return "".join(piece.text for piece in self.pieces)

    def placed(self, unseen: bool = False) -> Iterator[tuple[int, int, Piece]]:
        """Each piece that has text, or with `unseen` each piece, with its start and end in the text."""
        at = 0
        for piece in self.pieces:
            if piece.text or unseen:
                yield at, at + len(piece.text), piece
                at += len(piece.text)


def lock_of(piece: Piece) -> str:
    """Why a piece's text cannot be changed, or "" if it can."""
    own = f"That is {piece.name}, which can be changed or removed only in Word." if piece.name else ""
    return next((scope.lock for scope in piece.scopes if scope.lock), own)


def shared(one: tuple[Wrapper, ...], other: tuple[Wrapper, ...]) -> tuple[Wrapper, ...]:
    """The wrappers that two paths both begin with."""
    return tuple(pair[0] for pair in takewhile(lambda pair: pair[0] is pair[1], zip(one, other, strict=False)))
