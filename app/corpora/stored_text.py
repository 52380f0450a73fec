"""A corpus's own copy of its text, from which it can be rebuilt when the writer's files have gone."""

import gzip
import os
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path

from lm.errors import TrigrammarError
from lm.files import WriteError, sync
from lm.threads import in_order

_END_OF_PIECE = "\f"


def storing(path: Path, pieces: Iterable[str]) -> Iterator[str]:
    """Pass the pieces on, and store them for their owner alone."""
    try:
        with (
            open(path, "xb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file,
            gzip.GzipFile("", "wb", 1, file, mtime=0) as packed,
        ):

            def store(piece: str) -> str:
                piece = piece.replace(_END_OF_PIECE, "\n\n")
                packed.write((piece + _END_OF_PIECE).encode("utf-8", "replace"))
                return piece

            yield from in_order(store, pieces, threads=1)  # The next piece is packed while this one is trained on.
    except OSError as error:
        raise WriteError(path, error) from None
    sync(path)


def read(path: Path) -> Iterator[str]:
    """The pieces that were stored."""
    try:
        with gzip.open(path, "rt", encoding="utf-8", newline="") as file:
            held = ""
            while block := file.read(1 << 20):
                *pieces, held = (held + block).split(_END_OF_PIECE)
                yield from pieces
    except (OSError, EOFError, UnicodeError, zlib.error):
        raise TrigrammarError("The corpus's copy of its text is missing or damaged. Load its files again.") from None
