"""Installing the model: get its files, verify their checksums, and convert them."""

import hashlib
import os
import shutil
from collections.abc import Callable
from pathlib import Path

from app.neural import store
from app.neural.release import RELEASE, File, Release, megabytes
from lm.files import WriteError, make_private
from lm.neural.errors import NeuralError, failure

DOWNLOADING, VERIFYING, PREPARING = "Downloading", "Verifying", "Preparing"
#: Gets the stage, how much of it is done, and of how much: bytes for the first two stages, and steps for the last.
Progress = Callable[[str, int, int], object]


class Cancelled(NeuralError):
    """The writer stopped the installation. What was downloaded is kept for the next try."""


def install(
    source: str | os.PathLike[str] | None = None,
    progress: Progress = lambda *_: None,
    cancelled: Callable[[], bool] = lambda: False,
    release: Release = RELEASE,
) -> None:
    """Install from Hugging Face, or from a folder with its files. Until this succeeds, any installed model stays.

    Both functions are called often, on the caller's thread. Raises Cancelled, or another TrigrammarError.
    """

    def report(stage: str, done: int, total: int) -> None:
        if cancelled():
            raise Cancelled("The neural model was not installed. Installing it again goes on from where this stopped.")
        progress(stage, done, total)

    if reason := store.unavailable():
        raise NeuralError(reason)
    with store.changing():
        try:
            make_private(store.folder())
            folder = _downloaded(release, report) if source is None else _found(Path(source), release, report)
            from lm.neural.conversion import convert

            convert(folder, store.model_path(), release.name, lambda done, total: report(PREPARING, done, total))
        except (MemoryError, ImportError) as error:
            raise failure(error) from None
        except OSError as error:
            raise WriteError(store.folder(), error) from None
        shutil.rmtree(store.download_folder(), ignore_errors=True)


def _downloaded(release: Release, report: Progress) -> Path:
    from app.neural.download import download

    folder = make_private(store.download_folder())
    sizes = {file: min(store.size_of(folder / file.name), file.size) for file in release.files}
    _need_room(release.size - sum(sizes.values()) + release.stored_size)
    for file in release.files:

        def arrived(size: int, file: File = file) -> None:
            sizes[file] = size
            report(DOWNLOADING, sum(sizes.values()), release.size)

        arrived(sizes[file])
        download(release, file, folder / file.name, arrived)
    if wrong := _mismatches(folder, release, report):
        for name in wrong:
            (folder / name).unlink()
        raise NeuralError(f"The download of {wrong[0]} is damaged, and has been deleted. Install the model again.")
    return folder


def _found(folder: Path, release: Release, report: Progress) -> Path:
    names = [file.name for file in release.files]
    remedy = f"Choose a folder with {', '.join(names)} from huggingface.co/{release.repository}."
    if not os.path.isdir(folder):
        raise NeuralError(f"{folder} is not a folder. {remedy}")
    if missing := [name for name in names if not os.path.isfile(folder / name)]:
        raise NeuralError(f"{folder} has no {missing[0]}. {remedy}")
    _need_room(release.stored_size)
    if wrong := _mismatches(folder, release, report):
        raise NeuralError(f"{folder / wrong[0]} is damaged, or is not that of {release.name}. {remedy}")
    return folder


def _need_room(size: int) -> None:
    if (free := shutil.disk_usage(store.folder()).free) < size:
        raise NeuralError(
            f"The disk is too full for the neural model: it needs {megabytes(size)} in {store.folder()}, "
            f"and {megabytes(free)} is free. Free some space, and try again."
        )


def _mismatches(folder: Path, release: Release, report: Progress) -> list[str]:
    wrong, done = [], 0
    for file in release.files:
        path, digest = folder / file.name, hashlib.sha256()
        try:
            if path.stat().st_size == file.size:
                with open(path, "rb") as opened:
                    while block := opened.read(1 << 22):
                        digest.update(block)
                        report(VERIFYING, done := done + len(block), release.size)
            elif file.name.endswith(".json") and path.stat().st_size < 2 * file.size:
                digest.update(path.read_bytes().replace(b"\r\n", b"\n"))  # As Git checks it out on Windows.
        except OSError as error:
            raise NeuralError(f"{path} cannot be read: {error.strerror or error}. Check its permissions.") from None
        if digest.hexdigest() != file.sha256:
            wrong.append(file.name)
    return wrong
