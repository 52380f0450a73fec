"""An n-gram model mapped to the lexicon's ids, and the rescoring of the words around an edit."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lm.assist.analysis.batch import Batch
from lm.assist.analysis.edits import NONE, Edits
from lm.assist.english.lexicon import Lexicon
from lm.ngram.model import Model

#: In `Component.predicted`: the model was trained on text without such tokens, so it reads on past them.
UNSEEN = -2
#: No word is taken as less likely than this, though an unsmoothed model says so.
FLOOR = np.float32(-14)


@dataclass(frozen=True)
class Component:
    """For each lexicon id, the model's id for it as the word `predicted` and as `context`.

    Where one of the model's words stands for many, `share` is the log10 of each one's part of it.
    A component `by_class` takes a common word that is used as a name for a name.
    """

    model: Model
    predicted: np.ndarray
    context: np.ndarray
    share: np.ndarray
    by_class: bool = False

    def distribution(self, history: np.ndarray) -> np.ndarray:
        """After a history: the log10 of a word that the model lacks, and then that of each of its words."""
        context = self.context[history[self.predicted[history] != UNSEEN]]
        return self.model.distribution(context.tolist(), -1)

    def next(self, history: np.ndarray, ids: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The log10 of each of a few words after a history, and the order of the n-gram that answered."""
        context = self.context[history[self.predicted[history] != UNSEEN]][1 - self.model.order :]
        rows = np.empty((len(ids), len(context) + 1), np.int32)
        rows[:, :-1], rows[:, -1] = context, self.predicted[ids]
        log10, orders = self.model.lookup(rows)
        return log10 + self.share[ids], orders


class WindowScores(NamedTuple):
    """Sums over some words and those after them whose probability they change."""

    log10: np.ndarray
    own: np.ndarray  # the part of that which is the words' own
    fit: np.ndarray  # how much likelier they all are than with no context
    orders: np.ndarray  # for each, the order of the n-gram that answered, less one


class Rescorer:
    """A component's scores for a batch."""

    def __init__(self, component: Component, batch: Batch, ids: np.ndarray | None = None) -> None:
        """`ids` replaces the batch's own, for a component that knows more words than the lexicon."""
        self._component, self._lexicon = component, batch.lexicon
        if ids is None:
            ids = batch.class_ids() if component.by_class else batch.ids
        seen = component.predicted[ids] != UNSEEN
        self._ids = ids[seen]
        self._place = np.cumsum(seen) - seen
        self._reach = component.model.order - 1
        rows = np.arange(len(self._ids))[:, None] + np.arange(-self._reach, 1)
        self._log10, self._orders = self._score(self._ids.take(rows, mode="clip"))

    def gain(self, edits: Edits) -> np.ndarray:
        """The log10 of how much likelier each edit makes the text."""
        return self._edited(edits)[2].sum(axis=1) - self._written(edits)[2].sum(axis=1)

    def windows(self, edits: Edits) -> tuple[WindowScores, WindowScores]:
        """The words around each edit as they are written, and as they would be."""
        return _window(self._lexicon, *self._written(edits)), _window(self._lexicon, *self._edited(edits))

    def _written(self, edits: Edits) -> tuple[np.ndarray, ...]:
        start = self._place[edits.start]
        length = self._place[edits.stop] - start
        at = (start[:, None] + np.arange(self._reach + 2)).clip(max=len(self._ids) - 1)
        ids = self._ids[at]
        counted = self._counted(ids, length)
        return ids, length, np.where(counted, self._log10[at], 0), self._orders[at], counted

    def _edited(self, edits: Edits) -> tuple[np.ndarray, ...]:
        reach, component = self._reach, self._component
        first_seen = (edits.first != NONE) & (component.predicted[edits.first] != UNSEEN)
        length = first_seen.astype(np.int32) + (edits.second != NONE)
        columns = np.arange(-reach, reach + 2)
        origin = np.where(columns < 0, self._place[edits.start][:, None], (self._place[edits.stop] - length)[:, None])
        ids = self._ids.take(origin + columns, mode="clip")
        np.copyto(ids[:, reach], edits.first, where=first_seen)
        np.copyto(ids[:, reach + 1], edits.second, where=length == 2)
        counted = self._counted(ids[:, reach:], length)
        log10, orders = np.zeros(counted.shape, np.float32), np.zeros(counted.shape, np.uint8)
        rows = np.lib.stride_tricks.sliding_window_view(ids, reach + 1, axis=1)
        log10[counted], orders[counted] = self._score(rows[counted])
        return ids[:, reach:], length, log10, orders, counted

    def _counted(self, ids: np.ndarray, length: np.ndarray) -> np.ndarray:
        counted = (ids != self._lexicon.gap) & (np.arange(ids.shape[1]) < (length + self._reach)[:, None])
        for column in range(1, ids.shape[1]):
            counted[:, column] &= counted[:, column - 1]
        return counted

    def _score(self, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        own, last = self._component.context[rows], rows[:, -1]
        own[:, -1] = self._component.predicted[last]
        log10, orders = self._component.model.lookup(own)
        return np.maximum(log10 + self._component.share[last], FLOOR), orders


def _window(lexicon: Lexicon, *parts: np.ndarray) -> WindowScores:
    ids, length, log10, orders, counted = parts
    total = log10.sum(axis=1)
    own = log10[:, 0] * (length > 0) + log10[:, 1] * (length > 1)
    alone = ((lexicon.zipf.take(ids, mode="clip") - np.float32(9)) * counted).sum(axis=1)
    return WindowScores(total, own, total - alone, ((np.maximum(orders, 1) - 1) * counted).sum(axis=1, dtype=np.int32))
