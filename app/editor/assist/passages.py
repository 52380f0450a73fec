"""From passages of the document to the prose that is checked, and from its findings back to marks on lines."""

from bisect import bisect_right, insort
from collections.abc import Iterable, Mapping, Sequence

from app.editor.assist.marks import Mark, context
from lm.assist import placing
from lm.assist.results import Finding
from lm.text.formats.format import Passage
from lm.text.formats.prose import Prose

#: A paragraph, with the passage from whose beginning its offsets count.
Paragraph = tuple[Passage, Prose]


def paragraphs(passages: Iterable[Passage]) -> list[Paragraph]:
    return [(passage, prose) for passage in passages for prose in passage.prose()]


def marks(paragraphs: Iterable[Paragraph], found: Mapping[str, Sequence[Finding]]) -> dict[int, list[Mark]]:
    """The marks of each line that has any, in order. `found` has the findings of each paragraph's text."""
    rows: dict[int, list[Mark]] = {}
    for passage, prose in paragraphs:
        starts = passage.starts() if found[prose.text] else []
        for finding in placing.findings(prose, found[prose.text]):
            line = bisect_right(starts, finding.start) - 1
            insort(rows.setdefault(passage.first + line, []), _mark(finding, prose.source, starts[line]))
    return rows


def _mark(finding: Finding, source: str, line_start: int) -> Mark:
    start, end = finding.start, finding.end
    about = finding.kind, finding.message, finding.suggestions
    words = source[start:end], *context(source, start, end)
    return Mark(start - line_start, end - line_start, *about, *words, finding.rule, finding.explanation)
