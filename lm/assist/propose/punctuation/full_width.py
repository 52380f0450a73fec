"""Chinese and Japanese punctuation in English, left by a keyboard that was not switched back."""

from collections.abc import Iterator

import numpy as np

from lm.assist.analysis.batch import MARK
from lm.assist.propose.proposal import Priority, Proposal
from lm.assist.propose.review import Review

_PLAIN = dict(zip("，、。．？！：；（）", ",,..?!:;()", strict=True))


def propose(review: Review) -> Iterator[Proposal]:
    batch = review.batch
    for at in np.flatnonzero(batch.shapes == MARK).tolist():
        if plain := _PLAIN.get(batch.texts[at]):
            text, start, end = batch.source(at), batch.starts[at], batch.ends[at]
            before, after = text[:start].rstrip(" "), text[end : end + 1]
            # Such punctuation is correct next to a word of its own script, and where it is the topic.
            inner = after if plain == "(" else before[-1:]
            if inner.isascii() and (inner.isalnum() or inner in tuple(")\"'%")) and after.isascii():
                if plain == "(":
                    fix, lead = " " * (before != "" and len(before) == start) + plain, 0
                else:
                    fix, lead = plain + " " * after.isalnum(), start - len(before)
                yield review.proposal(
                    at,
                    at + 1,
                    "full-width-mark",
                    f"English uses “{plain}” here.",
                    [fix],
                    Priority.MECHANICS,
                    lead=int(lead),
                )
