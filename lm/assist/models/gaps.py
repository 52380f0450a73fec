"""What belongs between two words: nothing, a comma, a hyphen, an article or a preposition.

A trigram cannot see the verb that governs a preposition or the noun that takes an article. This model can.
"""

from functools import cache

import numpy as np

from lm.assist.analysis.batch import EDGE, MARK, Batch
from lm.assist.analysis.neighbours import following, latest, soonest
from lm.assist.english import tags
from lm.assist.english.lexicon import Lexicon
from lm.assist.models.maxent import hashed

ARTICLES = "the a an"
PREPOSITIONS = "of in to for on with at by from about"
RARER_PREPOSITIONS = (
    "as into over after through between against under during before without among around since within across "
    "towards toward until near behind off onto upon beyond along"
)
#: The model's outcomes, each with the words that count as it. The first is for nothing at all.
OUTCOMES = ("", ",", "-", "the", "a an", *PREPOSITIONS.split(), RARER_PREPOSITIONS)

# w is a word, c its cluster and s its sort; l1 is the nearest on the left and r1 on the right.
_TEMPLATES = (
    *("", "wl1", "wr1", "wl2", "wr2", "wl1 wr1", "wl2 wl1", "wr1 wr2", "lemma", "cl1", "cr1"),
    *("cl1 cr1", "cl1 wr1", "wl1 cr1", "cl2 cl1", "cr1 cr2", "wl1 sr1", "sl1 wr1", "wr1 sr2", "sl2 wl1"),
    *("sl1 sr1 sr2", "sl2 sl1 sr1", "tl2 tl1 tr1 tr2 tr3", "sr1 sr2 sr3", "tl3 tl2 sl1 tr1", "wl2 sl1 tr1"),
    *("verb tl1", "verb sr1", "head", "head tr1", "chead sl1", "head after", "thead safter sl1", "chead lemma"),
    *("known thead tl1", "opener commas sr1", "topener commas far verbs tl1 sr1", "clause verbs sl1 tr1", "sr1 ahead"),
)


@cache
def outcomes(lexicon: Lexicon) -> np.ndarray:
    """The outcome that each id counts as, or -1. The last item, for no word at all, is 0."""
    numbers = np.full(len(lexicon) + 1, -1, np.int8)
    for number, words in enumerate(OUTCOMES):
        numbers[lexicon.ids(words)] = number
    numbers[-1] = 0
    return numbers


def features(batch: Batch, left: np.ndarray, right: np.ndarray, across_sentences: bool = True) -> np.ndarray:
    """Keys for the gap between each token `left` and `right`. Nothing in them tells what is there now."""
    lexicon, ids = batch.lexicon, batch.class_ids()
    tag, sort, cluster = lexicon.tag[ids], lexicon.sort[ids], lexicon.cluster[ids]
    first, last = batch.first[left], batch.last[right]
    columns = {}
    for n in (1, 2, 3):
        for side, place in (("l", np.maximum(left + 1 - n, first - 1)), ("r", np.minimum(right + n - 1, last + 1))):
            for name, values in (("w", batch.ids), ("c", cluster), ("s", sort), ("t", tag)):
                columns[f"{name}{side}{n}"] = values[place]

    stops = _stops(batch)
    head, verb = governors(batch, left, right)
    stop = latest(stops)[left]
    commas = np.cumsum(batch.among(","))
    opener = np.minimum(first + 1, left)
    ahead = soonest(stops | batch.among("and or"))[right]
    columns |= {
        "lemma": lexicon.lemma[batch.ids[left]],
        "verb": lexicon.lemma[ids[verb]],
        "head": batch.ids[head],
        "chead": cluster[head],
        "thead": tag[head],
        "after": ids[head + 1],
        "safter": sort[head + 1],
        "known": _seen_before(batch, batch.paragraph if across_sentences else batch.first)[head],
        "opener": sort[opener],
        "topener": tag[opener],
        "clause": sort[np.minimum(stop + 1, left)],
        "commas": np.minimum(commas[left] - commas[first], 2),
        "far": np.log2(left - stop + 1).astype(np.int32),
        "verbs": verb > stop,
        "ahead": ids[ahead] * 8 + np.minimum(ahead - right, 5),
    }
    return hashed(columns, _TEMPLATES)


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
