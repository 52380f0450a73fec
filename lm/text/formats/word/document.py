"""A Word document: read, edited as text, and written back."""

import io
import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import IO

from lm.errors import TrigrammarError
from lm.text.decoding import Unreadable
from lm.text.formats.edits import Edit
from lm.text.formats.word import editing, scopes, writing
from lm.text.formats.word.format import WordFormat, mostly_fixed_width
from lm.text.formats.word.model import Line, Part
from lm.text.formats.word.package import Package, read_file
from lm.text.formats.word.reading import Reading
from lm.text.formats.word.styles import Styles
from lm.text.formats.word.tree import is_on
from lm.text.formats.word.writing import Patch

_RELATED = ("styles", "settings", "footnotes", "endnotes")


@dataclass(frozen=True, eq=False)
class Document:
    """A document as it was read. It never changes: edits make other lines, which `write` turns into another file."""

    #: What stands for it in messages.
    name: str
    lines: tuple[Line, ...]
    #: A message, if it has content whose text is in no line.
    left_out: str
    #: Whether Word would record edits to it as tracked changes.
    tracking: bool
    #: Whether it has a digital signature, which any edit breaks.
    signed: bool
    labelled: bool
    data: bytes = field(repr=False)

    @classmethod
    def open(cls, path: str | os.PathLike[str], labelled: bool = False) -> "Document":
        return cls.read(read_file(path), os.fspath(path), labelled)

    @classmethod
    def read(cls, data: bytes, name: str, labelled: bool = False) -> "Document":
        """Raises Unreadable. With `labelled`, a protected mark is a word in brackets rather than U+FFFC."""
        if not data:  # Windows makes such a file for New > Word Document, and Word opens it.
            from lm.text.formats.word.export import exported

            data = exported("")
        return cls._read(io.BytesIO(data), name, labelled, data)

    @classmethod
    def _read(cls, file: IO[bytes], name: str, labelled: bool, data: bytes) -> "Document":
        package = Package(file, name)
        main = package.related("", "officeDocument", "word/document.xml")
        xml, root = package.parse(main) if main else (b"", None)
        if main is None or root is None or root.name != "document":
            raise Unreadable(f"{name} is not a Word document, or has lost its text. Get or save it again, as .docx.")
        styles_part, settings_part, *notes = (package.related(main, kind, f"word/{kind}.xml") for kind in _RELATED)
        styles, settings = (package.parse(part)[1] if part else None for part in (styles_part, settings_part))
        reading, protection = Reading(Styles(styles), labelled), scopes.of_document(settings)
        reading.read(Part(main, xml), root, protection)
        for part in filter(None, notes):
            xml, root = package.parse(part)
            reading.read(Part(part, xml), root, protection)
        kinds = ", ".join(reading.left_out)
        left_out = (
            kinds and f"{name} has content whose text is left out: {kinds}. To have it read, copy it into the body."
        )
        tracking = (setting := settings and settings.find("trackRevisions")) is not None and is_on(setting.get("val"))
        signed = "_xmlsignatures/origin.sigs" in package
        return cls(name, tuple(reading.lines), left_out, tracking, signed, labelled, data)

    @cached_property
    def text(self) -> str:
        """A line for each paragraph: the body with its tables and text boxes, then the footnotes and the endnotes."""
        return text_of(self.lines)

    @cached_property
    def format(self) -> WordFormat:
        """What `text` is to be checked as."""
        return self.format_of(self.lines)

    def format_of(self, lines: Sequence[Line]) -> WordFormat:
        return WordFormat(lines, fixed_width_is_code=not mostly_fixed_width(self.lines))

    def cautions(self) -> list[str]:
        """What someone who is about to edit it should know."""
        tracking = (
            f"Track Changes is on in {self.name}. Its tracked changes are kept, but edits made here are not tracked."
        )
        signed = f"{self.name} is digitally signed. Saving an edit breaks the signature."
        return [*filter(None, (self.left_out, self.tracking * tracking, self.signed * signed))]

    def verify(self) -> None:
        """Raise Unreadable if any part is damaged, though it holds no text: the document could not be saved."""
        self._package().verify()

    def with_edits(self, edits: Iterable[Edit]) -> tuple[bytes, dict[Edit, str]]:
        """The file after these edits to `text`, which do not overlap, and why any of them could not be kept."""
        lines, refused = editing.edited(self.lines, sorted(edits))
        return self.write(lines), refused

    def write(self, lines: Sequence[Line]) -> bytes:
        """The file that has these lines, which came from this document's own by editing."""
        data = patched(self.data, self.name, writing.patches(lines))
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

    def _package(self) -> Package:
        return Package(io.BytesIO(self.data), self.name)


def text_of(lines: Iterable[Line]) -> str:
    return "\n".join(line.text for line in lines)


def patched(data: bytes, name: str, patches: Sequence[Patch]) -> bytes:
    """A document's file with these patches. With none, it is the very same."""
    if not patches:
        return data
    package = Package(io.BytesIO(data), name)
    parts = {patch.part for patch in patches}
    return package.with_parts(
        {part: writing.patched(package.xml(part), (each for each in patches if each.part == part)) for part in parts}
    )


def prose(file: IO[bytes], name: str, on_problem: Callable[[str], object]) -> str:
    """The paragraphs of prose, for a corpus. The file must be seekable, and its pictures are never read."""
    document = Document._read(file, name, False, b"")
    if document.left_out:
        on_problem(document.left_out)
    return "".join(f"{each.text.strip()}\n\n" for line in document.lines for each in document.format.prose_of(line))
