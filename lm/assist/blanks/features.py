"""The choices for a blank, and the ranker's features for each."""

import numpy as np

from lm.assist.analysis import articles
from lm.assist.analysis.batch import Batch
from lm.assist.analysis.edits import NONE, Edits
from lm.assist.english.lexicon import Is
from lm.assist.models import edit_features, gaps
from lm.assist.models.ensemble import COMPONENTS
from lm.assist.models.ranker import Features
from lm.assist.models.scored import ScoredBatch

#: The choices, after the empty one. "A" stands for "an" too.
CHOICES = f"the a {gaps.PREPOSITIONS} {gaps.RARER_PREPOSITIONS}"
#: What a word's log10 is taken as where there is no word.
_NO_WORD = -9
#: A word last used this many tokens ago counts as new.
_FORGOTTEN = 300


def choices(scored: ScoredBatch, at: np.ndarray) -> Edits:
    """For each blank in turn, an edit that removes it and one for each of CHOICES."""
    ids = np.tile(np.append(NONE, scored.lexicon.ids(CHOICES)), (len(at), 1))
    ids = np.where(ids == scored.lexicon.id("a"), articles.indefinite(scored.batch, at + 1)[:, None], ids)
    return Edits.of(at.repeat(ids.shape[1]), 1, ids.ravel())


def features(scored: ScoredBatch, at: np.ndarray, edits: Edits) -> Features:
    """For each of `choices`. "rough" is the log10 that the ranker corrects."""
    batch, lexicon = scored.batch, scored.lexicon
    count = len(edits) // len(at)
    outcome = gaps.outcomes(lexicon)[edits.first]
    gap = _gap_log10(scored, at)[np.arange(len(at)).repeat(count), outcome]
    ngrams = edit_features.ngram_features(scored, edits)
    head, verb = gaps.governors(batch, edits.start - 1, edits.stop)
    compared = {
        "rough": (ngrams["blend"] + gap) / 2,
        "gap": gap,
        **{name: values for name, values in ngrams.items() if name == "blend" or " gain" in name},
        **_at_a_distance(scored, edits, head, verb),
    }
    since = _since_last_use(batch)
    return {
        **{name: own - own.reshape(-1, count).max(axis=1).repeat(count) for name, own in compared.items()},
        **{
            name: ngrams[name]
            for model in COMPONENTS[:-1]
            for name in (f"{model} fit as edited", f"{model} orders as edited")
        },
        "distance to head": head - edits.stop,
        "distance to verb": edits.start - verb,
        "since head was used": since[head],
        "since next word was used": since[edits.stop],
        "head is a name": batch.named[head],
        "tag of head": lexicon.tag[batch.ids[head]],
        "zipf of head": lexicon.zipf[batch.ids[head]],
        "outcome": outcome,
        "log10 of outcome": gap,
        "kind of token before": edit_features.neighbour(batch, edits.start - 1),
        "kind of token after": edit_features.neighbour(batch, edits.stop),
        "tag before": lexicon.tag[batch.ids[edits.start - 1]],
        "tag after": lexicon.tag[batch.ids[edits.stop]],
        "second tag after": lexicon.tag[batch.ids[edits.stop + 1]],
    }


def _gap_log10(scored: ScoredBatch, at: np.ndarray) -> np.ndarray:
    """The log10 of each outcome at each blank. The odds of one word against another are the mean of two networks'."""
    inputs = gaps.features(scored.batch, at - 1, at + 1, across_sentences=True)
    log10 = scored.ensemble.gaps.log10(inputs)
    words = log10[:, gaps.FIRST_WORD :]
    any_word = np.log10((10**words).sum(axis=1, keepdims=True))
    log10[:, gaps.FIRST_WORD :] = (words + any_word + scored.ensemble.fillers.log10(inputs)) / 2
    return log10


def _at_a_distance(scored: ScoredBatch, edits: Edits, head: np.ndarray, verb: np.ndarray) -> Features:
    """What the base model says of each word straight after the verb, and straight before the noun."""
    ids, base, word = scored.batch.ids, scored.ensemble.components[0], edits.first

    def log10(*columns: np.ndarray) -> np.ndarray:
        rows = np.column_stack([*(base.context[column] for column in columns[:-1]), base.predicted[columns[-1]]])
        return np.where(word == NONE, _NO_WORD, base.model.lookup(rows.clip(min=-1))[0])

    before = ids[edits.start - 1]
    return {
        "pull of verb": log10(ids[verb], word) - log10(word),
        "head after it": log10(word, ids[head]),
        "phrase with head": log10(before, word)
        + log10(before, word, ids[head])
        + log10(word, ids[head], ids[head + 1]),
    }


def _since_last_use(batch: Batch) -> np.ndarray:
    """How many tokens back each word was last used, in this paragraph or one shortly before."""
    lemmas = batch.lexicon.lemma[batch.ids]
    order = np.argsort(lemmas, kind="stable")
    since = np.full(len(batch), _FORGOTTEN)
    since[order[1:]] = np.where(np.diff(lemmas[order]) == 0, np.diff(order), _FORGOTTEN)
    return np.where(batch.lexicon.has(batch.ids, Is.STAND_IN), _FORGOTTEN + 1, np.minimum(since, _FORGOTTEN))
