"""The words that are in none of the word lists, with the known words that are nearest to each."""

from collections.abc import Iterator

import numpy as np

from lm.assist.analysis.batch import LOWER, Batch
from lm.assist.english.lexicon import Is
from lm.assist.models.spelling import built_in
from lm.assist.spelling.deliberate import as_meant
from lm.assist.spelling.guesses import candidates
from lm.assist.spelling.own_words import OwnWords
from lm.assist.spelling.speller import LONGEST
from lm.assist.spelling.standing import DERIVED, NAME_IN_LOWER_CASE, UNCONFIRMED_NAME, UNHEARD_OF, doubtful

#: The furthest word that is worth offering, as a distance for each letter of the unknown word.
_FURTHEST = 0.9
#: As zipf: a common word. A word that a list has in some way must be near a commoner one to count as unknown.
_COMMON, _COMMONER = 3.5, 4.0
_OFFERED = 3


def words(batch: Batch, own_words: OwnWords) -> Iterator[tuple[int, list[str], bool]]:
    """Each unknown token, its nearest words, and whether it is one slip away from a common word."""
    lexicon, model = batch.lexicon, built_in()
    at, known = doubtful(batch, model)
    free = np.isin(known, (UNHEARD_OF, DERIVED, NAME_IN_LOWER_CASE, UNCONFIRMED_NAME))
    free[free] = ~own_words.has([batch.key(place) for place in at[free].tolist()]) & ~as_meant(batch, at[free])
    at, known = at[free], known[free]
    if not len(at):
        return
    keys = [batch.key(place).removesuffix("'s")[:LONGEST] for place in at.tolist()]
    rows = {key: row for row, key in enumerate(dict.fromkeys(keys))}
    near, commonest = candidates(model, list(rows), np.ones(len(rows), bool)), model.commonest_near(list(rows))
    order = np.lexsort((near.distance - lexicon.zipf[near.id], near.owner))
    starts = near.owner.searchsorted(np.arange(len(rows) + 1))
    for place, key, standing in zip(at.tolist(), keys, known.tolist(), strict=True):
        own = order[starts[rows[key]] : starts[rows[key] + 1]]
        ids = near.id[own[near.distance[own] < _FURTHEST * len(key)]]
        ids = ids[lexicon.has(ids, Is.OFFERED) | (batch.shapes[place] != LOWER)]
        if standing != NAME_IN_LOWER_CASE or commonest[rows[key]] > _COMMONER:
            yield place, [lexicon.usual(id) for id in ids[:_OFFERED].tolist()], bool(commonest[rows[key]] > _COMMON)
