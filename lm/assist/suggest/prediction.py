"""The built-in model's next words: a mixture of its n-gram models and the paragraph, corrected by a ranker."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from lm.assist.analysis.rescoring import UNSEEN, Component
from lm.assist.english.lexicon import Is, Lexicon
from lm.assist.english.tags import TAG
from lm.assist.models.ensemble import Ensemble
from lm.assist.models.ranker import Features
from lm.assist.suggest.cursor import Cursor

_MIXTURE = np.array([0.55, 0.2, 0.12, 0.02], np.float32)
#: The ranker learnt from the recipe's texts. On others it is best trusted a little less, and the large model more.
_TRUST, _LEANING = 0.88, {"base": 0.12, "prose": -0.08, "clusters": -0.06}
#: The paragraph's share of the mixture, for its words and for its pairs of words.
_REUSE, _REUSE_OF_PAIR = 0.07, 0.1
#: A short paragraph counts as this many words longer, and a word as followed this much more often.
_WORDS_UNSEEN, _PAIRS_UNSEEN = 20, 0.5
#: In log10: the most that a word's reuse gains by fitting the sorts of word before it.
_MOST_FIT = 0.7
#: The frequency, as zipf, of a word that the lexicon lacks.
_RARE = 1.5
#: With no letter typed, only this many words can be among the likeliest, unless the main model lists them.
_COMMON, _LISTED = 1500, -3.2
#: In the shortlist's rough score: the prose model's handicap in log10, and the weight of the clusters.
_PROSE_HANDICAP, _CLUSTERS = 0.5, 0.4
#: The distance to a word that the paragraph has not had.
_NEVER = 999
#: The more of these a paragraph has, the more it is like speech.
_PERSONAL = "i you me my your i'm don't it's please just really thanks"


@cache
def _commonest(lexicon: Lexicon) -> np.ndarray:
    return np.sort(np.argsort(-np.where(lexicon.flags & Is.OFFERED, lexicon.zipf, 0), kind="stable")[:_COMMON])


@cache
def _own_ids(ensemble: Ensemble) -> np.ndarray:
    """The lexicon's id for each word of the main model."""
    base, offered = ensemble.components[0], np.flatnonzero(ensemble.lexicon.flags & Is.OFFERED)
    offered = offered[base.predicted[offered] >= 0]
    ids = np.zeros(len(base.model.vocabulary), np.int32)
    ids[base.predicted[offered]] = offered
    return ids


def _history(component: Component, cursor: Cursor) -> np.ndarray:
    ids = cursor.batch.class_ids() if component.by_class else cursor.batch.ids
    return ids[cursor.batch.first[cursor.at] - 1 : cursor.at]


def shortlist(ensemble: Ensemble, cursor: Cursor, prefix: str, count: int) -> list[str]:
    """The likeliest words of the lexicon that begin with `prefix`, by a rough score."""
    lexicon, (base, prose, clusters, _) = ensemble.lexicon, ensemble.components
    if prefix:
        ids = np.arange(*lexicon.vocabulary.prefix_range(prefix))
    else:
        history = _history(base, cursor)
        listed, log10 = base.model.continuations(base.context[history[base.predicted[history] != UNSEEN][-1:]].tolist())
        ids = np.union1d(_commonest(lexicon), _own_ids(ensemble)[listed[log10 > _LISTED]])
    ids = ids[lexicon.has(ids, Is.OFFERED)]
    if len(ids) > count:
        by_base, by_prose, by_cluster = (part.after(_history(part, cursor), ids) for part in (base, prose, clusters))
        rough = np.maximum(by_base, by_prose - _PROSE_HANDICAP) + _CLUSTERS * by_cluster
        near_top = np.flatnonzero(rough >= np.partition(rough, -count)[-count])
        ids = ids[near_top[np.argsort(-rough[near_top], kind="stable")[:count]]]
    return [lexicon.word(id) for id in ids.tolist()]


def features(ensemble: Ensemble, cursor: Cursor, keys: Sequence[str]) -> Features:
    """What the ranker is shown of each word. "mixture" is the log10 that it corrects."""
    lexicon, batch, at = ensemble.lexicon, cursor.batch, cursor.at
    ids = lexicon.vocabulary.ids(keys)
    places = [cursor.words.get(key, []) for key in keys]
    for number in np.flatnonzero(ids < 0).tolist():
        ids[number] = batch.ids[places[number][-1]] if places[number] else lexicon.unknown
    zipf = np.where(lexicon.has(ids, Is.STAND_IN), _RARE, lexicon.zipf[ids])
    scored = [component.next(_history(component, cursor), ids) for component in ensemble.components]
    log10 = np.array([own for own, _ in scored]) + (zipf - lexicon.zipf[ids])
    last, second_last = cursor.keys[-1], cursor.keys[-2]
    uses, distance, pairs, triples, named = np.array(
        [
            (
                len(own),
                at - own[-1] if own else _NEVER,
                sum(cursor.keys[i - 1] == last for i in own),
                sum(cursor.keys[i - 1] == last and cursor.keys[i - 2] == second_last for i in own),
                bool(own) and batch.named[own[-1]],
            )
            for own in places
        ]
    ).T
    seen = batch.ids[:at][batch.is_word[:at]]
    base, prose, clusters, sorts = log10
    fits = sorts - zipf + 9
    reuse = _REUSE * uses / (len(seen) + _WORDS_UNSEEN) * 10 ** np.minimum(fits, _MOST_FIT)
    reuse += _REUSE_OF_PAIR * pairs / (cursor.keys.count(last) + _PAIRS_UNSEEN)
    mixture = np.log10(_MIXTURE @ 10**log10 + reuse)
    verb, clause = _clause(cursor)
    verb_pull, second_last_pull, last_pull = _pull(ensemble, batch.ids[[verb, at - 2, at - 1]], ids)

    def others_like(table: np.ndarray) -> np.ndarray:
        return (table[ids][:, None] == table[seen]).sum(axis=1) - uses

    return {
        "mixture": mixture,
        "base": base - mixture,
        "prose": prose - mixture,
        "clusters": clusters - mixture,
        "sorts": sorts - mixture,
        "base order": scored[0][1],
        "prose order": scored[1][1],
        "sorts fit": fits,
        "clusters fit": clusters - zipf + 9,
        "base fit": base - zipf + 9,
        "zipf": zipf,
        "uses": uses,
        "distance to last use": distance,
        "uses after last word": pairs,
        "uses after last two words": triples,
        "used as a name": named,
        "odds of a capital": lexicon.capital[ids],
        "tag": lexicon.tag[ids],
        "others of its lemma": others_like(lexicon.lemma),
        "others of its cluster": others_like(lexicon.cluster),
        "others of its tag": others_like(lexicon.tag),
        "pull of verb": verb_pull,
        "pull of second last word": second_last_pull,
        "pull of last word": last_pull,
        "words in paragraph": len(seen),
        "place in sentence": at - batch.first[at],
        "tag of last word": lexicon.tag[batch.ids[at - 1]],
        "zipf of last word": lexicon.zipf[batch.ids[at - 1]],
        "shape of last word": batch.shapes[at - 1],
        "tag of second last word": lexicon.tag[batch.ids[at - 2]],
        "tag of verb": lexicon.tag[batch.ids[verb]],
        "tag that opens clause": lexicon.tag[batch.ids[min(clause + 1, at - 1)]],
        "distance to verb": at - verb,
        "distance to clause": at - clause,
        "personal words": batch.among(_PERSONAL)[:at].sum() / (len(seen) + 5),
    }


def _clause(cursor: Cursor) -> tuple[int, int]:
    """The last verb of the clause, or else its start; and the mark or conjunction that starts it."""
    batch, verb = cursor.batch, 0
    for at in range(cursor.at - 1, batch.first[cursor.at], -1):
        tag = batch.lexicon.tag[batch.ids[at]]
        if tag <= TAG["wdt"] and cursor.keys[at] not in ("-", "and", "or", "'"):
            return verb or at, at
        verb = verb or at * bool(tag >= TAG["md"] or batch.lexicon.arrays["clitic"][batch.ids[at]] >= 0)
    return verb or batch.first[cursor.at], batch.first[cursor.at]


def _pull(ensemble: Ensemble, words: np.ndarray, ids: np.ndarray) -> np.ndarray:
    """A row for each word: how much likelier each of the ids is straight after it than anywhere, in the large model."""
    base = ensemble.components[0]
    rows = np.empty((len(words), len(ids), 2), np.int32)
    rows[..., 0], rows[..., 1] = (
        np.where(base.predicted[words] == UNSEEN, -1, base.context[words])[:, None],
        base.predicted[ids],
    )
    return (
        base.model.lookup(rows.reshape(-1, 2))[0].reshape(len(words), -1)
        + base.share[ids]
        - ensemble.lexicon.zipf[ids]
        + 9
    )


def probabilities(ensemble: Ensemble, cursor: Cursor, keys: Sequence[str]) -> np.ndarray:
    """The probability of each word. The ranker shares out what the mixture gives to all of them."""
    shown = features(ensemble, cursor, keys)
    rough = 10 ** np.asarray(shown["mixture"], np.float64)
    leaning = sum(weight * shown[name] for name, weight in _LEANING.items())
    ranked = rough * 10 ** (_TRUST * ensemble.rank("words_ahead", shown) + leaning)
    return ranked * (rough.sum() / ranked.sum())
