"""Turns scored changes of wording into proposals."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from lm.assist.analysis.edits import Edits
from lm.assist.english.lexicon import Slip
from lm.assist.propose.proposal import Priority, Proposal
from lm.assist.propose.review import Review
from lm.assist.propose.wording.changes import change
from lm.assist.propose.wording.reasons import reason

#: The kinds of error that share a priority.
CONFUSIONS = [slip for slip in Slip if slip <= Slip.SPLIT]
PUNCTUATION = [Slip.NO_COMMA, Slip.NO_HYPHEN, Slip.EXTRA_COMMA]
FORMS = [slip for slip in Slip if slip not in CONFUSIONS + PUNCTUATION]

#: In log10: the penalty for an edit next to a misspelt word; how far behind the best fix another is still
#: offered; and how much better a change of form must be to take the place of a confused word.
_BESIDE_ERROR, _ALSO, _OUTDOES = 0.5, 1.0, 0.3
#: The score of an edit rests on so many tokens to either side.
_REACH = 2


class ScoredEdits(NamedTuple):
    """Changes of wording, and by how much the log10 odds of each exceed the odds that it needs."""

    edits: Edits
    margin: np.ndarray


def propose(review: Review, scored: ScoredEdits) -> Iterator[Proposal]:
    batch, (edits, margin) = review.batch, scored
    punctuation, forms = np.isin(edits.slip, PUNCTUATION), np.isin(edits.slip, FORMS)
    beside_error = review.corrected[edits.start - 1] | review.corrected[edits.stop]
    margin = margin - _BESIDE_ERROR * (beside_error & ~punctuation)
    # A letter by itself is a label or a variable.
    letters = batch.is_word & (batch.ends - batch.starts == 1) & ~batch.among("a i u r")
    for number in np.flatnonzero((margin > 0) & (~letters[edits.start] | (edits.start == edits.stop))).tolist():
        start, stop = edits.start.item(number), edits.stop.item(number)
        if review.left_alone[start : max(stop, start + 1)].any():
            continue
        if punctuation[number]:
            yield from _proposals(review, edits, [number], Priority.PUNCTUATION, margin.item(number))
            continue
        near = np.flatnonzero((np.abs(edits.start - start) <= 1) & ~punctuation)
        if forms[number] or not (margin[near[forms[near]]] > margin[number] + _OUTDOES).any():
            rivals = near[margin[near] > margin[number] - _ALSO]
            numbers = [number, *rivals[np.argsort(-margin[rivals], kind="stable")].tolist()]
            priority = Priority.WORD_FORM if forms[number] else Priority.CONFUSION
            yield from _proposals(review, edits, numbers, priority, margin.item(number))


def _proposals(
    review: Review, edits: Edits, numbers: list[int], priority: Priority, margin: float
) -> Iterator[Proposal]:
    """The first edit is the fix. Those of the others that replace the same tokens are offered after it."""
    best = numbers[0]
    first, last = edits.start.item(best), edits.stop.item(best)
    rule, message, explanation = reason(review, edits, best)
    evidence: dict[str, Any] = {"margin": margin, "context": (first - _REACH, max(last, first + 1) + _REACH)}
    if edits.slip[best] == Slip.NO_COMMA:
        yield from review.comma(first, rule, message, priority, **evidence)
        return
    replacements = [change(review, edits, number) for number in numbers]
    start, stop, _ = replacements[0]
    if edits.slip[best] != Slip.NO_HYPHEN or "\n" not in review.between(start + 1):
        fixes = [one.text for one in replacements if (one.start, one.stop) == (start, stop)]
        changes = None if priority == Priority.PUNCTUATION else (first, last)
        yield review.proposal(
            start, stop, rule, message, fixes, priority, explanation=explanation, changes=changes, **evidence
        )
