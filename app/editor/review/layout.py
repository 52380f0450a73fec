"""Lays out a Word document with space between paragraphs, indented lists, and the cells of a table side by side.

Qt's plain-text layout stacks blocks at full width. This one places each block's lines itself. The blocks of a table
row all begin at the row's top: the last has the row's height, and the others have next to none.
"""

from collections.abc import Iterator
from itertools import accumulate, groupby
from math import ceil
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QTextBlock, QTextCursor
from PySide6.QtWidgets import QPlainTextDocumentLayout

from app.editor.document.word import WordText
from app.editor.review.changes import ChangeStyles
from app.editor.throttle import one_shot
from app.editor.view.column import Column
from lm.text.formats.word.model import Cell, Line

#: In heights of a line of text: the space above and below a paragraph, a list item, a cell's text and a table.
_PARAGRAPH, _ITEM, _CELL, _TABLE = 0.26, 0.08, 0.14, 0.45
#: The same for the space above a heading of each level, and above the first note.
_HEADINGS, _NOTES = (1.1, 0.8, 0.55), 1.4
#: The same for the indent of each level of a list, the space after a label, and a cell's side padding.
_INDENT, LABEL_GAP, _PADDING = 1.4, 0.35, 0.35
#: A row is stacked if it has more paragraphs than this, or a cell that is narrower or taller than these, in lines.
_MOST_PARAGRAPHS, _NARROWEST, _TALLEST = 100, 1.7, 16
#: Qt takes a block of no height for a hidden one.
_FLAT = 1 / 1024
_FAR_BELOW = 1e6
_TWIPS_A_LINE = 400
_ALIGNMENTS = {"center": Qt.AlignmentFlag.AlignHCenter, "right": Qt.AlignmentFlag.AlignRight}


class Band(NamedTuple):
    """The lines that share a stretch of the page: one paragraph, or all those of a table row."""

    lines: range
    height: float
    #: The frame of each cell, relative to the band's top.
    cells: tuple[tuple[Cell, QRectF], ...] = ()


class WordLayout(QPlainTextDocumentLayout):
    def __init__(self, column: Column, word: WordText, changes: ChangeStyles) -> None:
        super().__init__(column.buffer.document)
        self._column, self._word, self._changes = column, word, changes
        self._document = column.buffer.document
        self._block_count = self._document.blockCount()
        self._placed: dict[int, tuple[QRectF, Band]] = {}
        self._unit = 0.0
        #: The line that Qt's hit test is to find among those of its row, during a mouse event.
        self._aim: int | None = None
        self._resizing = one_shot(self, 0, lambda: self.documentSizeChanged.emit(self.documentSize()))

    def blockBoundingRect(self, block: QTextBlock) -> QRectF:
        number = block.blockNumber()
        if number < 0:
            return QRectF()
        if number not in self._placed or not block.layout().lineCount():
            self._place(number)
        rect, band = self._placed[number]
        if self._aim is None or self._aim not in band.lines:
            return rect
        height = band.height if number == self._aim == band.lines[-1] else _FLAT
        # The hit test takes the first block that reaches the point, and goes back from one that begins below it.
        return QRectF(0, _FAR_BELOW * (number > self._aim), rect.width(), height)

    def documentChanged(self, position: int, removed: int, added: int) -> None:
        block, count = self._document.findBlock(position), self._document.blockCount()
        self._aim, old = None, self._placed.get(block.blockNumber())
        if count != self._block_count or block != self._document.findBlock(position + max(added - 1, 0)):
            self._block_count = count
            self._placed.clear()
            super().documentChanged(position, removed, added)
        elif block.isValid():
            self._place(block.blockNumber())
            band = self.band(block.blockNumber())
            if old and old[1] == band:
                self.updateBlock.emit(self._block(band.lines[-1]))
            else:
                self._column.viewport().update()

    def forget(self) -> None:
        """Lay everything out afresh when it is next shown."""
        self._placed.clear()

    def band(self, line: int) -> Band:
        self.blockBoundingRect(self._document.findBlockByNumber(line))
        return self._placed[line][1]

    def aim(self, point: QPointF | None) -> None:
        """Have Qt find the paragraph of a table cell that is at this point of the viewport, until further notice."""
        self._aim = None
        if point is None:
            return
        band = self.band(self._column.cursorForPosition(point.toPoint()).blockNumber())
        if len(band.lines) == 1:
            return
        own = self._lines_at(band, point.x())
        y = point.y() - self.origin(own[0]).y()
        tops = (self._document.findBlockByNumber(number).layout().boundingRect().top() for number in own)
        self._aim = own[max(sum(top <= y for top in tops) - 1, 0)]

    def origin(self, line: int) -> QPointF:
        """The point of the viewport from which a line's layout counts."""
        block = self._document.findBlockByNumber(line)
        return self._column.blockBoundingGeometry(block).topLeft() + self._column.contentOffset()

    def bands(self, first: int, last: int) -> Iterator[tuple[Band, QPointF]]:
        """The bands of these lines, each with its origin. `origin` would add up the heights again for each."""
        origin = self.origin(first)
        while first <= last:
            yield (band := self.band(first)), origin
            first, origin = band.lines.stop, origin + QPointF(0, band.height + _FLAT * (len(band.lines) - 1))

    def across_rows(self, cursor: QTextCursor, step: int) -> int | None:
        """The position below (1) or above (-1) a cursor, if it is in another row of a table. Qt would go sideways."""
        number, layout, lines = cursor.blockNumber(), cursor.block().layout(), self._word.lines
        band, row = self.band(number), layout.lineForTextPosition(cursor.positionInBlock())
        beyond = band.lines.stop if step > 0 else band.lines.start - 1
        in_cell = number + step in band.lines and lines[number + step].region.cell is lines[number].region.cell
        if in_cell or 0 <= row.lineNumber() + step < layout.lineCount() or not 0 <= beyond < len(lines):
            return None
        if len(band.lines) == len(self.band(beyond).lines) == 1:
            return None
        x = row.cursorToX(cursor.positionInBlock())[0]  # type: ignore[index]
        block = self._block(self._lines_at(self.band(beyond), x)[0 if step > 0 else -1])
        return block.position() + block.layout().lineAt(0 if step > 0 else block.layout().lineCount() - 1).xToCursor(x)

    def label_font(self, block: QTextBlock) -> QFont:
        """The font of a paragraph's number or bullet, which for a heading is the heading's own."""
        formats, font = block.layout().formats(), self._document.defaultFont()
        is_heading = formats and self._word.lines[block.blockNumber()].paragraph.look.heading
        return formats[0].format.font().resolve(font) if is_heading else font

    def _lines_at(self, band: Band, x: float) -> list[int]:
        """The lines of the band's cell that is nearest to `x`."""
        cell = next((cell for cell, frame in band.cells if x < frame.right()), band.cells and band.cells[-1][0])
        return [number for number in band.lines if not cell or self._word.lines[number].region.cell is cell]

    def _place(self, number: int) -> None:
        self._unit = QFontMetricsF(self._document.defaultFont()).height()
        margin, width = self._document.documentMargin(), self._column.viewport().width()
        area = QRectF(margin, 0, max(width - 2 * margin, 2 * self._unit), 0)
        # For a moment, an edit that is being refused leaves the two out of step.
        if self._document.blockCount() != len(self._word.lines):
            band = Band(range(number, number + 1), super().blockBoundingRect(self._block(number)).height())
        elif self._word.lines[number].region.cell:
            band = self._row(number, area) or self._stacked(number, area)
        else:
            band = self._paragraph(number, area)
        for line in band.lines:
            height = band.height if line == band.lines[-1] else _FLAT
            self._placed[line] = QRectF(0, 0, width, height + margin * (line == self._block_count - 1)), band

    def _paragraph(self, number: int, area: QRectF) -> Band:
        line, lines = self._word.lines[number], self._word.lines
        look, place = line.paragraph.look, line.region.place
        above = below = _ITEM if look.numbering or look.code or place == "a note" or not line.text else _PARAGRAPH
        if look.heading:
            above, below = _HEADINGS[min(look.heading, len(_HEADINGS)) - 1] * bool(number), _ITEM
        elif begins_the_notes(lines, number):
            above = _NOTES
        bottom = self._set(number, area.translated(0, round(above * self._unit)))
        self._scroll_by(number, self._block(number).layout().lineCount())
        return Band(range(number, number + 1), ceil(bottom + below * self._unit))

    def _row(self, number: int, area: QRectF) -> Band | None:
        """Set the cells of a row side by side, unless they do not fit."""
        lines, cell = self._word.lines, self._word.lines[number].region.cell
        assert cell
        row, first, stop = cell.row, number, number + 1
        while first and stop - first <= _MOST_PARAGRAPHS and (each := lines[first - 1].region.cell) and each.row is row:
            first -= 1
        while stop < len(lines) and stop - first <= _MOST_PARAGRAPHS and (each := lines[stop].region.cell):
            if each.row is not row:
                break
            stop += 1
        narrowest = _NARROWEST * self._unit
        spare = area.width() - narrowest * len(row.widths)
        if stop - first > _MOST_PARAGRAPHS or spare < 0 or lines[first].region.cell is lines[stop - 1].region.cell:
            return None
        edges = list(accumulate((narrowest + spare * each / sum(row.widths) for each in row.widths), initial=area.x()))
        top, frames, bottoms = round(_TABLE * self._unit) * row.first, [], {}
        for each, group in groupby(range(first, stop), lambda line: lines[line].region.cell):
            assert each
            own, bottom = list(group), float(top)
            left, right = round(edges[each.columns.start]), round(edges[each.columns.stop])
            for line in own:
                bottom = self._in_cell(line, QRectF(left, bottom, right - left, 0))
            if len(own) > 1 and bottom > _TALLEST * self._unit:  # Only one paragraph of a row can be scrolled through.
                return None
            frames.append((each, left, right))
            bottoms[own[0]] = bottom
        tallest = max(bottoms, key=bottoms.__getitem__)
        for line in range(first, stop):
            self._scroll_by(line, self._block(line).layout().lineCount() * (line == tallest))
        cells = tuple((each, QRectF(left, top, right - left, bottoms[tallest] - top)) for each, left, right in frames)
        return Band(range(first, stop), bottoms[tallest] + round(_TABLE * self._unit) * row.last, cells)

    def _stacked(self, number: int, area: QRectF) -> Band:
        """Set one paragraph of a row whose cells do not fit side by side, at full width."""
        lines, cell = self._word.lines, self._word.lines[number].region.cell
        assert cell
        before, after = (_row_at(lines, number + step) is not cell.row for step in (-1, 1))
        top = round(_TABLE * self._unit) * (cell.row.first and before)
        bottom = self._in_cell(number, area.translated(0, top))
        self._scroll_by(number, self._block(number).layout().lineCount())
        frame = QRectF(area.x(), top, area.width(), bottom - top)
        gap = _TABLE if cell.row.last else _PARAGRAPH * (len(cell.row.widths) > 1)
        return Band(range(number, number + 1), bottom + round(gap * self._unit) * after, ((cell, frame),))

    def _in_cell(self, number: int, area: QRectF) -> float:
        side, padding = round(_PADDING * self._unit), round(_CELL * self._unit)
        return ceil(self._set(number, area.adjusted(side, padding, -side, 0)) + padding)

    def _set(self, number: int, area: QRectF) -> float:
        """Break a paragraph into lines from the top of `area` on. Returns the bottom of the last."""
        block, line = self._block(number), self._word.lines[number]
        layout, look, option = block.layout(), line.paragraph.look, self._document.defaultTextOption()
        label = self._word.labels()[number]
        indent = min(max(look.indent / _TWIPS_A_LINE, 0), 3 * _INDENT) * self._unit
        inset = label and QFontMetricsF(self.label_font(block)).horizontalAdvance(label) + LABEL_GAP * self._unit
        if look.heading:
            indent = 0
        elif label:
            indent = _INDENT * self._unit * (look.level + 1)
        indent = min(indent, area.width() / 3)
        inset = max((inset or 0) - indent, 0)
        if look.alignment:
            option.setAlignment(_ALIGNMENTS[look.alignment])
        struck = {each.position: each.width for each in self._changes.struck(line)}
        top, width = area.top(), area.width() - indent
        layout.setTextOption(option)
        layout.beginLayout()
        while (row := layout.createLine()).isValid():
            # Deleted text is shown in a gap after the character before it, or else at the start of its line.
            inset = min(inset + struck.get(row.textStart(), 0), width * 0.8)
            row.setLeadingIncluded(True)
            row.setLineWidth(width - inset)
            row.setPosition(QPointF(area.left() + indent + inset, top))
            top, inset = top + row.height() + min(ceil(row.leading()), 0), 0
        layout.endLayout()
        return top

    def _scroll_by(self, number: int, rows: int) -> None:
        """Give a line this many steps of the scroll bar."""
        if (block := self._block(number)).lineCount() != rows:
            block.setLineCount(rows)
            self._resizing.start()

    def _block(self, number: int) -> QTextBlock:
        return self._document.findBlockByNumber(number)


def begins_the_notes(lines: list[Line], number: int) -> bool:
    return lines[number].region.place == "a note" and lines[number - 1].region.part is lines[0].region.part


def _row_at(lines: list[Line], number: int) -> object:
    cell = lines[number].region.cell if 0 <= number < len(lines) else None
    return cell and cell.row
