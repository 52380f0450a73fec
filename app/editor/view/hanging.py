"""Hanging indents: the wrapped rows of a list item begin under its text, not under its bullet."""

import re
from math import ceil

from PySide6.QtCore import QPointF
from PySide6.QtGui import QTextBlock

#: The bullets, numbers, check boxes and quote signs before an item's text.
ITEM_MARGIN = re.compile(r"(?:[ \t]*(?:> ?|(?:[-*+]|[0-9]{1,9}[.)])[ \t]+(?:\[[ xX]\] )?))+")


def hang(block: QTextBlock, margin: int) -> bool:
    """Lay out a block again, with its later rows in line with the character at `margin`.

    Qt's plain-text layout has no indents, and undoes this whenever the block or the width changes.
    Returns whether the block now has another number of rows.
    """
    layout = block.layout()
    rows = layout.lineCount()
    if rows < 2 or layout.lineAt(1).x() != layout.lineAt(0).x():
        return False
    head = layout.lineAt(0)
    left, width = head.x(), head.width()
    indent = head.cursorToX(margin)[0] - left  # type: ignore[index]
    if not 0 < indent < width / 2:
        return False
    top = inset = 0.0
    layout.beginLayout()
    while (row := layout.createLine()).isValid():
        row.setLeadingIncluded(True)
        row.setLineWidth(width - inset)
        row.setPosition(QPointF(left + inset, top))
        top, inset = top + row.height() + min(ceil(row.leading()), 0), indent
    layout.endLayout()
    block.setLineCount(layout.lineCount())
    return layout.lineCount() != rows
