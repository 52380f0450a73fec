"""Ranks the articles and prepositions that fit a blank."""

import re
from collections.abc import Iterable, Iterator

import numpy as np

from lm.assist.analysis import articles
from lm.assist.analysis.batch import BLANK, Batch
from lm.assist.analysis.edits import NONE, Edits
from lm.assist.english import typography
from lm.assist.english.lexicon import Is
from lm.assist.models import edit_features, gaps
from lm.assist.models.scored import ScoredBatch
from lm.assist.results import Blank

BLANKS = re.compile(r"_{3,}")
#: The choices, after the empty one. "A" stands for "an" too.
CHOICES = f"the a {gaps.PREPOSITIONS} {gaps.RARER_PREPOSITIONS}"
#: Someone who leaves a blank thinks that a word belongs there: in log10, how much less often none does.
_NO_WORD = 1.6
#: The same, for the rarer prepositions: it is mostly the common ones that a writer is unsure of.
_RARER = 0.35
_OFFERED = 8
#: So many features are given as the distance from that of the best choice.
_COMPARED = 18
#: A word last used this many tokens ago counts as new.
_FORGOTTEN = 300


def choices(scored: ScoredBatch, at: np.ndarray) -> Edits:
    """For each blank in turn, an edit that removes it and one for each of CHOICES."""
    ids = np.tile(np.append(NONE, scored.lexicon.ids(CHOICES)), (len(at), 1))
    ids[:, 2] = articles.indefinite(scored.batch, at + 1)
    return Edits.of(at.repeat(ids.shape[1]), 1, ids.ravel())


def features(scored: ScoredBatch, at: np.ndarray, edits: Edits) -> np.ndarray:
    """A row for each feature and a column for each of `choices`. The first row is a rough score."""
    batch, lexicon = scored.batch, scored.lexicon
    count = len(edits) // len(at)
    outcome = gaps.outcomes(lexicon)[edits.first]
    gap = scored.gap(at, at + 1)[np.arange(len(at)).repeat(count), outcome]
    blend, *rows = edit_features.ngram_features(scored, edits)
    # The rarer prepositions share one outcome, by their frequencies.
    gap += np.where(outcome == len(gaps.OUTCOMES) - 1, lexicon.zipf[edits.first] - 7.2, 0)
    rough = 0.5 * blend + 0.5 * gap
    head, verb = gaps.governors(batch, edits.start - 1, edits.stop)
    rows = [rough, gap, blend, *rows[0::7], *rows[1::7], *rows[2::7], *_at_a_distance(scored, edits, head, verb)] + [
        rows[n] for n in (4, 6, 11, 13, 18, 20)
    ]
    for number in range(_COMPARED):
        rows[number] = rows[number] - rows[number].reshape(-1, count).max(axis=1).repeat(count)
    rows += [head - edits.stop, edits.start - verb, _since_last_use(batch)[head], _since_last_use(batch)[edits.stop]]
    rows += [batch.named[head], lexicon.tag[batch.ids[head]], lexicon.zipf[batch.ids[head]]]
    rows += [outcome, gap, edit_features.neighbour(batch, edits.start - 1), edit_features.neighbour(batch, edits.stop)]
    rows += [lexicon.tag[batch.ids[edits.start + offset]] for offset in (-1, 1, 2)]
    return np.array(rows, np.float32)


def _at_a_distance(scored: ScoredBatch, edits: Edits, head: np.ndarray, verb: np.ndarray) -> list[np.ndarray]:
    """What the large model says of each word straight after the verb, and straight before the noun."""
    ids, base, word = scored.batch.ids, scored.ensemble.components[0], edits.first

    def log10(*columns: np.ndarray) -> np.ndarray:
        rows = np.column_stack([*(base.context[column] for column in columns[:-1]), base.predicted[columns[-1]]])
        return np.where(word == NONE, -9, base.model.lookup(rows.clip(min=-1))[0])

    before_noun = log10(ids[edits.start - 1], word, ids[head]) + log10(word, ids[head], ids[head + 1])
    return [
        log10(ids[verb], word) - log10(word),
        log10(word, ids[head]),
        before_noun + log10(ids[edits.start - 1], word),
    ]


def _since_last_use(batch: Batch) -> np.ndarray:
    """How many tokens back each word was last used, in this paragraph or one shortly before."""
    lemmas = batch.lexicon.lemma[batch.ids]
    order = np.argsort(lemmas, kind="stable")
    since = np.full(len(batch), _FORGOTTEN)
    since[order[1:]] = np.where(np.diff(lemmas[order]) == 0, np.diff(order), _FORGOTTEN)
    return np.where(batch.lexicon.has(batch.ids, Is.STAND_IN), _FORGOTTEN + 1, np.minimum(since, _FORGOTTEN))


def blanks(scored: ScoredBatch) -> Iterator[tuple[int, Blank]]:
    """Each blank, with the number of its paragraph."""
    batch, lexicon = scored.batch, scored.lexicon
    at = np.flatnonzero(batch.shapes == BLANK)
    if not len(at):
        return
    edits = choices(scored, at)
    if scored.model:
        log10 = scored.rescorers[0].gain(edits)
    else:
        rows = features(scored, at, edits)
        log10 = rows[0] + scored.ensemble.ranker("blanks")(rows)
    shares = _shares(log10.reshape(len(at), -1))
    for corpus, rescorer in zip(scored.corpora, scored.corpus_rescorers, strict=True):
        # A corpus has the more say, the more of the phrase it holds.
        _, edited = rescorer.windows(edits)
        held = np.maximum(edited.orders.reshape(len(at), -1).max(axis=1, keepdims=True) - 1, 0)
        say = 1 - (1 - min(corpus.weight, 0.9)) ** (held / 2)
        shares = (1 - say) * shares + say * _shares(edited.log10.reshape(len(at), -1))
    for place, ids, share in zip(at.tolist(), edits.first.reshape(len(at), -1), shares, strict=True):
        best = np.argsort(-share, kind="stable")[:_OFFERED]
        words = ["" if id == NONE else lexicon.word(id) for id in ids[best].tolist()]
        if batch.shouted[place - 1] or batch.shouted[place + 1]:
            words = [word.upper() for word in words]
        elif batch.opens[place]:
            words = [typography.capitalised(word) for word in words]
        span = int(batch.starts[place]), int(batch.ends[place])
        yield int(batch.paragraph[place]), Blank(*span, tuple(words), tuple(share[best].tolist()))


def _shares(log10: np.ndarray) -> np.ndarray:
    log10 = log10.astype(np.float64)
    log10[:, 0] -= _NO_WORD
    log10[:, -len(gaps.RARER_PREPOSITIONS.split()) :] -= _RARER
    odds = 10 ** (log10 - log10.max(axis=1, keepdims=True))
    return odds / odds.sum(axis=1, keepdims=True)


def filled(text: str, found: Iterable[Blank]) -> list[tuple[int, int, str]]:
    """The replacements that put each blank's first word in. Where none is needed, a space goes with the blank."""
    replacements, done = [], 0
    for blank in found:
        start, end, word = blank.start, blank.end, blank.suggestions[0]
        if word:
            word = " " * text[start - 1 : start].isalnum() + word + " " * text[end : end + 1].isalnum()
        elif text[end : end + 1] == " " and not text[start - 1 : start].isalnum():
            end += 1
            if any(other[:1].isupper() for other in blank.suggestions) and text[end : end + 1].islower():
                end, word = end + 1, text[end].upper()
        elif start > done and text[start - 1] == " " and not text[end : end + 1].isalnum():
            start -= 1
        replacements.append((start, end, word))
        done = end
    return replacements
