"""The candidate edits of the neural pass, and what the built-in models say of each."""

import numpy as np

from lm.assist.analysis.edits import Edits
from lm.assist.models import edit_features
from lm.assist.models.ranker import Features, of_some
from lm.assist.propose.review import Review
from lm.assist.propose.wording import costs, repairs
from lm.assist.propose.wording.check import PUNCTUATION
from lm.assist.propose.wording.wide import wide_candidates

#: An edit with lower log10 odds than this by the n-grams is dropped, unless the structure model finds it likely.
_HOPELESS, _LIKELY_REPAIR = -5.0, 0.02
#: The features of the ranker of costs that are used again.
_REUSED = (
    *("gain", "slip", "rate of the change", "lift from the word before", "lift from the word after"),
    *("cost of the pair", "new word is commoner by", "zipf of old word", "tag here", "tag before", "tag after"),
    *("tokens before", "tokens after"),
)


class BuiltIn:
    """The built-in models' view of edits to one batch."""

    def __init__(self, review: Review) -> None:
        self._review, self._scored = review, review.scored
        self._repairs, self._probabilities = repairs.repairs(review.scored)
        self._by_edit = dict(zip(self._repairs.identities(), self._probabilities.tolist(), strict=True))

    def candidates(self, wanted: np.ndarray) -> tuple[Edits, Features]:
        """The edits that start at the `wanted` tokens and have any chance, with their features."""
        likely = self._repairs[(self._probabilities > _LIKELY_REPAIR) & wanted[self._repairs.start]]
        edits = Edits.joined([wide_candidates(self._scored, wanted), likely]).distinct()
        if not len(edits):
            return edits, {}
        shown = self.features(edits)
        kept = np.flatnonzero((shown["n-gram odds"] > _HOPELESS) | (shown["repair"] > np.log10(_LIKELY_REPAIR)))
        return edits[kept], of_some(shown, kept)

    def features(self, edits: Edits) -> Features:
        """ "repair" is the structure model's log10 for the edit, and "any repair" that for any edit at its place."""
        scored, batch, structure = self._scored, self._scored.batch, self._scored.structure
        weighed = edit_features.weigh(scored, edits)
        shown = costs.features(scored, weighed)
        inserts = edits.start == edits.stop
        kept = np.where(inserts, structure.insertions[edits.start, 0], structure.replacements[edits.start, 0])
        return {
            "n-gram odds": costs.prior(scored, weighed) + scored.ensemble.rank("costs", shown),
            "repair": np.log10([self._by_edit.get(key, repairs.LEAST / 2) for key in edits.identities()]),
            "any repair": np.log10(np.maximum(1 - kept, repairs.LEAST / 20)),
            **{name: shown[name] for name in _REUSED},
            "kind of token before": edit_features.neighbour(batch, edits.start - 1),
            "kind of token after": edit_features.neighbour(batch, edits.stop),
            "quoted": batch.quoted[edits.start],
            # A shorter text is likelier for that alone.
            "tokens added": (edits.first >= 0) * 1 + (edits.second >= 0) - (edits.stop - edits.start),
            "is punctuation": np.isin(edits.slip, PUNCTUATION),
        }
