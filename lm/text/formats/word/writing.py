"""Turns edited lines into patches for the original XML. Everything else keeps its bytes."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from lm.text.formats.word import scopes, tree
from lm.text.formats.word.model import CHARACTERS, Kind, Line, Paragraph, Part, Piece, Region, Span, Wrapper, shared
from lm.text.formats.word.tracking import NEW_ID

_ELEMENTS = {character: name.encode() for name, character in CHARACTERS.items()}
_SPECIAL = re.compile(f"([{''.join(_ELEMENTS)}])")
_ID = re.compile(rb"""\s[\w.-]+:id\s*=\s*["'](\d{1,9})["']""")
#: The id of a tracked change or of a content control. Splitting can leave one in two places.
_UNIQUE = re.compile(
    rb"(?P<before><(?:[\w.-]+:)?(?:(?:ins|del|moveTo|moveFrom|[rp]PrChange)(?:\s[^<>]*?)?\s[\w.-]+:id"
    rb"""|(?P<control>id)\s+[\w.-]+:val)\s*=\s*["'])(?P<id>-?\d+)"""
)


class Patch(NamedTuple):
    """The XML that replaces some bytes of a part."""

    part: str
    start: int
    end: int
    xml: bytes


def patches(lines: Sequence[Line]) -> list[Patch]:
    """The patches that turn the original into these lines, which are the whole document as it now is."""
    writers: dict[Part, _Writer] = {}
    for region, held in groupby(lines, attrgetter("region")):
        for span, new in _rewritten(region, held):
            writer = writers.setdefault(region.part, _Writer(region.part))
            writer.changes.append((span, partial(writer.lines, new)))
    return [patch for writer in writers.values() for patch in writer.patches()]


def highest_id(data: bytes) -> int:
    """The highest id of a bookmark, comment or tracked change in some XML."""
    return max(map(int, _ID.findall(data)), default=0)


def patched(data: bytes, changes: Iterable[Patch], fresh: Iterator[int]) -> bytes:
    """A part with its patches. An id that is new, or that they would leave twice, is taken from `fresh`."""
    kept, added, done = [], [], 0
    for _, start, end, xml in sorted(changes):
        kept.append(data[done:start])
        added.append(xml)
        done = end
    kept.append(data[done:])
    used = {(None, NEW_ID), *(match.group("control", "id") for stretch in kept for match in _UNIQUE.finditer(stretch))}

    new_changes = set()

    def numbered(match: re.Match[bytes]) -> bytes:
        number = match["id"]
        while (match["control"], number) in used:
            number = b"%d" % next(fresh)
        used.add((match["control"], number))
        if match["id"] == NEW_ID:
            new_changes.add(number.decode())
        return match["before"] + number

    result = b"".join(old + _UNIQUE.sub(numbered, new) for old, new in zip(kept, [*added, b""], strict=True))
    return _without_google_wrappers(result, new_changes) if b"goog_rdk" in result else result


def _without_google_wrappers(data: bytes, changes: set[str]) -> bytes:
    """Remove Google's wrappers round paragraphs where they do harm, and keep what is in them.

    Joining paragraphs can leave one empty. LibreOffice ignores tracked changes in one, and these are the new ones' ids.
    """
    try:
        root = tree.parse(data)
    except tree.Malformed:  # Whoever reads the part next reports that.
        return data
    edges = [0, len(data)]
    for node in root.descendants(frozenset({"p"})):
        if scopes.is_google_wrapper(node) and (content := node.find("sdtContent")) and content.children:
            inner = list(content.descendants())
            is_empty = not any(each.name == "p" for each in inner)
            if is_empty or any(each.get("author") and each.get("id") in changes for each in inner):
                edges += node.start, content.children[0].start, content.children[-1].end, node.end
        elif scopes.is_google_wrapper(node):
            edges += node.start, node.end
    edges.sort()
    return b"".join(data[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True))


def _rewritten(region: Region, lines: Iterable[Line]) -> Iterator[tuple[Span, list[Line]]]:
    """Each stretch of a region's XML that is not as it was, with the lines that are there now."""
    done, new = region.span[0], []
    for line in lines:
        if line.span is None:
            new.append(line)
            continue
        if new or line.span[0] != done:
            yield (done, line.span[0]), new
        done, new = line.span[1], []
    if new or done != region.span[1]:
        yield (done, region.span[1]), new


class _Writer:
    """Writes one part. A change to a text box lies within the paragraph that holds it, which may have changed too."""

    def __init__(self, part: Part) -> None:
        self._part = part
        self.changes: list[tuple[Span, Callable[[], bytes]]] = []

    def patches(self) -> Iterator[Patch]:
        starts = [start for (start, _), _ in self.changes]
        for box, copy, tag in self._part.copies:
            if any(box[0] < start < box[1] for start in starts):
                self.changes.append((copy, partial(self._copy, box, tag)))
        self.changes.sort(key=lambda change: change[0])
        for span, xml in self._within((0, len(self._part.data))):
            yield Patch(self._part.name, *span, xml)

    def lines(self, lines: list[Line]) -> bytes:
        out = []
        for line in lines:
            out.append(self._xml(line.lead))
            pieces: list[Piece] = []
            for piece in line.pieces:
                if piece.ends and piece.span:
                    out += self._paragraph(piece.ends, pieces), self._xml(piece.span)
                    pieces = []
                else:
                    pieces.append(piece)
            out.append(self._paragraph(line.paragraph, pieces))
        return b"".join(out)

    def _paragraph(self, paragraph: Paragraph, pieces: list[Piece]) -> bytes:
        out = [paragraph.tag, paragraph.properties]
        path: tuple[Wrapper, ...] = ()
        after = [self._xml(piece.span) for piece in pieces if piece.kind is Kind.BETWEEN and piece.span]
        for piece in pieces:
            wanted = piece.path
            if piece.kind is Kind.BETWEEN:
                continue
            if not piece.span and not piece.text and not piece.deleted:
                wanted = wanted[:-1]  # An emptied run is left out, but not the content control round it.
            depth = len(shared(path, wanted))
            out += (wrapper.closing for wrapper in reversed(path[depth:]))
            out += (wrapper.opening for wrapper in wanted[depth:])
            out.append(self._xml(piece.span) if piece.span else _text(piece))
            path = wanted
        out += (wrapper.closing for wrapper in reversed(path))
        return b"".join([*out, tree.end_tag(paragraph.tag), *after])

    def _copy(self, box: Span, tag: bytes) -> bytes:
        xml = self._xml(box)
        return tag + xml[xml.index(b">") + 1 :]

    def _xml(self, span: Span) -> bytes:
        """Some of the original, with the changes that lie inside it."""
        out: list[bytes] = []
        done = span[0]
        for (start, end), xml in self._within(span):
            out += self._part.data[done:start], xml
            done = end
        return b"".join(out) + self._part.data[done : span[1]]

    def _within(self, span: Span) -> Iterator[tuple[Span, bytes]]:
        """The outermost changes that lie strictly inside a span."""
        done = span[0] + 1
        for at in range(bisect_left(self.changes, done, key=lambda change: change[0][0]), len(self.changes)):
            (start, end), write = self.changes[at]
            if start >= span[1]:
                return
            if start >= done:
                yield (start, end), write()
                done = end


def _text(piece: Piece) -> bytes:
    w = tree.prefix(piece.path[-1].opening)
    name = w + (b"delText" if piece.deleted else b"t")
    return b"".join(
        b"<%s%s/>" % (w, _ELEMENTS[text])
        if text in _ELEMENTS
        else b'<%s xml:space="preserve">%s</%s>' % (name, tree.escaped(text), name)
        for text in _SPECIAL.split(piece.deleted or piece.text)
        if text
    )
