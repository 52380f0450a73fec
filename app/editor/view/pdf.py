"""Sets a document in pages, as a PDF."""

from collections.abc import Iterator

from PySide6.QtCore import QBuffer, QLocale, QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QColor,
    QFont,
    QPageLayout,
    QPageSize,
    QPainter,
    QPalette,
    QPdfWriter,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
)

from app.editor.view.theme import LIGHT

_POINTS = 11
_DOTS_AN_INCH = 96
_MARGIN_MM = 24
#: Qt takes more than linear time over Markdown, so a longer text is set as it is written.
_LONGEST_MARKDOWN = 1_000_000


class Pdf:
    """Go through `pages`, and then take `data`."""

    def __init__(self, text: str, title: str, family: str, markdown: bool) -> None:
        self._output = QBuffer()
        self._output.open(QBuffer.OpenModeFlag.WriteOnly)
        writer = self._writer = QPdfWriter(self._output)
        writer.setTitle(title)
        writer.setCreator("Trigrammar")
        writer.setResolution(_DOTS_AN_INCH)
        american = QLocale.system().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
        writer.setPageSize(QPageSize(QPageSize.PageSizeId.Letter if american else QPageSize.PageSizeId.A4))
        writer.setPageMargins(QMarginsF(*[_MARGIN_MM] * 4), QPageLayout.Unit.Millimeter)

        font = QFont(family, _POINTS)
        font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        document = self._document = QTextDocument()
        document.setLayoutEnabled(False)
        document.documentLayout().setPaintDevice(writer)
        document.setDefaultFont(font)
        document.setDocumentMargin(0)
        document.setUseDesignMetrics(True)
        if markdown and len(text) <= _LONGEST_MARKDOWN:
            feature = QTextDocument.MarkdownFeature
            document.setMarkdown(text, feature.MarkdownDialectGitHub | feature.MarkdownNoHTML)
            _colour_links(document)
        else:
            document.setPlainText(text)
        # The last two lines' worth of each page is for its number.
        document.setPageSize(QSizeF(writer.width(), writer.height() - 3 * _POINTS))
        document.setLayoutEnabled(True)

    def pages(self) -> Iterator[float]:
        """Paint the pages one by one, yielding the share that is done."""
        writer, document = self._writer, self._document
        count, size = document.pageCount(), document.pageSize()
        context = QAbstractTextDocumentLayout.PaintContext()
        context.palette.setColor(QPalette.ColorRole.Text, QColor("black"))
        foot = Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom
        with QPainter(writer) as painter:
            for page in range(count):
                if page:
                    writer.newPage()
                area = QRectF(0, page * size.height(), size.width(), size.height())
                # A line that only touches the page's edge belongs to the next.
                context.clip = area.adjusted(0, 1, 0, -1)
                painter.save()
                painter.translate(0, -area.top())
                painter.setClipRect(area)
                document.documentLayout().draw(painter, context)
                painter.restore()
                if count > 1:
                    painter.setFont(document.defaultFont())
                    painter.drawText(QRectF(0, 0, writer.width(), writer.height()), foot, str(page + 1))
                yield (page + 1) / count

    def data(self) -> bytes:
        return bytes(self._output.data().data())


def _colour_links(document: QTextDocument) -> None:
    """Qt gives links the colour of the screen's theme, which may be too pale for paper."""
    ink = QTextCharFormat()
    ink.setForeground(QColor(LIGHT.accent))
    for number in range(document.blockCount()):
        block = document.findBlockByNumber(number)
        for run in block.textFormats():
            if run.format.isAnchor():
                cursor = QTextCursor(block)
                cursor.setPosition(block.position() + run.start)
                cursor.setPosition(cursor.position() + run.length, QTextCursor.MoveMode.KeepAnchor)
                cursor.mergeCharFormat(ink)
