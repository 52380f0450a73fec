"""The built-in model's next words: a mixture of its n-gram models and the paragraph, corrected by a ranker."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from lm.assist.analysis.rescoring import UNSEEN, Component
from lm.assist.english.lexicon import Is, Lexicon
from lm.assist.english.tags import TAG
from lm.assist.models.ensemble import Ensemble
from lm.assist.suggest.cursor import Cursor

_MIXTURE = np.array([0.55, 0.2, 0.12, 0.02], np.float32)
#: The ranker learnt from the recipe's texts. On others it is best trusted a little less, and the large model more.
_TRUST, _LEANING = 0.88, np.array([0.12, -0.08, -0.06, 0.0], np.float32)
_REUSE, _REUSE_OF_PAIR = 0.07, 0.1
#: The frequency, as zipf, of a word that the lexicon lacks.
_RARE = 1.5
#: With no letter typed, only this many words can be among the likeliest, unless the main model lists them.
_COMMON = 1500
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
        ids = np.union1d(_commonest(lexicon), _own_ids(ensemble)[listed[log10 > -3.2]])
    ids = ids[lexicon.has(ids, Is.OFFERED)]
    if len(ids) > count:
        words = np.maximum(base.after(_history(base, cursor), ids), prose.after(_history(prose, cursor), ids) - 0.5)
        rough = words + 0.4 * clusters.after(_history(clusters, cursor), ids)
        near_top = np.flatnonzero(rough >= np.partition(rough, -count)[-count])
        ids = ids[near_top[np.argsort(-rough[near_top], kind="stable")[:count]]]
    return [lexicon.word(id) for id in ids.tolist()]


def features(ensemble: Ensemble, cursor: Cursor, keys: Sequence[str]) -> np.ndarray:
    """A row for each feature and a column for each word. The first row is the mixture's log10."""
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
                at - own[-1] if own else 999,
                sum(cursor.keys[i - 1] == last for i in own),
                sum(cursor.keys[i - 1] == last and cursor.keys[i - 2] == second_last for i in own),
                bool(own) and batch.named[own[-1]],
            )
            for own in places
        ]
    ).T
    seen = batch.ids[:at][batch.is_word[:at]]
    fits = log10[3] - zipf + 9
    reuse = _REUSE * uses / (len(seen) + 20) * 10 ** np.minimum(fits, 0.7)
    reuse += _REUSE_OF_PAIR * pairs / (cursor.keys.count(last) + 0.5)
    rough = np.log10(_MIXTURE @ 10**log10 + reuse)
    rows = [rough, *(log10 - rough), scored[0][1], scored[1][1], fits, log10[2] - zipf + 9, log10[0] - zipf + 9, zipf]
    rows += [uses, distance, pairs, triples, named, lexicon.capital[ids], lexicon.tag[ids]]
    for table in (lexicon.lemma, lexicon.cluster, lexicon.tag):
        rows.append((table[ids][:, None] == table[seen]).sum(axis=1) - uses)
    verb, clause = _clause(cursor)
    rows += list(_pull(ensemble, batch.ids[[verb, at - 2, at - 1]], ids))
    before, first = batch.ids[at - 1], batch.first[at]
    shared = [len(seen), at - first, lexicon.tag[before], lexicon.zipf[before], batch.shapes[at - 1]]
    shared += [lexicon.tag[batch.ids[place]] for place in (at - 2, verb, min(clause + 1, at - 1))]
    shared += [at - verb, at - clause, batch.among(_PERSONAL)[:at].sum() / (len(seen) + 5)]
    return np.array(rows + [np.full(len(ids), value) for value in shared], np.float32)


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
    rows = features(ensemble, cursor, keys)
    rough = 10 ** rows[0].astype(np.float64)
    ranked = rough * 10 ** (_TRUST * ensemble.ranker("words_ahead")(rows) + _LEANING @ rows[1:5])
    return ranked * (rough.sum() / ranked.sum())
