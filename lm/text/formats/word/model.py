"""A Word document as lines of pieces, each of which knows the XML that it came from.

All of it is immutable. An edit makes new lines and shares the rest, so that undo has only to put the old ones back.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

from lm.text.formats.word.styles import Look

#: What stands in the text for a picture, a note's mark or an equation.
MARK = "\ufffc"
#: A break within a paragraph.
LINE_BREAK = "\u2028"
#: The elements of a run that are characters of its text.
CHARACTERS = {"tab": "\t", "br": LINE_BREAK, "noBreakHyphen": "\u2011", "softHyphen": "\u00ad"}

#: Where some XML starts and ends in its part.
Span = tuple[int, int]


class Kind(Enum):
    TEXT = auto()
    #: What has no place in the text and outlasts every edit: a bookmark, a comment's anchor, a tracked deletion.
    UNSEEN = auto()
    #: The same, where it begins something and so belongs with the text after it.
    OPENER = auto()
    #: A protected mark that the sentence reads on across, as it does a note's.
    ASIDE = auto()
    #: A protected mark that parts words, as a page break does.
    GAP = auto()
    #: A protected mark that is a thing in its sentence, as an equation is.
    THING = auto()


@dataclass(frozen=True, eq=False)
class Scope:
    """A link, field, content control or tracked insertion, which text is either inside or outside of."""

    #: Why its text cannot be edited, if it cannot.
    lock: str = ""
    #: Why a paragraph cannot be split within it, if it cannot.
    whole: str = ""
    #: Whether it is there to be filled in, so that typing at its edge stays inside and it outlasts its text.
    control: bool = False
    link: bool = False
    #: Whether its text is checked.
    prose: bool = True
    #: Whether a lock shows. One on the whole document does not.
    shaded: bool = True


@dataclass(frozen=True, eq=False)
class Wrapper:
    """An element round pieces, such as a run or a link, with its properties. A split paragraph has it in both parts."""

    opening: bytes
    closing: bytes
    #: Set for a run alone.
    look: Look | None = None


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
    #: What Enter starts at its end, if that is of another style.
    following: "Paragraph | None" = None


class Piece(NamedTuple):
    kind: Kind
    text: str
    #: Outermost first. Neighbours that share a wrapper are written inside the one element.
    path: tuple[Wrapper, ...]
    scopes: tuple[Scope, ...]
    #: Its XML, unless it is text that has been edited. Edited text that is empty keeps a format for what is typed next.
    span: Span | None = None
    #: What a protected mark stands for, as in "a picture".
    name: str = ""
    #: A paragraph that ends here, with an end that a tracked change has deleted.
    ends: Paragraph | None = None

    @property
    def run(self) -> Wrapper | None:
        return self.path[-1] if self.path and self.path[-1].look is not None else None


@dataclass(frozen=True, eq=False)
class Part:
    """The XML of the body, the footnotes or the endnotes."""

    name: str
    data: bytes = field(repr=False)
    #: For each text box that is stored twice: where it is, where its copy for old readers is, and that copy's tag.
    copies: list[tuple[Span, Span, bytes]] = field(default_factory=list)


@dataclass(eq=False)
class Region:
    """Paragraphs that follow one another with no edge of a cell, note or section between, and so can be joined."""

    part: Part
    #: Where it lies, as in "a table cell", or "" in the body.
    place: str
    span: Span
    #: What ends it, where its place does not say.
    edge: str = ""


@dataclass(frozen=True, eq=False)
class Line:
    """A paragraph, or several if tracked changes have joined them."""

    region: Region
    paragraph: Paragraph
    pieces: tuple[Piece, ...]
    #: The scopes that are open at its start, and at its end.
    before: tuple[Scope, ...]
    after: tuple[Scope, ...]
    #: What lies between the paragraph before and this one, such as a bookmark.
    lead: Span = (0, 0)
    #: Its XML, the lead included, unless it has been edited.
    span: Span | None = None

    @cached_property
    def text(self) -> str:
        return "".join(piece.text for piece in self.pieces)

    def placed(self) -> Iterator[tuple[int, int, Piece]]:
        """Each piece that shows, with its start and end in the text."""
        at = 0
        for piece in self.pieces:
            if piece.text:
                yield at, at + len(piece.text), piece
                at += len(piece.text)


def lock_of(piece: Piece) -> str:
    """Why a piece that shows cannot be changed, or "" if it can."""
    own = f"That is {piece.name}, which can be changed or removed only in Word." if piece.name else ""
    return next((scope.lock for scope in piece.scopes if scope.lock), own)


def shared(one: tuple[Wrapper, ...], other: tuple[Wrapper, ...]) -> tuple[Wrapper, ...]:
    """The wrappers that two paths begin with alike."""
    return tuple(pair[0] for pair in takewhile(lambda pair: pair[0] is pair[1], zip(one, other, strict=False)))
