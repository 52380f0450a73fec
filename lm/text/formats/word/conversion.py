"""Turns a Word document's lines into plain text or Markdown. `labels` has each line's bullet or number."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from lm.text.formats.word.model import LINE_BREAK, Line, Piece, Row
from lm.text.formats.word.numbering import BULLETS

_SIGNS = re.compile(r"[\\`*<&$]|(?<!\w)_|_(?!\w)|~(?=~)|\](?=[(:])")
_OPENS_A_BLOCK = re.compile(r"^(\d{1,9}(?=[.)](?:\s|$))|(?=[#>+=|-]))", re.MULTILINE)
#: A label that Markdown has for its own lists.
_NUMBER = re.compile(r"(\d{1,9})[.)]")
_DEEPEST_HEADING = 6

#: A line with its label, or with "".
_Labelled = tuple[Line, str]


def as_plain(lines: Sequence[Line], labels: Sequence[str]) -> str:
    texts = (_after(label, line.text) for line, label in zip(lines, labels, strict=True))
    return "".join(text.replace(LINE_BREAK, "\n") + "\n" for text in texts)


def as_markdown(lines: Sequence[Line], labels: Sequence[str]) -> str:
    """With its headings, lists, tables, bold, italics and code."""
    labelled = list(zip(lines, labels, strict=True))
    return "\n".join(f"{block}\n" for block in _blocks(labelled))


def _blocks(lines: list[_Labelled]) -> Iterator[str]:
    for kind, same in groupby(lines, _kind):
        group = list(same)
        if kind == "table":
            yield from _tables(group)
        elif kind == "code":
            yield "\n".join(f"    {row}" for line, _ in group for row in line.text.split(LINE_BREAK))
        elif kind == "item":
            yield "\n".join(_items(group)).strip("\n")
        elif kind == "heading":
            for line, label in group:
                title = " ".join(_escaped(_after(label, line.text)).split())
                yield f"{'#' * min(line.paragraph.look.heading, _DEEPEST_HEADING)} {title}"
        elif kind:
            yield from (_inline(line) for line, _ in group)


def _kind(labelled: _Labelled) -> str:
    line, label = labelled
    look = line.paragraph.look
    if line.region.cell:
        return "table"
    if look.code or not line.text.strip():
        return "code" if look.code else ""
    return "heading" if look.heading else "item" if label else "body"


def _items(items: list[_Labelled]) -> Iterator[str]:
    """The rows of a list. An item with a label that Markdown lacks, such as "(a)", is a paragraph that has it."""
    # For each open item: its level, the indent of its text, and its number or 0.
    open_items: list[tuple[int, str, int]] = []
    apart = False
    for line, label in items:
        level, previous = line.paragraph.look.level, 0
        while open_items and open_items[-1][0] >= level:
            previous = open_items.pop()[2]
        indent, match = open_items[-1][1] if open_items else "", _NUMBER.fullmatch(label)
        number = int(match[1]) if match else 0
        marker = f"{label} " if match else "- " if label in BULLETS else ""
        if number and previous and number != previous + 1:  # Markdown would count on from the item before.
            yield f"\n{indent}<!-- -->\n"
        elif apart or not marker or (number > 1 and not previous):
            yield ""
        apart, inner = not marker, indent + " " * len(marker)
        yield indent + marker + _inline(line, "" if marker else label).replace("\n", f"\n{inner}")
        open_items.append((level, inner, number))


def _tables(lines: list[_Labelled]) -> Iterator[str]:
    """Tables with their first rows as headings. A merged cell's text is in its first column."""
    cells: dict[Row, list[list[str]]] = {}
    for line, label in lines:
        if cell := line.region.cell:
            columns = cells.setdefault(cell.row, [[] for _ in cell.row.widths])
            text = _inline(line, label).replace("\\|", "|").replace("|", "\\|")
            columns[cell.columns.start] += filter(None, text.split("  \n"))
    rows: list[str] = []
    for row, columns in cells.items():
        rows.append(f"| {' | '.join('<br>'.join(texts) for texts in columns)} |")
        if len(rows) == 1:
            rows.append("|" + "---|" * len(columns))
        if row.last:
            yield "\n".join(rows)
            rows = []
    if rows:
        yield "\n".join(rows)


def _inline(line: Line, label: str = "") -> str:
    out = []
    for sign, pieces in groupby((piece for piece in line.pieces if piece.text), _sign):
        text = "".join(piece.text for piece in pieces)
        if sign != "`" or "`" in text:
            sign, text = sign.strip("`"), _escaped(text)
        out.append(text.replace(bare, f"{sign}{bare}{sign}", 1) if (bare := text.strip()) else text)
    rows = _after(_escaped(label), "".join(out)).split(LINE_BREAK)
    return "  \n".join(filter(None, (_OPENS_A_BLOCK.sub(r"\1\\", row.strip()) for row in rows)))


def _after(label: str, text: str) -> str:
    return f"{label} {text}" if label else text


def _escaped(text: str) -> str:
    return _SIGNS.sub(r"\\\g<0>", text)


def _sign(piece: Piece) -> str:
    look = piece.look
    return "`" if look.code else "**" * look.bold + "*" * look.italic
