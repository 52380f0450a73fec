"""A file that a client has open: its format, its document in the session, and its positions."""

import re
import time
from pathlib import Path

from lsprotocol import types
from pygls.uris import to_fs_path

from app.session.document import Document
from app.session.lines import Place
from app.session.offsets import points, units
from app.session.session import Session
from app.session.underlines import Spot
from app.session.view import View
from lm.assist.results import HINT
from lm.text import formats

#: The neural model and large batches wait this many seconds after an edit.
LONG_PAUSE = 0.9

_LANGUAGE_IDS = {
    "text": "plaintext text txt plain",
    "markdown": "markdown md gfm pandoc markdown.pandoc quarto rmd rmarkdown",
    "mdx": "mdx markdown.mdx",
    "latex": "latex tex plaintex latex-mode rnoweb",
    "rst": "rst restructuredtext",
    "html": "html xhtml mhtml",
    "commit": "gitcommit git-commit scminput",
}
_FORMATS = {id: format for format, ids in _LANGUAGE_IDS.items() for id in ids.split()}
#: The protocol ends lines at these alone, and not at form feeds or U+2028 as `str.splitlines` does.
_LINE_END = re.compile(r"\r\n?|\n")
_SURROGATE = re.compile("[\ud800-\udfff]")


def path_of(uri: str) -> Path | None:
    return Path(path) if uri.startswith("file:") and (path := to_fs_path(uri)) else None


def format_of(item: types.TextDocumentItem) -> str | None:
    """The format by the language id, or for an unknown id by the file's name. None for code and data."""
    by_id, by_name = _FORMATS.get(item.language_id.lower()), formats.name_for(path_of(item.uri))
    if by_id and not (by_id == "text" and by_name == "commit"):
        return by_id
    return None if by_name in ("text", "docx") else by_name


class OpenFile(View):
    """`encoding` is the unit that the client counts columns in: "utf-8", "utf-16" or "utf-32"."""

    def __init__(self, session: Session, uri: str, format: str, encoding: str) -> None:
        self.uri, self.version = uri, 0
        #: What ends the file's lines.
        self.line_end = "\n"
        self._encoding = encoding
        self._edited_at = -LONG_PAUSE
        self._edited_line: int | None = None
        self.document = Document(session, view=self)
        self.document.lines.set_format(format)

    def set_text(self, text: str, version: int, is_edit: bool) -> None:
        """The lines that differ are checked at the document's next `resume`."""
        self.version = version
        self.line_end = found[0] if (found := _LINE_END.search(text)) else "\n"
        if not text.isascii():
            text = _SURROGATE.sub("\ufffd", text)
        lines = _LINE_END.split(text) if "\r" in text else text.split("\n")
        splice = self.document.replace_lines(0, len(self.document.lines), lines)
        if splice and is_edit:
            self._edited_at, self._edited_line = time.monotonic(), splice.first

    def cursor(self) -> Place | None:
        """The client does not say where its cursor is, so the last edit stands for it."""
        return None if self._edited_line is None else Place(self._edited_line, 0)

    def is_editing(self) -> bool:
        return time.monotonic() - self._edited_at < LONG_PAUSE

    def place(self, position: types.Position) -> Place:
        """The place of a client's position, or the nearest to it in the text."""
        texts = self.document.lines.texts
        if position.line >= len(texts):
            return Place(len(texts) - 1, len(texts[-1]))
        text, column = texts[position.line], position.character
        if self._encoding == "utf-8":
            column = len(text.encode()[:column].decode(errors="ignore"))
        elif self._encoding == "utf-16":
            column = points(text, column)
        return Place(position.line, min(column, len(text)))

    def range(self, line: int, start: int, end: int) -> types.Range:
        """The range of a span that counts from the beginning of `line`, and may reach later lines."""
        return types.Range(self._position(line, start), self._position(line, end))

    def diagnostic(self, spot: Spot) -> types.Diagnostic:
        line, underline = spot
        severity = types.DiagnosticSeverity.Hint if underline.severity == HINT else types.DiagnosticSeverity.Warning
        return types.Diagnostic(
            range=self.range(line, underline.start, underline.end),
            message=f"{underline.message}\n{underline.explanation}".strip(),
            severity=severity,
            code=underline.rule,
            source="trigrammar",
        )

    def _position(self, line: int, column: int) -> types.Position:
        texts = self.document.lines.texts
        while column > len(texts[line]) and line + 1 < len(texts):
            line, column = line + 1, column - len(texts[line]) - 1
        head = texts[line][:column]
        if self._encoding == "utf-8":
            return types.Position(line, len(head.encode()))
        return types.Position(line, units(head) if self._encoding == "utf-16" else len(head))
