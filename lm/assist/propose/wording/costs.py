"""The cost of each slip: how much its fix must gain. The recipe fits the costs to real corrections and to clean text.

A margin is in log10 odds that an edit is wanted, less what its family needs.
"""

import numpy as np

from lm.assist.analysis.batch import Batch
from lm.assist.analysis.edits import Edits
from lm.assist.english.lexicon import Slip
from lm.assist.english.tags import TAG, VERBS
from lm.assist.models.edit_features import FAMILIES, Weighed
from lm.assist.models.ranker import Features
from lm.assist.models.scored import ScoredBatch
from lm.assist.results import Options

#: The odds that an edit of each family needs. They trade errors found against false alarms, on the tuning sets.
NEEDED = {"words": -0.35, "forms": 0.0, "small": -0.3, "commas": -0.6, "hyphens": -0.25, "others": 0.0}
#: What some slips need beyond that. A specialist's text is full of right words that are a letter from commoner ones,
#: and of subjects far from their verbs. Many compounds may be one word or two, and many articles are optional.
_EXTRA_NEEDED = {
    Slip.TYPO: 0.55,
    Slip.NEAR_SOUND: 0.3,
    Slip.AGREEMENT: 0.35,
    Slip.JOIN: 0.5,
    Slip.SPLIT: 0.2,
    Slip.ARTICLE: 0.2,
    Slip.EXTRA_ARTICLE: 0.2,
}
#: The weight of the ranker of costs. The corrected essays are on few topics, which skews their rates of words.
_TRUST = {"words": 0.5, "forms": 0.7, "small": 1.0, "commas": 1.0, "hyphens": 1.0, "others": 1.0}
#: The ranker of confused words is too sure on text unlike the recipe's, so this share of its correction is taken off.
_OVERCONFIDENCE = 0.25
#: A wrong fix that reverses the meaning does more harm than others, so it needs this much more.
_NEGATION = 1.0
#: How much likelier a slip of each family is if English is not the writer's first language.
_LEARNER = {"words": 0.2, "forms": 0.5, "small": 0.5, "commas": 0.3, "hyphens": 0.0, "others": 0.4}
#: An edit with less gain than this is dropped before its cost is worked out.
_LEAST_GAIN = -1.0
#: Of an edit's features, those that tell where people slip rather than how the text reads.
_PLACE = (
    *("slip", "tag here", "second tag before", "tag before", "tag after", "second tag after"),
    *("tokens before", "tokens after", "usual tag of new word", "zipf of new word", "zipf of old word"),
    *("kind of token before", "kind of token after", "zipf of token before", "zipf of token after"),
    *("gap gain", "base gain", "base orders as written", "base orders as edited", "sources with the hyphen"),
)


def by_slip(of_family: dict[str, float]) -> np.ndarray:
    values = np.full(len(Slip), of_family["others"], np.float32)
    for family, slips in FAMILIES.items():
        values[slips] = of_family[family]
    return values


def features(scored: ScoredBatch, weighed: Weighed) -> Features:
    edits, shown = weighed.edits, weighed.features
    return {
        "gain": weighed.gain,
        "plain gain": weighed.plain,
        "cost of the pair": edits.cost,
        # People write a common word for a rare one more readily than the reverse.
        "new word is commoner by": shown["zipf of new word"] - shown["zipf of old word"],
        **scored.ensemble.corrections.features(scored.batch, edits),
        **{name: shown[name] for name in _PLACE},
        **_of_sentence(scored.batch, scored.tags[0], edits),
    }


def _of_sentence(batch: Batch, tags: np.ndarray, edits: Edits) -> Features:
    before = edits.start - 1
    return {
        "tag that opens the sentence": tags[batch.first[edits.start] + 1],
        "commas before": batch.so_far(batch.among(","))[before],
        "verbs before": batch.so_far((tags >= TAG["md"]) & (tags < VERBS.stop))[before],
    }


def prior(scored: ScoredBatch, weighed: Weighed) -> np.ndarray:
    """The odds of each edit by its gain, its kind of slip and the lexicon's cost for its words."""
    return weighed.gain - scored.ensemble.slip_costs[weighed.edits.slip] - weighed.edits.cost


def odds(scored: ScoredBatch, weighed: Weighed) -> np.ndarray:
    """The log10 odds that each edit is wanted. A model of the writer's own has only the kinds' costs."""
    found = prior(scored, weighed)
    if not scored.model and len(found):
        found += by_slip(_TRUST)[weighed.edits.slip] * scored.ensemble.rank("costs", features(scored, weighed))
        found -= _OVERCONFIDENCE * np.isin(weighed.edits.slip, FAMILIES["words"]) * (weighed.gain - weighed.plain)
    return found - negations(scored, weighed.edits)


def negations(scored: ScoredBatch, edits: Edits) -> np.ndarray:
    return _NEGATION * (edits.first == scored.lexicon.id("not"))


def prune_low_gain(weighed: Weighed) -> Weighed:
    """Since undoing an edit has the opposite plain gain, this also keeps a fix from being questioned in its turn."""
    punctuation = np.isin(weighed.edits.slip, [Slip.NO_COMMA, Slip.NO_HYPHEN])
    return weighed.some(np.flatnonzero((weighed.gain > _LEAST_GAIN) & ((weighed.plain > 0) | punctuation)))


def needed() -> np.ndarray:
    """The odds that each slip needs in the first pass."""
    return by_slip(NEEDED) + np.array([_EXTRA_NEEDED.get(slip, 0) for slip in Slip], np.float32)


def allowance(options: Options) -> np.ndarray:
    """What the writer's first language adds to the odds of each slip."""
    return options.learner * by_slip(_LEARNER)
