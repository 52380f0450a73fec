"""How rare each slip is, in negated log10: the gain that its fix must beat. Errors are rare, so these decide much."""

import numpy as np

from lm.assist.analysis.edits import Edits
from lm.assist.checks.review import Review
from lm.assist.english.lexicon import Is, Slip
from lm.assist.english.tags import ADJECTIVES, NOUNS, TAG, VERBS

#: For each slip its cost, and how much of a paragraph's haste comes off that.
_TABLE = {
    Slip.LISTED: (0.95, 0.4),
    Slip.HOMOPHONE: (1.9, 1.0),
    Slip.NEAR_SOUND: (3.1, 0.4),
    Slip.TYPO: (2.4, 1.0),
    Slip.APOSTROPHE: (2.4, 1.0),
    Slip.POSSESSIVE: (1.9, 1.0),
    Slip.JOIN: (2.0, 0),
    Slip.SPLIT: (2.0, 1.0),
    Slip.NUMBER: (2.4, 1.0),
    Slip.AGREEMENT: (2.5, 0.4),
    Slip.VERB_FORM: (2.8, 1.0),
    Slip.WORD_FORM: (3.0, 1.0),
    Slip.ARTICLE: (2.8, 0.4),
    Slip.PREPOSITION: (3.5, 0.2),
    Slip.NO_ARTICLE: (1.8, 0.75),
    Slip.NO_PREPOSITION: (2.6, 0.4),
    Slip.NO_VERB: (2.8, 1.0),
    Slip.EXTRA_ARTICLE: (3.0, 1.0),
    Slip.EXTRA_PREPOSITION: (4.4, 0.0),
    Slip.NO_COMMA: (1.5, 0.75),
    Slip.NO_HYPHEN: (0.12, 0),
}
COSTS, _IN_HASTE = np.array([_TABLE[slip] for slip in Slip], np.float32).T.copy()
#: People write a common word for a rare one more readily than the reverse. This is the cost of each tenfold.
_RARER = 0.35
#: A compound that describes no noun, or is like "second largest", may be written either way. Some words nearly
#: always make a compound adjective of the noun before them.
_OPTIONAL_HYPHEN, _SURE_HYPHEN, _NO_COMPOUND = 1.0, 0.9, 2.0
_MAKE_ADJECTIVES = (
    "based related friendly free driven oriented conscious sensitive centric specific dependent resistant proof owned "
    "led focused centered centred themed inspired powered induced derived packed filled facing seeking looking winning"
)
#: Careful writers often leave out the comma after an opening phrase by choice. This much more of the haste counts.
_OPENING = 0.65
#: A fix that turns the meaning round had better be right.
_NEGATION = 1.5
#: The large model sees no punctuation, so it would end a clause with a word that needs another after it.
_STRANDED = 1.2
#: A plural between one of these and a noun is mostly an owner: "a managers job".
_ONE_OWNER, _SINGULAR = 1.2, "a an one each another this next last"
#: After a noun nearly any preposition can be meant. A verb or an adjective has its own, and learners often miss it.
_GOVERNED = {Slip.PREPOSITION: 1.4, Slip.NO_PREPOSITION: 1.1, Slip.EXTRA_PREPOSITION: 1.65}


def margins(review: Review) -> np.ndarray:
    """By how much each weighed edit's gain exceeds its cost."""
    edits, fitted, plain = review.weighed
    cost = COSTS[edits.slip] + edits.cost + review.caution - _IN_HASTE[edits.slip] * review.haste[edits.start]
    hyphens, commas = (np.flatnonzero(edits.slip == slip) for slip in (Slip.NO_HYPHEN, Slip.NO_COMMA))
    cost[hyphens] += _hyphen_cost(review, edits.start[hyphens])
    cost[commas] -= _OPENING * review.haste[edits.start[commas]] * _ends_opening(review, edits.start[commas])
    cost += _swap_cost(review, edits)
    for slip, relief in _GOVERNED.items():
        own = np.flatnonzero(edits.slip == slip)
        cost[own] -= relief * _governed(review, edits[own], slip)
    # Since undoing an edit has the opposite plain gain, this keeps a fix from being questioned in its turn.
    return np.where((plain > 0) | (edits.slip >= Slip.NO_COMMA), fitted - cost, -np.inf)


def _swap_cost(review: Review, edits: Edits) -> np.ndarray:
    batch, lexicon, tags = review.batch, review.lexicon, review.scored.tags[0]
    written = batch.ids[edits.start]
    cost = _RARER * (lexicon.zipf[edits.first] - lexicon.zipf[written]).clip(-1, 1.8) * (edits.slip <= Slip.POSSESSIVE)
    cost += _NEGATION * (edits.first == lexicon.id("not"))
    ends = batch.among(", . ; ! ?")[edits.stop] & ~np.isin(tags[edits.start - 1], VERBS)
    cost += _STRANDED * (ends & np.isin(edits.first, lexicon.ids("to of the a an their your")))
    # After a comparative, any slip for "than" is as common as the commonest.
    compares = np.isin(tags, [TAG["jjr"], TAG["rbr"]])
    cost -= edits.cost * ((edits.first == lexicon.id("than")) & (compares[edits.start - 1] | compares[edits.start - 2]))
    owner = (edits.slip == Slip.POSSESSIVE) & lexicon.has(written, Is.PLURAL) & np.isin(tags[edits.stop], NOUNS)
    return cost - _ONE_OWNER * (owner & batch.among(_SINGULAR)[edits.start - 1])


def _hyphen_cost(review: Review, second: np.ndarray) -> np.ndarray:
    batch, tags = review.batch, review.scored.tags[0]
    describes = (tags[second + 1] >= ADJECTIVES.start) & (tags[second + 1] < NOUNS.stop) & batch.is_word[second + 1]
    optional = (tags[second] == TAG["jjs"]) | (tags[second - 1] == TAG["jjs"]) | batch.named[second]
    makes_adjective = batch.among(_MAKE_ADJECTIVES)[second] & np.isin(tags[second - 1], NOUNS)
    makes_adjective |= batch.among("well ill")[second - 1] & np.isin(tags[second], [TAG["vbn"], TAG["vbd"], TAG["jj"]])
    # "A town like Leeds", "one car dealer" and "Apollo 11 crew" are right as they stand.
    preposition = batch.among("like")[second] & (batch.named[second + 1] | ~batch.among("a an")[second - 2])
    counts = batch.among("one")[second - 1] & ~np.isin(tags[second - 2], [TAG["dt"], TAG["jj"], TAG["pos"]])
    apart = preposition | counts | (batch.named[second - 1] & ~batch.is_word[second])
    return _OPTIONAL_HYPHEN * (~describes | optional) - _SURE_HYPHEN * makes_adjective + _NO_COMPOUND * apart


def _ends_opening(review: Review, at: np.ndarray) -> np.ndarray:
    """Whether a subject starts at each token, after an opening phrase or clause that has had no comma yet."""
    batch, tags = review.batch, review.scored.tags[0]
    first = batch.first[at] + 1 + batch.among("but and so")[batch.first[at] + 1]
    commas = np.cumsum(batch.among(","))
    opening = np.isin(tags[first], [TAG[tag] for tag in ("in", "rb", "wrb", "to")]) & (commas[at] == commas[first + 1])
    return opening & np.isin(tags[at], [TAG["prp"], TAG["ex"], TAG["dt"]])


def _governed(review: Review, edits: Edits, slip: Slip) -> np.ndarray:
    """Whether the verb or adjective before each edit calls for the new preposition, and hardly ever has the old."""
    batch, base = review.batch, review.scored.ensemble.components[0]
    before, tags = batch.ids[edits.start - 1], review.scored.tags[0][edits.start - 1]

    def after(ids: np.ndarray) -> np.ndarray:
        return base.model.lookup(np.column_stack([base.context[before], base.predicted[ids]]).clip(min=-1))[0]

    governs = (np.isin(tags, VERBS) | np.isin(tags, ADJECTIVES)) & (review.lexicon.zipf[before] > 3.6)
    governs &= (review.lexicon.zipf[before] < 6.3) | (slip == Slip.NO_PREPOSITION)
    old, new = after(batch.ids[edits.start]), after(edits.first)
    # A phrase of place, time or agent may follow any verb.
    free = batch.among("at in by")[edits.start] | (edits.first == review.lexicon.id("by"))
    if slip == Slip.EXTRA_PREPOSITION:
        return governs & np.isin(tags, VERBS) & (old < -2.2) & batch.among("about to")[edits.start]
    return governs & (new > -0.7 if slip == Slip.NO_PREPOSITION else (new > -1.0) & (old < -1.7) & ~free)
