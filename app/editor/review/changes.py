"""How tracked changes look: each author has a colour, insertions are underlined, and deletions are struck through.

Deleted text is no part of the editor's text. It is painted in a gap, which is made by widening the character before it.
"""

from collections.abc import Iterator
from typing import NamedTuple
from weakref import WeakKeyDictionary

from PySide6.QtCore import QDateTime, QLocale, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QTextCharFormat

from app.editor.view.column import Column
from app.session.offsets import units
from lm.text.formats.word.model import Line
from lm.text.formats.word.review import PendingChange, pending_changes

#: For light and for dark pages. None is the red or the blue of an underline.
_COLOURS = (
    ("#17753a", "#7fd39b"),
    ("#8a3ab0", "#d3a2f2"),
    ("#a35200", "#f0b26b"),
    ("#b02a72", "#f59ac7"),
    ("#5f6b00", "#c3cf6b"),
)
#: Longer deletions are cut short to so many average characters, in a paragraph and in a table cell.
_LONGEST, _LONGEST_IN_A_CELL = 40, 12
_VERBS = {"ins": "inserted", "del": "deleted", "moveTo": "moved here", "moveFrom": "moved away"}
_SCRIPTS = {
    "superscript": QTextCharFormat.VerticalAlignment.AlignSuperScript,
    "subscript": QTextCharFormat.VerticalAlignment.AlignSubScript,
}
_LONGEST_QUOTATION = 1500


class Struck(NamedTuple):
    """The deleted text that is shown at one place of a line."""

    column: int
    #: The same place in UTF-16 units.
    position: int
    text: str
    width: float
    changes: tuple[PendingChange, ...]


class ChangeStyles:
    def __init__(self, column: Column) -> None:
        self._column = column
        self._authors: dict[str, int] = {}
        self._pending: WeakKeyDictionary[Line, list[PendingChange]] = WeakKeyDictionary()

    def colour(self, author: str) -> QColor:
        number = self._authors.setdefault(author, len(self._authors))
        return QColor(_COLOURS[number % len(_COLOURS)][QColor(self._column.theme.page).lightnessF() < 0.5])

    def pending(self, line: Line) -> list[PendingChange]:
        if line not in self._pending:
            self._pending[line] = pending_changes(line)
        return self._pending[line]

    def struck(self, line: Line) -> Iterator[Struck]:
        """The line's deletions, those at one place as one."""
        by_column: dict[int, list[PendingChange]] = {}
        for each in self.pending(line):
            if each.deleted:
                by_column.setdefault(each.start, []).append(each)
        for column, changes in by_column.items():
            metrics = QFontMetricsF(self._column.font())
            longest = metrics.horizontalAdvance("n") * (_LONGEST_IN_A_CELL if line.region.cell else _LONGEST)
            text = "".join(each.deleted for each in changes).replace("\t", " ").replace("\u2028", " ")
            text = metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, longest)
            yield Struck(column, units(line.text, column), text, metrics.horizontalAdvance(text) + 4, tuple(changes))

    def formats(self, line: Line) -> Iterator[tuple[int, int, QTextCharFormat]]:
        """The formats of a line's insertions, of the gaps for its deletions, and of its raised and lowered letters."""
        for start, end, piece in line.placed():
            if piece.script in _SCRIPTS:
                format = QTextCharFormat()
                format.setVerticalAlignment(_SCRIPTS[piece.script])
                yield start, end, format
        for start, end, change, _ in self.pending(line):
            if start < end and change.element in _VERBS:
                format = QTextCharFormat()
                format.setForeground(self.colour(change.author))
                format.setFontUnderline(True)
                yield start, end, format
        for each in self.struck(line):
            if each.column:
                format = QTextCharFormat()
                format.setFontLetterSpacingType(QFont.SpacingType.AbsoluteSpacing)
                format.setFontLetterSpacing(each.width)
                yield each.column - 1, each.column, format


def described(pending: PendingChange, line: Line) -> str:
    """A change in words, as in "Ann deleted “was” (4 Mar 2024)"."""
    element, author, date = pending.change
    text = pending.deleted or line.text[pending.start : pending.end]
    text = f"“{text[:_LONGEST_QUOTATION]}{'…' * (len(text) > _LONGEST_QUOTATION)}”" if text.strip("¶") else ""
    verb, unquoted = (_VERBS[element], "a paragraph break") if element in _VERBS else ("formatted", "this paragraph")
    return f"{author or 'Someone'} {verb} {text or unquoted}" + (f" ({day})" if (day := shown_date(date)) else "")


def shown_date(date: str) -> str:
    """The day of a date as Word stores it, or "" if it is none."""
    return QLocale.c().toString(QDateTime.fromString(date[:10], Qt.DateFormat.ISODate).date(), "d MMM yyyy")
