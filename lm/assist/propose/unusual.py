"""At the highest sensitivity: wording that is improbable, though no small change corrects it."""

from collections.abc import Iterator

import numpy as np

from lm.assist.analysis.batch import LOWER
from lm.assist.analysis.edits import Edits
from lm.assist.analysis.neighbours import following, preceding
from lm.assist.english.lexicon import Is
from lm.assist.propose.proposal import Priority, Proposal
from lm.assist.propose.review import Review

#: How much less likely, in log10, two words and those after them must be here than they are with no context.
_MISFIT = -1.2


def propose(review: Review) -> Iterator[Proposal]:
    if review.caution >= 0:
        return
    batch, scored = review.batch, review.scored
    plain = ((batch.shapes == LOWER) | batch.opens) & review.lexicon.has(batch.ids, Is.LOWER)
    near_finding = review.left_alone | review.corrected
    plain &= ~(near_finding | preceding(near_finding) | following(near_finding))
    at = np.flatnonzero(plain & following(plain & batch.spaced))
    pairs = Edits.of(at, 2)
    fit = np.mean([rescorer.windows(pairs)[0].fit for rescorer in scored.rescorers], axis=0)
    for rescorer in scored.corpus_rescorers:
        fit = fit + rescorer.windows(pairs)[0].orders
    message, beside_worse = "These words are seldom used like this. Read the sentence again.", set[int]()
    for place in at[np.argsort(fit, kind="stable")[: int((fit < _MISFIT).sum())]].tolist():
        if place not in beside_worse:
            beside_worse.update(range(place - 2, place + 3))
            context = place - 3, place + 5
            yield review.proposal(place, place + 2, "unusual-wording", message, [], Priority.UNUSUAL, context=context)
