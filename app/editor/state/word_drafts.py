"""The records of a Word document's draft: the file as it was opened, and then patches for its XML.

Patches count in the file's own bytes, so a draft depends neither on the file on the disk, which may have changed or
gone, nor on how a later release reads it. Tracked changes and the Track Changes switch are patches like any other.
"""

from base64 import b64decode, b64encode
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from lm.text.formats.word.document import Document, patched
from lm.text.formats.word.model import Line
from lm.text.formats.word.writing import Patch

_BYTES_A_RECORD = 1 << 20


class WordDraft:
    """Remembers what has been written of one draft."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self._written: set[Patch] = set()

    def opening(self) -> Iterator[object]:
        data = self.document.data
        for at in range(0, len(data), _BYTES_A_RECORD):
            yield {"file": b64encode(data[at : at + _BYTES_A_RECORD]).decode()}

    def changes(self, lines: Sequence[Line]) -> Iterator[object]:
        """The record that brings the draft up to these lines, if it needs one."""
        before, self._written = self._written, set(self.document.patches(lines))
        if before != self._written:
            added = [(*patch[:3], patch.xml.decode()) for patch in sorted(self._written - before)]
            yield {"drop": sorted(patch[:3] for patch in before - self._written), "add": added}


def recovered(records: Iterable[Any], name: str) -> Document:
    """The document with its unsaved edits. Raises Unreadable, or KeyError for a patch of no part."""
    pieces = []
    patches: dict[tuple[object, ...], Patch] = {}
    # A crash may have cut the last record short. What came before it stands.
    with suppress(ValueError, TypeError, KeyError, AttributeError):
        for record in records:
            if "file" in record:
                pieces.append(b64decode(record["file"]))
                continue
            added = [Patch(str(part), int(start), int(end), xml.encode()) for part, start, end, xml in record["add"]]
            for key in record["drop"]:
                del patches[tuple(key)]
            patches |= {patch[:3]: patch for patch in added}
    return Document.read(patched(b"".join(pieces) or b"PK", name, list(patches.values())), name, labelled=True)
