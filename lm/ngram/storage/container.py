"""A file of named numpy arrays that opens by memory mapping.

The layout, all little-endian: eight bytes of magic; the header's length and CRC-32 (two uint32); the header, as
JSON; then each array's bytes, starting at a multiple of 64.
"""

import errno
import json
import math
import mmap
import os
import struct
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from lm.errors import TrigrammarError
from lm.files import open_replaceable, replacing

MAGIC = b"\x89TRIGRAM"
_PREAMBLE = struct.Struct("<8sII")
_ALIGNMENT = 64
#: Windows's ERROR_NOT_ENOUGH_MEMORY and ERROR_COMMITMENT_LIMIT.
_NO_MEMORY = (8, 1455)
_REMEDY = "Build it again, or restore it from a backup."


class DamagedFile(TrigrammarError):
    """The file is cut, altered or of another kind."""


class NewerFile(TrigrammarError):
    """A later version of the program wrote the file. It is not damaged, and should be left as it is."""


class TooLittleMemory(TrigrammarError):
    """The file may be whole, but there is no room to map it."""


def damaged(path: str | Path, reason: str) -> DamagedFile:
    return DamagedFile(f"{path} is damaged: {reason}. {_REMEDY}")


def unreadable(path: str | Path, error: OSError) -> TrigrammarError:
    if error.errno == errno.ENOMEM or getattr(error, "winerror", None) in _NO_MEMORY:
        return TooLittleMemory(f"There is not enough memory to open {path}. Close other programs, and try again.")
    return TrigrammarError(f"Cannot read {path}: {error.strerror or error}. Check the path and its permissions.")


def write(path: str | Path, kind: str, version: int, meta: dict[str, Any], arrays: Mapping[str, np.ndarray]) -> None:
    """Write the file atomically. The same arguments always give the same bytes."""
    entries, pieces, size, checksum = {}, [], 0, 0
    for name, array in sorted(arrays.items()):
        stored = np.ascontiguousarray(array, array.dtype.newbyteorder("<"))
        entries[name] = [stored.dtype.str, list(array.shape), size]
        for piece in (stored.reshape(-1).view(np.uint8).data, memoryview(bytes(-stored.nbytes % _ALIGNMENT))):
            pieces.append(piece)
            size += len(piece)
            checksum = zlib.crc32(piece, checksum)
    fields = {"kind": kind, "version": version, "meta": meta, "arrays": entries, "size": size, "crc32": checksum}
    header = json.dumps(fields, sort_keys=True).encode()
    header += b" " * (-(_PREAMBLE.size + len(header)) % _ALIGNMENT)
    with replacing(path, devices=True) as file:
        file.write(_PREAMBLE.pack(MAGIC, len(header), zlib.crc32(header)) + header)
        for piece in pieces:
            file.write(piece)


def read(
    path: str | Path, kind: str, version: int, *, verify: bool = True
) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
    """Map a file of this kind and of at most this version. `verify` also reads it through to test its checksum."""
    try:
        with open_replaceable(path) as file:
            header = _header(file, path)
            if header["kind"] != kind:
                raise DamagedFile(f"{path} is a {header['kind']} file, not a {kind} file. Choose another file.")
            if header["version"] > version:
                raise NewerFile(f"{path} was written by a newer version of Trigrammar. Upgrade to open it.")
            start = file.tell()
            if os.fstat(file.fileno()).st_size != start + header["size"]:
                raise damaged(path, "it is not as long as its header says")
            if verify and _checksum(file) != header["crc32"]:
                raise damaged(path, "its contents do not match their checksum")
            mapped = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        return dict(header["meta"]), {
            name: np.frombuffer(mapped, dtype, math.prod(shape), start + offset).reshape(shape)
            for name, (dtype, shape, offset) in header["arrays"].items()
        }
    except OSError as error:
        raise unreadable(path, error) from None
    except (AttributeError, KeyError, TypeError, ValueError):
        raise damaged(path, "its header makes no sense") from None


def _header(file: BinaryIO, path: str | Path) -> dict[str, Any]:
    preamble = file.read(_PREAMBLE.size)
    if len(preamble) < _PREAMBLE.size or not preamble.startswith(MAGIC):
        raise damaged(path, "it does not begin as a Trigrammar file does")
    _, length, checksum = _PREAMBLE.unpack(preamble)
    header = file.read(min(length, os.fstat(file.fileno()).st_size))
    if zlib.crc32(header) != checksum:
        raise damaged(path, "its header does not match its checksum")
    return json.loads(header)


def _checksum(file: BinaryIO) -> int:
    # Reading, unlike going through the map, leaves no pages resident in this process.
    checksum = 0
    while block := file.read(1 << 18):
        checksum = zlib.crc32(block, checksum)
    return checksum
