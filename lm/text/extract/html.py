"""The prose of a web page."""

import codecs
import re
from collections.abc import Iterable, Iterator
from html.parser import HTMLParser

_NOT_PROSE = frozenset("button math nav noscript pre rp rt script select style svg template textarea title".split())
_BLOCKS = frozenset(
    """address article aside blockquote body caption dd details div dl dt fieldset figcaption figure footer form
    h1 h2 h3 h4 h5 h6 header hr legend li main ol p section summary table td th tr ul""".split()
)
_CHARSET = re.compile(rb"""<(?:meta[^>]+?charset|\?xml[^>]+?encoding)\s*=\s*["']?([\w-]+)""", re.IGNORECASE)
_SPACE = re.compile(r"[ \t\n\f]+")


def declared_encoding(head: bytes) -> str | None:
    """The legacy encoding that a page's first bytes declare, unless they show that it was saved again in Unicode."""
    found = _CHARSET.search(head[:4096])
    try:
        name = codecs.lookup(found[1].decode()).name if found else "utf-8"
        "".encode(name)  # This refuses codecs such as "base64".
    except (LookupError, ValueError):
        return None
    try:
        if not codecs.utf_8_decode(head, "strict", False)[0].isascii():
            return None
    except UnicodeDecodeError:
        pass
    # As in browsers, these two labels mean Windows-1252.
    return None if name.startswith("utf") else "cp1252" if name in ("ascii", "iso8859-1") else name


def prose(pieces: Iterable[str]) -> Iterator[str]:
    """The prose of the page that `pieces` make up."""
    page = _Page()
    for piece in pieces:
        page.feed(piece)
        yield page.take()
    # As in a browser, a tag or comment that never ends is dropped. `close` would take quadratic time over it.
    page.feed("\n")
    page.end_paragraph()
    yield page.take()


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self._paragraphs: list[str] = []
        self._run: list[str] = []
        self._skipping: list[str] = []  # The element whose content is passed over, once for each level of it.

    def take(self) -> str:
        text, self._paragraphs = "".join(self._paragraphs), []
        return text

    def end_paragraph(self) -> None:
        if text := "".join(self._run).strip():
            self._paragraphs.append(re.sub(r" *\n *| +", lambda gap: gap[0].strip(" ") or " ", text) + "\n\n")
        self._run = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in (self._skipping or _NOT_PROSE):
            self._skipping.append(tag)
        if tag in _BLOCKS or tag == "pre":
            self.end_paragraph()
        elif tag == "br":
            self._run.append("\n")

    def handle_endtag(self, tag: str) -> None:
        if tag in self._skipping:
            self._skipping.pop()
        elif tag in _BLOCKS:
            self.end_paragraph()

    def handle_data(self, data: str) -> None:
        if not self._skipping:
            self._run.append(_SPACE.sub(" ", data))

    def parse_marked_section(self, i: int, report: int = 1) -> int:
        # The standard parser asserts on "<![" before anything but a few keywords. Browsers read it as a comment.
        return self.parse_bogus_comment(i)
