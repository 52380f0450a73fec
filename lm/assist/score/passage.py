"""A sentence as the neural model reads it, and the gain of changes to it.

It is read by itself, so that its findings depend on no other sentence and can be kept for as long as it stands.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import accumulate, chain
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lm.assist.analysis.batch import MARK, OPAQUE, Batch
from lm.assist.analysis.edits import NONE, Edits
from lm.assist.english import typography
from lm.assist.english.lexicon import Slip
from lm.assist.models.ranker import Features
from lm.assist.propose.proposal import Replacement

if TYPE_CHECKING:
    from lm.neural.reader import Reader

#: The model's own tokens are word pieces. So many after a change are scored with it, and so many count as near.
_FOLLOWING, _NEAR = 5, 2
#: A longer sentence is read in parts, and a longer word is cut short.
_MOST_TOKENS, _MOST_PIECES = 64, 10
#: What stands for code, an address or a formula.
_OPAQUE = "X"
#: So many of the likeliest pieces at a place are considered as words.
_EXPECTED = 16
_LN10 = math.log(10)


class Gains(NamedTuple):
    """In log10, how much likelier each change makes the text: up to a little after it, and further on."""

    near: np.ndarray
    whole: np.ndarray
    #: The mean log10 of the pieces that were scored with the change made.
    fit: np.ndarray


def spans(batch: Batch) -> Iterator[range]:
    """The tokens of each passage."""
    for first in np.flatnonzero(batch.ids == batch.lexicon.bos).tolist():
        length = int(batch.last[first]) - first - 1
        parts = -(-length // _MOST_TOKENS)
        for part in range(parts):
            yield range(first + 1 + length * part // parts, first + 1 + length * (part + 1) // parts)


class NeuralPassage:
    def __init__(self, reader: "Reader", batch: Batch, span: range, corrected: Mapping[int, tuple[int, str]]) -> None:
        """`corrected` maps the first token of a fix to its stop and its text. The passage is read with those fixes."""
        self._reader, self._batch, self._span = reader, batch, span
        texts = [self._spaced(at, _OPAQUE if batch.shapes[at] == OPAQUE else batch.texts[at]) for at in span]
        for start in corrected.keys() & span:
            stop, fix = min(corrected[start][0], span.stop), corrected[start][1]
            texts[start - span.start : stop - span.start] = [self._spaced(start, fix)] + [""] * (stop - start - 1)
        # A run of punctuation is often one piece.
        for at in reversed(span[1:]):
            if batch.touches[at] and batch.shapes[at] == batch.shapes[at - 1] == MARK:
                number = at - span.start
                texts[number - 1 : number + 1] = texts[number - 1] + texts[number], ""
        units = [self._encoded(text) for text in texts]
        self._pieces = list(chain.from_iterable(units))
        self._offsets = list(accumulate(map(len, units), initial=0))

    def __len__(self) -> int:
        return len(self._span)

    def holds(self, start: np.ndarray, stop: np.ndarray) -> np.ndarray:
        """The numbers of the spans that lie in it."""
        return np.flatnonzero((start >= self._span.start) & (start < self._span.stop) & (stop <= self._span.stop))

    def first_pieces(self, edits: Edits) -> Features:
        """Features of each edit, in log10, that need only the one reading of the passage as it is written."""
        offsets = np.array(self._offsets)
        start, stop = offsets[edits.start - self._span.start], offsets[edits.stop - self._span.start]
        rows = self._rows
        written = np.array([row[piece] for row, piece in zip(rows, self._pieces, strict=False)] + [0] * (_NEAR + 1))
        so_far = np.append(0, np.cumsum(written))
        pieces = self._new_pieces(edits, stop)
        new = np.array([rows[at][piece] for at, piece in zip(start.tolist(), pieces, strict=True)])
        old = so_far[stop] - so_far[start]
        shown = {
            "first new piece": new,
            "old pieces": old,
            "next piece": written[stop],
            "later pieces": so_far[stop + _NEAR + 1] - so_far[stop + 1],
            # What is put in or dropped competes with the piece that follows it.
            "first gain": new - old - written[stop] * ((edits.start == edits.stop) | (edits.first == NONE)),
        }
        return {name: values / _LN10 for name, values in shown.items()}

    def gains(self, changes: Sequence[Replacement]) -> Gains:
        """A change that does not lie in the passage gets nan."""
        near, whole, fit = np.full((3, len(changes)), np.nan)
        inside = self.holds(*np.array([change[:2] for change in changes], np.intp).reshape(-1, 2).T).tolist()
        if not inside:
            return Gains(near, whole, fit)
        pieces, plans = self._pieces, []
        for number in inside:
            first, last, text = changes[number]
            start, stop = self._offsets[first - self._span.start], self._offsets[last - self._span.start]
            new = self._encoded(self._spaced(first, text), _MOST_PIECES * 3)
            # A neighbour that the change only takes in counts among the pieces that follow.
            while new and stop > start and new[-1] == pieces[stop - 1]:
                new, stop = new[:-1], stop - 1
            plans.append((start, stop, new))
        begin, end = min(start for start, _, _ in plans), max(stop for _, stop, _ in plans) + _FOLLOWING
        edited = [[*pieces[begin:start], *new, *pieces[stop : stop + _FOLLOWING]] for start, stop, new in plans]
        written, *scores = self._reader.token_scores(pieces[:begin], [pieces[begin:end], *edited])
        for number, (start, stop, new), own in zip(inside, plans, scores, strict=True):
            for gains, reach in ((near, _NEAR), (whole, _FOLLOWING)):
                gains[number] = own[: start - begin + len(new) + reach].sum() - written[: stop - begin + reach].sum()
            fit[number] = own[start - begin :].mean() if len(own) > start - begin else 0
        return Gains(near / _LN10, whole / _LN10, fit / _LN10)

    def surprises(self, among: np.ndarray, below: float) -> Iterator[tuple[int, float, list[tuple[str, float]]]]:
        """Each of these tokens whose log10 is below a limit: its place, its log10, and the likeliest words there."""
        texts = self._reader.tokenizer.pieces
        for number in np.flatnonzero(among[self._span.start : self._span.stop]).tolist():
            start, stop = self._offsets[number : number + 2]
            written = sum(self._rows[at][self._pieces[at]] for at in range(start, stop)) / _LN10
            if written < below:
                row = self._rows[start]
                best = row.argpartition(-_EXPECTED)[-_EXPECTED:].tolist()
                words = [(texts[piece][1:], row[piece] / _LN10) for piece in best if texts[piece][:1] == " "]
                yield self._span.start + number, written, sorted(words)

    @cached_property
    def _rows(self) -> list[np.ndarray]:
        """The log probability of every piece, at each place."""
        return self._reader.distributions([], [self._pieces[:at] for at in range(len(self._pieces) + 1)])

    def _new_pieces(self, edits: Edits, stop: np.ndarray) -> list[int]:
        """The piece that would come first at each edit's place."""
        lexicon, pieces = self._batch.lexicon, []
        opening = (edits.start == self._span.start) | self._batch.opens[edits.start]
        punctuation = (edits.slip == Slip.NO_COMMA) | (edits.slip == Slip.NO_HYPHEN)
        known: dict[tuple[int, int, bool], int] = {}
        columns = edits.start, edits.stop, stop, edits.first, opening, punctuation
        for start, after, next_piece, id, opens, is_punctuation in zip(
            *(column.tolist() for column in columns), strict=True
        ):
            if id == NONE and not opens:
                pieces.append(self._pieces[min(next_piece, len(self._pieces) - 1)])
                continue
            if (key := (id, start * opens, is_punctuation)) not in known:
                word = self._batch.texts[after] if id == NONE else lexicon.usual(id)
                text = self._spaced(start, typography.capitalised(word)) if opens else f" {word}"
                text = word if is_punctuation else text
                known[key] = self._reader.tokenizer.encode(text or ".")[0]
            pieces.append(known[key])
        return pieces

    def _spaced(self, at: int, text: str) -> str:
        """The text as it would stand at a token. The model knows little of writing in capitals."""
        batch, text = self._batch, " ".join(text.split())
        if batch.shouted[at]:
            text = text.capitalize() if batch.opens[at] else text.lower()
        if at == self._span.start or batch.touches[at]:
            return text
        return " " * any(map(str.isspace, batch.source(at)[batch.ends[at - 1] : batch.starts[at]])) + text

    def _encoded(self, text: str, most: int = _MOST_PIECES) -> list[int]:
        return self._reader.tokenizer.encode(text[: 10 * most])[:most] if text else []
