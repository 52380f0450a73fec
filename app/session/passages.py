"""The job that checks passages of a document: from their prose to underlines on their lines."""

from bisect import bisect_right, insort
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from app.session.engine import Engine
from app.session.moving import carried_over
from app.session.underlines import Underline, context
from app.session.worker import Steps
from lm.assist.results import Finding
from lm.text.formats.format import Passage

if TYPE_CHECKING:
    from lm.assist.document import Facts

T = TypeVar("T")


class Paragraph(NamedTuple):
    """What a document keeps of a paragraph for the sake of hints."""

    text: str
    facts: "Facts"
    hints: tuple[Finding, ...] = ()


class Checked(NamedTuple):
    """The result for one passage. `paragraphs` is empty while hints are off."""

    underlines: dict[int, list[Underline]]
    paragraphs: tuple[Paragraph, ...]


def check(
    passages: Sequence[Passage], known: Sequence[Sequence[Paragraph]], size: int, engine: Engine
) -> Steps[list[Checked]]:
    """Check the passages in batches of about `size` characters. `known` has what was last kept of each."""

    from lm.assist import placing
    from lm.assist.document import with_hints

    read = [passage.prose() for passage in passages]
    errors: dict[str, list[Finding]] = {}
    facts: dict[str, Facts] = {}
    for batch in batches((prose.text for proses in read for prose in proses), len, size):
        if errors:
            yield
        errors.update(zip(batch, engine.merged_errors(batch), strict=True))
        if engine.options.hints:
            yield
            facts.update(zip(batch, engine.facts(batch), strict=True))
    results = []
    for passage, proses, earlier in zip(passages, read, known, strict=True):
        rows: dict[int, list[Underline]] = {}
        paragraphs = []
        for number, prose in enumerate(proses):
            found = list(placing.findings(prose, errors[prose.text]))
            if engine.options.hints:
                paragraphs.append(Paragraph(prose.text, facts[prose.text], _hints_so_far(prose.text, number, earlier)))
                found = with_hints(found, list(placing.findings(prose, paragraphs[-1].hints)))
            starts = passage.starts() if found else []
            for finding in found:
                line = bisect_right(starts, finding.start) - 1
                insort(rows.setdefault(passage.first + line, []), _underline(finding, prose.source, starts[line]))
        results.append(Checked(rows, tuple(paragraphs)))
    return results


def batches(items: Iterable[T], length: Callable[[T], int], size: int) -> Iterator[list[T]]:
    """The items in groups, each of which ends once it has `size` characters."""
    batch, taken = [], 0
    for item in items:
        batch.append(item)
        taken += length(item)
        if taken >= size:
            yield batch
            batch, taken = [], 0
    if batch:
        yield batch


def _hints_so_far(text: str, number: int, earlier: Sequence[Paragraph]) -> tuple[Finding, ...]:
    """The hints that a passage's paragraph had, which hold still until the document's are worked out again."""
    in_place = earlier[number : number + 1]
    same = next((paragraph for paragraph in (*in_place, *earlier) if paragraph.text == text), None)
    if same:
        return same.hints
    return carried_over(in_place[0].hints, in_place[0].text, text) if in_place else ()


def _underline(finding: Finding, source: str, line_start: int) -> Underline:
    start, end = finding.start, finding.end
    about = finding.kind, finding.message, finding.suggestions
    words = source[start:end], *context(source, start, end)
    rule = finding.rule, finding.explanation, finding.severity, finding.group
    return Underline(start - line_start, end - line_start, *about, *words, *rule)
