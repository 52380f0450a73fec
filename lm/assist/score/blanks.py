"""Scores the choices for a blank with the neural model, which reads the paragraph before it, and some words after."""

import math
import re
from typing import TYPE_CHECKING

import numpy as np

from lm.assist.analysis.batch import Batch
from lm.assist.analysis.edits import NONE
from lm.assist.english import typography

if TYPE_CHECKING:
    from lm.neural.reader import Reader

#: How much the neural model's log10 counts, and the n-gram models'.
_NEURAL, _NGRAMS = 0.85, 0.25
#: So many choices are read, each with so many of the model's tokens after it.
_READ, _FOLLOWING = 7, 9
#: In log10, how far a choice that was not read stays behind all that were, at the least.
_UNREAD = 0.5
#: The characters before and after a blank that are looked at.
_BEFORE, _AFTER = 1400, 120
_SPACES = re.compile(r"\s+")


def rescored(reader: "Reader", batch: Batch, at: np.ndarray, ids: np.ndarray, log10: np.ndarray) -> np.ndarray:
    """For each blank a row of log10 for its `ids`, given the n-gram models'. Other blanks are read as filled."""
    words = [[_written(batch, place, id) for id in row] for place, row in zip(at.tolist(), ids.tolist(), strict=True)]
    # The empty choice comes first. It is seldom meant, so it does not stand in for a blank.
    filled = {place: own[1 + row[1:].argmax()] for place, own, row in zip(at.tolist(), words, log10, strict=True)}
    second = np.empty(log10.shape)
    for number, place in enumerate(at.tolist()):
        before, after = _around(batch, at, place, filled)
        second[number] = _scores(reader, before, words[number], after, log10[number])
        filled[place] = words[number][1 + second[number, 1:].argmax()]
    return second


def _written(batch: Batch, at: int, id: int) -> str:
    word = "" if id == NONE else batch.lexicon.word(id)
    return typography.capitalised(word) if batch.opens[at] else word


def _around(batch: Batch, blanks: np.ndarray, at: int, filled: dict[int, str]) -> tuple[str, str]:
    """The text before a blank and after it."""
    source, (start, end) = batch.source(at), (int(batch.starts[at]), int(batch.ends[at]))
    own = blanks[batch.paragraph[blanks] == batch.paragraph[at]]

    def text(begin: int, stop: int) -> str:
        parts = []
        for other in own[(batch.starts[own] >= begin) & (batch.ends[own] <= stop)].tolist():
            parts += [source[begin : batch.starts[other]], filled[other]]
            begin = int(batch.ends[other])
        plain = _SPACES.sub(" ", "".join(parts) + source[begin:stop])
        return plain.lower() if batch.shouted[at - 1] or batch.shouted[at + 1] else plain

    return text(max(start - _BEFORE, 0), start), text(end, end + _AFTER)


def _scores(reader: "Reader", before: str, words: list[str], after: str, first: np.ndarray) -> np.ndarray:
    encode, context = reader.tokenizer.encode, reader.context(before)
    space = " " * (before[-1:].isspace() or before[-1:].isalnum())
    after = " " * after[:1].isalnum() + after
    tail = encode(after)[:_FOLLOWING]
    bare = tail if space else encode(typography.capitalised(after.lstrip()) if words[1].istitle() else after.lstrip())
    if not space and tail:
        # With no word before it, the next one takes another form. Both must end at the same place.
        bare = bare[: len(bare) - (len(encode(after)) - len(tail))]
    choices = [encode(space + word) + tail if word else bare for word in words]
    (row,) = reader.distributions(context)
    first_piece = np.array([row[pieces[0]] if word else row.max() for word, pieces in zip(words, choices, strict=True)])
    read = np.argsort(-(first + _NEURAL / 2 * first_piece / math.log(10)), kind="stable")[:_READ]
    neural = [scores.sum() / math.log(10) for scores in reader.token_scores(context, [choices[n] for n in read])]
    own = _NEURAL * np.array(neural) + _NGRAMS * first[read]
    scores = own.min() - _UNREAD + first - first.max()
    scores[read] = own
    return scores
