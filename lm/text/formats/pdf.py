"""The prose of a PDF that holds text, as against pictures of text."""

import logging
import re
from collections import Counter
from collections.abc import Callable
from typing import IO

from lm.text import pasted
from lm.text.decoding import Unreadable
from lm.text.formats.edits import applied

_JUNK = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff]")
_BROKEN_WORD = re.compile(r"\b([^\W\d_]{1,40}) ?([-\u00ad\u2010])\n(?=([^\W\d_]{1,40}))")
_LEADER = re.compile(r"(?:\. ?){6}")  # The dots that lead to a page number in a table of contents or an index.
_WORD = re.compile(r"[^\W\d_]+")
_PAIR = re.compile(r"\b(?=([^\W\d_]{1,40}-[^\W\d_]{1,40}))")
#: A hyphen before one of these waits for a later word: "pre- and post-war".
_LINKS = ("and", "or")


def prose(
    file: IO[bytes], name: str, is_one_word: Callable[[str, str], bool], on_problem: Callable[[str], object]
) -> str:
    """The document's text, less contents, running heads and page numbers, with broken words made whole.

    Where the document itself does not show whether a hyphen at a line end belongs, `is_one_word` is asked.
    """
    pages = [[line.strip() for line in page.strip().split("\n")] for page in _pages(file, name)]
    text = "\n".join(line for page in _without_margins(pages) for line in page if not _LEADER.search(line))
    if not any(character.isalpha() for character in text):
        raise Unreadable(f"{name} has no text, only pictures. Run text recognition (OCR) on it first.")
    if bare := [str(number) for number, page in enumerate(pages, 1) if page == [""]]:
        which = f"page {bare[0]}" if len(bare) == 1 else f"{len(bare)} pages, the first of them page {bare[0]}"
        on_problem(f"{name} has no text on {which}. If that is a scan, run text recognition (OCR) on it.")
    words = Counter(_WORD.findall(text.lower()) + _PAIR.findall(text.lower()))

    def mend(broken: re.Match[str]) -> str:
        left, hyphen, right = broken.groups()
        whole, compound = words[f"{left}{right}".lower()], words[f"{left}-{right}".lower()]
        if hyphen == "\u00ad" or whole > compound or (whole == compound and is_one_word(left, right)):
            return left
        return (
            f"{left}- "
            if right in _LINKS and not compound and not text.startswith("-", broken.end() + len(right))
            else f"{left}-"
        )

    return _BROKEN_WORD.sub(mend, text) + "\n"


def _pages(file: IO[bytes], name: str) -> list[str]:
    import pypdf
    from pypdf.errors import DependencyError, FileNotDecryptedError

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)  # It warns of every flaw that it works round.
    try:
        pages = [page.extract_text() for page in pypdf.PdfReader(file).pages]
    except DependencyError as error:
        if "cryptography" not in str(error):
            raise Unreadable(f"{name} needs a package that is not installed: {str(error).rstrip('.')}.") from None
        raise Unreadable(
            f"{name} is encrypted, and reading it needs the package cryptography, which is not installed. "
            "Save or print it as a PDF without protection."
        ) from None
    except MemoryError:
        raise
    except FileNotDecryptedError:
        raise Unreadable(f"{name} is encrypted. Save or print it as a PDF without protection.") from None
    except Exception:  # On a damaged file pypdf raises errors of any type.
        raise Unreadable(f"{name} is a damaged PDF. Get or export it again.") from None
    pages = [_JUNK.sub("", page.replace("\r", "\n")) for page in pages]
    return [applied(page, list(pasted.respellings(page))) for page in pages]


def _without_margins(pages: list[list[str]]) -> list[list[str]]:
    """Drop each page's first and last line if it is a number, or if, numbers aside, many pages share it."""

    def shape(line: str) -> str:
        return re.sub(r"\d+", "0", line)

    edges = Counter(edge for page in pages for edge in {shape(page[0]), shape(page[-1])})

    def is_margin(line: str) -> bool:
        return line.isdigit() or (len(line) < 100 and edges[shape(line)] >= max(3, len(pages) / 3))

    return [page[is_margin(page[0]) : len(page) - is_margin(page[-1])] if len(page) > 2 else page for page in pages]
