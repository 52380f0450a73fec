"""Scores proposals and changes of wording with the neural model, which reads each sentence by itself.

One reading of the sentence gives the probability of the first piece of every candidate edit. A ranker makes a
shortlist from that, and only the shortlist is read in full. Another ranker then gives each edit its odds.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lm.assist.analysis.edits import Edits
from lm.assist.english.lexicon import Slip
from lm.assist.models.ranker import Features, of_some
from lm.assist.propose import spelling
from lm.assist.propose.proposal import Proposal, Replacement
from lm.assist.propose.review import Review
from lm.assist.propose.wording import costs
from lm.assist.propose.wording.candidates import changeable
from lm.assist.propose.wording.changes import change
from lm.assist.propose.wording.check import ScoredEdits
from lm.assist.score import ngrams
from lm.assist.score.features import BuiltIn
from lm.assist.score.likeliest import likeliest_edits
from lm.assist.score.passage import NeuralPassage, spans
from lm.assist.spelling.guesses import Guesses

if TYPE_CHECKING:
    from lm.neural.reader import Reader

#: The odds that an edit of each family needs. They trade errors found against false alarms, on the tuning sets.
NEEDED = {"words": -0.7, "forms": -0.35, "small": -0.4, "commas": -0.45, "hyphens": -0.55, "others": -0.25}
#: An edit is read if its first-piece log10 odds are above this, but no more than so many for each token.
_SHORTLISTED, _MOST_FOR_A_TOKEN = -1.7, 0.5
#: The model likes to replace a rare word by a common one, as in "cage" to "page". So a typo of one letter needs this
#: much more, and so does a word that the model itself suggested.
_TYPO, _OWN_WORD = 0.9, 0.6
#: In choosing the shortlist: the extra weight of a gain in the first piece, and a bonus for words that sound alike.
#: There are few such edits, and their clue often comes after them.
_FIRST_GAIN, _SOUND_ALIKE = 0.225, 1.0
#: The rankers learnt mostly from one school's essays, and on other text the neural model deserves more weight: this
#: much for each log10 by which its gain exceeds the usual one of a real fix, up to a limit.
_EXTRA_WEIGHT, _USUAL_GAIN, _MOST_EXTRA_GAIN = 0.2, 1.5, 6
#: A proposal is not read if it would need a greater neural gain than this.
_GREATEST_GAIN = 4.0
#: A guess at a misspelling is read if its log10 odds are above the first, and within the second of the best guess's.
_LEAST_GUESS, _BEHIND_BEST, _MOST_GUESSES = -2.5, 2.5, 4
#: The weight of the neural gain in choosing among those guesses.
_GUESS_WEIGHT = 0.7


class FullReading(NamedTuple):
    """The edits that were read in full, all their features, and the log10 gain of each proposal's first fix or nan."""

    edits: Edits
    features: Features
    gains: np.ndarray


class NeuralScorer:
    """It scores the sentences that overlap `within`, a span of the first paragraph; or else all of them."""

    def __init__(self, reader: "Reader", within: tuple[int, int] | None = None) -> None:
        self._reader, self._within = reader, within

    def score_spelling(
        self, review: Review, corrections: Sequence[Proposal], found: Guesses, odds: np.ndarray
    ) -> np.ndarray:
        """The log10 odds of the speller's guesses, shared out anew among the best guesses at each word.

        The model cannot tell a rare word from a misspelling, so the chance that the word is wrong stays as it was.
        """
        if not len(odds):
            return odds
        order = np.lexsort((-odds, found.at))
        best = found.at[order].searchsorted(found.at[order])
        rank = np.arange(len(order)) - best
        close = (odds[order] > np.maximum(odds[order][best] - _BEHIND_BEST, _LEAST_GUESS)) & (rank < _MOST_GUESSES)
        contested = order[close & np.isin(best, best[close & (rank > 0)])]
        likely = (_guess(review, found, number) for number in order[(rank == 0) & (odds[order] > 0)].tolist())
        corrected = {start: (stop, text) for start, stop, text in likely} | _by_start(corrections)
        chances = 1 / (1 + 10.0 ** -odds.astype(np.float64))
        for passage in self._passages(review, corrected, found.at[contested]):
            own = contested[passage.holds(found.edits.start[contested], found.edits.stop[contested])]
            gains = passage.gains([_guess(review, found, number) for number in own.tolist()]).whole
            shares, word = (
                chances[own] * 10 ** (_GUESS_WEIGHT * gains),
                np.unique(found.at[own], return_inverse=True)[1],
            )
            chances[own] = shares * (np.bincount(word, chances[own]) / np.bincount(word, shares))[word]
        chances = chances.clip(1e-12, 1 - 1e-12)
        return np.log10(chances / (1 - chances))

    def score(self, review: Review, proposed: Sequence[Proposal]) -> tuple[list[Proposal], ScoredEdits]:
        """The proposals with new margins, and the changes of wording with theirs."""
        edits, shown, gains = self.read(review, proposed)
        rescored = [
            one if np.isnan(gain) else one._replace(margin=_margin(one, gain))
            for one, gain in zip(proposed, gains.tolist(), strict=True)
        ]
        if review.scored.model:
            return rescored, ngrams.score_wording(review)
        if not len(edits):
            return rescored, ScoredEdits(edits, np.zeros(0))
        odds = shown["n-gram odds"] + review.scored.ensemble.rank("neural wording", shown)
        odds += _EXTRA_WEIGHT * np.minimum(shown["neural gain"] - _USUAL_GAIN, _MOST_EXTRA_GAIN)
        odds -= _TYPO * (edits.slip == Slip.TYPO) + _OWN_WORD * shown["from the neural model"]
        odds -= ngrams.structure_objections(review.scored, edits)
        needed = costs.by_slip(NEEDED) + review.caution - costs.allowance(review.options)
        return rescored, ScoredEdits(edits, odds - costs.negations(review.scored, edits) - needed[edits.slip])

    def read(self, review: Review, proposed: Sequence[Proposal] = ()) -> FullReading:
        """Read the shortlisted edits of each sentence together with the doubtful proposals in it."""
        built_in, gains = BuiltIn(review), np.full(len(proposed), np.nan)
        doubtful = np.flatnonzero([one.neural_weight and _margin(one, _GREATEST_GAIN) > 0 for one in proposed])
        starts, stops = np.array([proposed[number].span for number in doubtful.tolist()], np.intp).reshape(-1, 2).T
        free = changeable(review.batch) & ~(review.corrected | review.left_alone | bool(review.scored.model))
        parts, neural = [Edits.of(np.zeros(0, np.int32), 0)], []
        for passage, candidates, shown in self.first_reading(review, built_in):
            listed = candidates[_shortlist(review, len(passage), candidates, shown)]
            edits = Edits.joined([listed, likeliest_edits(review.batch, passage, free).without(candidates)])
            own = doubtful[passage.holds(starts, stops)]
            replacements = [change(review, edits, number) for number in range(len(edits))]
            near, whole, fit = passage.gains(replacements + [proposed[number].replacement for number in own])
            gains[own] = whole[len(edits) :]
            if len(edits):
                read = {"neural gain": whole, "near neural gain": near, "neural fit as edited": fit}
                read = {name: np.nan_to_num(values[: len(edits)]) for name, values in read.items()}
                read["lead in neural gain"] = _lead(edits, read["neural gain"])
                read["from the neural model"] = np.arange(len(edits)) >= len(listed)
                parts.append(edits)
                neural.append(read | passage.first_pieces(edits))
        edits = Edits.joined(parts)
        if not neural:
            return FullReading(edits, {}, gains)
        joined = {name: np.concatenate([part[name] for part in neural]) for name in neural[0]}
        return FullReading(edits, built_in.features(edits) | joined, gains)

    def first_reading(self, review: Review, built_in: BuiltIn) -> Iterator[tuple[NeuralPassage, Edits, Features]]:
        """Each passage, with its candidate edits and the features that need no more than one reading of it."""
        wanted = np.zeros(len(review.batch), bool)
        for span in self._spans(review):
            wanted[span.start : span.stop] = not review.scored.model
        edits, shown = built_in.candidates(wanted & ~review.corrected & ~review.left_alone)
        for passage in self._passages(review, _by_start(review.corrections)):
            own = passage.holds(edits.start, edits.stop)
            yield passage, edits[own], (of_some(shown, own) | passage.first_pieces(edits[own])) if len(own) else {}

    def _spans(self, review: Review) -> Iterator[range]:
        batch, (start, end) = review.batch, self._within or (0, np.inf)
        return (span for span in spans(batch) if batch.starts[span.start] < end and batch.ends[span[-1]] > start)

    def _passages(
        self, review: Review, corrected: Mapping[int, tuple[int, str]], having: np.ndarray | None = None
    ) -> Iterator[NeuralPassage]:
        for span in self._spans(review):
            if having is None or ((having >= span.start) & (having < span.stop)).any():
                yield NeuralPassage(self._reader, review.batch, span, corrected)


def _margin(proposal: Proposal, gain: float) -> float:
    return proposal.margin + proposal.neural_weight * (gain - proposal.expected_gain)


def _guess(review: Review, found: Guesses, number: int) -> Replacement:
    start, stop = found.edits.start.item(number), found.edits.stop.item(number)
    return Replacement(start, stop, spelling.fix(review, found, number))


def _by_start(corrections: Sequence[Proposal]) -> dict[int, tuple[int, str]]:
    return {one.span[0]: (one.span[1], one.replacement.text) for one in corrections if one.edit}


def _shortlist(review: Review, tokens: int, edits: Edits, shown: Features) -> np.ndarray:
    """The numbers of the edits worth reading. They are the same at every sensitivity, as the rankers expect."""
    if not len(edits):
        return np.zeros(0, np.intp)
    odds = shown["n-gram odds"] + review.scored.ensemble.rank("shortlist", shown)
    odds += _FIRST_GAIN * np.maximum(shown["first gain"], 0) + _SOUND_ALIKE * (edits.slip <= Slip.NEAR_SOUND)
    best = np.argsort(-odds, kind="stable")[: 2 + int(_MOST_FOR_A_TOKEN * tokens)]
    return best[odds[best] > _SHORTLISTED]


def _lead(edits: Edits, gains: np.ndarray) -> np.ndarray:
    """How far each gain is above that of the best other edit nearby, or above that of making no edit."""
    rivals = (np.abs(edits.start[:, None] - edits.start) <= 2) & ~np.eye(len(edits), dtype=bool)
    return gains - np.where(rivals, gains, 0).max(axis=1, initial=0)
