"""The features of an edit, and the rankers' score for it. Nothing here looks beyond the edit's sentence."""

from typing import NamedTuple

import numpy as np

from lm.assist.analysis.batch import EDGE, MARK, Batch
from lm.assist.analysis.edits import NONE, Edits
from lm.assist.english.lexicon import Is, Slip
from lm.assist.models import gaps
from lm.assist.models.ensemble import COMPONENTS
from lm.assist.models.ranker import Features, of_some
from lm.assist.models.scored import ScoredBatch

#: Each ranker, with the slips that it weighs. Any other slip has only its plain gain.
FAMILIES = {
    "words": range(Slip.LISTED, Slip.SPLIT + 1),
    "forms": range(Slip.NUMBER, Slip.WORD_FORM + 1),
    "small": range(Slip.ARTICLE, Slip.EXTRA_PREPOSITION + 1),
    "commas": range(Slip.NO_COMMA, Slip.NO_COMMA + 1),
    "hyphens": range(Slip.NO_HYPHEN, Slip.NO_HYPHEN + 1),
}
#: Each model's part in the blend of their gains.
_WEIGHTS = {"base": 0.4, "prose": 0.3, "clusters": 0.17, "pos": 0.13}
#: A model of the writer's own has no ranker to temper it, so this much comes off its gains.
_UNRANKED = 1.5
#: The bits of `Lexicon.hyphenated` that each stand for a list or a text, and how many bits it has in all.
HYPHEN_SOURCES, _HYPHEN_BITS = 127, 8
#: How far a token can be trusted as context, from a plain word (0) to the sentence's edge.
_UNKNOWN_WORD, _HYPHEN, _OTHER_MARK, _SENTENCE_EDGE = 2, 3, 4, 5


class Weighed(NamedTuple):
    """Edits, and the log10 of how much likelier each makes the text.

    The `gain` is the rankers'. The `plain` gain is the n-grams' alone, and undoing the edit gets its negative.
    """

    edits: Edits
    gain: np.ndarray
    plain: np.ndarray
    features: Features

    def some(self, chosen: np.ndarray) -> "Weighed":
        return Weighed(self.edits[chosen], self.gain[chosen], self.plain[chosen], of_some(self.features, chosen))


def weigh(scored: ScoredBatch, edits: Edits) -> Weighed:
    if not len(edits):
        return Weighed(edits, np.zeros(0, np.float32), np.zeros(0, np.float32), {})
    if scored.model:
        plain = scored.rescorers[0].gain(edits)
        return Weighed(edits, plain - _UNRANKED + scored.corpus_support(edits), plain, {})
    shown = features(scored, edits)
    gain = shown["blend"].copy()
    for family, slips in FAMILIES.items():
        chosen = np.flatnonzero((edits.slip >= slips.start) & (edits.slip < slips.stop))
        if len(chosen):
            gain[chosen] += scored.ensemble.rank(family, shown, chosen)
    return Weighed(edits, gain + scored.corpus_support(edits), shown["blend"], shown)


def ngram_features(scored: ScoredBatch, edits: Edits) -> Features:
    """The blend of the models' gains, and what each model says of the text as written and as edited."""
    shown = {"blend": np.zeros(len(edits), np.float32)}
    for name, rescorer in zip(COMPONENTS, scored.rescorers, strict=True):
        written, edited = rescorer.windows(edits)
        whole, own = edited.log10 - written.log10, edited.own - written.own
        shown["blend"] += _WEIGHTS[name] * whole
        shown |= {
            f"{name} gain": whole,
            f"{name} gain of the words": own,
            f"{name} gain of what follows": whole - own,
            f"{name} fit as written": written.fit,
            f"{name} fit as edited": edited.fit,
            f"{name} orders as written": written.orders,
            f"{name} orders as edited": edited.orders,
        }
    return shown


def features(scored: ScoredBatch, edits: Edits) -> Features:
    batch, lexicon, (tags, _) = scored.batch, scored.lexicon, scored.tags
    start, stop = edits.start, edits.stop
    written = np.where(stop > start, batch.ids[start], NONE)
    shown = ngram_features(scored, edits)
    as_written, as_edited = _gap_log10(scored, edits, written)
    hyphenated = lexicon.hyphenated.get(batch.ids[start - 1], batch.ids[stop]) * (edits.slip == Slip.NO_HYPHEN)
    shown |= {
        "gap as written": as_written,
        "gap as edited": as_edited,
        "gap gain": as_edited - as_written,
        "gap gain and blend": as_edited - as_written + shown["blend"],
        "slip": edits.slip,
        "tag here": np.where(written >= 0, tags[start].astype(np.int32), -1),
        "second tag before": tags[start - 2],
        "tag before": tags[start - 1],
        "tag after": tags[stop],
        "second tag after": tags[stop + 1],
        "third tag after": tags[stop + 2],
        "tokens before": start - batch.first[start],
        "tokens after": batch.last[start] - stop,
        "sources with the hyphen": np.bitwise_count(hyphenated & HYPHEN_SOURCES),
        **{f"hyphen source {bit}": hyphenated >> bit & 1 for bit in range(_HYPHEN_BITS)},
    }
    for name, ids in (("old word", written), ("new word", edits.first)):
        present = ids >= 0
        shown |= {
            f"zipf of {name}": lexicon.zipf[ids] * present,
            f"usual tag of {name}": lexicon.tag[ids] * present,
            f"other uses of {name}": (batch.uses(start, ids) - (ids == written)) * present,
        }
    for name, at in (("token before", start - 1), ("token after", stop)):
        shown |= {
            f"kind of {name}": neighbour(batch, at),
            f"zipf of {name}": lexicon.zipf[batch.ids[at]],
            f"usual tag of {name}": lexicon.tag[batch.ids[at]],
        }
    return shown


def neighbour(batch: Batch, at: np.ndarray) -> np.ndarray:
    """How far a token can be trusted as context: 0 for a plain word, 1 for a name, and so on."""
    unknown = batch.lexicon.has(batch.ids[at], Is.STAND_IN)
    mark = np.where(batch.ids[at] == batch.lexicon.id("-"), _HYPHEN, _OTHER_MARK)
    cases = [batch.shapes[at] == EDGE, batch.shapes[at] == MARK, unknown]
    return np.select(cases, [_SENTENCE_EDGE, mark, _UNKNOWN_WORD], batch.named[at])


def _gap_log10(scored: ScoredBatch, edits: Edits, written: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The gap network's log10 for the old word and for the new, where both are among its outcomes; else 0."""
    old, new = (gaps.outcomes(scored.lexicon)[ids] for ids in (written, edits.first))
    told = np.flatnonzero((old >= 0) & (new >= 0) & (edits.stop - edits.start < 2) & (edits.second == NONE))
    before, after = np.zeros((2, len(edits)), np.float32)
    if len(told):
        places, rows = np.unique(2 * edits.start[told] + (edits.stop - edits.start)[told], return_inverse=True)
        log10 = scored.gap(places // 2, places // 2 + places % 2)
        before[told], after[told] = log10[rows, old[told]], log10[rows, new[told]]
    return before, after
