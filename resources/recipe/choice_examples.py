"""Examples for the rankers that choose one of several words: for a blank, and for the next word."""

from collections.abc import Sequence

import numpy as np

from lm.assist.analysis.batch import BLANK, LOWER, Batch
from lm.assist.analysis.neighbours import following
from lm.assist.blanks.features import CHOICES, choices, features
from lm.assist.models.ensemble import Ensemble
from lm.assist.models.ranker import of_some, stacked
from lm.assist.models.scored import ScoredBatch
from lm.assist.suggest import prediction
from lm.assist.suggest.cursor import Cursor
from resources.recipe.boosting import Examples

_RIVALS = 10
#: The share of words that are predicted.
_SHARE = 0.03


def blanks(ensemble: Ensemble, paragraphs: Sequence[str], random: np.random.Generator) -> Examples:
    """One blank in each paragraph: mostly in place of a word, sometimes where none was."""
    batch = Batch(ensemble.lexicon, paragraphs)
    plain = (batch.shapes == LOWER) & batch.spaced & following(batch.spaced)
    at = random.permutation(np.flatnonzero(plain & (batch.among(CHOICES) | (random.random(len(batch)) < 0.1))))
    at = at[np.unique(batch.paragraph[at], return_index=True)[1]]
    taken = batch.among(CHOICES)[at]
    ends = np.where(taken, batch.ends[at], batch.starts[at] - 1)
    texts = [f"{batch.source(i)[: batch.starts[i]]}___{batch.source(i)[end:]}" for i, end in zip(at, ends, strict=True)]
    scored = ScoredBatch(ensemble, texts)
    places = np.flatnonzero(scored.batch.shapes == BLANK)
    edits = choices(scored, places)
    shown = features(scored, places, edits)
    answers = np.where(taken, batch.ids[at], -1)[scored.batch.paragraph[edits.start]]
    labels = (edits.first == answers).reshape(len(places), -1)
    rough = shown["rough"].reshape(labels.shape)
    kept = rough >= np.sort(rough, axis=1)[:, [-_RIVALS]]
    kept &= (labels & kept).any(axis=1, keepdims=True)
    # Blanks with no word were sampled at a tenth of their rate.
    baseline = shown["rough"] - (edits.first < 0)
    rows = np.flatnonzero(kept)
    return Examples(of_some(shown, rows), labels.ravel()[rows], baseline[rows], edits.start[rows])


def words_ahead(ensemble: Ensemble, paragraphs: Sequence[str], random: np.random.Generator) -> Examples:
    """Words to be found from their context and up to two of their letters, where the shortlist has them."""
    batch = Batch(ensemble.lexicon, paragraphs)
    columns, labels = [], []
    groups: list[np.ndarray] = []
    for at in np.flatnonzero(batch.is_word & ~batch.touches & (random.random(len(batch)) < _SHARE)).tolist():
        cursor, key = Cursor(ensemble.lexicon, batch.source(at)[: batch.starts[at]]), batch.key(at)
        for prefix in ["", key[: min(int(random.integers(1, 3)), len(key) - 1)]][: 1 + (random.random() < 0.4)]:
            keys = prediction.shortlist(ensemble, cursor, prefix, 12)
            keys = list(dict.fromkeys(keys + [word for word in cursor.words if word.startswith(prefix)]))
            if key in keys and len(keys) > 1:
                shown = prediction.features(ensemble, cursor, keys)
                best = np.argsort(-shown["mixture"])[:12]
                if keys.index(key) in best:
                    columns.append(stacked(shown, shown)[:, best])
                    labels.append(best == keys.index(key))
                    groups.append(np.full(len(best), len(groups)))
    shown = dict(zip(shown, np.concatenate(columns, axis=1), strict=True))
    return Examples(shown, np.concatenate(labels), shown["mixture"], np.concatenate(groups))
