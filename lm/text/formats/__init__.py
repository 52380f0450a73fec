"""One way in for every kind of document: its source goes in, and prose that maps back to the source comes out.

    for paragraph in formats.named("markdown").prose(source):
        paragraph.text, paragraph.span(start, end)

A format's module is imported when it is first asked for, so plain text waits for no other.
"""

import os
from importlib import import_module
from pathlib import PurePath

from lm.errors import TrigrammarError
from lm.text.formats.format import Format

#: The formats whose source is text, with the endings of their files.
ENDINGS = {
    "text": (".txt", ".text"),
    "markdown": (".md", ".markdown", ".mdown", ".mkd", ".mdx", ".qmd", ".rmd"),
    "latex": (".tex", ".latex", ".ltx"),
    "rst": (".rst", ".rest"),
    "html": (".html", ".htm", ".xhtml"),
}
NAMES = tuple(ENDINGS)

#: The module that holds each format, as its FORMAT.
_MODULES = {
    "text": "plain",
    "markdown": "markdown",
    "latex": "latex",
    "rst": "rst",
    "html": "html",
    "docx": "word.format",
}
_BY_ENDING = {ending: name for name, endings in ENDINGS.items() for ending in endings} | {".docx": "docx"}


def name_for(path: str | os.PathLike[str] | None) -> str:
    """The name of the format that a file's ending chooses: one of NAMES, or "docx" for a Word document's text."""
    return _BY_ENDING.get(PurePath(path or "").suffix.lower(), "text")


def named(name: str | Format) -> Format:
    """The format of this name. One that was made for a single document stands for itself."""
    if isinstance(name, Format):
        return name
    if name not in _MODULES:
        raise TrigrammarError(f"“{name}” is no format. Choose from {', '.join(NAMES)}.")
    return import_module(f"{__name__}.{_MODULES[name]}").FORMAT


def left_open(line: int) -> str:
    """What to tell the writer when `Format.unclosed` finds something."""
    return f"The code or comment that begins near line {line} is never closed, so nothing after it was read."
