"""Right words in the wrong place: where a small change makes the text much likelier than the slip is rare."""

import numpy as np

from lm.assist.english.lexicon import Slip
from lm.assist.propose.judge import Judged
from lm.assist.propose.review import Review
from lm.assist.propose.wording.changes import change
from lm.assist.propose.wording.reasons import reason

#: The slips of each step, which the other checks run between.
CONFUSIONS = [slip for slip in Slip if slip <= Slip.SPLIT]
MARKS = [Slip.NO_COMMA, Slip.NO_HYPHEN, Slip.EXTRA_COMMA]
FORMS = [slip for slip in Slip if slip not in CONFUSIONS + MARKS]

#: In log10: what it adds to a cost that a neighbour was misspelt; how far behind the best fix another is still
#: offered; and how much better a change of form must be to take the place of a confused word.
_BESIDE_ERROR, _ALSO, _OUTDOES = 0.5, 1.0, 0.3
#: A changed word makes so many to either side hard to judge.
_REACH = 2


def check(review: Review, judged: Judged, slips: list[Slip]) -> None:
    edits, margin = judged
    reach = _REACH * (slips is not MARKS)
    if reach:
        margin = margin - _BESIDE_ERROR * (review.taken[edits.start - 1] | review.taken[edits.stop])
    due = np.flatnonzero((margin > 0) & np.isin(edits.slip, slips))
    # A letter by itself is a label or a variable.
    batch = review.batch
    letters = batch.is_word & (batch.ends - batch.starts == 1) & ~batch.among("a i u r")
    due = due[~letters[edits.start[due]] | (edits.start == edits.stop)[due]]
    marks, forms = np.isin(edits.slip, MARKS), np.isin(edits.slip, FORMS)
    for number in due[np.argsort(-margin[due], kind="stable")].tolist():
        start, stop = int(edits.start[number]), int(edits.stop[number])
        near = np.flatnonzero(np.abs(edits.start - start) <= 1)
        outdone = slips is CONFUSIONS and (margin[near[forms[near]]] > margin[number] + _OUTDOES).any()
        if outdone or review.unsettled[start : max(stop, start + 1)].any():
            continue
        rivals = near[(margin[near] > margin[number] - _ALSO) & ~marks[near] & ~marks[number]]
        if _report(review, judged, [number, *rivals[np.argsort(-margin[rivals], kind="stable")].tolist()]):
            review.unsettled[start - reach : max(stop + reach, start + 1)] = True


def _report(review: Review, judged: Judged, numbers: list[int]) -> bool:
    """The first is the fix. Those of the others that replace the same tokens are offered after it."""
    edits, best = judged.edits, numbers[0]
    rule, message, explanation = reason(review, edits, best)
    if edits.slip[best] == Slip.NO_COMMA:
        return review.add_comma(int(edits.start[best]), rule, message)
    changes = [change(review, edits, number) for number in numbers]
    start, stop, _ = changes[0]
    if edits.slip[best] == Slip.NO_HYPHEN and "\n" in review.between(start + 1):
        return False
    fixes = [one.text for one in changes if (one.start, one.stop) == (start, stop)]
    return review.report(start, stop, rule, message, fixes, explanation=explanation)
