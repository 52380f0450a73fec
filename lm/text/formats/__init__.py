"""The readers of document formats. Each turns a document's source into prose that maps back to the source.

    for paragraph in formats.named("markdown").prose(source):
        paragraph.text, paragraph.span(start, end)

A format's module is imported when it is first asked for, so that reading plain text loads no other.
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
#: MDX is a dialect of Markdown, and Git's commit messages are known by the names of their files.
NAMES = (*ENDINGS, "mdx", "commit")

#: The module that holds each format, as its FORMAT.
_MODULES = {
    "text": "plain",
    "markdown": "markdown",
    "latex": "latex",
    "rst": "rst",
    "html": "html",
    "mdx": "markdown.mdx",
    "commit": "commit",
    "docx": "word.format",
}
_BY_ENDING = {ending: name for name, endings in ENDINGS.items() for ending in endings}
_BY_ENDING |= {".docx": "docx", ".mdx": "mdx"}
_COMMIT_FILES = ("COMMIT_EDITMSG", "MERGE_MSG", "SQUASH_MSG", "TAG_EDITMSG", "NOTES_EDITMSG", "EDIT_DESCRIPTION")


def name_for(path: str | os.PathLike[str] | None) -> str:
    """The name of the format that a file's ending chooses: one of NAMES, or "docx" for a Word document's text."""
    file = PurePath(path or "")
    return "commit" if file.name in _COMMIT_FILES else _BY_ENDING.get(file.suffix.lower(), "text")


def has_reader(path: str | os.PathLike[str], text: str = "") -> bool:
    """False for data and code, which `name_for` takes for plain text. `text` tells where the file's name does not."""
    from lm.text.formats.data_files import is_data_or_code

    file = PurePath(path)
    return not is_data_or_code(file, text, file.suffix.lower() in _BY_ENDING or file.name in _COMMIT_FILES)


def no_reader(path: str | os.PathLike[str]) -> str:
    """What to tell someone who asks to fix a file for which `has_reader` is false."""
    return (
        f"{os.fspath(path)} holds data, code or markup that Trigrammar cannot read, so fixes could damage it. "
        "To fix it as plain text anyway, give --format text."
    )


def named(name: str | Format) -> Format:
    """The format of this name. A Format object, such as a Word document's, is returned as it is."""
    if isinstance(name, Format):
        return name
    if name not in _MODULES:
        raise TrigrammarError(f"“{name}” is not a format. Choose from {', '.join(NAMES)}.")
    return import_module(f"{__name__}.{_MODULES[name]}").FORMAT


def left_open(line: int) -> str:
    """What to tell the writer when `Format.unclosed` finds something."""
    return f"The code or comment that begins near line {line} is never closed, so nothing after it was read."
