"""Continues a sentence for a few words, by beam search."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from lm.assist.analysis.batch import OPAQUE
from lm.assist.english.lexicon import Is
from lm.assist.english.tags import NOUNS, TAG
from lm.assist.models.cache import DocumentCache
from lm.assist.models.corpus import Corpus
from lm.assist.results import Finding
from lm.assist.suggest import endings, of_phrases
from lm.assist.suggest.cursor import Before, Cursor, split
from lm.assist.suggest.suggester import Ranked, Spot, Suggester
from lm.text.sentences import sentences
from lm.text.tokens import fold

_MOST_WORDS, _BRANCHES, _WIDEST_BEAM = 5, 8, 50


class _Limits(NamedTuple):
    """The least probability of a phrase's words up to its first content word, of each later one, and of the whole.

    A word that goes on where the phrase could stop needs `past_end` times the probability of stopping.
    """

    first: float
    later: float
    whole: float
    past_end: float


#: For the built-in model, and for the neural model. The first word may be one of very many, as after "of the".
_TRIGRAM, _NEURAL = _Limits(0.002, 0.03, 1e-6, 0.7), _Limits(0.002, 0.02, 1e-5, 0.3)
#: In log10: a phrase whose score is further behind the best is not offered.
_BEHIND_BEST = 1.6
#: The main model's share of the mixture in the search for a corpus's own phrases.
_BESIDE_CORPUS = 0.001
#: A word must also have this share of the probability of the likeliest in its place.
_BESIDE_LIKELIEST = 0.08
#: The least probability of a name that only the built-in model puts forward. It cannot know which is meant.
_LEAST_FOR_NAME = 0.15
#: In log10: what a word must beat to be worth adding, as any real word costs something.
_WORD_BONUS = 0.5
#: And what counts against a single word, which the next-word list offers already.
_LONE_WORD = 0.3
#: The power, in a phrase's score, of the probability that it ends a sentence or a clause.
_ENDING = 0.7
#: As zipf: a word that is rarer is not said twice in a sentence, nor in another form within so many tokens.
_SMALL_WORD, _NEARBY = 6.2, 6
_OBJECTS = {"i": "me", "i'm": "me", "we": "us", "we're": "us", "you": "you"}
#: What people say and do not write. The base model has learnt from speech too.
_SPOKEN = ("you know", "i mean", "like i", "like you", "um", "uh", "yeah", "gonna", "wanna", "kinda", "stuff", "oh")
#: After these, "you know" is plain English.
_MAKES_PLAIN = frozenset(("do", "did", "let", "if", "as"))
#: The kinds of finding that rule a phrase out.
_FAULTS = ("grammar", "article", "preposition", "confusion", "repetition")

#: Gives the findings of each of some English paragraphs.
Check = Callable[[Sequence[str]], list[list[Finding]]]
#: A phrase's score in log10, and its text.
_Scored = tuple[float, str]


class _Phrase(NamedTuple):
    """Some words, each with a space after it, and their probability."""

    probability: float
    text: str


def completions(suggester: Suggester, before: str, count: int, check: Check) -> list[str]:
    """Texts to append to `before`, best first. Each ends where a sentence or a clause well might."""
    space = "" if split(before) else " "
    parts = split(before + space)
    if parts is None:
        return []
    cursor = Cursor(suggester.lexicon, parts.head)
    # An address or a path may be unfinished.
    if not cursor.in_prose or (space and cursor.batch.shapes[cursor.at - 1] == OPAQUE):
        return []
    cache = DocumentCache()
    cache.add(parts.earlier)
    width = min(max(_BRANCHES, count), _WIDEST_BEAM)

    def best(corpus: Corpus | None) -> list[str]:
        scored = sorted(_search(suggester, parts, width, cache, corpus), reverse=True)
        sound = _faultless(suggester, parts, scored, check)
        return [text for score, text in sound if score > sound[0][0] - _BEHIND_BEST]

    # A corpus counts for little in the mixture until the text is like it, so its best phrase is given second place.
    usual, chosen = best(None), list[str]()
    of_corpora = [text for corpus, _ in suggester.mixture([])[1:] if corpus.weight for text in best(corpus)[:1]]
    for text in [*usual[:1], *of_corpora, *usual[1:]]:
        if not any(other.startswith(text) or text.startswith(other) for other in chosen):
            chosen.append(text)
    return [space + text[len(parts.typed) :].rstrip() for text in chosen[:count]]


def _faultless(suggester: Suggester, parts: Before, phrases: list[_Scored], check: Check) -> list[_Scored]:
    """The phrases whose words the checks would not underline. Missing punctuation is the writer's to add."""
    main, _ = suggester.mixture_at(suggester.spot(parts.head, parts.earlier))[0]
    if not (phrases and suggester.built_in(main)):
        return phrases
    head = parts.head[max((start for start, _ in sentences(parts.head + "x")), default=0) :]
    found = check([f"{head}{text.rstrip()}." for _, text in phrases])
    faulty = tuple(
        text
        for (_, text), findings in zip(phrases, found, strict=True)
        if any(one.end >= len(head) - 1 and one.kind in _FAULTS for one in findings)
    )
    return [(score, text) for score, text in phrases if not text.startswith(faulty)]


def _search(
    suggester: Suggester, parts: Before, width: int, cache: DocumentCache, corpus: Corpus | None
) -> Iterator[_Scored]:
    """Each phrase that may be offered. With a `corpus`, only phrases that it holds."""
    limits = _NEURAL if suggester.forecaster else _TRIGRAM
    beam = [_Phrase(1.0, "")]
    for step in range(_MOST_WORDS + 1):
        grown = []
        for phrase, spot in zip(beam, _spots(suggester, parts, beam, corpus), strict=True):
            added = len(phrase.text[len(parts.typed) :].split())
            ending = endings.ending(suggester, spot) if added else 0
            if ending:
                score = math.log10(phrase.probability * ending**_ENDING) + _WORD_BONUS * added
                yield score - _LONE_WORD * (added == 1), phrase.text
            if step == 0 and parts.typed:
                choices = _ways_to_finish(suggester, spot, parts.typed, width, cache)
            else:
                choices = _ways_on(suggester, spot, width, cache, corpus, not added) if step < _MOST_WORDS else []
            likeliest = max((one.probability for one in choices), default=0)
            begun = any(not _small(suggester, key) for key in spot.cursor.keys[len(spot.cursor.keys) - added :])
            least = max(
                limits.later if begun else limits.first, _BESIDE_LIKELIEST * likeliest, limits.past_end * ending
            )
            grown += [
                _Phrase(phrase.probability * one.probability, f"{phrase.text}{one.word} ")
                for one in choices
                if one.probability >= least
            ]
        beam = [phrase for phrase in sorted(grown, reverse=True)[:width] if phrase.probability >= limits.whole]
        if not beam:
            return


def _ways_on(
    suggester: Suggester, spot: Spot, width: int, cache: DocumentCache, corpus: Corpus | None, first: bool
) -> list[Ranked]:
    """The next words that are worth following. A claim about a group of people is the writer's own to make.

    A trigram model forgets the subject within two words, so it is followed only through trigrams that it has seen.
    For the `first` word of a phrase a bigram will do.
    """
    if spot.guard().generalises:
        return []
    ranked = suggester.ranked(spot, "", 2 * width, cache=cache)
    ranked = [one for one in ranked if not _spoils(suggester, spot, one.word)]
    if spot.forecast or not ranked:
        return ranked
    keys = [fold(one.word) for one in ranked]
    models = [corpus] if corpus else [model for model, _ in suggester.mixture_at(spot)]
    longest = min(2 if first and not corpus else 3, len(spot.cursor.history) + 1)
    seen = [_orders(suggester, model, spot.cursor, keys) >= min(longest, model.model.order) for model in models]
    ranked = list(compress(ranked, np.any(seen, axis=0)))
    if not suggester.built_in(models[0]):
        return ranked

    def writers_own(key: str) -> bool:
        return key in spot.cursor.words or cache.count(key) > 0 or any(own.terms([key])[0] for own in models[1:])

    if nouns := of_phrases.nouns(suggester.ensemble, spot.cursor, width):
        allowed = suggester.allowed(spot, (), [*nouns], english=True)
        found = [Ranked(word, nouns[word]) for word in allowed if not _spoils(suggester, spot, word)]
        return found + [one for one in ranked if writers_own(fold(one.word)) and one.word not in nouns]
    return [
        one
        for one in ranked
        if not _is_name(suggester, one.word) or one.probability >= _LEAST_FOR_NAME or writers_own(fold(one.word))
    ]


def _is_name(suggester: Suggester, word: str) -> bool:
    id = suggester.lexicon.id(fold(word))
    return (
        word[0].isupper()
        and fold(word).partition("'")[0] != "i"
        and bool(id < 0 or suggester.lexicon.flags[id] & Is.MOSTLY_NAME)
    )


def _orders(suggester: Suggester, model: Corpus, cursor: Cursor, keys: Sequence[str]) -> np.ndarray:
    """For each word, the length of the longest n-gram that ends in it at the cursor and that the model has seen."""
    if not suggester.built_in(model):
        return model.after(cursor.history, keys)[1]
    lexicon, history = suggester.lexicon, cursor.batch.ids[cursor.batch.first[cursor.at] - 1 : cursor.at]
    ids = lexicon.vocabulary.ids(keys)
    orders = np.maximum(*(part.next(history, ids)[1] for part in suggester.ensemble.components[:2]))
    # The base model has its years and sums in words, as they are spoken, and no model can know the writer's.
    return orders * ((ids >= 0) & (lexicon.tag[ids] != TAG["cd"]))


def _spots(suggester: Suggester, parts: Before, beam: Sequence[_Phrase], corpus: Corpus | None) -> list[Spot]:
    spots = [suggester.spot(parts.head + phrase.text, parts.earlier) for phrase in beam]
    if corpus:
        for spot in spots:
            spot.english = [(spot.english[0][0], _BESIDE_CORPUS), (corpus, 1 - _BESIDE_CORPUS)]
    elif suggester.forecaster:
        forecasts = suggester.forecaster.after_each(parts.earlier + parts.head, [phrase.text for phrase in beam])
        for spot, forecast in zip(spots, forecasts, strict=True):
            spot.forecast = forecast
    return spots


def _ways_to_finish(suggester: Suggester, spot: Spot, typed: str, count: int, cache: DocumentCache) -> list[Ranked]:
    """The word being typed, as it stands or completed, with what was typed kept as it is. They share all the odds."""
    key = fold(typed)
    ways = [
        Ranked(typed + one.word[len(typed) :], one.probability)
        for one in suggester.ranked(spot, typed, count, cache=cache)
        if len(one.word) > len(typed)
    ]
    known = [(c, weight) for c, weight in suggester.mixture_at(spot, key) if c.ids([key])[0] >= 0]
    if known and (len(key) > 1 or key in ("a", "i") or not known[0][0].english):
        ways.append(Ranked(typed, sum(w * 10 ** float(c.after(spot.cursor.history, [key])[0][0]) for c, w in known)))
    elif not ways and spot.forecast:  # The neural model can go on from a word that no other knows.
        return [Ranked(typed, 1)]
    total = sum(one.probability for one in ways)
    return [Ranked(one.word, one.probability / total) for one in ways if total]


def _small(suggester: Suggester, key: str) -> bool:
    lexicon, id = suggester.lexicon, suggester.lexicon.id(key)
    return id >= 0 and lexicon.zipf[id] >= _SMALL_WORD and lexicon.tag[id] not in NOUNS


def _spoils(suggester: Suggester, spot: Spot, word: str) -> bool:
    """Whether the word would make a loop, a filler of speech, a subject its own object, or "new York"."""
    key, batch, last = fold(word), spot.cursor.batch, spot.cursor.at - 1
    said, small = spot.cursor.history, _small(suggester, key)
    subject = next((word for word in reversed(said) if word in _OBJECTS), "")
    if subject != "you" and key == _OBJECTS.get(subject):
        return True
    lemmas, (id, *ids) = suggester.lexicon.lemma, suggester.lexicon.vocabulary.ids([key, *said[-_NEARBY:]])
    if key in (said[-2:] if small else said) or (not small and id >= 0 and lemmas[id] in lemmas[ids]):
        return True
    if id >= 0 and word != key and batch.texts[last].islower() and batch.lexicon.name_pairs.get(batch.ids[[last]], id):
        return True
    if small and any(said[at - 2 : at + 1] == [*said[-2:], key] for at in range(2, len(said))):
        return True
    asking = not _MAKES_PLAIN.isdisjoint(said[-2:-1])
    return key in _SPOKEN or (" ".join([*said[-1:], key]) in _SPOKEN and not asking)
