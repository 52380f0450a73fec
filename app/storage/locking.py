"""Locks between running copies. The system frees a lock when its holder dies, so none is ever stale."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from lm.errors import TrigrammarError
from lm.files import WriteError, make_private

_PATIENCE_SECONDS = 10


def try_lock(path: Path) -> BinaryIO | None:
    """Take the lock that guards `path` (the file `path`.lock), unless it is held. Closing the result frees it."""
    try:
        make_private(path.parent)
        file = open(f"{path}.lock", "ab", opener=lambda name, flags: os.open(name, flags, 0o600))  # noqa: SIM115
    except OSError as error:
        raise WriteError(path, error) from None
    try:
        _take(file)
    except (BlockingIOError, PermissionError):
        file.close()
        return None
    except OSError:
        pass  # Some network disks have no locks. Going on without one is better than never saving.
    return file


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Hold the lock that guards `path`, waiting for it if need be. Not re-entrant."""
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while (file := try_lock(path)) is None:
        if time.monotonic() > deadline:
            raise TrigrammarError(f"Another copy of Trigrammar is using {path}. Close that copy and try again.")
        time.sleep(0.005)
    with file:
        yield


def _take(file: BinaryIO) -> None:
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
