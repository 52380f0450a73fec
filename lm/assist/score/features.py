"""What the second pass's rankers are shown. Each corrects the odds of the step before it."""

import numpy as np

from lm.assist.analysis.edits import Edits
from lm.assist.models import edit_features
from lm.assist.models.edit_features import Weighed
from lm.assist.models.ranker import Features, of_some
from lm.assist.propose.proposal import Replacement
from lm.assist.propose.review import Review
from lm.assist.propose.wording import costs
from lm.assist.propose.wording.changes import change
from lm.assist.propose.wording.check import PUNCTUATION
from lm.assist.propose.wording.wide import wide_candidates
from lm.assist.score.passage import Passage
from lm.assist.spelling.guesses import Guesses

#: An edit with lower log10 odds than this in the first pass is not looked at.
_HOPELESS = -5.0
#: A guess at a misspelling is read if its log10 odds are above the first, and within the second of the best's.
_LEAST_GUESS, _BEHIND_BEST, _MOST_GUESSES = -2.5, 2.5, 4
#: The features of the first pass that are shown again.
_FIRST_PASS = (
    *("gain", "slip", "rate of the change", "lift from the word before", "lift from the word after"),
    *("cost of the pair", "new word is commoner by", "zipf of old word", "tag here", "tag before", "tag after"),
    *("tokens before", "tokens after", "sort of token before", "sort of token after"),
)


def proposed(review: Review, wanted: np.ndarray) -> tuple[Edits, Features]:
    """The edits that start at the `wanted` tokens and have any hope, with the first pass's view of them."""
    scored = review.scored
    weighed: Weighed = edit_features.weigh(scored, wide_candidates(scored, wanted & ~review.corrected))
    if not len(weighed.edits):
        return weighed.edits, {}
    shown = costs.features(scored, weighed)
    odds = costs.prior(scored, weighed) + scored.ensemble.rank("costs", shown)
    kept = np.flatnonzero(odds > _HOPELESS)
    return weighed.edits[kept], of_some({"first odds": odds, **{name: shown[name] for name in _FIRST_PASS}}, kept)


def read(review: Review, passage: Passage, edits: Edits, others: list[Replacement]) -> tuple[Features, np.ndarray]:
    """The neural model's gains for shortlisted edits; and, from the same reading, those of other changes."""
    near, whole = passage.gains([change(review, edits, number) for number in range(len(edits))] + others)
    own = slice(len(edits))
    shown = {
        "neural gain": np.nan_to_num(whole[own]),
        "near neural gain": np.nan_to_num(near[own]),
        # A shorter text is likelier for that alone.
        "tokens added": (edits.first >= 0) * 1 + (edits.second >= 0) - (edits.stop - edits.start),
        "is a mark": np.isin(edits.slip, PUNCTUATION),
    }
    return shown, whole[len(edits) :]


def worth_reading(found: Guesses, odds: np.ndarray) -> np.ndarray:
    """The numbers of the guesses that could yet come first, word by word and the best first."""
    order = np.lexsort((-odds, found.at))
    first = found.at[order].searchsorted(found.at[order])
    close = odds[order] > np.maximum(odds[order][first] - _BEHIND_BEST, _LEAST_GUESS)
    return order[close & (np.arange(len(order)) - first < _MOST_GUESSES)]


def guess_change(review: Review, found: Guesses, number: int) -> Replacement:
    start, stop = found.edits.start.item(number), found.edits.stop.item(number)
    return Replacement(start, stop, review.match_case(start, review.spelt(found.edits.words(number))))


def of_guesses(review: Review, passage: Passage, found: Guesses, odds: np.ndarray, numbers: np.ndarray) -> Features:
    """For some of `worth_reading`. The passage may have any of them as made, so the word as written is read too."""
    guesses = [guess_change(review, found, number) for number in numbers.tolist()]
    written = [Replacement(start, stop, review.text(start, stop)) for start, stop, _ in guesses]
    as_guessed, as_written = np.nan_to_num(passage.gains(guesses + written).whole).reshape(2, -1)
    at, gain, batch = found.at[numbers], as_guessed - as_written, review.batch
    rivals = (at[:, None] == at) & ~np.eye(len(at), dtype=bool)

    def lead(values: np.ndarray) -> np.ndarray:
        return np.minimum(values - np.where(rivals, values, -np.inf).max(axis=1), _BEHIND_BEST)

    return {
        "first odds": odds[numbers],
        "lead in first odds": lead(odds[numbers]),
        "neural gain": gain,
        "lead in neural gain": lead(gain),
        "lead in both": lead(gain + odds[numbers]),
        "distance": found.edits.cost[numbers],
        "source": found.edits.slip[numbers],
        "standing": found.known[numbers],
        "used as a name": batch.named[at],
        "letters": (batch.ends - batch.starts)[at],
    }
