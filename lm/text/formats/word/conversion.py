"""A Word document's text for a text file."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from lm.text.formats.word.model import LINE_BREAK, Line, Piece

_SIGNS = re.compile(r"[\\`*<&]|(?<!\w)_|_(?!\w)|~(?=~)|\](?=[(:])")
_OPENS_A_BLOCK = re.compile(r"^(\d{1,9}(?=[.)]\s)|(?=[#>+=|-]))", re.MULTILINE)
_DEEPEST_HEADING = 6


def as_plain(lines: Iterable[Line]) -> str:
    return "".join(line.text.replace(LINE_BREAK, "\n") + "\n" for line in lines)


def as_markdown(lines: Iterable[Line]) -> str:
    """With its headings, lists, bold, italics and code. A table's cells are paragraphs."""
    return "\n".join(f"{block}\n" for block in _blocks(lines))


def _blocks(lines: Iterable[Line]) -> Iterator[str]:
    for kind, group in groupby(lines, _kind):
        if kind == "code":
            yield "\n".join(f"    {row}" for row in as_plain(group).splitlines())
        elif kind == "item":
            yield "\n".join("- " + _inline(line).replace("\n", "\n  ") for line in group)
        elif kind == "heading":
            for line in group:
                title = " ".join(_SIGNS.sub(r"\\\g<0>", line.text).split())
                yield f"{'#' * min(line.paragraph.look.heading, _DEEPEST_HEADING)} {title}"
        elif kind:
            yield from map(_inline, group)


def _kind(line: Line) -> str:
    look = line.paragraph.look
    if look.code or not line.text.strip():
        return "code" if look.code else ""
    return "heading" if look.heading else "item" if look.listed else "body"


def _inline(line: Line) -> str:
    out = []
    for sign, pieces in groupby((piece for piece in line.pieces if piece.text), _sign):
        text = "".join(piece.text for piece in pieces)
        if sign != "`" or "`" in text:
            sign, text = sign.strip("`"), _SIGNS.sub(r"\\\g<0>", text)
        out.append(text.replace(bare, f"{sign}{bare}{sign}", 1) if (bare := text.strip()) else text)
    rows = (_OPENS_A_BLOCK.sub(r"\1\\", row.strip()) for row in "".join(out).split(LINE_BREAK))
    return "  \n".join(filter(None, rows))


def _sign(piece: Piece) -> str:
    look = piece.run and piece.run.look
    return "" if not look else "`" if look.code else "**" * look.bold + "*" * look.italic
