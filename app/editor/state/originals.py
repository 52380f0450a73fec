"""Copies of Word documents as they were before the editor first wrote over them."""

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
    """Copy a file that is about to change, and drop the oldest copies. Returns whether it did. Raises WriteError."""
    try:
        data = path.read_bytes() if path.is_file() else b""
    except OSError:
        return False
    if data in (b"", successor):
        return False
    stem = f"{time.strftime('%Y-%m-%d %H.%M.%S')} {path.stem[:_LONGEST_STEM]}"
    while (copy := folder() / f"{stem}{path.suffix}").exists():
        stem += "+"
    write_bytes(copy, data, private=True)
    with suppress(OSError):
        for old in sorted(folder().iterdir(), key=lambda each: each.stat().st_mtime)[:-_KEPT]:
            old.unlink()
    return True
