"""How often correctors changed given words into given others, out of the times that they met them."""

from collections.abc import Mapping

import numpy as np

from lm.assist.analysis.batch import Batch
from lm.assist.analysis.edits import NONE, Edits
from lm.assist.models.maxent import Keys, hashed
from lm.assist.models.ranker import Features

#: A change is counted by itself, after the lemma before it, and ahead of the word after it.
_CONTEXTS = ("", "before", "after")
_CHANCES = [f"old older {context}" for context in _CONTEXTS]
_CHANGES = [f"{chance} first second" for chance in _CHANCES]
#: Every change is taken to have been made this often, in this many chances, besides those that were counted.
_UNSEEN_CHANGES, _UNSEEN_CHANCES = 0.1, 40
#: A context says little until a change has been made there, or was due to be, about this often.
_SETTLED = 1.0


def keys(batch: Batch, edits: Edits) -> tuple[np.ndarray, np.ndarray]:
    """For each context a row of keys: of the words that each edit would replace, and of the edit itself."""
    lexicon, length = batch.lexicon, edits.stop - edits.start
    a, an = lexicon.ids("a an").tolist()
    columns = {
        "old": np.where(length > 0, batch.ids[edits.start], NONE),
        "older": np.where(length > 1, batch.ids[edits.start + 1], NONE),
        "first": edits.first,
        "second": edits.second,
        "before": lexicon.lemma[batch.ids[edits.start - 1]],
        "after": batch.ids[edits.stop],
    }
    both = hashed({name: np.where(ids == an, a, ids) + 1 for name, ids in columns.items()}, _CHANCES + _CHANGES)
    return both[: len(_CHANCES)], both[len(_CHANCES) :]


class Corrections:
    def __init__(self, arrays: Mapping[str, np.ndarray]) -> None:
        self._keys, self._counts = Keys(arrays["corrections.keys"]), arrays["corrections.counts"]
        #: Changes that recur, and that are no slip of the lexicon's: two old ids and two new ones, or NONE.
        self.recurring = arrays["corrections.recurring"]

    def features(self, batch: Batch, edits: Edits) -> Features:
        """In log10, how often correctors made each edit's change, and how much higher that is beside its neighbours."""
        chances, changes = (self._counts[self._keys.find(own)].astype(np.float32) for own in keys(batch, edits))
        rate = (changes[0] + _UNSEEN_CHANGES) / (chances[0] + _UNSEEN_CHANCES)
        after_word, before_word = np.log10((changes[1:] + _SETTLED) / (chances[1:] * rate + _SETTLED))
        return {
            "rate of the change": np.log10(rate),
            "times the change was made": changes[0],
            "lift from the word before": after_word,
            "lift from the word after": before_word,
        }
