"""The words that are in none of the word lists, with the known words that are nearest to each."""

from collections.abc import Iterator

import numpy as np

from lm.assist.analysis.batch import Batch
from lm.assist.english.lexicon import Is
from lm.assist.spelling import guesses
from lm.assist.spelling.deliberate import as_meant
from lm.assist.spelling.own_words import OwnWords
from lm.assist.spelling.speller import LONGEST

#: As distances: the furthest word that is worth offering, and one slip.
_FURTHEST, _ONE_SLIP = 8.0, 4.2
#: As zipf: a common word.
_COMMON = 3.5
_OFFERED = 3


def words(batch: Batch, own_words: OwnWords) -> Iterator[tuple[int, list[str], bool]]:
    """Each unknown token, its nearest words, and whether it is one slip away from a common word."""
    lexicon = batch.lexicon
    at, known = guesses.doubtful(batch)
    unlisted = (known == guesses.UNHEARD_OF) | (known == guesses.DERIVED)
    at, known = at[unlisted], known[unlisted]
    free = ~own_words.has([batch.key(place) for place in at.tolist()]) & ~as_meant(batch, at)
    at, known = at[free], known[free]
    if not len(at):
        return
    keys = [batch.key(place).removesuffix("'s")[:LONGEST] for place in at.tolist()]
    _, ids, distances, _ = (array.reshape(len(at), -1) for array in guesses.speller(lexicon).near(keys))
    best = np.argsort(distances - lexicon.zipf[ids], axis=1)[:, :_OFFERED]
    common = (lexicon.zipf[ids] > _COMMON) & lexicon.has(ids, Is.LOWER)
    is_near = (common & (distances < _ONE_SLIP)).any(axis=1)
    for row, place in enumerate(at.tolist()):
        if known[row] == guesses.UNHEARD_OF or is_near[row]:
            nearest = ids[row, best[row]][distances[row, best[row]] < _FURTHEST]
            yield place, [lexicon.usual(id) for id in nearest.tolist()], bool(is_near[row])
