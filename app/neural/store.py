"""The installed neural model: its place, its status, opening and removing it. This module is quick to import."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from app.neural.release import RELEASE, megabytes
from app.storage.locking import try_lock
from app.storage.paths import data_dir
from lm.errors import TrigrammarError
from lm.files import rename
from lm.neural import packages
from lm.neural.errors import NeuralError

if TYPE_CHECKING:
    from lm.neural.model import NeuralModel

_REMOVED = ".removed"


@dataclass(frozen=True)
class Status:
    """`size` is the installed model's, and `downloaded` what an unfinished download has fetched, in bytes."""

    installed: bool
    size: int
    downloaded: int


def folder() -> Path:
    return data_dir() / "neural"


def model_path() -> Path:
    return folder() / "model.bin"


def download_folder() -> Path:
    return folder() / "download"


def status() -> Status:
    """The status, judged by the files' sizes alone. Damage shows when the model is opened."""
    downloaded = sum(size_of(download_folder() / file.name) for file in RELEASE.files)
    return Status(os.path.isfile(model_path()), size_of(model_path()), downloaded)


def unavailable() -> str | None:
    """Why the model can be neither installed nor used on this system, or None if it can."""
    return packages.missing()


def fault() -> str | None:
    """Read the installed model through, and say what is wrong with it, if anything."""
    from lm.neural.model import read

    try:
        read(model_path())
    except TrigrammarError as error:
        return str(error)
    return None


def open_model() -> "NeuralModel":
    """Open the installed model, which takes a second or two. Raises TrigrammarError, saying what to do."""
    if reason := unavailable():
        raise NeuralError(reason)
    if not status().installed:
        raise NeuralError(
            f"The neural model is not installed. Run “trigrammar neural install” ({megabytes(RELEASE.size)})."
        )
    from lm.neural.model import NeuralModel

    return NeuralModel(model_path())


def remove() -> bool:
    """Delete the model and any unfinished download. Says whether there was anything to delete.

    Windows deletes no file that is mapped, but lets it be renamed. A model that is in use is left for `sweep`.
    """
    if not folder().exists():
        return False
    with changing():
        try:
            if model_path().exists():
                rename(model_path(), folder() / f"{os.urandom(4).hex()}{_REMOVED}")
            if download_folder().exists():
                shutil.rmtree(download_folder())
        except OSError as error:
            raise NeuralError(
                f"{folder()} cannot be removed: {error.strerror or error}. Close Trigrammar, and try again."
            ) from None
        shutil.rmtree(folder(), ignore_errors=True)
    return True


def sweep() -> None:
    """Delete any model that was in use when it was removed, if it no longer is."""
    for path in folder().glob(f"*{_REMOVED}"):
        with suppress(OSError):
            path.unlink()


@contextmanager
def changing() -> Iterator[None]:
    """Keep other running copies from installing or removing the model meanwhile."""
    lock = try_lock(folder())
    if lock is None:
        raise NeuralError("Another copy of Trigrammar is installing the neural model. Let it finish, or cancel it.")
    with lock:
        sweep()
        yield


def size_of(path: Path) -> int:
    with suppress(OSError):
        return path.stat().st_size
    return 0
