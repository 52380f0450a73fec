"""The sentence that a finding stands in, as a reader would see it."""

import re
from typing import NamedTuple

from app.session.lines import Lines
from app.session.underlines import Spot
from lm.text.tokens import STAND_IN

#: How many characters of the paragraph are read on each side of the finding's line.
_REACH = 600
_SPACE = re.compile(r"\s+")


class Excerpt(NamedTuple):
    before: str
    text: str
    after: str


def excerpt(lines: Lines, spot: Spot) -> Excerpt:
    """The finding's text, and the rest of its sentence without markup. If the text has changed, the nearest words."""
    from lm.text.sentences import paragraph_sentences

    line, underline = spot
    if line < len(lines) and lines.text_between(line, underline.start, underline.end) == underline.text:
        passage = lines.passage(line, _REACH)
        origin = passage.starts()[line - passage.first]
        for prose in passage.prose():
            start, end = prose.before(origin + underline.start), prose.before(origin + underline.end)
            if start < end:
                spans = list(paragraph_sentences(prose.text))
                first = max((each for each, _ in spans if each <= start), default=0)
                last = min((each for _, each in spans if each >= end), default=len(prose.text))
                before, after = (_readable(side) for side in (prose.text[first:start], prose.text[end:last]))
                return Excerpt(before.lstrip(), underline.text.replace("\n", " "), after.rstrip())
    return Excerpt(f"{underline.before} ".lstrip(), underline.text.replace("\n", " "), f" {underline.after}".rstrip())


def _readable(prose: str) -> str:
    return _SPACE.sub(" ", prose).replace(STAND_IN, "…")
