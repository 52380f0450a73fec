"""Candidate edits from the words that the neural model itself expects.

Most of those words would only reword the sentence. A word is a candidate if it looks like the written one, or if it
is a function word that could replace another or be missing.
"""

from difflib import SequenceMatcher

import numpy as np

from lm.assist.analysis.batch import Batch
from lm.assist.analysis.edits import NONE, Edits
from lm.assist.english.lexicon import Is, Lexicon, Slip
from lm.assist.score.passage import NeuralPassage

#: A word is doubted if its log10 probability is below the first. Another must be likelier by the second.
_SURPRISING, _LIKELIER = -2.5, 1.7
#: The least log10 probability of a word that is put in, and of a function word in place of another.
_MISSING, _REPLACING = -0.8, -1.0
#: Two words look alike if they share this part of their letters, or this many letters at their start.
_ALIKE, _STEM = 0.7, 5
_FUNCTION_WORDS = (
    "a an the this that these those it they them their its there",
    "of in to for on with at by from about as than into through during over",
    "is are was were be been being has have had do does did will would",
    "who which that what where when how whose",
)
_GROUPS = [frozenset(group.split()) for group in _FUNCTION_WORDS]
_OFTEN_MISSING = _GROUPS[1] | _GROUPS[2] | {"it", "there", "that", "who", "which", "they", "you", "we"}


def likeliest_edits(batch: Batch, passage: NeuralPassage, changeable: np.ndarray) -> Edits:
    """`changeable` says which tokens of the batch may be replaced, or have a word put before them."""
    lexicon, rows = batch.lexicon, []
    for at, written, expected in passage.surprises(changeable & batch.spaced, _SURPRISING):
        old = lexicon.word(batch.ids[at])
        for new, log10 in expected:
            id = lexicon.id(new) if new.islower() and log10 > written + _LIKELIER else NONE
            if id < 0 or not _may_offer(lexicon, id) or id == lexicon.twin[batch.ids[at]] or new in ("a", "an"):
                continue
            same_group = any(old in group and new in group for group in _GROUPS)
            if (same_group and log10 > _REPLACING) or _look_alike(old, new):
                rows.append((at, 1, id, NONE, Slip.OTHER_WORD))
            if new in _OFTEN_MISSING and log10 > _MISSING:
                rows.append((at, 0, id, NONE, Slip.NO_WORD))
    return Edits.of(*np.array(rows, np.int32).reshape(-1, 5).T)


def _may_offer(lexicon: Lexicon, id: int) -> bool:
    return lexicon.flags[id] & (Is.LOWER | Is.OFFERED | Is.OFFENSIVE) == Is.LOWER | Is.OFFERED


def _look_alike(old: str, new: str) -> bool:
    """A contraction and its first word do not count: the model reads "it's" as "it" and more."""
    if "'" in old or old == new:
        return False
    return (len(old) > _STEM and old[:_STEM] == new[:_STEM]) or SequenceMatcher(None, old, new).ratio() >= _ALIKE
