"""Next words and completions, from the models, the writer's corpora and the document."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lm.assist.english import typography
from lm.assist.english.lexicon import Is
from lm.assist.models import builtin
from lm.assist.models.cache import DocumentCache
from lm.assist.models.corpus import UNKNOWN, Corpus, serving
from lm.assist.models.ensemble import Ensemble
from lm.assist.results import Options, Suggestions
from lm.assist.suggest import candidates, forms, mixing, prediction, secrets, slips
from lm.assist.suggest.cursor import Cursor, keys_ahead, split
from lm.assist.suggest.forecast import Forecast, Forecaster
from lm.assist.suggest.insults.guard import InsultGuard
from lm.text.tokens import fold

if TYPE_CHECKING:
    from lm.neural.model import NeuralModel

#: How many words each source puts forward. The words after the cursor can lift one from further down.
_SHORTLIST, _SHORTLIST_BEFORE_TEXT = 20, 150
#: The document's share of the mixture, for its rarer words and for its pairs of words.
_DOCUMENT, _DOCUMENT_PAIRS = 0.05, 0.15
#: As zipf, the rarer words. A document counts as this many words longer, and a word as followed this much more often.
_RARER, _WORDS_UNSEEN, _PAIRS_UNSEEN = 4, 300, 2
#: The neural model's part in the main model's share.
_NEURAL = 0.95
#: How much likelier the neural model must find a word with a capital, for it to be given one.
_PLAINLY_CAPITAL = 2
#: How often the word being typed is the last before the text that follows the cursor.
_LAST_INSERTED = 0.8
#: How often a writer types on although their word is among the first few offered.
_OVERLOOKED, _IN_SIGHT = 0.02, 5
_REMEMBERED_LETTERS, _REMEMBERED_PLACES = 5, 4
#: A word that needs a slip is offered if it has this share of all the probability, and takes the place of one that
#: has not been seen yet if it is this much likelier.
_SLIP_SHOWN, _SLIP_DISPLACES = 0.04, 30
#: This share is enough if no word begins with the letters typed.
_SLIP_SHOWN_ALONE = 0.003
#: The probability of some word that no model has, and of some name.
_NEW_WORD, _NEW_NAME = 1e-11, 1e-8
_WORDS_AHEAD = 4
#: In zipf: letters are taken to be unfinished if they begin a word that is this much commoner than they are.
_FAR_COMMONER = 1.2
#: The letters that begin 19 words in 20, the commonest first.
_INITIALS = "taisowcbphfmdrelng"

WeightedModels = list[tuple[Corpus, float]]


class Ranked(NamedTuple):
    """A word, ready to insert, and its probability. One that has `slipped` does not begin with the letters typed."""

    word: str
    probability: float
    slipped: bool = False


@dataclass
class Spot:
    """The place of one word, and what stays the same there for all of its letters."""

    cursor: Cursor
    english: WeightedModels
    forecast: Forecast | None = None
    #: What was offered for some letters, the text after the cursor and a count.
    offered: dict[tuple[str, str, int], tuple[str, ...]] = field(default_factory=dict)
    #: For some letters, the likeliest words that go on from them.
    likeliest: dict[str, list[Ranked]] = field(default_factory=dict)
    _guards: dict[tuple[str, ...], InsultGuard] = field(default_factory=dict)

    def guard(self, ahead: Sequence[str] = ()) -> InsultGuard:
        if (key := tuple(ahead)) not in self._guards:
            self._guards[key] = InsultGuard(self.cursor.past, ahead)
        return self._guards[key]


class Suggester:
    def __init__(
        self,
        ensemble: Ensemble,
        model: Corpus | None,
        corpora: Sequence[Corpus],
        options: Options,
        neural: "NeuralModel | None" = None,
    ) -> None:
        self.lexicon, self.ensemble, self._model = ensemble.lexicon, ensemble, model
        self._corpora, self._neural = corpora, neural
        self._main = model or Corpus(builtin.base_model(), 1.0, self.lexicon)
        self._dictionary = {fold(word): word for word in sorted(options.dictionary)}
        self._unwanted = Is.OFFENSIVE | {"american": Is.BRITISH, "british": Is.AMERICAN}.get(options.variety, 0)
        self._spots: dict[tuple[str, str], Spot] = {}
        self.block(options.blocked)

    def block(self, blocked: Iterable[str]) -> None:
        """Never offer these words and phrases, in place of those given before."""
        self.blocked = frozenset(" ".join(fold(phrase).split()) for phrase in blocked)
        self._blocked_phrases = [phrase.split() for phrase in self.blocked if " " in phrase]

    @cached_property
    def forecaster(self) -> Forecaster | None:
        return Forecaster(self._neural, self.lexicon) if self._neural and self._main.english else None

    def suggest(
        self, before: str, after: str, count: int, cache: DocumentCache | None, forecast: Forecast | None = None
    ) -> Suggestions:
        """A `forecast` for the word's place serves where the neural model runs on another thread."""
        parts = split(before)
        if parts is None:
            return Suggestions(0, ())
        spot, typed = self._remembered_spot(parts.head, parts.earlier), parts.typed
        if not self.forecaster:
            spot.forecast = forecast
        elif not spot.forecast:
            spot.forecast = self.forecaster.after(parts.earlier + parts.head)
        passed_over: set[str] = set()
        for length in [*range(min(len(typed), _REMEMBERED_LETTERS)), len(typed)]:
            asked = typed[:length], after, count
            if length == len(typed) or asked not in spot.offered:
                ranked = spot.likeliest[asked[0]] = self.ranked(
                    spot, asked[0], 3 * count, after, cache, with_slips=True
                )
                spot.offered[asked] = _fresh(ranked, passed_over, count)
            passed_over.update(map(fold, spot.offered[asked][:_IN_SIGHT]))
        return Suggestions(len(typed), spot.offered[typed, after, count])

    def likely_keys(self, before: str) -> str:
        """The characters that may well be typed next, likeliest first, going by what was last suggested there."""
        parts = split(before)
        if parts is None:
            return " "
        spot, typed = self._remembered_spot(parts.head, parts.earlier), parts.typed
        ranked = spot.likeliest.get(typed, [])
        letters = "".join(one.word[len(typed) : len(typed) + 1] for one in ranked if not one.slipped)
        usual = "" if typed else _INITIALS.upper() if spot.cursor.opens else _INITIALS
        return "".join(dict.fromkeys(" " * bool(typed) + letters + usual))

    def may_be_finished(self, before: str) -> bool:
        """Whether a space may well come next: the letters typed are a word, or no common word goes on from them."""
        parts, lexicon = split(before), self.lexicon
        if parts is None or not parts.typed:
            return parts is None
        id, begun = lexicon.id(fold(parts.typed)), slice(*lexicon.vocabulary.prefix_range(fold(parts.typed)))
        return bool(lexicon.zipf[begun].max(initial=0) < (lexicon.zipf[id] if id >= 0 else 0) + _FAR_COMMONER)

    def spot(self, head: str, earlier: str = "") -> Spot:
        cursor = Cursor(self.lexicon, head, earlier)
        return Spot(cursor, self._english(cursor.past))

    def mixture(self, keys: Sequence[str]) -> WeightedModels:
        """The models for the language of these words, with weights that sum to one. The main model comes first."""
        foreign = serving(self._corpora, self.lexicon, keys)
        return mixing.foreign_mixture(foreign) if foreign else self._english(keys)

    def mixture_at(self, spot: Spot, prefix: str = "") -> WeightedModels:
        foreign = serving(self._corpora, self.lexicon, spot.cursor.recent, prefix)
        return mixing.foreign_mixture(foreign) if foreign else spot.english

    def ranked(
        self,
        spot: Spot,
        typed: str,
        count: int,
        after: str = "",
        cache: DocumentCache | None = None,
        with_slips: bool = False,
    ) -> list[Ranked]:
        """The likeliest words that begin as `typed`, or if `with_slips` that it could be a slip for."""
        cursor, prefix, lexicon = spot.cursor, fold(typed), self.lexicon
        if not cursor.in_prose:
            return []
        mixture, ahead = self.mixture_at(spot, prefix), keys_ahead(after, _WORDS_AHEAD)
        english = mixture[0][0].english
        forecast = spot.forecast if english and not cursor.foreign else None
        size = max(_SHORTLIST_BEFORE_TEXT if ahead else _SHORTLIST, count + 5)
        keys = self._candidates(cursor, mixture, prefix, size, cache)
        keys += forecast.likeliest(prefix, size) if forecast else []
        slipped: dict[str, float] = {}
        if with_slips and english and not cursor.foreign:
            own_words = partial(self._own_words, cursor, mixture, prefix[:2], _SHORTLIST, cache)
            slipped = slips.meant(lexicon, prefix, own_words)
        keys = self.allowed(spot, ahead, [*keys, *slipped], english)
        if not keys:
            return []

        shares, capital = self._shares(cursor, mixture, forecast, keys, ahead, cache)
        shares *= [slipped.get(key, 1) for key in keys]
        named = typed[:1].isupper() and not cursor.opens
        kept = np.array([key not in slipped for key in keys])
        least = (_SLIP_SHOWN if kept.any() else _SLIP_SHOWN_ALONE) * shares.sum()
        kept |= shares > least + (_NEW_NAME if named else _NEW_WORD)
        if prefix in keys and prefix != "i" and kept.sum() > 1:
            kept[keys.index(prefix)] = False
        # A capital can lift a name from far down; nothing else can.
        best = np.flatnonzero(kept)
        best = best[np.argsort(-shares[best], kind="stable")][: None if typed[:1].isupper() else count + 5]
        keys, shares = [keys[number] for number in best.tolist()], shares[best]

        ids = lexicon.vocabulary.ids(keys) if english else np.full(len(keys), -1)
        written = forms.inside_sentence(cursor, keys, ids, self._own(mixture), cache, self._dictionary)
        for at in np.flatnonzero(capital[best]).tolist():
            written[at] = typography.capitalised(written[at])
        if english and ahead and after.lstrip(" ")[:1].isupper():
            written = forms.before_name(lexicon, written, ids, ahead[0])
        if typed and not cursor.opens and not (typed.isupper() and len(typed) > 1):
            shares *= forms.case_fit(lexicon, written, ids, typed[0].isupper())
        return [
            Ranked(forms.to_insert(written[at], cursor, typed), shares.item(at), keys[at] in slipped)
            for at in np.argsort(-shares, kind="stable")[:count].tolist()
        ]

    def _remembered_spot(self, head: str, earlier: str) -> Spot:
        """The same one serves for every letter of a word, though the next word's has been asked about meanwhile."""
        known = self._spots.pop((head, earlier), None)
        spot = self._spots[head, earlier] = known or self.spot(head, earlier)
        if len(self._spots) > _REMEMBERED_PLACES:
            del self._spots[next(iter(self._spots))]
        return spot

    def _english(self, keys: Sequence[str]) -> WeightedModels:
        return mixing.english_mixture(self._main, [corpus for corpus in self._corpora if corpus.english], keys)

    def built_in(self, corpus: Corpus) -> bool:
        return corpus is self._main and not self._model

    def _own(self, mixture: WeightedModels) -> WeightedModels:
        """The models of the mixture that are the writer's."""
        return [(corpus, weight) for corpus, weight in mixture if not self.built_in(corpus)]

    def _candidates(
        self, cursor: Cursor, mixture: WeightedModels, prefix: str, size: int, cache: DocumentCache | None
    ) -> list[str]:
        built_in = self.built_in(mixture[0][0]) and not cursor.foreign
        keys = prediction.shortlist(self.ensemble, cursor, prefix, size) if built_in else []
        return keys + self._own_words(cursor, mixture, prefix, size, cache)

    def _own_words(
        self, cursor: Cursor, mixture: WeightedModels, prefix: str, size: int, cache: DocumentCache | None
    ) -> list[str]:
        """Those of the writer's corpora, document and dictionary."""
        main, keys = mixture[0][0], []
        for corpus, _ in self._own(mixture):
            keys += candidates.from_corpus(corpus, cursor, prefix, size + 10, corpus is self._model or not main.english)
        keys += candidates.from_document(cursor, cache, prefix, size, self.built_in(main), main.english)
        return keys + ([key for key in self._dictionary if key.startswith(prefix)][:size] if prefix else [])

    def allowed(self, spot: Spot, ahead: Sequence[str], keys: Sequence[str], english: bool) -> list[str]:
        """Each key once, but for those that are blocked, offensive or of the other variety."""
        past = spot.cursor.keys
        ends = {last for *lead, last in self._blocked_phrases if past[-len(lead) :] == lead}
        keys = [
            key
            for key in dict.fromkeys(keys)
            if key not in ends and self.blocked.isdisjoint((key, key.removesuffix("'s")))
        ]
        if not english:
            return keys
        ids, guard = self.lexicon.vocabulary.ids(keys), spot.guard(ahead)
        unwanted = ((ids >= 0) & self.lexicon.has(ids, self._unwanted)).tolist()
        return [key for key, out in zip(keys, unwanted, strict=True) if not (out or (guard and key in guard))]

    def _shares(
        self,
        cursor: Cursor,
        mixture: WeightedModels,
        forecast: Forecast | None,
        keys: Sequence[str],
        ahead: Sequence[str],
        cache: DocumentCache | None,
    ) -> tuple[np.ndarray, np.ndarray]:
        """Each word's probability in the mixture, and whether the neural model gives it a capital."""
        shares, capital = np.zeros(len(keys)), np.zeros(len(keys), bool)
        for corpus, weight in mixture:
            if self.built_in(corpus):
                own = prediction.probabilities(self.ensemble, cursor, keys)
            else:
                own = 10.0 ** corpus.after(cursor.history, keys)[0]
                if secrets.cued(cursor.keys):
                    own[secrets.held_once(corpus, keys)] = 10**UNKNOWN
            if forecast and corpus is self._main:
                used = {key: found[0] for key in keys if (found := cursor.surface(key))}
                lower, upper = forecast.of(keys, used)
                own, capital = _NEURAL * (lower + upper) + (1 - _NEURAL) * own, upper > _PLAINLY_CAPITAL * lower
            if ahead:
                own = own * (1 - _LAST_INSERTED + _LAST_INSERTED * 10 ** corpus.leads_to(cursor.history, keys, ahead))
            shares += weight * own
        if cache is not None:
            shares += self._from_document(cursor, keys, cache)
        return shares, capital

    def _from_document(self, cursor: Cursor, keys: Sequence[str], cache: DocumentCache) -> np.ndarray:
        """A rare word that has been used is likely to be used again, however long the document is."""
        ids, followers = self.lexicon.vocabulary.ids(keys), cache.followers(cursor.keys[-1])
        rare = (ids < 0) | (self.lexicon.zipf[ids] < _RARER)
        uses, pairs = np.array([(cache.count(key), followers.get(key, 0)) for key in keys]).T
        single = np.where(rare, np.sqrt(uses) / _WORDS_UNSEEN, uses / (cache.total + _WORDS_UNSEEN))
        paired = pairs / (sum(followers.values()) + _PAIRS_UNSEEN) * bool(cursor.history)
        return _DOCUMENT * single + _DOCUMENT_PAIRS * paired


def _fresh(ranked: list[Ranked], passed_over: set[str], count: int) -> tuple[str, ...]:
    """The words to offer. One that was on offer a letter ago, and was not taken, is less likely to be wanted.

    The likeliest stays first all the same, so that Tab does not change under a writer who is about to press it.
    """

    def claim(one: Ranked) -> float:
        return one.probability * (_OVERLOOKED if fold(one.word) in passed_over else 1)

    rest = sorted(ranked[1:], key=lambda one: -claim(one) / (_SLIP_DISPLACES if one.slipped else 1))[: count - 1]
    return tuple(one.word for one in [*ranked[:1], *sorted(rest, key=claim, reverse=True)][:count])
