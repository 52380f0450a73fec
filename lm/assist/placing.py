"""Moves what was found in prose to its place in the document."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from lm.assist.results import Blank, Finding
from lm.text.formats import edits
from lm.text.formats.prose import Prose
from lm.text.tokens import STAND_IN

#: So many paragraphs before a blank tell which things are known to the reader.
BLANK_CONTEXT = 3


def findings(prose: Prose, found: Iterable[Finding]) -> Iterator[Finding]:
    """The findings of `prose.text` with the document's offsets, and with fixes that keep its markup."""
    done = 0
    for finding in found:
        text = prose.text[finding.start : finding.end]
        if prose.is_muted(finding.start, finding.end) or text.strip() == STAND_IN:
            continue
        start, end, fixes = edits.replacing(prose, finding.start, finding.end, finding.suggestions)
        if start >= done:
            done, message = end, finding.message.replace(STAND_IN, "…")
            yield replace(finding, start=start, end=end, suggestions=fixes, message=message)


def blank(prose: Prose, found: Blank) -> Blank | None:
    """The blank with the document's offsets, unless checking is off there."""
    start, end = prose.span(found.start, found.end)
    return None if prose.is_muted(found.start, found.end) else replace(found, start=start, end=end)
