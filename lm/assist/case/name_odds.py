"""The model of capitals: the odds that a word is a name, from the words around it."""

import numpy as np

from lm.assist.analysis.batch import Batch
from lm.assist.analysis.neighbours import following
from lm.assist.english.lexicon import Is
from lm.assist.models.maxent import hashed
from lm.assist.models.scored import ScoredBatch
from lm.assist.spelling.standing import RARE, standing

# w is a word, c its cluster, s its part-of-speech class, o how often it has a capital, n whether it makes a name with
# the next. 0 is the word itself, l and r its neighbours. "before" is whether the word before has a capital.
_TEMPLATES = (
    *(
        "",
        "w0",
        "c0",
        "o0",
        "o0 t0",
        "wl w0",
        "w0 wr",
        "wl o0",
        "o0 wr",
        "o0 or",
        "ol o0",
        "ol o0 or",
        "nl n0",
        "nl n0 o0",
    ),
    *(
        "sl o0 sr",
        "cl o0",
        "o0 cr",
        "sl w0",
        "w0 sr",
        "w0 or",
        "o0 sr orr",
        "w0 wr orr",
        "tl t0 tr",
        "sll wl t0",
        "c0 or",
    ),
)
_CHAINED = (
    "before",
    "before w0",
    "before c0",
    "before o0 t0",
    "before o0 or",
    "before nl",
    "before wl",
    "before t0 sr",
)


def features(batch: Batch, at: np.ndarray, before: np.ndarray) -> np.ndarray:
    """Keys for the words `at`, which tell nothing of how they are written now."""
    lexicon, ids = batch.lexicon, batch.ids.copy()
    odds = np.where(lexicon.flags[ids] & Is.SPELT, np.rint(lexicon.capital[ids].clip(-2.4, 2) * 3.3) + 8, 0)
    odds = odds.astype(np.int32) * 4 + (lexicon.flags[ids] & Is.SPELT)
    for place in np.flatnonzero(batch.is_word & ~lexicon.has(ids, Is.SPELT)).tolist():
        key = batch.key(place)
        ids[place], known = lexicon.unknown, standing(lexicon, key, False)
        odds[place] = 100 + known + 8 * (known == RARE and key.capitalize() in lexicon.rare) + 16 * key.endswith("'s")
    pair = lexicon.name_pairs.get(ids, following(ids))
    columns = {"before": before, "nl": pair[at - 1], "n0": pair[at]}
    for side, offset in (("ll", -2), ("l", -1), ("0", 0), ("r", 1), ("rr", 2)):
        own = ids[at + offset]
        columns |= {f"w{side}": own, f"c{side}": lexicon.cluster[own], f"s{side}": lexicon.pos_class[own]}
        columns |= {f"t{side}": lexicon.tag[own], f"o{side}": odds[at + offset]}
    return hashed(columns, _TEMPLATES + _CHAINED)


def capital_odds(scored: ScoredBatch, at: np.ndarray, before: np.ndarray) -> np.ndarray:
    """The log10 odds that each word is a name, given whether the word before it is."""
    log10 = scored.ensemble.capitals.log10(features(scored.batch, at, before))
    return log10[:, 1] - log10[:, 0]
