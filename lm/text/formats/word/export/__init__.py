"""Makes a new Word document from text or Markdown."""

import re
from base64 import b64decode
from collections.abc import Callable, Iterator
from contextlib import suppress
from html import escape
from pathlib import Path
from urllib.parse import unquote

from docx.image.image import Image

from lm.text.formats import pictures
from lm.text.formats.rendering import to_html
from lm.text.formats.word.editing import fitted
from lm.text.formats.word.export.setting import Setter
from lm.text.formats.word.export.template import Template
from lm.text.paragraphs import continues

_BULLET = re.compile(r" {0,3}[-*•◦▪] +(?=\S)")
_LARGEST_PICTURE = 50_000_000
_LONGEST_NAME = 80
_MOST_NAMED = 3


def exported(
    text: str,
    format: str = "text",
    folder: Path | None = None,
    on_problem: Callable[[str], object] = str,
    as_png: Callable[[bytes], bytes] = bytes,
    letter: bool = False,
) -> bytes:
    """A .docx file, on A4 or on `letter` paper. Any format but "markdown" goes in as it is written.

    Pictures are looked for in `folder`, and `as_png` is given those of a kind that Word does not take.
    """
    found: list[bytes] = []
    missing: dict[str, None] = {}

    def picture(address: str, width: str) -> str:
        data = _picture_at(address, folder)
        if not _is_picture(data) and not _is_picture(data := as_png(data)):
            missing[unquote(address)[:_LONGEST_NAME]] = None
            return ""
        found.append(data)
        return f'<img src="{len(found) - 1}" width="{escape(width)}">'

    text = fitted(text)
    html = to_html(text, picture) if format == "markdown" else "".join(_plain(text, wrapped=format == "text"))
    template = Template(letter)
    Setter(template, found).set(html)
    if missing:
        names = ", ".join(list(missing)[:_MOST_NAMED]) + ", …" * (len(missing) > _MOST_NAMED)
        on_problem(f"These pictures were left out, since they are not readable files on this computer: {names}")
    return template.data()


def _plain(text: str, wrapped: bool) -> Iterator[str]:
    """A paragraph for each line. In `wrapped` text, lines that were broken to fit a margin are joined again."""
    lines = text.split("\n")
    paragraphs: list[str] = []
    for previous, line in zip(["", *lines], lines, strict=False):
        if wrapped and paragraphs and continues(previous, line):
            paragraphs[-1] = f"{paragraphs[-1].rstrip()} {line.lstrip()}"
        elif line.strip():
            paragraphs.append(line)
    for paragraph in paragraphs:
        bullet = _BULLET.match(paragraph) if wrapped and any(map(str.isalnum, paragraph)) else None
        html = f'<p class="verbatim">{escape(paragraph[bullet.end() if bullet else 0 :])}</p>'
        yield f"<ul><li>{html}</li></ul>" if bullet else html


def _picture_at(address: str, folder: Path | None) -> bytes:
    with suppress(OSError, ValueError):
        if address.startswith("data:"):
            return b64decode(unquote(address.partition(",")[2]))
        if (path := pictures.find(address, folder)) and path.stat().st_size <= _LARGEST_PICTURE:
            return path.read_bytes()
    return b""


def _is_picture(data: bytes) -> bool:
    try:
        image = Image.from_blob(data)
        return image.width > 0 and image.height > 0
    except Exception:  # What a damaged header makes the library raise is of every kind.
        return False
