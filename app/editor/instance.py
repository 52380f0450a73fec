"""Passes the files of a second launch to the editor that is already running. It imports no Qt, so that is quick.

The running editor holds a lock on a folder of the user's, and watches it. A second launch leaves a request there.
Whoever deletes the request has it: the editor, or the second launch, which then opens a window of its own.
"""

import hashlib
import json
import os
import platform
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from app import system
from app.storage.locking import try_lock
from app.storage.paths import data_dir
from lm.errors import TrigrammarError
from lm.files import make_private, write_bytes

_VERSION = 1
#: The editor may itself be starting, as when several files are opened from Explorer at once.
_PATIENCE_SECONDS = 10
#: An older request is from a launch that was killed while it waited.
_STALE_SECONDS = 60


class Instance:
    """One for each screen, since the user's folder may be shared with other machines and remote logins."""

    def __init__(self) -> None:
        screen = (platform.node(), sys.prefix, *map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")))
        self.folder = data_dir() / "launches" / hashlib.sha256(ascii(screen).encode()).hexdigest()[:16]
        self._lock: BinaryIO | None = None

    def become_receiver(self) -> bool:
        """Take the place of the running editor, unless another copy has it."""
        self._lock = self._lock or try_lock(make_private(self.folder))
        return self._lock is not None

    def release(self) -> None:
        if self._lock:
            self._lock.close()
            self._lock = None

    @property
    def receives(self) -> bool:
        return self._lock is not None

    def hand_over(self, files: Sequence[Path]) -> bool:
        """Whether a running editor took the files. If there is none, this copy becomes the receiver."""
        with suppress(TrigrammarError, OSError):  # With no folder to write in, each launch has its own window.
            if self.become_receiver():
                return False
            system.let_others_come_forward()
            request = self.folder / f"{time.time_ns()}-{os.getpid()}.json"
            write_bytes(request, json.dumps({"version": _VERSION, "files": list(map(str, files))}).encode())
            deadline = time.monotonic() + _PATIENCE_SECONDS
            while request.exists() and time.monotonic() < deadline and not self.become_receiver():
                time.sleep(0.02)
            return not _claim(request)
        return False

    def requests(self) -> list[list[Path]]:
        """The files of each launch that is waiting."""
        found = []
        for request in sorted(self.folder.glob("*.json")):
            with suppress(OSError, ValueError, LookupError, TypeError):
                age, fields = time.time() - request.stat().st_mtime, json.loads(request.read_bytes())
                if fields["version"] == _VERSION and _claim(request) and age < _STALE_SECONDS:
                    found.append(list(map(Path, fields["files"])))
        return found


def _claim(request: Path) -> bool:
    try:
        request.unlink()
    except FileNotFoundError:
        return False
    return True
