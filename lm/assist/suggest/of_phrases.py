"""Nouns that can follow "the results of the", where a trigram sees only "of the".

People who write "the results of the election" also write "election results", which is a bigram.
"""

from functools import cache

import numpy as np

from lm.assist.english.lexicon import Is, Lexicon
from lm.assist.english.tags import TAG
from lm.assist.models.ensemble import Ensemble
from lm.assist.suggest.cursor import Cursor

#: As zipf, the least frequency of a noun that is tried.
_RAREST = 4.0
#: The nouns that are found have this much probability together.
_SHARE = 0.25


@cache
def _nouns(lexicon: Lexicon) -> np.ndarray:
    """Common countable nouns that are not also adjectives, as "right" is."""
    usual = (lexicon.flags & (Is.OFFERED | Is.MOSTLY_NAME) == Is.OFFERED) & (lexicon.zipf > _RAREST)
    countable = (lexicon.tag == TAG["nn"]) & (lexicon.other_number != np.arange(len(lexicon)))
    return np.flatnonzero(usual & countable & (lexicon.arrays["tags"][:, 1] != TAG["jj"]))


def nouns(ensemble: Ensemble, cursor: Cursor, count: int) -> dict[str, float]:
    """The likeliest nouns after a noun and "of the", with their probabilities. Anywhere else there are none."""
    lexicon, (head, *context) = ensemble.lexicon, cursor.batch.ids[cursor.at - 3 : cursor.at].tolist()
    if cursor.keys[-2:] != ["of", "the"] or lexicon.tag[head] not in (TAG["nn"], TAG["nns"]):
        return {}
    ids, log10, seen = _nouns(lexicon), np.float32(0), np.False_
    for part in ensemble.components[:2]:
        pairs = np.column_stack([part.context[ids], np.full(len(ids), part.predicted[head])])
        (head_after, orders), (alone, _) = part.model.lookup(pairs), part.next(np.array(context), ids)
        log10, seen = log10 + (head_after + alone) / 2, seen | (orders == 2)
    shares = 10.0**log10 * seen * (lexicon.lemma[ids] != lexicon.lemma[head])
    best = np.argsort(-shares, kind="stable")[: min(count, np.count_nonzero(shares))]
    return {lexicon.word(ids[at]): float(_SHARE * shares[at] / shares[best].sum()) for at in best.tolist()}
