"""Finds the quoted parts of a paragraph."""

import re

#: A straight or single quotation mark opens a quotation if it follows a space or a bracket and touches what follows.
#: Otherwise it closes one, unless it is an apostrophe: inside a word, or after a final "s".
_QUOTATION_MARK = re.compile(
    r"""(?=["'‘’“”«»„])(?:(?P<opening>[“«„]|(?<![^\s(\[—–])["'‘’](?=\S))|[”»"]|(?<![sS])['‘’](?!\w))"""
)


def quotations(paragraph: str) -> list[tuple[int, int]]:
    """The span of each quotation, with its quotation marks. One that is never closed runs to the paragraph's end."""
    spans, start = [], None
    for match in _QUOTATION_MARK.finditer(paragraph):
        if match["opening"]:
            start = match.start() if start is None else start
        elif start is not None:
            spans.append((start, match.end()))
            start = None
    return spans if start is None else [*spans, (start, len(paragraph))]
