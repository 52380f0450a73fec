"""A Word document: read, edited as text, and written back."""

import io
import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count
from typing import IO

from lm.errors import TrigrammarError
from lm.text.decoding import Unreadable
from lm.text.formats.edits import Edit
from lm.text.formats.word import editing, scopes, settings, writing
from lm.text.formats.word.format import WordFormat, mostly_fixed_width
from lm.text.formats.word.languages import Languages
from lm.text.formats.word.model import Line, Part
from lm.text.formats.word.numbering import Numbering
from lm.text.formats.word.package import Package, read_file
from lm.text.formats.word.reading import Reading
from lm.text.formats.word.review import Comment, read_comments
from lm.text.formats.word.styles import Look, Styles
from lm.text.formats.word.tracking import Tracker
from lm.text.formats.word.tree import Node
from lm.text.formats.word.writing import Patch

_NOTES = ("footnotes", "endnotes")


@dataclass(frozen=True, eq=False)
class Document:
    """A document as it was read. It never changes: edits make other lines, which `write` turns into another file."""

    #: Its name in messages.
    name: str
    lines: tuple[Line, ...]
    #: A message, if it has content whose text is in no line.
    left_out: str
    #: Whether Track Changes is on, and whether the document's protection keeps it on.
    tracking: bool
    tracking_locked: bool
    #: Whether it has a digital signature, which any edit breaks.
    signed: bool
    labelled: bool
    #: The look of its default paragraph style.
    default: Look
    data: bytes = field(repr=False)
    #: The patches that `with_tracking` has made to its settings.
    switched: tuple[Patch, ...] = ()

    @classmethod
    def open(cls, path: str | os.PathLike[str], labelled: bool = False) -> "Document":
        return cls.read(read_file(path), os.fspath(path), labelled)

    @classmethod
    def read(cls, data: bytes, name: str, labelled: bool = False) -> "Document":
        """Read a file's bytes, or raise Unreadable. With `labelled`, placeholders are words in brackets, not U+FFFC."""
        if not data:  # Windows makes such a file for New > Word Document, and Word opens it.
            from lm.text.formats.word.export import exported

            data = exported("")
        return cls._read(io.BytesIO(data), name, labelled, data)

    @classmethod
    def _read(cls, file: IO[bytes], name: str, labelled: bool, data: bytes) -> "Document":
        package = Package(file, name)
        main = _main(package)
        xml, root = package.parse(main) if main else (b"", None)
        if root is None or root.name != "document":
            raise Unreadable(f"{name} is not a Word document, or has lost its text. Get or save it again, as .docx.")
        options = _related(package, "settings")
        reading, restriction = Reading(Styles(_related(package, "styles")), labelled), settings.restriction(options)
        protection = scopes.of_document(restriction)
        reading.read(Part(main, xml), root, protection)
        for part in filter(None, (package.related(main, kind, f"word/{kind}.xml") for kind in _NOTES)):
            xml, root = package.parse(part)
            reading.read(Part(part, xml), root, protection)
        kinds = ", ".join(reading.left_out)
        left_out = (
            kinds and f"{name} has content whose text is left out: {kinds}. To have it read, copy it into the body."
        )
        tracking = settings.is_tracking(options), restriction == "trackedChanges"
        signed = "_xmlsignatures/origin.sigs" in package
        return cls(name, tuple(reading.lines), left_out, *tracking, signed, labelled, reading.styles.default, data)

    @cached_property
    def text(self) -> str:
        """A line for each paragraph: the body with its tables and text boxes, then the footnotes and the endnotes."""
        return text_of(self.lines)

    @cached_property
    def format(self) -> WordFormat:
        """The format to check `text` with."""
        return self.format_of(self.lines)

    @cached_property
    def numbering(self) -> Numbering:
        return Numbering(self._optional("numbering"))

    @cached_property
    def comments(self) -> dict[str, Comment]:
        """The comments by id, each with its replies."""
        return read_comments(self._optional("comments"), self._optional("commentsExtended"))

    def format_of(self, lines: Sequence[Line]) -> WordFormat:
        """The format of these lines, which came from this document's own by editing."""
        fixed_width_is_code = not (self.default.fixed_width or mostly_fixed_width(self.lines))
        return WordFormat(lines, fixed_width_is_code, Languages(self.lines, self.default.language))

    def unchecked(self) -> str:
        """A message if most of the text is set to "Do not check", which writers often do not know."""
        size = sum(len(piece.text) for line in self.lines for piece in line.pieces if piece.look.unchecked)
        return (2 * size > len(self.text)) * (
            f"Most of {self.name} is set to “Do not check spelling or grammar”, and so is not checked. "
            "To change that in Word, select all and use Review > Language."
        )

    def cautions(self) -> list[str]:
        """What someone who is about to edit the document should know."""
        signed = f"{self.name} is digitally signed. Saving an edit breaks the signature."
        return [*filter(None, (self.left_out, self.unchecked(), self.signed * signed))]

    def verify(self) -> None:
        """Raise Unreadable if any part is damaged, though it holds no text: the document could not be saved."""
        self._package().verify()

    def with_tracking(self, on: bool) -> "Document":
        """This document as it was read, but with Track Changes on or off. The two share their lines."""
        if on == self.tracking:
            return self
        package = self._package()
        return replace(self, tracking=on, switched=tuple(settings.tracking_patches(package, _main(package), on)))

    def with_edits(self, edits: Iterable[Edit], tracker: Tracker | None = None) -> tuple[bytes, dict[Edit, str]]:
        """The file after these fixes to `text`, which do not overlap, and why any of them could not be kept."""
        lines, refused = editing.edited(self.lines, sorted(edits), tracker, keep_links=True)
        return self.write(lines), refused

    def patches(self, lines: Sequence[Line]) -> list[Patch]:
        """The patches that give the file these lines, which came from this document's own by editing."""
        return [*writing.patches(lines), *self.switched]

    def write(self, lines: Sequence[Line]) -> bytes:
        """The file that has these lines, which came from this document's own by editing."""
        data = patched(self.data, self.name, self.patches(lines))
        # Reading it back costs little beside a lost document.
        if data is not self.data and not self._holds(data, lines):
            raise TrigrammarError(
                f"The edits to {self.name} would not have been kept as they are, through a fault of Trigrammar's own. "
                "The file is unchanged. Save the text as .txt."
            )
        return data

    def _holds(self, data: bytes, lines: Sequence[Line]) -> bool:
        try:
            written = self.read(data, self.name, self.labelled).lines
        except Unreadable:
            return False
        # A text box's lines follow its paragraph, so they come sooner once that has been split.
        return sorted(line.text for line in written) == sorted(line.text for line in lines)

    def _optional(self, kind: str) -> Node | None:
        """A part that the text can be read and edited without, unless it is missing or damaged."""
        try:
            return _related(self._package(), kind)
        except Unreadable:
            return None

    def _package(self) -> Package:
        return Package(io.BytesIO(self.data), self.name)


def _main(package: Package) -> str:
    return package.related("", "officeDocument", "word/document.xml") or ""


def _related(package: Package, kind: str) -> Node | None:
    part = package.related(_main(package), kind, f"word/{kind}.xml")
    return package.parse(part)[1] if part else None


def text_of(lines: Iterable[Line]) -> str:
    return "\n".join(line.text for line in lines)


def patched(data: bytes, name: str, patches: Sequence[Patch]) -> bytes:
    """A document's file with these patches. With none, the same `data` object is returned."""
    if not patches:
        return data
    package = Package(io.BytesIO(data), name)
    changed, main = sorted({patch.part for patch in patches}), _main(package)
    annotated = {main, *(package.related(main, kind, f"word/{kind}.xml") for kind in (*_NOTES, "comments"))}
    xml = {part: package.xml(part) for part in {*changed, *annotated} if part and part in package}
    fresh = count(max(map(writing.highest_id, xml.values()), default=0) + 1)
    own = {part: [each for each in patches if each.part == part] for part in changed}
    # Only a patch that covers no bytes can add a part.
    old = {part: xml[part] if any(each.end for each in own[part]) else xml.get(part, b"") for part in changed}
    return package.with_parts({part: writing.patched(old[part], own[part], fresh) for part in changed})


def prose(file: IO[bytes], name: str, on_problem: Callable[[str], object]) -> str:
    """The paragraphs of prose, for a corpus. The file must be seekable, and its pictures are never read."""
    document = Document._read(file, name, False, b"")
    if document.left_out:
        on_problem(document.left_out)
    return "".join(f"{each.text.strip()}\n\n" for line in document.lines for each in document.format.prose_of(line))
