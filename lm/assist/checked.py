"""Puts together the findings of a document whose paragraphs were checked apart, as in other processes or a cache."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from lm.assist import placing
from lm.assist.results import Finding, Options
from lm.text.formats.prose import Prose

if TYPE_CHECKING:
    from lm.assist.document import Facts


class CheckedParagraph(NamedTuple):
    """What `Assistant.check_apart` finds in a paragraph. It depends on no other paragraph, and can be pickled."""

    #: Their offsets are into the paragraph's text.
    errors: list[Finding]
    #: What the document's hints are worked out from; None if the options ask for no hints.
    facts: "Facts | None"


def placed_findings(paragraphs: Iterable[tuple[Prose, CheckedParagraph]], options: Options) -> Iterator[list[Finding]]:
    """Each paragraph's errors and hints, with offsets into its source. A hint never hides an error.

    The paragraphs are those of one document in reading order, and may come from several files. Without hints, each
    is answered as soon as it is given.
    """
    if not options.hints:
        yield from (list(placing.findings(prose, checked.errors)) for prose, checked in paragraphs)
        return
    from lm.assist.document import DocumentHints, Facts, with_hints

    whole, document = list(paragraphs), DocumentHints(options)
    document.update([checked.facts or Facts() for _, checked in whole])
    for number, (prose, checked) in enumerate(whole):
        errors, hints = (list(placing.findings(prose, found)) for found in (checked.errors, document.hints(number)))
        yield with_hints(errors, hints)
