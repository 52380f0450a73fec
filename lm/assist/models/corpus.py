"""A model of the writer's choosing, in any language, asked about words as they are written."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from lm.assist.analysis.batch import EDGE, MARK, Batch
from lm.assist.analysis.rescoring import FLOOR, UNSEEN, Component, Rescorer
from lm.assist.english.lexicon import Is, Lexicon
from lm.assist.english.one_slip import Finger
from lm.assist.models import spelling
from lm.ngram.model import Model
from lm.text.tokens import fold

#: The log10 of one word that a model does not have.
UNKNOWN = -7.5
#: A word that no dictionary has must be seen this often to be taken for a term and not a typo.
_TERM_COUNT = 2
#: Even then it is a typo if it has at least so many letters, is seen fewer than so many times, and is one slip from a
#: word that the corpus has so many times as often, or whose zipf is above this.
_SHORTEST_TYPO, _HABIT, _RIVAL_LEAD, _COMMON = 4, 8, 3, 3.7


def is_word(token: str) -> bool:
    return any(map(str.isalpha, token)) and not (token[0] == "<" and token[-1] == ">")


class Prior(float):
    """A corpus's weight on text of its own field. In suggestions it shrinks as far as the text is unlike the corpus."""


class Corpus:
    """Words are given by their folded keys, whether or not the model folded its own."""

    def __init__(self, model: Model, weight: float, lexicon: Lexicon) -> None:
        self.model, self.weight, self._lexicon = model, weight, lexicon
        self._typos: dict[str, bool] = {}

    @cached_property
    def _unigrams(self) -> np.ndarray:
        return self.model.distribution([])

    @cached_property
    def _index(self) -> dict[str, int] | None:
        """For a model that keeps case, the likeliest form of each key."""
        if self.model.meta.get("folded"):
            return None
        words = self.model.vocabulary.words()
        return {fold(words[id]): id for id in np.argsort(self._unigrams, kind="stable").tolist()}

    @cached_property
    def _punctuated(self) -> bool:
        return bool((self.ids([",", ".", "।", "。"]) >= 0).any())

    @cached_property
    def english(self) -> bool:
        if language := self.model.meta.get("language"):
            return bool(language == "en")
        keys = [key for key in self._commonest(200) if is_word(key)]
        ids = self._lexicon.vocabulary.ids(keys)
        return bool(((ids >= 0) & self._lexicon.has(ids, Is.OFFERED)).sum() >= 0.6 * len(keys))

    @cached_property
    def alphabet(self) -> str:
        """The commonest characters of its words."""
        counts = Counter("".join(filter(is_word, self._commonest(3000))))
        return "".join(character for character, _ in counts.most_common(80))

    def _commonest(self, count: int) -> list[str]:
        return [fold(self.model.vocabulary.word(id)) for id in np.argsort(-self._unigrams)[:count].tolist()]

    def ids(self, keys: Sequence[str]) -> np.ndarray:
        if self._index is None:
            return self.model.vocabulary.ids(keys)
        return np.array([self._index.get(key, -1) for key in keys], np.int32)

    def terms(self, keys: Sequence[str]) -> np.ndarray:
        """Which keys are words of the corpus's own: it has them more than once, and they are not its typos."""
        ids = self.ids(keys)
        if (counts := self.model.count(ids)) is None:
            return ids >= 0
        found = counts >= _TERM_COUNT
        for number in np.flatnonzero(found).tolist() if self.english else ():
            if (key := keys[number]) not in self._typos:
                self._typos[key] = self._is_typo(key, int(counts[number]))
            found[number] = not self._typos[key]
        return found

    def _is_typo(self, key: str, count: int) -> bool:
        """Whether a word that no list has is one slip from a word that the writer is far likelier to have meant."""
        lexicon, model, stem = self._lexicon, spelling.built_in(), key.removesuffix("'s")
        listed = (id := lexicon.id(stem)) >= 0 and lexicon.flags[id] & Is.SPELT
        if listed or stem in lexicon.rare or stem in model.terms or not stem.isalpha():
            return False
        is_name = (self.surface(key) or key) != key
        if stem in lexicon.misspelt and not is_name:
            return True
        if count >= _HABIT or len(stem) < _SHORTEST_TYPO:
            return False
        _, ids, finger = model.words.one_slip_from([stem])
        ids = ids[(finger <= Finger.ADDED_NEIGHBOUR) & (lexicon.has(ids, Is.MOSTLY_NAME) == is_name)]
        rivals = {word: id for id in ids.tolist() if (word := lexicon.word(id)) not in (stem[:-1], stem + "s")}
        counts = self.model.count(self.ids(list(rivals)))
        commoner_here = counts is not None and bool((counts >= _RIVAL_LEAD * count).any())
        return commoner_here or bool((lexicon.zipf[list(rivals.values())] > _COMMON).any())

    def surface(self, key: str) -> str | None:
        """The word as the corpus mostly writes it, if the corpus has it and kept its case."""
        id = int(self.ids([key])[0])
        return self.model.surface(id) if id >= 0 and self._cased else None

    @cached_property
    def _cased(self) -> bool:
        return self._index is not None or self.model.count([]) is not None or bool(self.model.meta.get("cased"))

    def alone(self, keys: Sequence[str]) -> np.ndarray:
        """The log10 of each word with no context."""
        ids = self.ids(keys)
        return np.where(ids >= 0, np.maximum(self._unigrams[ids], UNKNOWN), UNKNOWN)

    def context(self, history: Sequence[str]) -> list[int]:
        """The ids for the start of a sentence."""
        seen = [key for key in history[-8:] if self._punctuated or any(map(str.isalnum, key))]
        return [self.model.bos, *self.ids(seen).tolist()][-max(self.model.order - 1, 1) :]

    def likeliest(self, history: Sequence[str], prefix: str, count: int) -> list[str]:
        """The keys of the likeliest next words that begin with `prefix`."""
        context, vocabulary = self.context(history), self.model.vocabulary
        scored: list[tuple[float, int]] = []
        for form in {prefix} if self._index is None else {prefix, prefix.capitalize(), prefix.upper()}:
            lo, hi = vocabulary.prefix_range(form)
            log10 = self.model.distribution(context, lo, hi)
            best = np.argpartition(-log10, count)[:count] if len(log10) > count else np.arange(len(log10))
            scored += zip((-log10[best]).tolist(), (best + lo).tolist(), strict=True)
        words = (vocabulary.word(id) for _, id in sorted(scored))
        return list(dict.fromkeys(fold(word) for word in words if is_word(word)))

    def after(self, history: Sequence[str], keys: Sequence[str]) -> tuple[np.ndarray, np.ndarray]:
        """The log10 of each word after the history, and the order of the n-gram that answered."""
        context, ids = self.context(history), self.ids(keys)
        log10, orders = self.model.lookup(np.column_stack([np.tile(context, (len(ids), 1)), ids]))
        return np.where(ids >= 0, np.maximum(log10, FLOOR), UNKNOWN), orders

    def leads_to(self, history: Sequence[str], keys: Sequence[str], following: Sequence[str]) -> np.ndarray:
        """For each word put after the history, the log10 of how much likelier that makes the words that follow."""
        ahead = self.ids([key for key in following if self._punctuated or is_word(key)][: self.model.order - 1])
        context, ids = self.context(history), self.ids(keys)
        gain = np.zeros(len(ids))
        for at, id in enumerate(ahead.tolist()):
            if id >= 0:
                rows = np.tile([*context, -1, *ahead[: at + 1]], (len(ids), 1))
                rows[:, len(context)] = ids
                gain += np.maximum(self.model.lookup(rows)[0], FLOOR) - self.model.lookup(ahead[None, : at + 1])[0]
        return gain

    def sentences(self, sentences: Sequence[Sequence[str]]) -> tuple[np.ndarray, np.ndarray]:
        """For each token, end to end, its log10 and the order that answered; nan and 0 if it is no word."""
        keys = [key for sentence in sentences for key in ("", "<s>", *sentence)]
        ids = self.ids(keys)
        kinds = {key: 2 if is_word(key) else int(key in ("", "<s>") or key[0].isdigit()) for key in set(keys)}
        kind = np.array([kinds[key] for key in keys], np.int8)
        seen = (kind > 0) | self._punctuated
        log10, orders = np.full(len(keys), np.nan, np.float32), np.zeros(len(keys), np.uint8)
        log10[seen], orders[seen] = self.model.lookup_sequence(ids[seen])
        log10 = np.where(kind < 2, np.nan, np.where(ids >= 0, np.maximum(log10, FLOOR), UNKNOWN))
        firsts = np.cumsum([0] + [len(sentence) + 2 for sentence in sentences])[:-1]
        return np.delete(log10, [firsts, firsts + 1]), np.delete(orders, [firsts, firsts + 1])

    @cached_property
    def _tables(self) -> tuple[np.ndarray, np.ndarray]:
        """Its id for each of the lexicon's, and the share that gives a word it lacks that word's usual rate."""
        lexicon = self._lexicon
        ids = self.ids(lexicon.vocabulary.words())
        ids[lexicon.flags & Is.STAND_IN != 0] = -1
        ids[[lexicon.bos, lexicon.eos]] = self.model.bos, self.model.eos
        if not self._punctuated:
            ids[lexicon.flags & Is.MARK != 0] = UNSEEN
        unknown = max(float(self.model.lookup(np.array([[-1]]))[0][0]), -100)
        return ids, np.where(ids == -1, np.minimum(lexicon.zipf - 9.5, -5) - unknown, 0).astype(np.float32)

    def rescorer(self, batch: Batch) -> Rescorer:
        """Its scores for a batch, whose words may be its own terms."""
        lexicon, (table, share) = self._lexicon, self._tables
        others = np.flatnonzero(lexicon.has(batch.ids, Is.STAND_IN) & (batch.shapes != EDGE) & (batch.shapes != MARK))
        own = self.ids([batch.key(at) for at in others.tolist()])
        others, own, ids = others[own >= 0], own[own >= 0], batch.ids.copy()
        ids[others] = len(table) + np.arange(len(own))
        table = np.concatenate([table, own])
        return Rescorer(Component(self.model, table, table, np.pad(share, (0, len(own)))), batch, ids)


def serving(corpora: Sequence[Corpus], lexicon: Lexicon, keys: Sequence[str], prefix: str = "") -> list[Corpus]:
    """The corpora in other languages that explain some words, and the start of one more, better than English."""
    foreign = [corpus for corpus in corpora if not corpus.english]
    if not foreign:
        return []
    ids = lexicon.vocabulary.ids(keys)
    english = float(np.where(ids >= 0, np.maximum(lexicon.zipf[ids] - 9, UNKNOWN), UNKNOWN).sum())
    if prefix:
        english += float(lexicon.zipf[slice(*lexicon.vocabulary.prefix_range(prefix))].max(initial=1.5)) - 9
    scores = []
    for corpus in foreign:
        completion = corpus.alone(corpus.likeliest([], prefix, 3)).max(initial=UNKNOWN) if prefix else 0
        scores.append(corpus.alone(keys).sum() + completion - english)
    best = foreign[int(np.argmax(scores))]
    language = best.model.meta.get("language")
    if max(scores) < 1:
        return []
    return [
        c for c in foreign if c is best or (language not in (None, "und") and c.model.meta.get("language") == language)
    ]
