"""Lays a document out in pages, and paints them into a PDF or on a printer."""

import re
import unicodedata
from collections.abc import Generator, Sequence
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QLocale, QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QColor,
    QFont,
    QFontDatabase,
    QImage,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPainter,
    QPalette,
    QTextDocument,
)

from app.editor.paper.pictures import Pictures
from app.editor.view.theme import LIGHT
from lm.errors import TrigrammarError

_POINTS = 11
#: Pages are laid out at this resolution whatever the device's, so that paper and PDF agree.
DOTS_AN_INCH = 96
_MARGIN_MM = 24
#: The room for a page's number, in dots.
_FOOT = 33
#: Parsing holds up the window, so longer Markdown is printed as plain text.
_LONGEST_MARKDOWN = 1_000_000
#: Qt gives a PDF no text for a glyph that stands for several letters, or that replaces a letter's usual one.
_SUBSTITUTIONS = ("liga", "clig", "dlig", "calt")
_STYLE = f"""
    a {{ color: {LIGHT.accent}; }}
    blockquote {{ color: {LIGHT.muted}; margin-left: 28px; margin-right: 28px; }}
    pre {{ white-space: pre-wrap; background-color: {LIGHT.panel}; }}
    pre, code, kbd, samp, tt {{ font-family: "%s"; font-size: 9.5pt; }}
    li ul, li ol {{ margin-top: 0; margin-bottom: 0; }}
    table {{ border-collapse: collapse; margin-top: 8px; margin-bottom: 8px; }}
    td, th {{ border: 1px solid {LIGHT.faint}; padding: 4px 8px; }}
"""
#: A line of a PDF font's table of text: a range of glyphs, and the characters that they stand for.
_GLYPHS = re.compile(rb"^(<[0-9A-F]{4}> <[0-9A-F]{4}> )([][<>0-9A-F ]+)$", re.MULTILINE)


class Manuscript(NamedTuple):
    text: str
    markdown: bool
    family: str
    #: Where its pictures are looked for.
    folder: Path | None


def choose_paper(device: QPagedPaintDevice, keep_size: bool = False) -> None:
    """Set the margins and, unless `keep_size`, the paper size that is usual in the writer's country."""
    if not keep_size:
        american = QLocale.system().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
        device.setPageSize(QPageSize(QPageSize.PageSizeId.Letter if american else QPageSize.PageSizeId.A4))
    device.setPageMargins(QMarginsF(*[_MARGIN_MM] * 4), QPageLayout.Unit.Millimeter)


def with_spaces(pdf: bytes) -> bytes:
    """Correct a PDF from Qt, which maps the glyph for a space to a tab. The file's offsets stay the same."""
    return _GLYPHS.sub(lambda line: line[1] + line[2].replace(b"<0009>", b"<0020>"), pdf)


class Pages:
    def __init__(self, manuscript: Manuscript, device: QPagedPaintDevice) -> None:
        self._device = device
        size = QSizeF(device.pageLayout().paintRectPixels(DOTS_AN_INCH).size()) - QSizeF(0, _FOOT)
        self._ruler = QImage(1, 1, QImage.Format.Format_RGB32)
        self._ruler.setDotsPerMeterX(round(DOTS_AN_INCH / 0.0254))
        self._ruler.setDotsPerMeterY(self._ruler.dotsPerMeterX())
        document = self._document = QTextDocument()
        document.setUndoRedoEnabled(False)
        document.setLayoutEnabled(False)
        document.documentLayout().setPaintDevice(self._ruler)
        document.setDefaultFont(_font(manuscript.family))
        document.setDocumentMargin(0)
        document.setUseDesignMetrics(True)
        # A picture may stand in a list or a quote, and shares its page with the space round it.
        pictures = Pictures(document, manuscript.folder, size * 0.92)
        #: The pictures that could not be found or read.
        self.missing = pictures.missing
        # Apart from its letter, an accent too would be such a glyph.
        text = unicodedata.normalize("NFC", manuscript.text)
        if manuscript.markdown and len(text) <= _LONGEST_MARKDOWN:
            from lm.text.formats.rendering import to_html

            document.setDefaultStyleSheet(
                _STYLE % QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont).family()
            )
            document.setHtml(to_html(text, pictures.html))
        else:
            document.setPlainText(text)
        document.setPageSize(size)
        document.setLayoutEnabled(True)
        self.count = document.pageCount()

    def paint(self, numbers: Sequence[int]) -> Generator[float, None, None]:
        """Paint these pages, which count from 1, yielding after each the share that is done."""
        painter = QPainter()
        if not painter.begin(self._device):
            raise TrigrammarError("The pages cannot be sent. Check the printer, or the folder that you chose.")
        with painter:
            painter.scale(self._device.logicalDpiX() / DOTS_AN_INCH, self._device.logicalDpiY() / DOTS_AN_INCH)
            for done, number in enumerate(numbers):
                if done:
                    self._device.newPage()
                self._paint_page(painter, number)
                yield (done + 1) / len(numbers)

    def _paint_page(self, painter: QPainter, number: int) -> None:
        size = self._document.pageSize()
        area = QRectF(0, (number - 1) * size.height(), size.width(), size.height())
        context = QAbstractTextDocumentLayout.PaintContext()
        context.palette.setColor(QPalette.ColorRole.Text, QColor("black"))
        # A line that only touches the page's edge belongs to the next.
        context.clip = area.adjusted(0, 1, 0, -1)
        painter.save()
        painter.translate(0, -area.top())
        painter.setClipRect(area)
        self._document.documentLayout().draw(painter, context)
        painter.restore()
        if self.count > 1:
            font = self._document.defaultFont()
            font.setPixelSize(round(_POINTS * DOTS_AN_INCH / 72))
            painter.setFont(font)
            foot = QRectF(0, size.height(), size.width(), _FOOT)
            painter.drawText(foot, Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom, str(number))


def _font(family: str) -> QFont:
    font = QFont(family, _POINTS)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    for feature in _SUBSTITUTIONS:
        if tag := QFont.Tag.fromString(feature):
            font.setFeature(tag, 0)
    return font
