"""The limit on a corpus's size, and a quick way to tell that files are over it."""

import gzip
import io
import zipfile
from contextlib import suppress
from typing import IO

from app.corpora import finding
from app.corpora.kinds import DAMAGE, DEEPEST_ARCHIVE, HEAD, LARGEST_IN_MEMORY, kind_of
from lm.errors import TrigrammarError

#: The limit on one corpus's text, with its archives unpacked.
MAX_BYTES = 1_000_000_000


class TooLarge(TrigrammarError):
    """The corpus as a whole is over the limit."""


class Allowance:
    """Counts the bytes of one corpus, and raises TooLarge when they pass the limit."""

    def __init__(self) -> None:
        self._left = MAX_BYTES

    def spend(self, size: int, name: str) -> None:
        self._left -= size
        if self._left < 0:
            raise TooLarge(
                f"With {name}, the corpus is over the limit of {MAX_BYTES / 10**9:g} GB unpacked. "
                "Use a part of it, or bring in a larger model as an ARPA file."
            )


def refuse_early(sizes: dict[str, int]) -> None:
    """Raise TooLarge if that shows without reading the files' text. Reading them counts again, exactly."""
    allowance = Allowance()
    for name, size in sizes.items():
        if size:
            with suppress(OSError), open(name, "rb") as file:
                _weigh(file, name, size, allowance, 0)


def _weigh(file: IO[bytes], name: str, size: int | None, allowance: Allowance, depth: int) -> None:
    """What is damaged counts as far as it can be read."""
    with suppress(OSError, *DAMAGE):
        kind = kind_of(name, file.read(HEAD))
        if kind in ("pdf", "model") or (kind in ("gzip", "zip") and depth >= DEEPEST_ARCHIVE):
            return
        if kind == "gzip":  # The size that it states is of its last part only, and nonsense if it is cut.
            file.seek(0)
            with gzip.open(file) as inner:
                _weigh(inner, name, None, allowance, depth + 1)  # type: ignore[arg-type]
        elif kind == "zip":
            file.seek(0)
            _weigh_zip(io.BytesIO(file.read(LARGEST_IN_MEMORY)) if depth else file, name, allowance, depth + 1)
        elif size is not None:
            allowance.spend(size, name)
        else:
            allowance.spend(file.tell(), name)
            while block := file.read(1 << 22):
                allowance.spend(len(block), name)


def _weigh_zip(file: IO[bytes], name: str, allowance: Allowance, depth: int) -> None:
    with zipfile.ZipFile(file) as archive:
        for member in finding.word_parts(archive) or finding.members(archive, name, on_problem=str):
            with suppress(*DAMAGE), archive.open(member) as inner:
                _weigh(inner, f"{name}/{member.filename}", member.file_size, allowance, depth)
