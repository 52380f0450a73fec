"""Writing a file so that it is always either all old or all new, even while it is being read."""

import errno
import os
import stat
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, TypeVar

from lm import windows
from lm.errors import TrigrammarError

Result = TypeVar("Result")

_SUFFIX = ".trigrammar-tmp"
_STALE_SECONDS = 60
#: The waits between tries on Windows, where a virus scanner or an indexer holds each new file for a moment.
_RETRY_SECONDS = (0.01, 0.03, 0.1, 0.3)
#: The flags of macOS's copyfile(3) for access lists and for extended attributes.
_COPYFILE_ACL, _COPYFILE_XATTR = 1, 4
_CAUSES = {
    errno.ENOSPC: "the disk is full. Free some space, or use another disk",
    errno.EDQUOT: "your share of the disk is full. Free some space, or use another disk",
    errno.EFBIG: "it would be larger than this disk allows. Use another disk",
    errno.EROFS: "the disk is read-only. Use another disk",
    errno.EACCES: "it or its folder is read-only. Change the permissions, or use another place",
    errno.EPERM: "it or its folder is read-only. Change the permissions, or use another place",
    errno.EBUSY: "another program has it open. Close it there, or use another name",
    errno.ENOENT: "its folder does not exist. Use another folder",
    errno.EISDIR: "it is a folder. Use another name",
    errno.ENAMETOOLONG: "its name is too long. Use a shorter one",
    errno.EINVAL: "this disk does not allow that name. Use another, of letters and digits",
}


class WriteError(TrigrammarError):
    """A file could not be written. What was there before is whole."""

    def __init__(self, path: str | os.PathLike[str], error: OSError) -> None:
        number = errno.EBUSY if windows.is_held(error) else error.errno or 0
        cause = _CAUSES.get(number) or error.strerror or str(error)
        super().__init__(f"{os.fspath(path)} cannot be written: {cause}.")


@contextmanager
def replacing(path: str | os.PathLike[str], *, private: bool = False, devices: bool = False) -> Iterator[BinaryIO]:
    """Open a file that takes the place of `path`, or of the file that it links to, when the block ends well.

    Permissions and owner are kept. A `private` file is for its owner alone, as are any folders that have to be made
    for it. A pipe or a device is never replaced: with `devices` it is written to, and otherwise refused.
    Any OSError, the block's own too, is raised as WriteError.
    """
    try:
        if devices and os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path)):
            with open(path, "wb") as device:
                yield device
        else:
            with _replacing(Path(os.path.realpath(path)), private) as file:
                yield file
    except BrokenPipeError:
        raise  # The reader closed the pipe, which is no error of the file.
    except OSError as error:
        raise WriteError(path, error) from None


def write_bytes(path: str | os.PathLike[str], data: bytes, private: bool = False, devices: bool = False) -> None:
    """Replace a file with `data`, as `replacing` does."""
    with replacing(path, private=private, devices=devices) as file:
        file.write(data)


def open_replaceable(path: str | os.PathLike[str]) -> BinaryIO:
    """Open a file for reading so that it can be replaced meanwhile. That matters for one that is mapped for long."""
    return open(path, "rb", opener=windows.open_shared if sys.platform == "win32" else None)


def patiently(action: Callable[[], Result]) -> Result:
    """Do something to a file. On Windows, try again for a moment if another program is in the way."""
    for seconds in _RETRY_SECONDS if sys.platform == "win32" else ():
        with suppress(PermissionError):
            return action()
        time.sleep(seconds)
    return action()


def rename(source: Path, target: Path) -> None:
    """Move a file or a folder, in place of any file at `target`."""
    patiently(lambda: os.replace(source, target))


def sync(path: Path) -> None:
    """Put a file's bytes or a folder's list on the disk, where the system can."""
    with suppress(OSError):
        # Windows flushes only what is open for writing. It cannot open a folder, but journals its changes.
        descriptor = os.open(path, os.O_RDWR if sys.platform == "win32" else os.O_RDONLY)
        try:
            flush_to_disk(descriptor)
        finally:
            os.close(descriptor)


def flush_to_disk(descriptor: int) -> None:
    """Like `os.fsync`, which on macOS leaves the bytes in the drive's own cache."""
    if sys.platform == "darwin":
        import fcntl

        with suppress(OSError):  # Network disks do not have it.
            fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)
            return
    os.fsync(descriptor)


def make_private(folder: Path) -> Path:
    """Make `folder`, and any missing folder above it, for its owner alone."""
    if not folder.is_dir():
        if folder.parent != folder and not folder.parent.exists():
            make_private(folder.parent)
        folder.mkdir(mode=0o700, exist_ok=True)
    return folder


@contextmanager
def _replacing(target: Path, private: bool) -> Iterator[BinaryIO]:
    if private:
        make_private(target.parent)
    old = _replaceable(target)
    mode = 0o600 if private or old else 0o666
    temporary = _temporary(target)
    try:
        with open(temporary, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            yield file
            file.flush()
            if old and not private:
                _copy_attributes(target, old, temporary)
            flush_to_disk(file.fileno())
        _put_in_place(temporary, target)
    finally:
        with suppress(OSError):
            temporary.unlink()
    sync(target.parent)
    _sweep(target)


def _prefix(target: Path) -> str:
    return f".{target.name[:40]}."


def _temporary(target: Path) -> Path:
    return target.with_name(f"{_prefix(target)}{os.urandom(4).hex()}{_SUFFIX}")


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


def _put_in_place(new: Path, target: Path) -> None:
    try:
        rename(new, target)
    except PermissionError:
        if sys.platform != "win32" or not target.exists():
            raise
        # Windows replaces no file that is open. One from `open_replaceable` can be moved aside, and goes with a later
        # write if not now. For any other, the error of this move is the one that tells why.
        aside = _temporary(target)
        os.rename(target, aside)
        try:
            rename(new, target)
        except BaseException:
            os.rename(aside, target)
            raise
        with suppress(OSError):
            aside.unlink()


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
    if sys.platform == "darwin":
        with suppress(OSError):
            _copy_mac_attributes(target, temporary)
    with suppress(OSError):  # A memory stick has no permissions to set.
        os.chmod(temporary, stat.S_IMODE(old.st_mode))


def _copy_mac_attributes(source: Path, target: Path) -> None:
    """Copy Finder's tags and comments, which are extended attributes. Python has no call for those on macOS."""
    import ctypes

    with open(source, "rb") as old, open(target, "r+b") as new:
        ctypes.CDLL(None).fcopyfile(old.fileno(), new.fileno(), None, _COPYFILE_ACL | _COPYFILE_XATTR)


def _sweep(target: Path) -> None:
    """Remove what earlier writes of the same file had to leave, or what a crash did."""
    with suppress(OSError):
        for name in os.listdir(target.parent):
            if name.startswith(_prefix(target)) and name.endswith(_SUFFIX):
                with suppress(OSError):
                    leftover = target.with_name(name)
                    if leftover.stat().st_mtime < time.time() - _STALE_SECONDS:
                        leftover.unlink()
