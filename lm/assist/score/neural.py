"""Checking with the neural model. The first pass proposes widely, and the model reads a shortlist."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from lm.assist.analysis.edits import Edits
from lm.assist.english.lexicon import Slip
from lm.assist.models.ranker import Features, of_some
from lm.assist.propose.proposal import Proposal
from lm.assist.propose.review import Review
from lm.assist.propose.wording import costs
from lm.assist.propose.wording.check import ScoredEdits
from lm.assist.score import features, ngrams
from lm.assist.score.passage import Passage, spans
from lm.assist.spelling.guesses import Guesses

if TYPE_CHECKING:
    from lm.neural.reader import Reader

#: The odds that an edit of each family needs. They trade errors found against false alarms, on the tuning sets.
NEEDED = {"words": -0.9, "forms": -0.35, "small": -0.4, "commas": -0.45, "hyphens": -0.55, "others": -0.25}
#: An edit is read if its log10 odds at a glance are above this, but no more than so many for each token.
_SHORTLISTED, _MOST_FOR_A_TOKEN = -1.7, 0.5
#: What it adds that the words sound alike. There are few such edits, and their clue often comes after them.
_SOUND_ALIKE = 1.0
#: The ranker learnt one school's slips, and on other text it is best to lean further on the model: this far for each
#: log10 by which its gain exceeds the usual one of a real fix, up to a limit.
_LEANING, _USUAL_GAIN, _MOST_LEANED_ON = 0.45, 1.5, 6
#: What is added to the odds of a misspelling, since the ranker saw more clean text than the speller's did.
_MORE_MISSPELLINGS = 0.5


class NeuralScorer:
    """It scores the sentences that overlap `within`, a span of the first paragraph; or else all of them."""

    def __init__(self, reader: "Reader", within: tuple[int, int] | None = None) -> None:
        self._reader, self._within = reader, within

    def score_spelling(
        self, review: Review, corrections: Sequence[Proposal], found: Guesses, odds: np.ndarray
    ) -> np.ndarray:
        """Better log10 odds for the speller's guesses. The text is read with the other sources' `corrections` made."""
        if review.scored.model or not len(odds):
            return odds
        second = odds.copy()
        for numbers, shown in self.guesses(review, corrections, found, odds):
            second[numbers] += review.scored.ensemble.rank("neural spelling", shown) + _MORE_MISSPELLINGS
        return second

    def score(self, review: Review, proposed: Sequence[Proposal]) -> tuple[list[Proposal], ScoredEdits]:
        """The proposals with new margins, and changes of wording. One reading of each sentence serves both."""
        rescored, parts, margins = list(proposed), [Edits.of(np.zeros(0, np.int32), 0)], [np.zeros(0)]
        needed = costs.by_slip(NEEDED) + review.caution - costs.allowance(review.options)
        doubtful = np.array([number for number, one in enumerate(proposed) if one.neural_weight], np.intp)
        starts, stops = np.array([proposed[number].span for number in doubtful], np.intp).reshape(-1, 2).T
        for passage, edits, shown in self.glances(review):
            edits, shown = shortlist(review, passage, edits, shown)
            own = doubtful[passage.holds(starts, stops)].tolist()
            read, gains = features.read(review, passage, edits, [proposed[number].replacement for number in own])
            for number, gain in zip(own, gains.tolist(), strict=True):
                one = proposed[number]
                rescored[number] = one._replace(margin=one.margin + one.neural_weight * (gain - one.expected_gain))
            if len(edits):
                odds = shown["odds at a glance"] + review.scored.ensemble.rank("neural wording", shown | read)
                odds += _LEANING * np.minimum(read["neural gain"] - _USUAL_GAIN, _MOST_LEANED_ON)
                parts.append(edits)
                margins.append(odds - costs.negations(review.scored, edits) - needed[edits.slip])
        if review.scored.model:
            return rescored, ngrams.score_wording(review)
        return rescored, ScoredEdits(Edits.joined(parts), np.concatenate(margins))

    def guesses(
        self, review: Review, corrections: Sequence[Proposal], found: Guesses, odds: np.ndarray
    ) -> Iterator[tuple[np.ndarray, Features]]:
        """For each passage that has any, the guesses that were read, and their features."""
        numbers = features.worth_reading(found, odds)
        best = numbers[np.unique(found.at[numbers], return_index=True)[1]]
        likely = (features.guess_change(review, found, number) for number in best[odds[best] > 0].tolist())
        mended = {start: (stop, text) for start, stop, text in likely} | _by_start(corrections)
        for passage in self._passages(review, mended, found.at[numbers]):
            own = numbers[passage.holds(found.edits.start[numbers], found.edits.stop[numbers])]
            if len(own):
                yield own, features.of_guesses(review, passage, found, odds, own)

    def glances(self, review: Review) -> Iterator[tuple[Passage, Edits, Features]]:
        """Each passage, with the edits that the first pass proposes in it and all that is known of them so far."""
        wanted = np.zeros(len(review.batch), bool)
        for span in self._spans(review):
            wanted[span.start : span.stop] = not review.scored.model
        edits, shown = features.proposed(review, wanted)
        for passage in self._passages(review, _by_start(review.corrections)):
            own = passage.holds(edits.start, edits.stop)
            yield passage, edits[own], (of_some(shown, own) | passage.glance(edits[own])) if len(own) else {}

    def _spans(self, review: Review) -> Iterator[range]:
        batch, (start, end) = review.batch, self._within or (0, np.inf)
        return (span for span in spans(batch) if batch.starts[span.start] < end and batch.ends[span[-1]] > start)

    def _passages(
        self, review: Review, mended: Mapping[int, tuple[int, str]], having: np.ndarray | None = None
    ) -> Iterator[Passage]:
        for span in self._spans(review):
            if having is None or ((having >= span.start) & (having < span.stop)).any():
                yield Passage(self._reader, review.batch, span, mended)


def _by_start(corrections: Sequence[Proposal]) -> dict[int, tuple[int, str]]:
    return {one.span[0]: (one.span[1], one.replacement.text) for one in corrections if one.edit}


def shortlist(review: Review, passage: Passage, edits: Edits, shown: Features) -> tuple[Edits, Features]:
    """The edits that are worth reading. It is the same at every sensitivity, so the rankers see what they learnt on."""
    if not len(edits):
        return edits, shown
    odds = shown["first odds"] + review.scored.ensemble.rank("shortlist", shown)
    hope = odds + _LEANING * np.maximum(shown["first gain"], 0) / 2 + _SOUND_ALIKE * (edits.slip <= Slip.NEAR_SOUND)
    best = np.argsort(-hope, kind="stable")[: 2 + int(_MOST_FOR_A_TOKEN * len(passage))]
    best = best[hope[best] > _SHORTLISTED]
    return edits[best], of_some(shown | {"odds at a glance": odds}, best)
