"""The inputs of the next-word network, which sees further back than a trigram.

It predicts the commonest words, and for any other its part of speech.
"""

from typing import NamedTuple

import numpy as np

from lm.assist.analysis.batch import Batch
from lm.assist.analysis.neighbours import latest
from lm.assist.english.tags import TAG
from lm.assist.models import network

#: How many tokens before the word are read.
_REACH = 8
#: The more of these a paragraph has, the more it is like speech.
_PERSONAL = "i you me my your i'm don't it's please just really thanks"


class Histories(NamedTuple):
    """The places of some words to come, and what stands before each."""

    at: np.ndarray
    #: The punctuation mark or conjunction that starts the clause; and the clause's last verb, or else that start.
    clause: np.ndarray
    verb: np.ndarray
    #: The share of personal words among the paragraph's tokens so far.
    personal: np.ndarray

    @classmethod
    def of(cls, batch: Batch, at: np.ndarray) -> "Histories":
        lexicon, tag = batch.lexicon, batch.lexicon.tag[batch.ids]
        clause = latest((tag <= TAG["wdt"]) & ~batch.among("- and or '"))[at - 1]
        verb = latest((tag >= TAG["md"]) | (lexicon.arrays["clitic"][batch.ids] >= 0))[at - 1]
        begins, so_far = batch.paragraph.searchsorted(batch.paragraph[at]), np.cumsum(batch.among(_PERSONAL))
        personal = (so_far[at - 1] - so_far[begins]) / (at - np.maximum(begins, batch.first[0]) + 5)
        return cls(at, clause, np.maximum(verb, clause), personal)


def inputs(batch: Batch, place: Histories) -> np.ndarray:
    """Nothing in them comes from the word to come or after it, or from an earlier paragraph."""
    at, first = place.at, batch.first[place.at]
    before = np.maximum(at - np.arange(1, _REACH + 1)[:, None], 0)
    before *= batch.paragraph[before] == batch.paragraph[at]
    openers = [np.minimum(start + 1, at - 1) for start in (place.clause, first)]
    personal = np.searchsorted((1e-6, 0.03, 0.08), place.personal, "right")
    far = np.minimum(np.log2(at - first).astype(np.int32), 5)
    category = (personal * 6 + far) * 2 + (place.verb > place.clause)
    return network.inputs(batch, [*before, place.verb, *openers], [category])
