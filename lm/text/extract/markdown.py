"""The prose of a Markdown document."""

import html
import re
from collections.abc import Iterable, Iterator

from lm.text.paragraphs import fence_after

# Every repetition is bounded, so that a long line of brackets or stars takes no longer than any other.
_MARKUP = [
    (re.compile(r"<!--(?:(?!<!--).){0,2000}?-->", re.DOTALL), ""),
    (re.compile(r"^ {0,3}(?:\[[^\]^\n]{1,200}\]:.*|[-=*_|: ]{3,200})$", re.MULTILINE), ""),  # targets and rules
    (re.compile(r"^ {0,3}(?:> ?)+", re.MULTILINE), ""),
    (re.compile(r"^ {0,3}#{1,6} (.*)", re.MULTILINE), r"\n\1\n"),
    (re.compile(r"^[ \t]{0,20}(?:[-*+]|\d{1,3}[.)]) +(?:\[[ xX]\] )?", re.MULTILINE), "\n"),
    (re.compile(r"!\[[^\[\]]{0,500}\]\([^()\n]{0,1000}\)|\[\^\w{1,30}\]:?"), ""),  # pictures and footnote marks
    (re.compile(r"\[([^\[\]]{0,500})\](?:\((?:[^()\n]|\([^()\n]{0,100}\)){0,1000}\)|\[[^\[\]\n]{0,100}\])"), r"\1"),
    (re.compile(r"</?[a-zA-Z][a-zA-Z0-9]{0,20}(?: [^<>]{0,500})?/?>"), ""),
    (re.compile(r"(?<![\w*])[*_~]{1,3}(?=[^\s*_~])|(?<=[^\s*_~])[*_~]{1,3}(?![\w*])"), ""),
    (re.compile(r"^\|.*", re.MULTILINE), lambda row: row[0].replace("|", "\n\n")),
]


def prose(pieces: Iterable[str]) -> Iterator[str]:
    """The prose of the document that `pieces` make up, without code blocks, front matter or markup."""
    fence, first = "", True
    for piece in pieces:
        lines = []
        for line in piece.split("\n"):
            was, fence, first = fence, fence_after(line, fence, first), False
            lines.append("" if was or fence else line)
        text = "\n".join(lines)
        for pattern, replacement in _MARKUP:
            text = pattern.sub(replacement, text)  # type: ignore[call-overload]
        yield html.unescape(text)
