"""Draws the program's icon in the formats that Windows and macOS need."""

import struct
from pathlib import Path

from PySide6.QtCore import QBuffer, QSize
from PySide6.QtGui import QImageReader, QImageWriter

from resources import FOLDER

SVG = FOLDER / "icons" / "trigrammar.svg"
_ICO_SIZES = (16, 24, 32, 48, 64, 256)
_ICNS_TYPES = {128: b"ic07", 256: b"ic08", 512: b"ic09", 1024: b"ic10"}


def write_ico(path: Path) -> None:
    """A directory of PNG images, in which a size of 0 stands for 256."""
    images = [_png(size) for size in _ICO_SIZES]
    header, offset = struct.pack("<HHH", 0, 1, len(images)), 6 + 16 * len(images)
    for size, image in zip(_ICO_SIZES, images, strict=True):
        header += struct.pack("<BBBBHHII", size % 256, size % 256, 0, 0, 1, 32, len(image), offset)
        offset += len(image)
    path.write_bytes(header + b"".join(images))


def write_icns(path: Path) -> None:
    def chunk(kind: bytes, data: bytes) -> bytes:
        return kind + struct.pack(">I", 8 + len(data)) + data

    path.write_bytes(chunk(b"icns", b"".join(chunk(kind, _png(size)) for size, kind in _ICNS_TYPES.items())))


def _png(size: int) -> bytes:
    reader, buffer = QImageReader(str(SVG)), QBuffer()
    reader.setScaledSize(QSize(size, size))
    if not QImageWriter(buffer, b"png").write(reader.read()):
        raise OSError(f"Qt could not draw {SVG}: {reader.errorString()}")
    return bytes(buffer.data().data())
