"""The small changes to rightly spelt words that are worth a ranker's time."""

import numpy as np

from lm.assist.analysis import articles
from lm.assist.analysis.batch import CAPITAL, LOWER, MARK, NUMBER, Batch
from lm.assist.analysis.edits import NONE, Edits, runs
from lm.assist.analysis.neighbours import following, preceding
from lm.assist.english.lexicon import Is, Slip
from lm.assist.models import gaps
from lm.assist.models.edit_features import HYPHEN_SOURCES
from lm.assist.models.scored import ScoredBatch

SPLIT_WORDS = "everyday maybe into onto anymore awhile sometime sometimes anytime anyway apart already altogether "
SPLIT_WORDS += "setup login backup workout checkout pickup overtime everyone anyone whatever"
LEFT_OUT_PREPOSITIONS = "of in to for on with at about"
LEFT_OUT_VERBS = "is are be"
#: The least gain in the main model, and in the screening gap network, that an edit must have to be weighed further.
_LEAST_GAIN = np.zeros(len(Slip), np.float32)
_LEAST_GAIN[[Slip.LISTED, Slip.APOSTROPHE, Slip.POSSESSIVE]] = -1
_LEAST_GAIN[[Slip.TYPO, Slip.NEAR_SOUND, Slip.VERB_FORM, Slip.WORD_FORM, Slip.NUMBER]] = 0.7
_LEAST_GAIN[[Slip.ARTICLE, Slip.PREPOSITION, Slip.EXTRA_ARTICLE, Slip.EXTRA_PREPOSITION, Slip.NO_VERB]] = 0.7
_LEAST_GAIN[[Slip.NO_COMMA, Slip.NO_HYPHEN]] = -np.inf
_LEAST_GAP_GAIN, _LEAST_HYPHEN_GAIN = -0.4, -1.0


def changeable(batch: Batch) -> np.ndarray:
    """Which tokens are known words that are not being used as names or as parts of something else."""
    joined = batch.touches & preceding(batch.among("- / & $ ” '"))
    joined |= following(batch.touches & batch.among("- / & ("))
    plain = (batch.shapes == LOWER) | ((batch.shapes == CAPITAL) & ~batch.named) | batch.shouted
    return plain & ~joined & batch.lexicon.has(batch.ids, Is.LOWER)


def candidates(scored: ScoredBatch) -> Edits:
    """Their `cost` is what the lexicon adds for the very pair of words to the cost of its kind of slip."""
    edits = tried(scored, _LEAST_GAP_GAIN)
    return edits[scored.rescorers[0].gain(edits) > _LEAST_GAIN[edits.slip]]


def tried(scored: ScoredBatch, least_gap_gain: float) -> Edits:
    """The edits before the main model has seen them. A word is put in only where it has this gain as a gap's."""
    batch = scored.batch
    free = changeable(batch)
    parts = [_swaps(batch, free), _joins(batch, free), _splits(batch, free), *_extras(batch, free)]
    edits = Edits.joined(parts + _left_out(scored, least_gap_gain))
    indefinite = np.flatnonzero((edits.first == scored.lexicon.id("a")) & (edits.slip >= Slip.ARTICLE))
    edits.first[indefinite] = articles.indefinite(batch, edits.stop[indefinite])
    return edits


def _swaps(batch: Batch, free: np.ndarray) -> Edits:
    arrays, at = batch.lexicon.arrays, np.flatnonzero(free)
    starts = arrays["slips.starts"][batch.ids[at]]
    counts = arrays["slips.starts"][batch.ids[at] + 1] - starts
    rows = runs(starts, counts)
    meant, kinds, costs = (arrays[f"slips.{name}"][rows] for name in ("meant", "kinds", "costs"))
    return Edits.of(at.repeat(counts), 1, meant, NONE, kinds, costs)


def _joins(batch: Batch, free: np.ndarray) -> Edits:
    at = np.flatnonzero(batch.is_word & ~batch.named & following(batch.spaced & (batch.shapes == LOWER)))
    joined = batch.lexicon.joined.get(batch.ids[at], batch.ids[at + 1])
    kept = (joined > 0) & (free[at] | free[at + 1])
    return Edits.of(at[kept], 2, joined[kept], NONE, Slip.JOIN)


def halves(batch: Batch, id: int) -> tuple[int, int]:
    """The commonest two words that one of SPLIT_WORDS is made of."""
    lexicon, word = batch.lexicon, batch.lexicon.word(id)
    cuts = [(lexicon.id(word[:cut]), lexicon.id(word[cut:])) for cut in range(1, len(word))]
    return max((cut for cut in cuts if min(cut) >= 0), key=lambda cut: lexicon.zipf[list(cut)].min())


def _splits(batch: Batch, free: np.ndarray) -> Edits:
    at = np.flatnonzero(free & batch.among(SPLIT_WORDS))
    first, second = np.array([halves(batch, id) for id in batch.ids[at].tolist()], np.int32).reshape(-1, 2).T
    return Edits.of(at, 1, first, second, Slip.SPLIT)


def _extras(batch: Batch, free: np.ndarray) -> list[Edits]:
    before_word = free & following(batch.spaced & (batch.shapes <= NUMBER))
    kinds = ((gaps.ARTICLES, Slip.EXTRA_ARTICLE), (LEFT_OUT_PREPOSITIONS, Slip.EXTRA_PREPOSITION))
    return [Edits.of(np.flatnonzero(before_word & batch.among(words)), 1, slip=slip) for words, slip in kinds]


def _left_out(scored: ScoredBatch, least_gain: float) -> list[Edits]:
    batch, lexicon = scored.batch, scored.lexicon
    solid = batch.shapes <= NUMBER
    at = np.flatnonzero(solid & (batch.spaced | (batch.positions == batch.first + 1)))
    between_words = solid[at - 1]
    wanted = [("the a", Slip.NO_ARTICLE), (LEFT_OUT_PREPOSITIONS, Slip.NO_PREPOSITION)]
    if scored.model:
        gains = np.zeros((len(at), len(gaps.OUTCOMES)))
    else:
        gains = scored.ensemble.gap_screen.log10(gaps.features(batch, at - 1, at, across_sentences=False))
        gains -= gains[:, :1]
        wanted += [(",", Slip.NO_COMMA), ("-", Slip.NO_HYPHEN)]
    parts = []
    for words, slip in wanted:
        for id in lexicon.ids(words).tolist():
            gain = gains[:, gaps.outcomes(lexicon)[id]]
            likely = (gain > least_gain) & (between_words | (slip == Slip.NO_ARTICLE))
            if slip == Slip.NO_HYPHEN:
                listed = lexicon.hyphenated.get(batch.ids[at - 1], batch.ids[at]) & HYPHEN_SOURCES > 0
                hyphens = batch.among("-") & (batch.shapes == MARK)
                likely = between_words & (listed | (gain > _LEAST_HYPHEN_GAIN)) & ~hyphens[at - 2] & ~hyphens[at + 1]
            parts.append(Edits.of(at[likely], 0, id, NONE, slip))
    after_subject = at[
        between_words & preceding(batch.among("it there he she they we you that this which will would can"))[at]
    ]
    return parts + [Edits.of(after_subject, 0, id, NONE, Slip.NO_VERB) for id in lexicon.ids(LEFT_OUT_VERBS).tolist()]
