"""Small JSON files with a version, which several running copies may share."""

import json
import os
from collections.abc import Callable
from itertools import count
from pathlib import Path
from typing import Any

from app.storage.locking import locked
from lm.errors import TrigrammarError
from lm.files import patiently, rename, write_bytes

Fields = dict[str, Any]


class Unusable(TrigrammarError):
    """The file is from a newer version, or cannot be read just now. It is left as it is."""


class _Damaged(Exception):
    pass


class Record:
    """The JSON object at `path`, with the key "version" beside its fields.

    `what` names it in messages, as in "The dictionary". `valid` says whether its fields have the right shape.
    Messages for the user collect in `problems`.
    """

    def __init__(self, path: Path, version: int, what: str, valid: Callable[[Fields], bool] | None = None) -> None:
        self.path = path
        self.version = version
        self.what = what
        self.problems: list[str] = []
        self._valid = valid

    def load(self) -> Fields:
        """The fields, or none if the file is missing, damaged or from a newer version. Never raises."""
        try:
            try:
                return self._read()
            except _Damaged:
                with locked(self.path):
                    return self._read_or_set_aside()
        except TrigrammarError as error:
            self._report(str(error))
            return {}

    def update(self, change: Callable[[Fields], object]) -> Fields:
        """Under the lock, read the fields, let `change` alter them in place, and write them. Returns them."""
        with locked(self.path):
            fields = self._read_or_set_aside()
            change(fields)
            text = json.dumps({"version": self.version, **fields}, ensure_ascii=False, indent=1) + "\n"
            # A file name may hold a lone surrogate; escaped, it is still valid JSON.
            write_bytes(self.path, text.encode("utf-8", "backslashreplace"), private=True)
        return fields

    def _read(self) -> Fields:
        try:
            fields = json.loads(patiently(self.path.read_bytes))
        except (FileNotFoundError, NotADirectoryError):
            return {}
        except (ValueError, RecursionError):
            raise _Damaged from None
        except OSError as error:
            if os.path.isdir(self.path):  # Each system has another error for that.
                raise _Damaged from None
            raise Unusable(f"{self.what} cannot be read from {self.path}: {error.strerror}.") from None
        version = fields.pop("version", None) if isinstance(fields, dict) else None
        if type(version) is not int or version < 1:
            raise _Damaged
        if version > self.version:
            raise Unusable(f"{self.what} ({self.path}) is from a newer Trigrammar. Upgrade to use or change it.")
        if self._valid and not self._valid(fields):
            raise _Damaged
        return fields

    def _read_or_set_aside(self) -> Fields:
        try:
            return self._read()
        except _Damaged:
            self._report(f"{self.what} was damaged and has been set aside as {set_aside(self.path)}.")
            return {}

    def _report(self, message: str) -> None:
        if message not in self.problems:
            self.problems.append(message)


def set_aside(path: Path) -> Path:
    """Rename a damaged file or folder to a free name that ends in ".damaged", and return that."""
    names = (path.with_name(f"{path.name}{f'.{n}' if n > 1 else ''}.damaged") for n in count(1))
    aside = next(name for name in names if not name.exists())
    try:
        rename(path, aside)
    except OSError as error:
        raise Unusable(f"{path} is damaged and cannot be set aside: {error.strerror}. Remove it.") from None
    return aside
