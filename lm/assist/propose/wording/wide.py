"""The many more changes that are worth the neural model's time."""

from collections import defaultdict
from functools import cache

import numpy as np

from lm.assist.analysis import articles
from lm.assist.analysis.batch import LOWER, MARK, NUMBER
from lm.assist.analysis.edits import NONE, Edits
from lm.assist.analysis.neighbours import following, preceding
from lm.assist.english.lexicon import Slip
from lm.assist.models.corrections import Corrections
from lm.assist.models.scored import ScoredBatch
from lm.assist.propose.wording import candidates

#: The least gain that an edit must have in the main model, and a word that is put in must have in the model of gaps.
_LEAST_GAIN, _LEAST_GAP_GAIN = -1.5, -1.6
#: The main model likes nearly any word to be dropped, and a few to be put in nearly anywhere.
_LEAST_GAIN_OF = {Slip.NO_WORD: -0.7, Slip.ORDER: 0.5}


def wide_candidates(scored: ScoredBatch, wanted: np.ndarray) -> Edits:
    """The edits that the n-gram scorer tries, less strictly pruned; and changes that recur in real corrections.

    `wanted` says at which tokens they may start.
    """
    batch = scored.batch
    free = candidates.changeable(batch)
    comma = batch.among(",") & preceding(batch.shapes <= NUMBER) & following(batch.spaced & (batch.shapes <= NUMBER))
    plain = free & (batch.shapes == LOWER)
    pairs = np.flatnonzero(plain & following(plain & batch.spaced) & (batch.ids != following(batch.ids)))
    edits = Edits.joined(
        [
            candidates.tried(scored, _LEAST_GAP_GAIN),
            Edits.of(np.flatnonzero(comma), 1, slip=Slip.EXTRA_COMMA),
            _recurring(scored, free),
            Edits.of(pairs, 2, batch.ids[pairs + 1], batch.ids[pairs], Slip.ORDER),
        ]
    )
    edits = edits[wanted[edits.start]]
    least = np.array([_LEAST_GAIN_OF.get(slip, _LEAST_GAIN) for slip in Slip])
    return edits[scored.rescorers[0].gain(edits) > least[edits.slip]].distinct()


@cache
def _by_old_words(corrections: Corrections) -> dict[tuple[int, int], list[list[int]]]:
    changes = defaultdict(list)
    for old, older, *new in corrections.recurring.tolist():
        changes[old, older].append(new)
    return changes


def _recurring(scored: ScoredBatch, free: np.ndarray) -> Edits:
    batch, changes = scored.batch, _by_old_words(scored.ensemble.corrections)
    ids, rows = batch.ids.tolist(), []
    before_word = following(batch.spaced & (batch.shapes <= NUMBER)).tolist()
    two_free = (free & following(free & batch.spaced)).tolist()
    for at in np.flatnonzero(free).tolist():
        for length, old in [(1, (ids[at], NONE)), (2, (ids[at], ids[at + 1]))][: 1 + two_free[at]]:
            for first, second in changes.get(old, ()):
                if first != NONE or before_word[at + length - 1]:
                    rows.append((at, length, first, second, Slip.EXTRA_WORD if first == NONE else Slip.OTHER_WORD))
    parts = [Edits.of(*np.array(rows, np.int32).reshape(-1, 5).T)]
    gaps = np.flatnonzero((batch.shapes <= NUMBER) & batch.spaced & preceding(batch.shapes <= MARK))
    parts += [Edits.of(gaps, 0, first, second, Slip.NO_WORD) for first, second in changes.get((NONE, NONE), ())]
    edits = Edits.joined(parts)
    for words, alone in ((edits.first, edits.second == NONE), (edits.second, True)):
        indefinite = np.flatnonzero((words == scored.lexicon.id("a")) & alone)
        words[indefinite] = articles.indefinite(batch, edits.stop[indefinite])
    return edits
