"""The built-in model's next words: a mixture of its n-gram models and the paragraph, corrected by a ranker."""

from collections.abc import Sequence
from functools import cache, lru_cache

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
#: For a word that the paragraph has not had: its uses, the distance to the last, and three features more.
_UNUSED = (0, 999, 0, 0, False)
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


class _Setting:
    """What is the same at a cursor for every word and every letter typed, worked out once."""

    def __init__(self, ensemble: Ensemble, cursor: Cursor) -> None:
        lexicon, batch, at = ensemble.lexicon, cursor.batch, cursor.at
        sentence = slice(batch.first[at] - 1, at)
        self.history, classes = batch.ids[sentence], batch.class_ids()[sentence]
        self._by_class = [(part, _distribution(part, classes)) for part in ensemble.components[2:]]
        self.seen = batch.ids[:at][batch.is_word[:at]]
        verb, clause = _clause(cursor)
        #: The clause's verb, and the last two tokens.
        self.pulling = batch.ids[[verb, at - 2, at - 1]]
        self.features: Features = {
            "words in paragraph": len(self.seen),
            "place in sentence": at - batch.first[at],
            "tag of last word": lexicon.tag[batch.ids[at - 1]],
            "zipf of last word": lexicon.zipf[batch.ids[at - 1]],
            "shape of last word": batch.shapes[at - 1],
            "tag of second last word": lexicon.tag[batch.ids[at - 2]],
            "tag of verb": lexicon.tag[batch.ids[verb]],
            "tag that opens clause": lexicon.tag[batch.ids[min(clause + 1, at - 1)]],
            "distance to verb": at - verb,
            "distance to clause": at - clause,
            "personal words": batch.among(_PERSONAL)[:at].sum() / (len(self.seen) + 5),
        }

    def by_class(self, ids: np.ndarray) -> list[np.ndarray]:
        """The log10 of each word by its cluster, and by its sort."""
        return [log10[part.predicted[ids]] + part.share[ids] for part, log10 in self._by_class]


_setting = lru_cache(maxsize=4)(_Setting)


def _distribution(component: Component, history: np.ndarray) -> np.ndarray:
    """The log10 of every word of a small model after the history, and last that of a word that it lacks."""
    model, context = component.model, component.context[history[component.predicted[history] != UNSEEN]]
    unknown = model.lookup(np.append(context[-model.order :], -1)[None])[0]
    return np.append(model.distribution(context.tolist()), unknown)


def shortlist(ensemble: Ensemble, cursor: Cursor, prefix: str, count: int) -> list[str]:
    """The likeliest words of the lexicon that begin with `prefix`, by a rough score."""
    lexicon, (base, prose, *_), setting = ensemble.lexicon, ensemble.components, _setting(ensemble, cursor)
    history = setting.history
    if prefix:
        ids = np.arange(*lexicon.vocabulary.prefix_range(prefix))
    else:
        listed, log10 = base.model.continuations(base.context[history[base.predicted[history] != UNSEEN][-1:]].tolist())
        ids = np.union1d(_commonest(lexicon), _own_ids(ensemble)[listed[log10 > _LISTED]])
    ids = ids[lexicon.has(ids, Is.OFFERED)]
    if len(ids) > count:
        rough = np.maximum(base.after(history, ids), prose.after(history, ids) - _PROSE_HANDICAP)
        rough += _CLUSTERS * setting.by_class(ids)[0]
        near_top = np.flatnonzero(rough >= np.partition(rough, -count)[-count])
        ids = ids[near_top[np.argsort(-rough[near_top], kind="stable")[:count]]]
    return [lexicon.word(id) for id in ids.tolist()]


def features(ensemble: Ensemble, cursor: Cursor, keys: Sequence[str]) -> Features:
    """What the ranker is shown of each word. "mixture" is the log10 that it corrects."""
    lexicon, batch, at, setting = ensemble.lexicon, cursor.batch, cursor.at, _setting(ensemble, cursor)
    ids = lexicon.vocabulary.ids(keys)
    places = [cursor.words.get(key, []) for key in keys]
    for number in np.flatnonzero(ids < 0).tolist():
        ids[number] = batch.ids[places[number][-1]] if places[number] else lexicon.unknown
    zipf = np.where(lexicon.has(ids, Is.STAND_IN), _RARE, lexicon.zipf[ids])
    scored = [component.next(setting.history, ids) for component in ensemble.components[:2]]
    log10 = np.array([*(own for own, _ in scored), *setting.by_class(ids)]) + (zipf - lexicon.zipf[ids])
    last, second_last = cursor.keys[-1], cursor.keys[-2]
    uses, distance, pairs, triples, named = np.array(
        [
            (
                len(own),
                at - own[-1],
                sum(cursor.keys[i - 1] == last for i in own),
                sum(cursor.keys[i - 1] == last and cursor.keys[i - 2] == second_last for i in own),
                batch.named[own[-1]],
            )
            if own
            else _UNUSED
            for own in places
        ]
    ).T
    seen = setting.seen
    base, prose, clusters, sorts = log10
    fits = sorts - zipf + 9
    reuse = _REUSE * uses / (len(seen) + _WORDS_UNSEEN) * 10 ** np.minimum(fits, _MOST_FIT)
    reuse += _REUSE_OF_PAIR * pairs / (cursor.keys.count(last) + _PAIRS_UNSEEN)
    mixture = np.log10(_MIXTURE @ 10**log10 + reuse)
    verb_pull, second_last_pull, last_pull = _pull(ensemble, setting.pulling, ids)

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
        **setting.features,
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
