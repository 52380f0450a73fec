"""Copies of what would otherwise be lost: a file that the editor writes over, or a draft that is set aside."""

import time
from contextlib import suppress
from pathlib import Path

from app.storage.paths import data_dir
from lm.files import write_bytes

_KEPT = 20
#: With the time added, a name stays within what file systems allow.
_LONGEST_STEM = 50


def folder() -> Path:
    return data_dir() / "originals"


def keep(path: Path, successor: bytes) -> bool:
    """Copy a file that is about to hold `successor`. Returns whether it did. Raises WriteError."""
    try:
        data = path.read_bytes() if path.is_file() else b""
    except OSError:
        return False
    if data in (b"", successor):
        return False
    store(path, data)
    return True


def store(path: Path, data: bytes) -> Path:
    """Keep one version of a file, and drop the oldest copies. Returns the copy. Raises WriteError."""
    stem = f"{time.strftime('%Y-%m-%d %H.%M.%S')} {path.stem[:_LONGEST_STEM]}"
    while (copy := folder() / f"{stem}{path.suffix}").exists():
        stem += "+"
    write_bytes(copy, data, private=True)
    with suppress(OSError):
        for old in sorted(folder().iterdir(), key=lambda each: each.stat().st_mtime)[:-_KEPT]:
            old.unlink()
    return copy
