"""What the rankers are shown of an edit, and their verdict on it."""

import numpy as np

from lm.assist.analysis.batch import EDGE, MARK, Batch
from lm.assist.analysis.edits import NONE, Edits
from lm.assist.english.lexicon import Is, Slip
from lm.assist.models import gaps
from lm.assist.models.scored import ScoredBatch

#: Each ranker, with the slips that it weighs.
FAMILIES = {
    "words": range(Slip.LISTED, Slip.SPLIT + 1),
    "forms": range(Slip.NUMBER, Slip.WORD_FORM + 1),
    "small": range(Slip.ARTICLE, Slip.EXTRA_PREPOSITION + 1),
    "commas": range(Slip.NO_COMMA, Slip.NO_COMMA + 1),
    "hyphens": range(Slip.NO_HYPHEN, Slip.NO_HYPHEN + 1),
}
_WEIGHTS = (0.5, 0.15, 0.2, 0.15)


def gain(scored: ScoredBatch, edits: Edits) -> tuple[np.ndarray, np.ndarray]:
    """The log10 of how much likelier each edit makes the text: by the rankers, and by the n-grams alone.

    The second is the negative of what undoing the edit would get.
    """
    if scored.model:
        plain = scored.rescorers[0].gain(edits)
        return plain - 1.5, plain
    fitted, plain = np.zeros((2, len(edits)), np.float32)
    rows = features(scored, edits)
    for family, slips in FAMILIES.items():
        chosen = np.flatnonzero((edits.slip >= slips.start) & (edits.slip < slips.stop))
        if len(chosen):
            fitted[chosen] = scored.ensemble.ranker(family)(rows[:, chosen]) + rows[0, chosen]
    plain[:] = rows[0]
    return fitted, plain


def ngram_features(scored: ScoredBatch, edits: Edits) -> list[np.ndarray]:
    """The blend of the models' gains, and then what each model says of the text as written and as edited."""
    blend, rows = np.zeros(len(edits), np.float32), []
    for weight, rescorer in zip(_WEIGHTS, scored.rescorers, strict=True):
        written, edited = rescorer.windows(edits)
        whole, own = edited.log10 - written.log10, edited.own - written.own
        blend += weight * whole
        rows += [whole, own, whole - own, written.fit, edited.fit, written.orders, edited.orders]
    return [blend, *rows]


def features(scored: ScoredBatch, edits: Edits) -> np.ndarray:
    """A row for each feature and a column for each edit."""
    batch, lexicon, (tags, _) = scored.batch, scored.lexicon, scored.tags
    start, stop = edits.start, edits.stop
    written = np.where(stop > start, batch.ids[start], NONE)
    rows = ngram_features(scored, edits)
    rows += _gap_features(scored, edits, written, rows[0])
    rows += [edits.slip, np.where(written >= 0, tags[start].astype(np.int32), -1)]
    for ids in (written, edits.first):
        present = ids >= 0
        rows += [lexicon.zipf[ids] * present, lexicon.tag[ids] * present]
        rows.append((batch.uses(start, ids) - (ids == written)) * present)
    for at in (start - 1, stop):
        rows += [neighbour(batch, at), lexicon.zipf[batch.ids[at]], lexicon.tag[batch.ids[at]]]
    rows += [tags[at] for at in (start - 2, start - 1, stop, stop + 1, stop + 2)]
    rows += [start - batch.first[start], batch.last[start] - stop]
    hyphenated = lexicon.hyphenated.get(batch.ids[start - 1], batch.ids[stop]) * (edits.slip == Slip.NO_HYPHEN)
    rows += [np.bitwise_count(hyphenated & 127), *(hyphenated >> bit & 1 for bit in range(8))]
    return np.array(rows, np.float32)


def neighbour(batch: Batch, at: np.ndarray) -> np.ndarray:
    """How far a token can be trusted as context, from a plain word (0) to the sentence's edge."""
    unknown = batch.lexicon.has(batch.ids[at], Is.STAND_IN)
    mark = 3 + (batch.ids[at] != batch.lexicon.id("-"))
    return np.select([batch.shapes[at] == EDGE, batch.shapes[at] == MARK, unknown], [5, mark, 2], batch.named[at])


def _gap_features(scored: ScoredBatch, edits: Edits, written: np.ndarray, blend: np.ndarray) -> list[np.ndarray]:
    old, new = (gaps.outcomes(scored.lexicon)[ids] for ids in (written, edits.first))
    told = np.flatnonzero((old >= 0) & (new >= 0) & (edits.stop - edits.start < 2) & (edits.second == NONE))
    before, after = np.zeros((2, len(edits)), np.float32)
    if len(told):
        log10, rows = scored.gap(edits.start[told], edits.stop[told]), np.arange(len(told))
        before[told], after[told] = log10[rows, old[told]], log10[rows, new[told]]
    return [before, after, after - before, after - before + blend]
