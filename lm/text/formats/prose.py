"""Prose: a paragraph of plain text, each character of which maps back to its place in a document's source."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from lm.text.paragraphs import MAX_LENGTH, short_spans
from lm.text.tokens import INVISIBLE, STAND_IN

#: What a paragraph is. A fragment need be no sentence: a list item, a table cell, the rest of a sentence after a
#: formula. UI_TEXT is a fragment that corpora leave out, such as a button's label.
BODY, FRAGMENT, HEADING, UI_TEXT = "body", "fragment", "heading", "ui text"

_SPACE = " \t\n\r\f"
_WIDE_SPACE = re.compile(r"([ \t\n\r\f]{2,}|[\t\r\f])")
#: After one of these a citation is a part of its sentence: "as shown in [3]".
_BEFORE_A_NAME = r"(?i)(?:^|[.,;:(]|\b(?:in|by|of|from|to|with|see|and|or|as|than|following|unlike|also|that))\s*\Z"
_MOST_MUTED = 200
_NO_SPACE_BEFORE = ".,;:!?)]"


class Piece(NamedTuple):
    """Some prose and its span in the source. If the two are as long, they match place for place."""

    text: str
    start: int
    end: int


class Prose:
    """One paragraph of a document, without its markup.

    `text` is what a reader of the finished document would read, with STAND_IN for a formula, a name in code or the
    like. Unless it is BODY it begins with a space, by which the checks know that it need not open with a capital.

    The pieces count from the beginning of `source`, which lies at `offset` in the document.
    """

    offset = 0
    #: For a heading, 1 or more.
    level = 0
    #: The spans of `source` that are left as they are, as where a comment has switched checking off.
    muted: tuple[tuple[int, int], ...] = ()
    #: In a table whose columns must stay in line, the offset in `source` up to which the text may grow.
    room: int | None = None
    #: How the format spells characters that would otherwise be markup, for `str.translate`.
    escapes: Mapping[int, str] = {}

    def __init__(self, source: str, pieces: list[Piece], role: str = BODY) -> None:
        self.source, self.pieces, self.role = source, pieces, role
        self.text = "".join([piece[0] for piece in pieces])

    @classmethod
    def verbatim(cls, source: str, start: int, end: int) -> "Prose":
        """A paragraph that has no markup."""
        return cls(source, [Piece(source[start:end], start, end)])

    def span(self, start: int, end: int) -> tuple[int, int]:
        """Where `text[start:end]` is in the document, with any markup inside it."""
        first = self.origin(start)[0]
        return self.offset + first, self.offset + (self.origin(end - 1)[1] if end > start else first)

    def origin(self, at: int) -> tuple[int, int]:
        """The span of `source` that one character of the text comes from."""
        if at >= len(self.text):
            return self.pieces[-1].end, self.pieces[-1].end
        number = bisect_right(self._starts, at) - 1
        text, start, end = self.pieces[number]
        if len(text) != end - start:
            return start, end
        start += at - self._starts[number]
        return start, start + 1

    def index(self, position: int) -> int | None:
        """Where the document's character at `position` is in the text. None if it is markup, or lies elsewhere."""
        position -= self.offset
        for at, (text, start, end) in zip(self._starts, self.pieces, strict=False):
            if start <= position < end:
                return at + (position - start if len(text) == end - start else 0)
        return None

    def before(self, position: int) -> int:
        """How much of the text comes from before a position in the document."""
        return bisect_left(range(len(self.text)), position - self.offset, key=lambda at: self.origin(at)[0])

    def is_muted(self, start: int, end: int) -> bool:
        """Whether checking is switched off for any of `text[start:end]`."""
        if not self.muted:
            return False
        first, last = (position - self.offset for position in self.span(start, end))
        return any(first < stop and last > begin for begin, stop in self.muted)

    def shown(self, start: int = 0, end: int | None = None) -> str:
        """Some of the text for display: on one line, with the source in the place of each stand-in."""
        characters = enumerate(self.text[start:end], start)
        spelt = (self.source[slice(*self.origin(at))] if one == STAND_IN else one for at, one in characters)
        return " ".join("".join(spelt).split())

    def respelt(self, changes: list[tuple[int, int, str]]) -> "Prose":
        """The same prose, with each of these spans of its text read as another text. They are in order."""
        pieces: list[Piece] = []
        at = 0
        for start, end, text in changes:
            pieces += self._cut(at, start)
            if text:
                pieces.append(Piece(text, self.origin(start)[0], self.origin(end - 1)[1]))
            at = end
        return self._like([*pieces, *self._cut(at, len(self.text))])

    def whole_pieces(self, start: int, end: int) -> tuple[int, int]:
        """A span of the text, widened so as not to part characters that come from one, as a ligature's letters do."""
        while (
            0 < start < len(self.text) and self.origin(start - 1) == self.origin(start) and self.text[start].isalpha()
        ):
            start -= 1
        while 0 < end < len(self.text) and self.origin(end - 1) == self.origin(end) and self.text[end].isalpha():
            end += 1
        return start, end

    def parts(self) -> Iterator["Prose"]:
        """The paragraph, or if it is overlong its parts."""
        if len(self.text) <= MAX_LENGTH:
            yield self
        else:
            for start, end in short_spans(self.text, 0, len(self.text)):
                yield self._like(list(self._cut(start, end)))

    @cached_property
    def _starts(self) -> list[int]:
        return [0, *accumulate(len(piece.text) for piece in self.pieces)]

    def _cut(self, first: int, last: int) -> Iterator[Piece]:
        for number in range(bisect_right(self._starts, first) - 1, len(self.pieces)):
            if (at := self._starts[number]) >= last:
                break
            text, start, end = self.pieces[number]
            head, tail = max(first - at, 0), min(last - at, len(text))
            if len(text) == end - start:
                start, end = start + head, start + tail
            if head < tail:
                yield Piece(text[head:tail], start, end)

    def _like(self, pieces: list[Piece]) -> "Prose":
        other = Prose(self.source, pieces, self.role)
        other.offset, other.level, other.muted, other.escapes = self.offset, self.level, self.muted, self.escapes
        other.room = self.room
        return other


class Builder:
    """Gathers paragraphs as a format reads `source`. White space is collapsed, to a line end if it holds one."""

    def __init__(self, source: str) -> None:
        self.source = source
        #: What the current paragraph is. It goes back to BODY as each one ends.
        self.role, self.level = BODY, 0
        self._pieces: list[Piece] = []
        self._omitted = self._line_broken = False
        self._interrupted: list[tuple[list[Piece], str, int]] = []
        self._muted: list[tuple[int, int]] = []
        self._done: list[Prose] = []

    @property
    def empty(self) -> bool:
        return not self._pieces

    def tail(self) -> str:
        """The last few words of the current paragraph."""
        return "".join(piece.text[-20:] for piece in self._pieces[-3:])[-20:]

    def copy(self, start: int, end: int, text: str | None = None) -> None:
        """Take a stretch of the source as it is, or a text of the same length in its place."""
        text = self.source[start:end] if text is None else text
        for number, part in enumerate(_WIDE_SPACE.split(text)):
            if number % 2:
                self.put("\n" if "\n" in part else " ", start, start + len(part))
            elif part:
                self.put(part, start, start + len(part))
            start += len(part)

    def put(self, text: str, start: int, end: int) -> None:
        """Add `text` as the reading of a stretch of the source."""
        if text[:1] in _SPACE and (not self._pieces or self._pieces[-1].text[-1] in _SPACE):
            text, start = text[1:], start + 1
        if not text:
            return
        if self._line_broken and not text[0].islower():
            self.part()
        if self._omitted and text[0] in _NO_SPACE_BEFORE:
            self._trim()
        self._omitted = self._line_broken = False
        self._pieces.append(Piece(text, start, end))

    def spell(self, text: str, start: int, end: int) -> None:
        """Take the characters that an entity or an accent's command spells. One that takes no room is left out."""
        self.put(" " if text.isspace() else text.strip(INVISIBLE), start, end)

    def stand_in(self, start: int, end: int) -> None:
        """Add a STAND_IN for something that has a place in its sentence but is not prose, such as a formula."""
        self.put(STAND_IN, start, end)

    def stretch(self, end: int) -> None:
        """Extend the span of the stand-in that was just added to `end`."""
        if self._pieces and self._pieces[-1].text == STAND_IN:
            self._pieces[-1] = self._pieces[-1]._replace(end=end)

    def omit(self) -> None:
        """Leave out something such as a footnote's number, with any space between it and following punctuation."""
        self._omitted = True

    def mute(self, start: int, end: int) -> None:
        """Take words that are read but must stay as they are, since they are a link's label too."""
        self.copy(start, end)
        self.keep(start, end)

    def keep(self, start: int, end: int) -> None:
        """Switch checking off for this stretch of the source."""
        self._muted.append((start, end))

    def cite(self, start: int, end: int) -> None:
        """Add a citation: as a stand-in where its sentence needs it, and otherwise as nothing."""
        if re.search(_BEFORE_A_NAME, self.tail()):
            self.stand_in(start, end)
        else:
            self.omit()

    def break_line(self, at: int) -> None:
        """Add a forced line break. The paragraph goes on only if the next line begins in lower case."""
        self.put("\n", at, at)
        self._line_broken = bool(self._pieces)

    def part(self) -> None:
        """End the current paragraph, and go on with another of its kind."""
        role = FRAGMENT if self.role in (BODY, HEADING) else self.role
        self.end()
        self.role = role

    def end(self) -> None:
        """End the current paragraph, if there is one."""
        self._trim()
        if pieces := self._pieces:
            if self.role != BODY:
                pieces.insert(0, Piece(" ", pieces[0].start, pieces[0].start))
            paragraph = Prose(self.source, pieces, self.role)
            paragraph.level, paragraph.muted = self.level, tuple(self._muted[-_MOST_MUTED:])
            if paragraph.level or paragraph.text.strip(f"{STAND_IN} \n"):
                self._done += paragraph.parts()
        self._pieces, self.role, self.level = [], BODY, 0
        self._omitted = self._line_broken = False

    def interrupt(self, role: str = FRAGMENT) -> None:
        """Begin a paragraph inside the current one, such as a footnote. That one goes on after `resume`."""
        self._interrupted.append((self._pieces, self.role, self.level))
        self._pieces, self.role, self.level, self._line_broken = [], role, 0, False

    def resume(self, escapes: Mapping[int, str] | None = None) -> None:
        """End the inner paragraph. `escapes` take the place of the format's for it."""
        count = len(self._done)
        self.end()
        for paragraph in self._done[count:]:
            paragraph.escapes = escapes or {}
        if self._interrupted:
            self._pieces, self.role, self.level = self._interrupted.pop()
            self.omit()

    def finish(self) -> list[Prose]:
        """The paragraphs so far, in the order in which they begin."""
        while self._interrupted:
            self.resume()
        self.end()
        done, self._done = self._done, []
        return sorted(done, key=lambda paragraph: paragraph.pieces[0].start)

    def _trim(self) -> None:
        if self._pieces and self._pieces[-1].text[-1] in _SPACE:
            text, start, end = self._pieces.pop()
            if len(text) > 1:
                self._pieces.append(Piece(text[:-1], start, end - 1))
