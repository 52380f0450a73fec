"""Examples for the rankers of real-word slips: text with slips put in, and every edit that the checker would weigh.

The rate at which each slip is put in is known, and is the examples' baseline. So a ranker learns how much likelier
an edit makes the text, whatever the rates were, and the checker sets its own costs against that.
"""

from collections.abc import Sequence

import numpy as np

from lm.assist.analysis import articles
from lm.assist.analysis.batch import LOWER, NUMBER, Batch
from lm.assist.analysis.edits import NONE, Edits, runs
from lm.assist.analysis.neighbours import following, preceding
from lm.assist.english.lexicon import Lexicon, Slip
from lm.assist.models import edit_features, gaps
from lm.assist.models.ensemble import Ensemble
from lm.assist.models.ranker import of_some
from lm.assist.models.scored import ScoredBatch
from lm.assist.propose.wording import candidates
from resources.recipe.boosting import Examples
from resources.recipe.corrected import Corrected

_RATES = np.array(
    [
        {
            Slip.LISTED: 0.06,
            Slip.HOMOPHONE: 0.02,
            Slip.NEAR_SOUND: 0.005,
            Slip.TYPO: 0.004,
            Slip.APOSTROPHE: 0.1,
            Slip.POSSESSIVE: 0.03,
            Slip.JOIN: 0.004,
            Slip.SPLIT: 0.2,
            Slip.NUMBER: 0.03,
            Slip.AGREEMENT: 0.05,
            Slip.VERB_FORM: 0.01,
            Slip.WORD_FORM: 0.01,
            Slip.ARTICLE: 0.03,
            Slip.PREPOSITION: 0.01,
            Slip.NO_ARTICLE: 0.15,
            Slip.NO_PREPOSITION: 0.06,
            Slip.NO_VERB: 0.1,
            Slip.EXTRA_ARTICLE: 0.008,
            Slip.EXTRA_PREPOSITION: 0.002,
            Slip.NO_COMMA: 0.25,
            Slip.NO_HYPHEN: 0.6,
        }[Slip(slip)]
        for slip in range(Slip.NO_HYPHEN + 1)
    ]
)
Change = tuple[int, int, str, int, int]  # the tokens to replace, their new text, and the first word and slip of the fix


def _rate(lexicon: Lexicon, slip: np.ndarray, meant: np.ndarray) -> np.ndarray:
    """Slips in the commonest words are put in less often, lest they drown the others."""
    common = np.where(meant >= 0, np.maximum(lexicon.zipf[meant] - 5.8, 0), 0) * (slip < Slip.NO_COMMA)
    return _RATES[slip] * 10 ** (-0.4 * common)


def examples(ensemble: Ensemble, paragraphs: Sequence[str], random: np.random.Generator) -> dict[str, Examples]:
    lexicon = ensemble.lexicon
    clean = Batch(lexicon, paragraphs)
    spoilt, fixes = _spoil(clean, _changes(clean, random))
    scored = ScoredBatch(ensemble, [row.text for row in spoilt])
    batch, edits = scored.batch, candidates.candidates(scored)
    meant = np.where(edits.first == lexicon.id("an"), lexicon.id("a"), edits.first)
    meant = np.where(edits.slip >= Slip.ARTICLE, meant, edits.first)
    places = zip(
        batch.paragraph[edits.start].tolist(),
        batch.starts[edits.start].tolist(),
        meant.tolist(),
        edits.slip.tolist(),
        strict=True,
    )
    labels = np.array([place in fixes for place in places])
    features = edit_features.features(scored, edits)
    baseline = np.log10(_rate(lexicon, edits.slip, meant)) + features["blend"]
    chosen = {name: np.isin(edits.slip, slips) for name, slips in edit_features.FAMILIES.items()}
    return {name: Examples(of_some(features, rows), labels[rows], baseline[rows]) for name, rows in chosen.items()}


def with_native_slips(
    lexicon: Lexicon, paragraphs: Sequence[str], random: np.random.Generator, also: Sequence[Slip] = ()
) -> list[Corrected]:
    """The paragraphs with confused words put in and hyphens left out, of which learners' essays have few.

    The slips in `also` are put in too.
    """
    batch, slips = Batch(lexicon, paragraphs), [*edit_features.FAMILIES["words"], Slip.NO_HYPHEN, *also]
    return _spoil(batch, [change for change in _changes(batch, random) if change[-1] in slips])[0]


def _spoil(batch: Batch, changes: list[Change]) -> tuple[list[Corrected], set[tuple[int, int, int, int]]]:
    """The paragraphs with slips in them; and for each slip its paragraph, its offset, and its fix's word and kind."""
    pieces: list[list[str]] = [[] for _ in batch.paragraphs]
    done, shift = [0] * len(pieces), [0] * len(pieces)
    undoing: list[list[tuple[int, int, str]]] = [[] for _ in pieces]
    fixes, free_from = set(), 0
    for start, stop, text, meant, slip in sorted(changes):
        if start < free_from:
            continue
        number, free_from = int(batch.paragraph[start]), stop + 1
        begin, end = (
            int(batch.starts[start]),
            int(batch.ends[stop - 1] if text and stop > start else batch.starts[stop]),
        )
        if slip in (Slip.NO_COMMA, Slip.NO_HYPHEN):
            begin, end, text = int(batch.ends[start - 1]), int(batch.starts[stop]), " "
        elif batch.shapes[start] != LOWER and batch.opens[start]:
            text = text.capitalize()
        pieces[number] += [batch.paragraphs[number][done[number] : begin], text]
        fixes.add((number, begin + shift[number] + (text == " "), meant, slip))
        undoing[number].append(
            (begin + shift[number], begin + shift[number] + len(text), batch.paragraphs[number][begin:end])
        )
        done[number], shift[number] = end, shift[number] + len(text) - (end - begin)
    texts = ["".join(own) + whole[at:] for own, whole, at in zip(pieces, batch.paragraphs, done, strict=True)]
    return list(map(Corrected, texts, undoing)), fixes


def _changes(batch: Batch, random: np.random.Generator) -> list[Change]:
    lexicon, free = batch.lexicon, candidates.changeable(batch)
    a, an = lexicon.ids("a an").tolist()

    def drawn(at: np.ndarray, slip: np.ndarray | int, meant: np.ndarray | int) -> np.ndarray:
        slips, ids = np.full(len(at), slip), np.full(len(at), meant)
        return np.flatnonzero(random.random(len(at)) < _rate(lexicon, slips, ids))

    changes: list[Change] = []
    ids = np.where(batch.ids == an, a, batch.ids)
    swaps = _swaps(batch, np.flatnonzero(free))
    swaps = swaps[drawn(swaps.start, swaps.slip, batch.ids[swaps.start])]
    swaps.first = np.where(
        swaps.slip == Slip.ARTICLE,
        np.where(np.isin(swaps.first, [a, an]), articles.indefinite(batch, swaps.stop), swaps.first),
        swaps.first,
    )
    for at, written, slip in zip(swaps.start.tolist(), swaps.first.tolist(), swaps.slip.tolist(), strict=True):
        changes.append((at, at + 1, lexicon.word(written), int(batch.ids[at]), slip))

    before_word = following((batch.shapes <= NUMBER) & batch.spaced)
    after_word = preceding(batch.shapes <= NUMBER)
    hyphen = batch.among("-")
    left_out = {
        Slip.NO_ARTICLE: batch.among(gaps.ARTICLES) & free & before_word & (after_word | batch.opens),
        Slip.NO_PREPOSITION: batch.among(candidates.LEFT_OUT_PREPOSITIONS) & free & before_word & after_word,
        Slip.NO_VERB: batch.among(candidates.LEFT_OUT_VERBS) & free & before_word & after_word,
        Slip.NO_COMMA: batch.among(",") & before_word & after_word,
        Slip.NO_HYPHEN: hyphen & ~preceding(hyphen, 2) & ~following(hyphen, 2),
    }
    for slip, where in left_out.items():
        places = np.flatnonzero(where)
        changes += [(at, at + 1, "", int(ids[at]), slip) for at in places[drawn(places, slip, ids[places])].tolist()]

    places = np.flatnonzero((batch.shapes == LOWER) & batch.spaced)
    for words, slip in (("the a", Slip.EXTRA_ARTICLE), (candidates.LEFT_OUT_PREPOSITIONS, Slip.EXTRA_PREPOSITION)):
        for word in words.split():
            at = places[drawn(places, slip, NONE)]
            written = map(lexicon.word, articles.indefinite(batch, at).tolist()) if word == "a" else [word] * len(at)
            changes += [(i, i, extra + " ", NONE, slip) for i, extra in zip(at.tolist(), written, strict=True)]
    return changes + _cuts(batch, free, random)


def _swaps(batch: Batch, at: np.ndarray) -> Edits:
    """Each word that could be written for each of these tokens."""
    arrays = batch.lexicon.arrays
    order = np.argsort(arrays["slips.meant"], kind="stable")
    written = np.repeat(np.arange(len(batch.lexicon)), np.diff(arrays["slips.starts"]))[order]
    starts, ends = (arrays["slips.meant"][order].searchsorted(batch.ids[at], side) for side in ("left", "right"))
    rows = runs(starts, ends - starts)
    swaps = Edits.of(at.repeat(ends - starts), 1, written[rows], NONE, arrays["slips.kinds"][order][rows])
    return swaps[(swaps.slip != Slip.ARTICLE) | (swaps.first != batch.lexicon.id("an"))]


def _cuts(batch: Batch, free: np.ndarray, random: np.random.Generator) -> list[Change]:
    """Words cut in two, and pairs run together."""
    lexicon = batch.lexicon
    keys, wholes = lexicon.arrays["joined.keys"], lexicon.arrays["joined.values"]
    order, at = np.argsort(wholes, kind="stable"), np.flatnonzero(free)
    starts, ends = (wholes[order].searchsorted(batch.ids[at], side) for side in ("left", "right"))
    at, rows = at.repeat(ends - starts), order[runs(starts, ends - starts)]
    kept = random.random(len(at)) < _rate(lexicon, np.full(len(at), Slip.JOIN), batch.ids[at])
    changes: list[Change] = [
        (i, i + 1, f"{lexicon.word(key >> 24)} {lexicon.word(key & 0xFFFFFF)}", int(batch.ids[i]), Slip.JOIN)
        for i, key in zip(at[kept].tolist(), keys[rows[kept]].tolist(), strict=True)
    ]
    for id in lexicon.ids(candidates.SPLIT_WORDS).tolist():
        first, second = candidates.halves(batch, id)
        at = np.flatnonzero(free & (batch.ids == first) & following((batch.ids == second) & batch.spaced))
        at = at[random.random(len(at)) < _rate(lexicon, np.array([Slip.SPLIT]), np.array([first]))]
        changes += [(i, i + 2, lexicon.word(id), first, Slip.SPLIT) for i in at.tolist()]
    return changes
