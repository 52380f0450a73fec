"""Where the writer left off: the window, the recent files and the cursor's place in each."""

import os
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from app.session.lines import Place
from app.storage.locking import try_lock
from app.storage.paths import data_dir
from app.storage.records import Fields, Record
from lm.errors import TrigrammarError

_VERSION = 1
_REMEMBERED = 200
_TYPES = {"recent": list, "reopen": list, "open": dict, "geometry": str, "panel": bool, "welcomed": bool}


class LastRun:
    """The stored state of the windows. Each call reads the file afresh. Messages collect in `problems`.

    Under "open", each running copy lists its files by a name of its own, and holds a lock of that name. A list whose
    lock is free was left by a crash.
    """

    def __init__(self) -> None:
        self._record = Record(data_dir() / "session.json", _VERSION, "The list of recent files", _valid)
        self.problems = self._record.problems
        self._name = os.urandom(8).hex()
        self._lock: BinaryIO | None = None
        self._noted: list[str] = []
        self._dead: list[str] = []

    def load(self) -> Fields:
        """The window's "geometry", whether its "panel" shows, the files to "reopen", and "welcomed" after a run."""
        return {"geometry": "", "panel": True, "reopen": [], "welcomed": False} | self._record.load()

    def save(self, **changes: object) -> None:
        self._record.update(lambda fields: fields.update(changes))

    def last_open(self) -> list[Path]:
        """The files that were open last time, in every copy that crashed too, except those that are open now."""
        fields = self.load()
        lists: dict[str, list[str]] = fields.get("open", {})
        self._dead = [name for name in lists if _has_ended(name)]
        in_use = {path for name, paths in lists.items() if name not in self._dead for path in paths}
        paths = [path for name in self._dead for path in lists[name] if path not in fields["reopen"]]
        return [Path(path) for path in dict.fromkeys(paths + fields["reopen"]) if path not in in_use]

    def note_open(self, files: list[Path]) -> None:
        """Record the files that this copy has open, in case it crashes."""
        paths = list(map(str, files))
        if paths == self._noted:
            return
        self._lock = self._lock or try_lock(_guarded(self._name))

        def change(fields: Fields) -> None:
            lists = {name: each for name, each in fields.get("open", {}).items() if name not in self._dead}
            fields["open"] = {name: each for name, each in (lists | {self._name: paths}).items() if each}
            if paths:
                fields["reopen"] = paths

        self._record.update(change)
        self._noted = paths

    def release(self) -> None:
        """This copy is ending. Any files that it has noted as open are reopened at the next start."""
        if self._lock:
            _remove(self._lock)
            self._lock = None

    def recent(self) -> dict[Path, Place]:
        """The files, latest first, each with the place of its cursor."""
        return {Path(path): Place(line, column) for path, line, column in self._record.load().get("recent", ())}

    def remember(self, path: Path, place: Place) -> None:
        def change(fields: Fields) -> None:
            others = [row for row in fields.get("recent", ()) if row[0] != str(path)]
            fields["recent"] = [[str(path), *place], *others][:_REMEMBERED]

        self._record.update(change)


def _guarded(name: str) -> Path:
    return data_dir() / "running" / name


def _has_ended(name: str) -> bool:
    with suppress(TrigrammarError):
        if (lock := try_lock(_guarded(name))) is None:
            return False
        _remove(lock)
    return True


def _remove(lock: BinaryIO) -> None:
    lock.close()
    with suppress(OSError):
        os.unlink(lock.name)


def _are_paths(paths: object) -> bool:
    return isinstance(paths, list) and all(isinstance(path, str) for path in paths)


def _valid(fields: Fields) -> bool:
    return (
        all(isinstance(fields[name], kind) for name, kind in _TYPES.items() if name in fields)
        and _are_paths(fields.get("reopen", []))
        and all(name.isalnum() and _are_paths(paths) for name, paths in fields.get("open", {}).items())
        and all(
            isinstance(row, list) and list(map(type, row)) == [str, int, int] and min(row[1:]) >= 0
            for row in fields.get("recent", ())
        )
    )
