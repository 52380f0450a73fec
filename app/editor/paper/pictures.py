"""Finds the pictures that a document names, and fits them to the page."""

from pathlib import Path
from urllib.parse import unquote

from PySide6.QtCore import QBuffer, QByteArray, QSizeF, Qt, QUrl
from PySide6.QtGui import QImageReader, QTextDocument

from lm.text.formats.pictures import find

#: Pictures are scaled down to this many pixels for each pixel of the layout, which is 288 to the inch.
_DETAIL = 3
_LONGEST_NAME = 80


class Pictures:
    """Loads a document's pictures from files on this computer. The addresses of all others are listed in `missing`."""

    def __init__(self, document: QTextDocument, folder: Path | None, room: QSizeF) -> None:
        self.missing: list[str] = []
        self._document, self._folder, self._room = document, folder, room
        self._count = 0

    def html(self, address: str, width: str) -> str:
        """Add a picture to the document's resources, and give the HTML that shows it, or "" if there is none."""
        reader = QImageReader()
        if address.startswith("data:"):
            embedded = QBuffer()
            embedded.setData(QByteArray.fromBase64(address.partition(",")[2].encode()))
            reader.setDevice(embedded)
        elif path := find(address, self._folder):
            reader.setFileName(str(path))
        reader.setAutoTransform(True)
        if drawn := reader.canRead() and reader.format().data() in (b"svg", b"svgz"):
            reader.setScaledSize(self._fitted(QSizeF(reader.size()), width).toSize() * _DETAIL)
        if (image := reader.read()).isNull():
            self.missing.append(unquote(address)[:_LONGEST_NAME])
            return ""
        size = QSizeF(image.size()) / _DETAIL if drawn else self._fitted(QSizeF(image.size()), width)
        if image.width() > size.width() * _DETAIL:
            image = image.scaledToWidth(round(size.width() * _DETAIL), Qt.TransformationMode.SmoothTransformation)
        self._count += 1
        name = f"picture:{self._count}"
        self._document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), image)
        return f'<img src="{name}" width="{max(int(size.width()), 1)}" height="{max(int(size.height()), 1)}">'

    def _fitted(self, size: QSizeF, width: str) -> QSizeF:
        number = width.removesuffix("px").removesuffix("%")
        if number.isdecimal() and len(number) < 6 and int(number) and size.width() > 0:
            size *= int(number) * (self._room.width() / 100 if width.endswith("%") else 1) / size.width()
        return size.scaled(size.boundedTo(self._room), Qt.AspectRatioMode.KeepAspectRatio)
