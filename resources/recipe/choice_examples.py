"""Examples for the rankers that choose one of several words: for a blank, and for the next word."""

from collections.abc import Sequence

import numpy as np

from lm.assist.analysis.batch import BLANK, LOWER, Batch
from lm.assist.analysis.neighbours import following
from lm.assist.blanks import fill
from lm.assist.models.ensemble import Ensemble
from lm.assist.models.scored import ScoredBatch
from lm.assist.suggest import prediction
from lm.assist.suggest.cursor import Cursor
from resources.recipe.boosting import Examples

_RIVALS = 10
#: The share of words that are predicted.
_SHARE = 0.035


def blanks(ensemble: Ensemble, paragraphs: Sequence[str], random: np.random.Generator) -> Examples:
    """One blank in each paragraph: mostly in place of a word, sometimes where none was."""
    batch = Batch(ensemble.lexicon, paragraphs)
    plain = (batch.shapes == LOWER) & batch.spaced & following(batch.spaced)
    at = random.permutation(np.flatnonzero(plain & (batch.among(fill.CHOICES) | (random.random(len(batch)) < 0.1))))
    at = at[np.unique(batch.paragraph[at], return_index=True)[1]]
    taken = batch.among(fill.CHOICES)[at]
    ends = np.where(taken, batch.ends[at], batch.starts[at] - 1)
    texts = [f"{batch.source(i)[: batch.starts[i]]}___{batch.source(i)[end:]}" for i, end in zip(at, ends, strict=True)]
    scored = ScoredBatch(ensemble, texts)
    places = np.flatnonzero(scored.batch.shapes == BLANK)
    edits = fill.choices(scored, places)
    features = fill.features(scored, places, edits)
    answers = np.where(taken, batch.ids[at], -1)[scored.batch.paragraph[edits.start]]
    labels = (edits.first == answers).reshape(len(places), -1)
    rough = features[0].reshape(labels.shape)
    kept = rough >= np.sort(rough, axis=1)[:, [-_RIVALS]]
    kept &= (labels & kept).any(axis=1, keepdims=True)
    # Blanks with no word were sampled at a tenth of their rate.
    baseline = features[0] - (edits.first < 0)
    rows = np.flatnonzero(kept)
    return Examples(features[:, rows], labels.ravel()[rows], baseline[rows], edits.start[rows])


def words_ahead(ensemble: Ensemble, paragraphs: Sequence[str], random: np.random.Generator) -> Examples:
    """Words to be found from their context and up to two of their letters, where the shortlist has them."""
    batch = Batch(ensemble.lexicon, paragraphs)
    features, labels = [], []
    groups: list[np.ndarray] = []
    for at in np.flatnonzero(batch.is_word & ~batch.touches & (random.random(len(batch)) < _SHARE)).tolist():
        cursor, key = Cursor(ensemble.lexicon, batch.source(at)[: batch.starts[at]]), batch.key(at)
        for prefix in ["", key[: min(int(random.integers(1, 3)), len(key) - 1)]][: 1 + (random.random() < 0.4)]:
            keys = prediction.shortlist(ensemble, cursor, prefix, 12)
            keys = list(dict.fromkeys(keys + [word for word in cursor.words if word.startswith(prefix)]))
            if key in keys and len(keys) > 1:
                rows = prediction.features(ensemble, cursor, keys)
                best = np.argsort(-rows[0])[:12]
                if keys.index(key) in best:
                    features.append(rows[:, best])
                    labels.append(best == keys.index(key))
                    groups.append(np.full(len(best), len(groups)))
    rows = np.concatenate(features, axis=1)
    return Examples(rows, np.concatenate(labels), rows[0], np.concatenate(groups))
