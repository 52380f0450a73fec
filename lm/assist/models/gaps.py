"""What belongs between two words: nothing, a comma, a hyphen, an article or a preposition.

A trigram cannot see the verb that governs a preposition or the noun that takes an article. Three networks can, all
with the inputs given here. A small one screens every gap, a large one scores the edits that are left, and the filler
network is a second opinion on a blank.
"""

from functools import cache

import numpy as np

from lm.assist.analysis.batch import EDGE, MARK, Batch
from lm.assist.analysis.neighbours import following, latest, soonest
from lm.assist.english import tags
from lm.assist.english.lexicon import Lexicon
from lm.assist.models import network

ARTICLES = "the a an"
PREPOSITIONS = "of in to for on with at by from about"
RARER_PREPOSITIONS = (
    "as into over after through between against under during before without among around since within across "
    "towards toward until near behind off onto upon beyond along"
)
#: The networks' outcomes, each with the words that count as it. The first is for nothing at all.
OUTCOMES = ("", ",", "-", "the", "a an", *PREPOSITIONS.split(), *RARER_PREPOSITIONS.split())
#: The outcomes from this one on are words. The filler network has only those.
FIRST_WORD = 3
#: How many tokens are read on each side of a gap.
_REACH = 5


@cache
def outcomes(lexicon: Lexicon) -> np.ndarray:
    """The outcome that each id counts as, or -1. The last item, for no word at all, is 0."""
    numbers = np.full(len(lexicon) + 1, -1, np.int8)
    for number, words in enumerate(OUTCOMES):
        numbers[lexicon.ids(words)] = number
    numbers[-1] = 0
    return numbers


def features(batch: Batch, left: np.ndarray, right: np.ndarray, across_sentences: bool) -> np.ndarray:
    """The networks' inputs for the gap between each token `left` and `right`. They do not tell what is there now."""
    first, last, reach = batch.first[left], batch.last[right], np.arange(_REACH)[:, None]
    stops, commas = _stops(batch), np.cumsum(batch.among(","))
    head, verb = governors(batch, left, right)
    stop, ahead = latest(stops)[left], soonest(stops | batch.among("and or"))[right]
    places = [*np.maximum(left - reach, first - 1), *np.minimum(right + reach, last + 1)]
    places += [head, np.minimum(head + 1, last + 1), verb, ahead, *np.minimum([first + 1, stop + 1], left)]
    repeated = _seen_before(batch, batch.paragraph if across_sentences else batch.first)[head] + 2 * across_sentences
    far = np.minimum(np.log2(left - stop + 1).astype(np.int32), 4)
    of_phrase = (repeated * 6 + head - right) * 6 + np.minimum(ahead - right, 5)
    of_clause = (np.minimum(commas[left] - commas[first], 2) * 5 + far) * 2 + (verb > stop)
    return network.inputs(batch, places, [of_phrase, 4 * 6 * 6 + of_clause])


def governors(batch: Batch, left: np.ndarray, right: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The noun that heads the phrase after each gap, and the last verb before it; or else where the clause breaks."""
    tag, stops = batch.lexicon.tag[batch.class_ids()], _stops(batch)
    nominal = (tag >= tags.NOUNS.start) & (tag < tags.NOUNS.stop)
    head = soonest((nominal & ~following(nominal)) | stops | batch.among(PREPOSITIONS))[right]
    return np.minimum(head, right + 5), latest((tag >= tags.TAG["md"]) | stops)[left]


def _stops(batch: Batch) -> np.ndarray:
    return (batch.shapes == EDGE) | ((batch.shapes == MARK) & ~batch.among("- ' “ ”"))


def _seen_before(batch: Batch, passages: np.ndarray) -> np.ndarray:
    """Which tokens repeat an earlier word of their passage."""
    keys = passages.astype(np.int64) << 24 | batch.lexicon.lemma[batch.ids]
    seen = np.ones(len(batch), bool)
    seen[np.unique(keys, return_index=True)[1]] = False
    return seen
