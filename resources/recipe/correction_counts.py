"""Counts the changes that correctors made, and picks those that recur."""

from collections import Counter
from collections.abc import Sequence
from difflib import SequenceMatcher

import numpy as np

from lm.assist.analysis.batch import EDGE, Batch
from lm.assist.analysis.edits import NONE, Edits
from lm.assist.english.lexicon import Is, Lexicon
from lm.assist.english.tags import TAG, between
from lm.assist.models.corrections import keys
from resources.recipe.corrected import Corrected, corrections

#: Words that were never changed are kept if they had this many chances.
_LEAST_CHANCES = 4
#: A change recurs if it was made so often. One that puts words in is tried everywhere, so it needs more.
_RECURS, _RECURS_AS_INSERTION = 3, 12
#: Two words are alike in spelling if they share this much.
_ALIKE = 0.7
#: As zipf, the least frequency of a small word.
_SMALL = 5.0
_CLOSED_CLASSES = [*between("cc", "dt"), *between("rp", "md"), TAG["jjr"], TAG["rbr"], TAG["jjs"], TAG["rbs"]]
_OTHER_SMALL_WORDS = (
    "am is are was were be been being do does did have has had not so too very much many other others such"
)


def count_arrays(lexicon: Lexicon, rows: Sequence[Corrected]) -> dict[str, np.ndarray]:
    batch = Batch(lexicon, [row.text for row in rows])
    made, at = corrections(batch, rows), np.flatnonzero((batch.shapes != EDGE) | (batch.ids == lexicon.eos))
    offered, counts = np.unique(keys(batch, Edits.joined([Edits.of(at, n) for n in range(3)]))[0], return_counts=True)
    taken, changes = keys(batch, made)
    kept = (counts >= _LEAST_CHANCES) | np.isin(offered, taken)
    changed, times = np.unique(changes, return_counts=True)
    every, places = np.unique(np.append(offered[kept], changed), return_index=True)
    counts = np.append(counts[kept], times)[places]
    return {
        "corrections.keys": every,
        "corrections.counts": np.append(counts, 0).astype(np.uint32),
        "corrections.recurring": _recurring(batch, made),
    }


def _recurring(batch: Batch, made: Edits) -> np.ndarray:
    """Changes among small words, or between words that look alike. Others are mostly matters of style or sense."""
    lexicon, length = batch.lexicon, made.stop - made.start
    old = [np.where(length > n, batch.ids[made.start + n], NONE) for n in range(2)]
    new = [np.where(ids == lexicon.id("an"), lexicon.id("a"), ids) for ids in (made.first, made.second)]
    small = np.isin(lexicon.tag, _CLOSED_CLASSES) & (lexicon.zipf > _SMALL)
    small[lexicon.ids(_OTHER_SMALL_WORDS)] = True
    usable = (lexicon.flags & Is.LOWER != 0) & (lexicon.flags & Is.OFFERED != 0)
    rows = []
    for change, times in sorted(Counter(zip(*(ids.tolist() for ids in old + new), strict=True)).items()):
        before, after = ([id for id in side if id != NONE] for side in (change[:2], change[2:]))
        if times < (_RECURS if before else _RECURS_AS_INSERTION) or not usable[before + after].all():
            continue
        written, meant = ("".join(map(lexicon.word, side)) for side in (before, after))
        # Either of two spellings is right, and so are both "don't" and "do not".
        varieties = lexicon.has(np.array(before + after), Is.BRITISH | Is.AMERICAN).any()
        if varieties or written.replace("can't", "cannot") == meant.replace("can't", "cannot"):
            continue
        alike = len(before) == len(after) == 1 and SequenceMatcher(None, written, meant).ratio() >= _ALIKE
        if alike or (small[before + after].all() and (len(before) == len(after) or "'" not in written + meant)):
            rows.append(change)
    return np.array(rows, np.int32)
