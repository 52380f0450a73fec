"""The built-in model's next words.

The n-gram models, the next-word network and the words of the paragraph are mixed, and a ranker corrects the mixture.
"""

from collections.abc import Sequence
from functools import cache, lru_cache

import numpy as np

from lm.assist.english.lexicon import Is, Lexicon
from lm.assist.models import next_word
from lm.assist.models.ensemble import Ensemble
from lm.assist.models.ranker import Features
from lm.assist.suggest.cursor import Cursor

#: The shares of the base, prose and cluster models, and the network's share of that for a word that it predicts.
_MIXTURE, _NETWORK = np.array([0.42, 0.38, 0.1], np.float32), 0.4
#: The ranker learnt from text like the prose model's. On other text it gets less weight, and the base model more.
_TRUST, _LEANING = 0.92, {"base": 0.12, "prose": -0.13, "network": -0.07, "network predicts the word": 0.14}
#: The paragraph's share of the mixture, for its words and for its pairs of words.
_REUSE, _REUSE_OF_PAIR = 0.07, 0.1
#: A short paragraph counts as this many words longer, and a word as followed this much more often.
_WORDS_UNSEEN, _PAIRS_UNSEEN = 20, 0.5
#: In log10: the most that a word's reuse gains because its part of speech fits.
_MOST_FIT = 0.7
#: The frequency, as zipf, of a word that the lexicon lacks.
_RARE = 1.5
#: With no letter typed, the candidates are so many common words, and any to which a word model gives this log10.
_COMMON, _LIKELY = 1000, -3.2
#: The weight of the network in the shortlist's rough score.
_ROUGH_NETWORK = 0.5
#: How many of the likeliest words the ranker scores.
_RANKED = 20
#: The features of use in the paragraph, for a word that it has not had.
_UNUSED = (0, 999, 0, 0, False)


@cache
def _commonest(lexicon: Lexicon) -> np.ndarray:
    return np.argsort(-np.where(lexicon.flags & Is.OFFERED, lexicon.zipf, 0), kind="stable")[:_COMMON].copy()


@cache
def _lexicon_ids(ensemble: Ensemble) -> list[np.ndarray]:
    """For the base and prose models, the lexicon's id for each place in a distribution, or 0 if it is not offered."""
    tables, offered = [], np.flatnonzero(ensemble.lexicon.flags & Is.OFFERED).astype(np.int32)
    for part in ensemble.components[:2]:
        known = offered[part.predicted[offered] >= 0]
        tables.append(np.zeros(len(part.model.vocabulary) + 1, np.int32))
        tables[-1][part.predicted[known] + 1] = known
    return tables


class _Context:
    """What is the same at a cursor for every word and every letter typed, worked out once."""

    def __init__(self, ensemble: Ensemble, cursor: Cursor) -> None:
        lexicon, batch, at = ensemble.lexicon, cursor.batch, cursor.at
        sentence, self._parts = slice(batch.first[at] - 1, at), ensemble.components[:3]
        self.distributions = [
            part.distribution((batch.class_ids() if part.by_class else batch.ids)[sentence]) for part in self._parts
        ]
        place = next_word.Histories.of(batch, np.array([at]))
        self._network = ensemble.next_word.log10(next_word.inputs(batch, place))[0]
        self._outcome, self._share = ensemble.arrays["next_word.outcome"], ensemble.arrays["next_word.share"]
        self.seen = batch.ids[:at][batch.is_word[:at]]
        verb, clause = place.verb.item(), place.clause.item()
        self.features: Features = {
            "words in paragraph": len(self.seen),
            "place in sentence": at - batch.first[at],
            "tag of last word": lexicon.tag[batch.ids[at - 1]],
            "zipf of last word": lexicon.zipf[batch.ids[at - 1]],
            "shape of last word": batch.shapes[at - 1],
            "tag of second last word": lexicon.tag[batch.ids[at - 2]],
            "tag of verb": lexicon.tag[batch.ids[verb]],
            "distance to verb": at - verb,
            "distance to clause": at - clause,
            "personal words": place.personal.item(),
            "best of network": self._network.max(),
        }

    def ngrams(self, ids: np.ndarray, models: int = 3) -> list[np.ndarray]:
        """The log10 of each word in the first so many of the base, prose and cluster models."""
        return [
            log10.take(part.predicted.take(ids) + 1) + part.share.take(ids)
            for part, log10 in zip(self._parts[:models], self.distributions, strict=False)
        ]

    def network(self, ids: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The network's log10 of each word, and whether it predicts that very word or only its part of speech."""
        share = self._share.take(ids)
        return self._network.take(self._outcome.take(ids)) + share, share == 0


_context = lru_cache(maxsize=4)(_Context)


def shortlist(ensemble: Ensemble, cursor: Cursor, prefix: str, count: int) -> list[str]:
    """The likeliest words of the lexicon that begin with `prefix`, by a rough score."""
    lexicon, context = ensemble.lexicon, _context(ensemble, cursor)
    if prefix:
        ids = np.arange(*lexicon.vocabulary.prefix_range(prefix))
    else:
        tables = zip(_lexicon_ids(ensemble), context.distributions, strict=False)
        ids = np.sort(np.concatenate([_commonest(lexicon), *(own[log10 > _LIKELY] for own, log10 in tables)]))
        ids = ids[np.diff(ids, prepend=-1) != 0]
    ids = ids[lexicon.has(ids, Is.OFFERED)]
    if len(ids) > count:
        rough = np.maximum(*context.ngrams(ids, 2)) + _ROUGH_NETWORK * context.network(ids)[0]
        near_top = np.flatnonzero(rough >= np.partition(rough, -count)[-count])
        ids = ids[near_top[np.argsort(-rough[near_top], kind="stable")[:count]]]
    return [lexicon.word(id) for id in ids.tolist()]


def features(ensemble: Ensemble, cursor: Cursor, keys: Sequence[str]) -> Features:
    """The ranker's features for each word. "mixture" is the log10 that it corrects."""
    lexicon, batch, context = ensemble.lexicon, cursor.batch, _context(ensemble, cursor)
    ids = lexicon.vocabulary.ids(keys)
    places = [cursor.words.get(key, []) for key in keys]
    for number in np.flatnonzero(ids < 0).tolist():
        ids[number] = batch.ids[places[number][-1]] if places[number] else lexicon.unknown
    zipf = np.where(lexicon.has(ids, Is.STAND_IN), _RARE, lexicon.zipf[ids])
    network, predicted = context.network(ids)
    log10 = np.array([*context.ngrams(ids), network]) + (zipf - lexicon.zipf[ids])
    base, prose, clusters, network = log10
    uses, distance, pairs, triples, named = np.array([_use(cursor, own) if own else _UNUSED for own in places]).T
    seen, fits = context.seen, network - zipf + 9
    reuse = _REUSE * uses / (len(seen) + _WORDS_UNSEEN) * 10 ** np.minimum(fits, _MOST_FIT)
    reuse += _REUSE_OF_PAIR * pairs / (cursor.keys.count(cursor.keys[-1]) + _PAIRS_UNSEEN)
    by_ngrams, by_network = _MIXTURE @ 10 ** log10[:3], _MIXTURE.sum() * 10**network
    mixture = np.log10(by_ngrams + _NETWORK * predicted * (by_network - by_ngrams) + reuse)

    def others_like(table: np.ndarray) -> np.ndarray:
        return (table[ids][:, None] == table[seen]).sum(axis=1) - uses

    return {
        "mixture": mixture,
        "base": base - mixture,
        "prose": prose - mixture,
        "clusters": clusters - mixture,
        "network": network - mixture,
        "network predicts the word": predicted,
        "network fit": fits,
        "clusters fit": clusters - zipf + 9,
        "base fit": base - zipf + 9,
        "prose fit": prose - zipf + 9,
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
        **context.features,
    }


def _use(cursor: Cursor, places: Sequence[int]) -> tuple[int, int, int, int, bool]:
    """Of a word in the paragraph: its uses, the distance to the last, those after the same one and two tokens as the
    cursor, and whether the last was as a name."""
    keys = cursor.keys
    pairs = [at for at in places if keys[at - 1] == keys[-1]]
    triples = [at for at in pairs if keys[at - 2] == keys[-2]]
    return len(places), cursor.at - places[-1], len(pairs), len(triples), cursor.batch.named.item(places[-1])


def probabilities(ensemble: Ensemble, cursor: Cursor, keys: Sequence[str]) -> np.ndarray:
    """The probability of each word. The ranker shares out what the mixture gives to the likeliest of them."""
    shown = features(ensemble, cursor, keys)
    shares = 10 ** np.asarray(shown["mixture"], np.float64)
    best = np.argsort(-shares, kind="stable")[:_RANKED]
    leaning = sum(weight * shown[name][best] for name, weight in _LEANING.items())
    ranked = shares[best] * 10 ** (_TRUST * ensemble.rank("words_ahead", shown, best) + leaning)
    shares[best] = ranked * (shares[best].sum() / ranked.sum())
    return shares
