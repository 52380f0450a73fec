"""Writing a file so that it is always either all old or all new."""

import errno
import os
import stat
import sys
import time
from contextlib import suppress
from pathlib import Path

from app.storage.paths import make_private
from lm.errors import TrigrammarError

_SUFFIX = ".trigrammar-tmp"
_STALE_SECONDS = 60
_CAUSES = {
    errno.ENOSPC: "the disk is full. Free some space, or use another disk",
    errno.EDQUOT: "your share of the disk is full. Free some space, or use another disk",
    errno.EFBIG: "it would be larger than this disk allows. Use another disk",
    errno.EROFS: "the disk is read-only. Use another disk",
    errno.EACCES: "it or its folder is read-only. Change the permissions, or use another place",
    errno.EPERM: "it or its folder is read-only. Change the permissions, or use another place",
    errno.ENOENT: "its folder does not exist. Use another folder",
    errno.EISDIR: "it is a folder. Use another name",
}


class WriteError(TrigrammarError):
    """A file could not be written. What was there before is whole."""

    def __init__(self, path: str | os.PathLike[str], error: OSError) -> None:
        cause = _CAUSES.get(error.errno or 0) or error.strerror or str(error)
        super().__init__(f"{os.fspath(path)} cannot be written: {cause}.")


def write_bytes(path: str | os.PathLike[str], data: bytes, private: bool = False) -> None:
    """Replace the file at `path`, or the one it links to, keeping its permissions and owner. Raises WriteError.

    A `private` file is for its owner alone, as are any folders that have to be made for it.
    """
    target = Path(os.path.realpath(path))
    prefix = f".{target.name[:40]}."
    temporary = target.with_name(f"{prefix}{os.urandom(4).hex()}{_SUFFIX}")
    try:
        if private:
            make_private(target.parent)
        old = _replaceable(target)
        mode = 0o600 if private or old else 0o666
        with open(temporary, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            file.write(data)
            file.flush()
            if old and not private:
                _copy_attributes(target, old, temporary)
            os.fsync(file.fileno())
        os.replace(temporary, target)
    except OSError as error:
        raise WriteError(path, error) from None
    finally:
        with suppress(OSError):
            temporary.unlink()
    sync(target.parent)
    _sweep(target.parent, prefix)


def sync(path: Path) -> None:
    """Put a file's bytes or a folder's list on the disk, where the system can."""
    with suppress(OSError):
        descriptor = os.open(path, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _replaceable(target: Path) -> os.stat_result | None:
    """The status of the old file, if there is one. Renaming would replace even those that must not be written."""
    try:
        old = target.stat()
    except FileNotFoundError:
        return None
    if stat.S_ISDIR(old.st_mode):
        raise OSError(errno.EISDIR, "")
    if not stat.S_ISREG(old.st_mode):
        raise OSError("it is not an ordinary file. Use another name")
    if not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, "")
    return old


def _copy_attributes(target: Path, old: os.stat_result, temporary: Path) -> None:
    if sys.platform != "win32":
        # Only root may give a file away, but anyone may keep a group of their own.
        for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
            with suppress(OSError):
                os.chown(temporary, owner, group)
    if sys.platform == "linux":
        with suppress(OSError):
            for name in os.listxattr(target):  # Access lists and a file manager's tags.
                with suppress(OSError):
                    os.setxattr(temporary, name, os.getxattr(target, name))
    with suppress(OSError):  # A memory stick has no permissions to set.
        os.chmod(temporary, stat.S_IMODE(old.st_mode))


def _sweep(folder: Path, prefix: str) -> None:
    """Remove what a crash left of earlier writes of the same file."""
    with suppress(OSError):
        for name in os.listdir(folder):
            if name.startswith(prefix) and name.endswith(_SUFFIX):
                leftover = folder / name
                if leftover.stat().st_mtime < time.time() - _STALE_SECONDS:
                    leftover.unlink()
