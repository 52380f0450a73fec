"""At the highest sensitivity: wording that is improbable, though no small change mends it."""

import numpy as np

from lm.assist.analysis.batch import LOWER
from lm.assist.analysis.edits import Edits
from lm.assist.analysis.neighbours import following, preceding
from lm.assist.english.lexicon import Is
from lm.assist.propose.review import Review

#: How much less likely, in log10, two words and those after them must be here than they are with no context.
_MISFIT = -1.2


def check(review: Review) -> None:
    if review.caution >= 0:
        return
    batch, scored = review.batch, review.scored
    plain = ((batch.shapes == LOWER) | batch.opens) & review.lexicon.has(batch.ids, Is.LOWER)
    near_finding = review.unsettled | review.taken
    plain &= ~(near_finding | preceding(near_finding) | following(near_finding))
    at = np.flatnonzero(plain & following(plain & batch.spaced))
    pairs = Edits.of(at, 2)
    fit = np.mean([rescorer.windows(pairs)[0].fit for rescorer in scored.rescorers], axis=0)
    for rescorer in scored.corpus_rescorers:
        fit = fit + rescorer.windows(pairs)[0].orders
    for number in np.argsort(fit, kind="stable")[: int((fit < _MISFIT).sum())].tolist():
        place = int(at[number])
        if not review.taken[place - 1 : place + 3].any():
            review.report(
                place,
                place + 2,
                "unusual-wording",
                "These words are seldom used like this. Read the sentence again.",
                [],
            )
