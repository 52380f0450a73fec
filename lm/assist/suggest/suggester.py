"""Next words and completions, from the model, the writer's corpora and the document."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from lm.assist.english import typography
from lm.assist.english.lexicon import Is, Lexicon
from lm.assist.models import builtin
from lm.assist.models.cache import DocumentCache
from lm.assist.models.corpus import Corpus, serving
from lm.assist.models.ensemble import Ensemble
from lm.assist.results import Options, Suggestions
from lm.assist.spelling import guesses as spelling_guesses
from lm.assist.spelling.speller import LONGEST
from lm.assist.suggest import prediction
from lm.assist.suggest.cursor import Cursor, split
from lm.text.sentences import sentences
from lm.text.tokens import fold, words

_SHORTLIST, _SHORTLIST_BEFORE_TEXT = 20, 150
#: The document's share of the mixture, for its rarer words and for its pairs of words.
_DOCUMENT, _DOCUMENT_PAIRS = 0.05, 0.15
#: How often the word being typed is the last before the text that follows the cursor.
_LAST_INSERTED = 0.8
#: How often a name is begun in lower case.
_NAME_IN_LOWER_CASE = 0.25
#: How often a writer types on although their word is among the first few offered.
_OVERLOOKED, _IN_SIGHT = 0.02, 5
_REMEMBERED_LETTERS = 5


@lru_cache(maxsize=4096)
def _misspelt(lexicon: Lexicon, key: str, capital: bool) -> bool:
    """Whether a word of the document is unknown, and one slip from a known one."""
    if len(key) > LONGEST or spelling_guesses.standing(lexicon, key, capital) != spelling_guesses.UNHEARD_OF:
        return False
    _, ids, distances, _ = spelling_guesses.speller(lexicon).near([key])
    return bool(((distances < 2 + 0.4 * len(key)) & (lexicon.zipf[ids] > (4.5 if capital else 2.5))).any())


class Suggester:
    def __init__(
        self,
        ensemble: Ensemble,
        model: Corpus | None,
        corpora: Sequence[Corpus],
        options: Options,
        neural: object = None,
    ) -> None:
        self._ensemble, self._lexicon, self._model, self._corpora = ensemble, ensemble.lexicon, model, corpora
        self._main = model or Corpus(builtin.base_model(), 1.0, self._lexicon)
        self._dictionary = {fold(word): word for word in sorted(options.dictionary)}
        self._unwanted = {"american": Is.BRITISH, "british": Is.AMERICAN}.get(options.variety, 0)
        self._cursor: Cursor | None = None
        self._offered: dict[tuple[str, str, int], tuple[str, ...]] = {}

    def suggest(self, before: str, after: str, count: int, cache: DocumentCache | None) -> Suggestions:
        parts = split(before)
        if parts is None:
            return Suggestions(0, ())
        head, typed = parts
        self.cursor(head)
        passed_over: set[str] = set()
        for length in range(min(len(typed), _REMEMBERED_LETTERS)):
            if (asked := (typed[:length], after, count)) not in self._offered:
                self._offered[asked] = _fresh(self.ranked(head, asked[0], 4 * count, after, cache), passed_over, count)
            passed_over.update(map(fold, self._offered[asked][:_IN_SIGHT]))
        offered = _fresh(self.ranked(head, typed, 4 * count, after, cache), passed_over, count)
        self._offered[typed, after, count] = offered
        return Suggestions(len(typed), offered)

    def mixture(self, keys: Sequence[str], prefix: str = "") -> list[tuple[Corpus, float]]:
        """The models for the language of these words, with weights that sum to one. The main model comes first."""
        if foreign := serving(self._corpora, self._lexicon, keys, prefix):
            weights = [max(corpus.weight, 0.01) for corpus in foreign]
            return [(corpus, weight / sum(weights)) for corpus, weight in zip(foreign, weights, strict=True)]
        corpora = [corpus for corpus in self._corpora if corpus.english]
        scale = 0.999 / max(sum(corpus.weight for corpus in corpora), 0.999)
        mixed = [(corpus, corpus.weight * scale) for corpus in corpora]
        return [(self._main, 1 - sum(weight for _, weight in mixed)), *mixed]

    def cursor(self, head: str) -> Cursor:
        """The same one serves for every letter of a word."""
        cursor = self._cursor
        if cursor is None or cursor.head != head:
            cursor = self._cursor = Cursor(self._lexicon, head)
            self._offered.clear()
        return cursor

    def ranked(
        self, head: str, typed: str, count: int, after: str = "", cache: DocumentCache | None = None
    ) -> list[tuple[str, float]]:
        """The likeliest words that begin as `typed`, ready to insert, with their probabilities."""
        cursor, prefix = self.cursor(head), fold(typed)
        mixture = self.mixture(cursor.recent, prefix)
        main = mixture[0][0]
        built_in = main is self._main and not self._model
        following = _following(after)
        size = max(_SHORTLIST_BEFORE_TEXT if following else _SHORTLIST, count + 5)
        keys = self._candidates(cursor, prefix, size, mixture, built_in, cache) if cursor.in_prose else []
        if not keys:
            return []
        shares = np.zeros(len(keys))
        for corpus, weight in mixture:
            if built_in and corpus is main:
                own = prediction.probabilities(self._ensemble, cursor, keys)
            else:
                own = 10.0 ** corpus.after(cursor.history, keys)[0]
            if following:
                own = own * (
                    1 - _LAST_INSERTED + _LAST_INSERTED * 10 ** corpus.leads_to(cursor.history, keys, following)
                )
            shares += weight * own
        if cache is not None:
            shares += self._from_document(cursor, keys, cache)
        if not typed[:1].isupper():  # A capital can lift a name from far down; nothing else can.
            near_top = np.argsort(-shares, kind="stable")[: count + 5]
            keys, shares = [keys[number] for number in near_top.tolist()], shares[near_top]
        corpora = [corpus for corpus, _ in mixture[built_in:]]
        forms = [self._form(cursor, key, corpora, main.english, cache) for key in keys]
        if built_in and after.lstrip(" ")[:1].isupper() and following:
            ids, ahead = self._lexicon.vocabulary.ids(keys), self._lexicon.vocabulary.ids(following[:1])
            begins_name = self._lexicon.name_pairs.get(ids, ahead).tolist()
            forms = [
                typography.capitalised(form) if name else form for form, name in zip(forms, begins_name, strict=True)
            ]
        if typed and not cursor.opens and not (typed.isupper() and len(typed) > 1):
            shares *= self._case_fit(keys, forms, typed[0].isupper())
        best = np.argsort(-shares, kind="stable")[:count].tolist()
        return [(_match_case(forms[number], cursor, typed), float(shares[number])) for number in best]

    def _candidates(
        self,
        cursor: Cursor,
        prefix: str,
        size: int,
        mixture: Sequence[tuple[Corpus, float]],
        built_in: bool,
        cache: DocumentCache | None,
    ) -> list[str]:
        lexicon, english = self._lexicon, mixture[0][0].english
        keys = prediction.shortlist(self._ensemble, cursor, prefix, size) if built_in and not cursor.foreign else []
        for corpus, _ in mixture[built_in:]:
            found = corpus.likeliest(cursor.history, prefix, size + 10)
            # Only an English corpus can be told from its typos.
            vouched = corpus.terms(found) | (corpus is self._model or not english)
            ids = lexicon.vocabulary.ids(found)
            vouched |= (ids >= 0) & lexicon.has(ids, Is.OFFERED)
            keys += [
                key
                for key, sure in zip(found, vouched.tolist(), strict=True)
                if sure or spelling_guesses.standing(lexicon, key, corpus.surface(key) != key) >= spelling_guesses.RARE
            ]
        written = [key for key in cursor.words if key.startswith(prefix)] if built_in else []
        if cache is not None:
            written += [key for key, _ in cache.followers(cursor.keys[-1]).most_common(size) if key.startswith(prefix)]
            written += cache.completions(prefix)[:size] if prefix else []
        ids = lexicon.vocabulary.ids(written)
        for key, spelt in zip(written, ((ids >= 0) & lexicon.has(ids, Is.OFFERED)).tolist(), strict=True):
            surface = cursor.surface(key) or (cache and cache.surface(key)) or (key, False)
            if spelt or (len(key) > 1 and not (english and _misspelt(lexicon, key, surface[0] != key))):
                keys.append(key)
        keys += [key for key in self._dictionary if key.startswith(prefix)][:size] if prefix else []
        keys = list(dict.fromkeys(keys))
        ids = lexicon.vocabulary.ids(keys)
        flags = np.where(ids >= 0, lexicon.flags[ids], 0) * english
        return [
            key
            for key, flag in zip(keys, flags.tolist(), strict=True)
            if not flag & (Is.OFFENSIVE | self._unwanted) and (key != prefix or len(keys) == 1 or key == "i")
        ]

    def _from_document(self, cursor: Cursor, keys: Sequence[str], cache: DocumentCache) -> np.ndarray:
        """A rare word that has been used is likely to be used again, however long the document is."""
        ids, followers = self._lexicon.vocabulary.ids(keys), cache.followers(cursor.keys[-1])
        rare = (ids < 0) | (self._lexicon.zipf[ids] < 4)
        counts = np.array([(cache.count(key), followers[key]) for key in keys])
        single = np.where(rare, np.sqrt(counts[:, 0]) / 300, counts[:, 0] / (cache.total + 300))
        return _DOCUMENT * single + _DOCUMENT_PAIRS * counts[:, 1] / (followers.total() + 2) * bool(cursor.history)

    def _form(
        self, cursor: Cursor, key: str, corpora: Sequence[Corpus], english: bool, cache: DocumentCache | None
    ) -> str:
        """The word as it is written inside a sentence."""
        lexicon, batch = self._lexicon, cursor.batch
        id = lexicon.id(key) if english else -1
        known = id >= 0 and lexicon.flags[id] & Is.SPELT
        if (
            known
            and batch.shapes[cursor.at - 1]
            and lexicon.name_pairs.get(batch.ids[[cursor.at - 1]], np.array([id]))[0]
        ):
            return lexicon.capitalised(id)
        if known and (lexicon.zipf[id] > 5.5 or (key in cursor.words and not lexicon.flags[id] & Is.LOWER)):
            return lexicon.usual(id)
        for written in (cursor.surface(key), cache and cache.surface(key)):
            if written and (written[1] or not known):
                return written[0]
        for corpus in corpora:
            if (surface := corpus.surface(key)) and (not known or surface != key or lexicon.flags[id] & Is.LOWER):
                return surface
        return self._dictionary.get(key) or (lexicon.usual(id) if known else key)

    def _case_fit(self, keys: Sequence[str], forms: Sequence[str], capital: bool) -> np.ndarray:
        """How likely each word is to be begun with, or without, a capital inside a sentence."""
        names = np.array([form[0].isupper() for form in forms])
        if not capital:
            return np.where(names & np.array([key.partition("'")[0] != "i" for key in keys]), _NAME_IN_LOWER_CASE, 1)
        ids = self._lexicon.vocabulary.ids(keys)
        odds = np.where(ids >= 0, self._lexicon.capital[ids] - 0.5 * np.maximum(self._lexicon.zipf[ids] - 5, 0), -1)
        return np.where(names, 1, 1 / (1 + 10.0**-odds))


def _fresh(ranked: list[tuple[str, float]], passed_over: set[str], count: int) -> tuple[str, ...]:
    """The words to offer. One that was on offer a letter ago, and was not taken, is less likely to be wanted.

    The likeliest stays first all the same, so that Tab does not change under a writer who is about to press it.
    """
    rest = sorted(ranked[1:], key=lambda pair: -pair[1] * (_OVERLOOKED if fold(pair[0]) in passed_over else 1))
    return tuple(word for word, _ in [*ranked[:1], *rest][:count])


def _following(after: str) -> list[str]:
    """The first keys of the rest of the sentence."""
    text = "x" + after[:200] if after[:1].isspace() else "x " + after[:200]
    return [fold(word) for word in words(text[: next(sentences(text))[1]])[1:4]] if after.strip() else []


def _match_case(form: str, cursor: Cursor, typed: str) -> str:
    if cursor.opens or typed[:1].isupper():
        form = typography.like(typed, typography.capitalised(form))
    return typography.apostrophes(cursor.head + typed + "x", form.replace("’", "'"))
