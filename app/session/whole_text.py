"""Checks a text that is not kept open, for a caller that waits for the result."""

from dataclasses import replace
from functools import partial
from itertools import starmap, zip_longest
from typing import TYPE_CHECKING

from app.session.engine import Engine
from app.session.neural import NeuralChannel
from app.session.passages import batches
from app.session.session import Session
from app.session.worker import Channel, Lane, Steps
from lm.assist.results import Finding, Options
from lm.text import formats
from lm.text.formats.prose import Prose

if TYPE_CHECKING:
    from lm.assist.document import Facts

#: Characters in a batch. Callers take turns by the batch, so a long text holds up a short one no longer than that.
_BATCH, _NEURAL_BATCH = 8_000, 500


def check_text(session: Session, text: str, options: Options) -> list[Finding] | None:
    """The findings of plain text, in order, or None if it could not be checked. Any thread may call this."""
    from lm.assist.checked import CheckedParagraph, placed_findings

    paragraphs = list(formats.named("text").prose(text))
    facts: list[Facts] | None = []
    first, second = Channel(session.worker, options), NeuralChannel(session.neural, options)
    if options.hints or second.ready:  # The neural model's worker must wait until the first has opened the corpora.
        facts = first.call(Lane.COMMAND, partial(_facts, paragraphs))
    errors = second.call(Lane.COMMAND, partial(_errors, paragraphs, _NEURAL_BATCH)) if second.ready else None
    if errors is None:
        errors = first.call(Lane.COMMAND, partial(_errors, paragraphs, _BATCH))
    if errors is None or facts is None:
        return None
    checked = starmap(CheckedParagraph, zip_longest(errors, facts))
    found = (finding for each in placed_findings(zip(paragraphs, checked, strict=True), options) for finding in each)
    return sorted(found, key=lambda finding: finding.start)


def with_every_hint(options: Options) -> Options:
    """The options with hints on, those of style included."""
    return replace(options, hints=True, disabled_kinds=options.disabled_kinds - {"style"})


def _errors(paragraphs: list[Prose], size: int, engine: Engine) -> Steps[list[list[Finding]]]:
    found: list[list[Finding]] = []
    for batch in batches((prose.text for prose in paragraphs), len, size):
        if found:
            yield
        found += engine.errors(batch)
    return found


def _facts(paragraphs: list[Prose], engine: Engine) -> Steps["list[Facts]"]:
    found: list[Facts] = []
    for batch in batches((prose.text for prose in paragraphs if engine.options.hints), len, _BATCH):
        found += engine.facts(batch)
        yield
    return found
