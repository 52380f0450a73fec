"""Writing a file so that it appears whole or not at all."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from lm.errors import TrigrammarError


@contextmanager
def replacing(path: str | Path) -> Iterator[BinaryIO]:
    """Open a file that takes the place of `path` when the block ends well. Links and permissions are kept."""
    target = Path(os.path.realpath(path))
    scratch = target.parent / f".{target.name[:40]}.{os.urandom(4).hex()}.part"
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            # A pipe or a device is written to, never replaced; a folder fails here.
            with open(path, "wb") as file:
                yield file
            return
        with open(scratch, "xb") as file:
            with suppress(FileNotFoundError):
                scratch.chmod(stat.S_IMODE(target.stat().st_mode))
            yield file
            file.flush()
            os.fsync(file.fileno())
        scratch.replace(target)
    except OSError as error:
        raise TrigrammarError(
            f"Cannot write {path}: {error.strerror or error}. Choose a file in a writable folder with room for it."
        ) from None
    finally:
        with suppress(OSError):
            scratch.unlink()
