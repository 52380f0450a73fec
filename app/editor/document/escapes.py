"""Converts text to the form that it has inside a Qt document, and back.

Qt rewrites a few characters, and lays out a whole line again on every key. So those characters are spelt with
invisible ones, and a very long line is shown in pieces, parted by seams. The escapes are ordinary text to Qt, so
undo and redo keep them, and `to_plain` is the exact inverse of `to_shown`.
"""

import re

ESCAPE = "\u206f"
#: A line break that is not in the file.
SEAM = ESCAPE + "\n"
#: Lines longer than this are shown in pieces.
LONGEST_LINE = 10_000
PIECE = 2_000

_ESCAPES = {
    ESCAPE: ESCAPE + "\u206a",
    "\u2029": ESCAPE + "\u206b\n",
    "\ufdd0": ESCAPE + "\u206c",
    "\ufdd1": ESCAPE + "\u206d",
    "\ufeff": ESCAPE + "\u206e",
    "\ufffe": ESCAPE + "\u2064",
}
_ORIGINALS = {escape: original for original, escape in _ESCAPES.items()} | {SEAM: ""}
_ESCAPED = re.compile("|".join(_ORIGINALS) + f"|{ESCAPE}[\u206a-\u206e\u2064]?")


def to_shown(text: str) -> str:
    """Text with `\\n` line ends, as a Qt document should hold it."""
    lines = text.split("\n")
    if max(map(len, lines)) <= LONGEST_LINE:
        return _escaped(text)
    return "\n".join(SEAM.join(map(_escaped, _pieces(line))) for line in lines)


def to_plain(shown: str) -> str:
    """The text that `shown` stands for. What an edit has left of an escape is dropped."""
    return _ESCAPED.sub(lambda match: _ORIGINALS.get(match[0], ""), shown) if ESCAPE in shown else shown


def _escaped(text: str) -> str:
    for original, escape in _ESCAPES.items():
        text = text.replace(original, escape)
    return text


def _pieces(line: str) -> list[str]:
    """A long line cut after sentences where it has any, or else after words."""
    if len(line) <= LONGEST_LINE:
        return [line]
    pieces, start = [], 0
    while len(line) - start > PIECE:
        end = start + PIECE
        for gap in (". ", " "):
            found = line.rfind(gap, start + PIECE // 2, end)
            if found >= 0:
                end = found + len(gap)
                break
        pieces.append(line[start:end])
        start = end
    return [*pieces, line[start:]]
