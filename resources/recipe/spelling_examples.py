"""Examples for the spelling ranker: text with misspellings put in, beside the rare words and names that it had."""

import random
import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache

import numpy as np

from lm.assist.analysis.batch import CAPITAL, LOWER, Batch
from lm.assist.analysis.edits import NONE
from lm.assist.english.lexicon import PARTICIPLE, PAST, Is, Lexicon
from lm.assist.english.one_slip import NEIGHBOURS
from lm.assist.english.tags import ADJECTIVES, NOUNS
from lm.assist.models.ensemble import Ensemble
from lm.assist.models.ranker import of_some
from lm.assist.models.scored import ScoredBatch
from lm.assist.models.spelling import SpellingModel
from lm.assist.spelling.deliberate import as_meant
from lm.assist.spelling.features import features
from lm.assist.spelling.guesses import guesses
from lm.assist.spelling.standing import doubtful, unlisted_standing
from resources.recipe import wordlists
from resources.recipe.boosting import Examples
from resources.recipe.corrected import Corrected, among, corrections
from resources.recipe.lexicon import COMMON

#: How often a word of six letters is misspelt, and a name misspelt or written in lower case.
_RATE, _NAME_RATE, _LOWER_CASE_RATE = 0.035, 0.2, 0.015
#: Names are misspelt far more often than that in the examples, so as to have enough. Each counts for this much.
_NAME_WEIGHT = 0.2
#: How often the first word of a sentence is misspelt, if it is short.
_OPENING_RATE = 0.04
#: The share of misspellings that are one slip of the fingers: of words, and of names.
_TYPED, _TYPED_NAMES = 0.4, 0.7
#: How often a noun or adjective gives way to a specialist's word, if its zipf is under the second.
_TERM_RATE, _REPLACED = 0.15, 4.5
#: Spellings of one sound, which someone who knows a word by ear takes for each other.
_BY_EAR = (
    "a e,a o,a u,e i,i y,o u,e u,a i,e o,ee ea,ee e,ea e,ie ei,ie e,ie i,ou o,ou u,ow ou,oo u,ai a,ai ei,au o,c k,c s,"
    "ck k,s z,ph f,ti si,ti sh,ci sh,ti ci,sc s,g j,qu cu,x cs,x s,wh w,ch sh,th t,gh h,ght t,le el,le al,er ar,er or,"
    "er ur,er ir,er re,ous us,ous os,ful full,ly ley,ally ly,ely ly,ies ys,ied yed,ing eing,l r,b p,v b,v f,d t,m n"
)


@cache
def _real() -> dict[str, list[str]]:
    """Real misspellings of each word, commoner ones several times over."""
    real: dict[str, list[str]] = defaultdict(list)
    for wrong, right in wordlists.misspellings().items():
        if wrong.isalpha():
            real[right[0]] += [wrong] * (1 + int(4 * wordlists.zipf().get(wrong, 0) ** 2))
    return real


@cache
def _ear_pairs() -> list[tuple[str, str]]:
    pairs = [tuple(pair.split()) for pair in _BY_EAR.split(",")]
    return [(a, b) for first, second in pairs for a, b in ((first, second), (second, first))]


def _slip(word: str, chance: random.Random) -> str:
    """One slip of the ear or of the finger."""
    kind, at = chance.random(), chance.randrange(len(word) > 3 and chance.random() < 0.9, len(word))
    if kind < 0.42:
        options = [(m.start(), a, b) for a, b in _ear_pairs() if a in word for m in re.finditer(a, word)]
        if options:
            at, old, new = chance.choices(options, [len(a) ** 2 * (0.3 + (i > 0)) for i, a, _ in options])[0]
            return word[:at] + new + word[at + len(old) :]
    if kind < 0.54:
        single = re.sub(r"(.)\1", r"\1", word, count=1)
        return single if single != word else word[:at] + word[at] * (word[at] in "cdflmnprst") + word[at:]
    if kind < 0.64:
        return word[: at + 1] + chance.choice("eeeaiourhnts") + word[at + 1 :]
    return _mistyped(word, chance)


def _mistyped(word: str, chance: random.Random) -> str:
    """One slip of the fingers. The first letter is seldom the wrong one."""
    at = chance.randrange(len(word) > 2 and chance.random() < 0.93, len(word))
    head, letter, tail = word[:at], word[at], word[at + 1 :]
    beside = [chr(key) for key in np.flatnonzero(NEIGHBOURS[min(ord(letter), 127)]) if chr(key) not in (letter, "'")]
    other = chance.choice(beside or "aeiou")
    slips = (
        tail,
        tail[:1] + letter + tail[1:],
        letter * 2 + tail,
        other + tail,
        other + letter + tail,
        letter + other + tail,
    )
    return head + chance.choices(slips, (6, 5, 3, 5, 1, 1))[0]


def _misspelt(lexicon: Lexicon, id: int, chance: random.Random) -> str:
    word, lemma = lexicon.word(id), lexicon.word(int(lexicon.lemma[id]))
    if word.endswith("'s") and len(word) > 6 and chance.random() < 0.6:
        return _slip(word[:-2], chance) + "'s"
    if "'" in word and chance.random() < 0.8:
        return word.replace("'", "")
    if lemma != word and not word.startswith(lemma) and chance.random() < 0.2:
        if lexicon.flags[id] & Is.PLURAL:
            return lemma + "s"
        if lexicon.verb[id] >= 0 and id in lexicon.verbs[lexicon.verb[id], [PAST, PARTICIPLE]]:
            return lemma.removesuffix("e") + "ed"
    if chance.random() < (_TYPED_NAMES if lexicon.flags[id] & Is.MOSTLY_NAME else _TYPED):
        return _mistyped(word, chance)
    if word in _real() and chance.random() < 0.4:
        return chance.choice(_real()[word])
    for _ in range(chance.choices((1, 2, 3), (5, 0.35 * len(word) - 0.6, 0.08 * len(word)))[0]):
        word = _slip(word, chance) or word
    return word


def examples(
    model: SpellingModel, ensemble: Ensemble, paragraphs: Sequence[str], seeds: np.random.Generator
) -> Examples:
    lexicon, chance = ensemble.lexicon, random.Random(int(seeds.integers(1 << 30)))
    with_terms, terms = _with_terms(Batch(lexicon, paragraphs), chance)
    spoilt, meant = _spoil(Batch(lexicon, with_terms), chance)
    scored = ScoredBatch(ensemble, spoilt)
    batch = scored.batch
    at, known = doubtful(batch, model, terms=False)
    free = ~as_meant(batch, at)
    at, known = at[free], known[free]
    for number, key in enumerate(map(batch.key, at.tolist())):
        if key in terms:
            known[number] = unlisted_standing(lexicon, key)
    found = guesses(scored, model, at, known)
    edits = found.edits
    columns = batch.paragraph[edits.start], batch.starts[edits.start], edits.first, edits.second
    labels = np.array([guess in meant for guess in zip(*(column.tolist() for column in columns), strict=True)])
    slips = np.isin(found.at, found.at[labels])
    weights = np.where(slips & batch.named[found.at], _NAME_WEIGHT, 1)
    return Examples(features(scored, model, found), labels, np.zeros(len(labels)), weight=weights)


def real_examples(model: SpellingModel, ensemble: Ensemble, rows: Sequence[Corrected]) -> Examples:
    """The guesses at misspellings that people made, where one of them is what a corrector wrote."""
    scored = ScoredBatch(ensemble, [row.text for row in rows])
    found = guesses(scored, model, *doubtful(scored.batch, model))
    labels = among(scored.batch, found.edits, corrections(scored.batch, rows))
    kept = np.flatnonzero(np.isin(found.at, found.at[labels]))
    return Examples(of_some(features(scored, model, found), kept), labels[kept], np.zeros(len(kept)))


@cache
def _terms(lexicon: Lexicon) -> list[str]:
    """Rare words that the lexicon has no entry for. With their listing hidden, they stand for a specialist's."""
    listed = {entry.word for entry in wordlists.scowl() if entry.level > COMMON} & wordlists.zipf().keys()
    listed |= {word for synset in wordlists.wordnet() for word in synset.words}
    return sorted(w for w in listed if re.fullmatch("[a-z]{4,}", w) and lexicon.id(w) < 0 and w in lexicon.rare)


def _with_terms(batch: Batch, chance: random.Random) -> tuple[list[str], set[str]]:
    """The paragraphs with such terms in place of some of their rarer nouns and adjectives, and the terms used."""
    lexicon, paragraphs, used = batch.lexicon, list(batch.paragraphs), set()
    content = np.isin(lexicon.tag[batch.ids], [*NOUNS, *ADJECTIVES]) & (lexicon.zipf[batch.ids] < _REPLACED)
    for at in np.flatnonzero(content & (batch.shapes == LOWER))[::-1].tolist():
        if chance.random() < _TERM_RATE:
            used.add(term := chance.choice(_terms(lexicon)))
            text = paragraphs[batch.paragraph[at]]
            paragraphs[batch.paragraph[at]] = text[: batch.starts[at]] + term + text[batch.ends[at] :]
    return paragraphs, used


def _spoil(batch: Batch, chance: random.Random) -> tuple[list[str], set[tuple[int, int, int, int]]]:
    """The paragraphs with misspellings; and for each, its paragraph and offset and the one or two words meant."""
    lexicon, lengths = batch.lexicon, batch.ends - batch.starts
    usable = lexicon.has(batch.ids, Is.OFFERED) & ((batch.shapes == LOWER) | (batch.shapes == CAPITAL)) & (lengths > 1)
    rates = np.where(batch.named, _NAME_RATE + _LOWER_CASE_RATE, _RATE * np.minimum(lengths / 6, 1.6) ** 1.5)
    rates = np.where(batch.opens & (lengths > 2), np.maximum(rates, _OPENING_RATE), rates)
    rates = np.where(lexicon.arrays["clitic"][batch.ids] >= 0, 3 * _RATE, rates)
    pieces: list[list[str]] = [[] for _ in batch.paragraphs]
    done, shift, meant = [0] * len(pieces), [0] * len(pieces), set()
    for at in np.flatnonzero(
        usable & (np.random.default_rng(chance.randrange(999)).random(len(batch)) < rates)
    ).tolist():
        number, begin, end = int(batch.paragraph[at]), int(batch.starts[at]), int(batch.ends[at])
        id, second, key, kind = int(batch.ids[at]), NONE, batch.key(at), chance.random()
        if begin < done[number]:
            continue
        if batch.named[at] and kind > _NAME_RATE / (_NAME_RATE + _LOWER_CASE_RATE):
            text = key
        else:
            if kind < 0.05 and usable[at + 1] and batch.spaced[at + 1] and not batch.named[at]:
                text = key + chance.choice("nnbbvmc") * (kind < 0.012) + batch.key(at + 1)
                second, end = int(batch.ids[at + 1]), int(batch.ends[at + 1])
            elif kind < 0.06 and len(key) > 5 and key.isalpha():
                cut = chance.randrange(2, len(key) - 2)
                text = f"{key[:cut]} {key[cut:]}"
            else:
                text = _misspelt(lexicon, id, chance)
            text = text.capitalize() if batch.shapes[at] == CAPITAL and chance.random() < 0.95 else text
        pieces[number] += [batch.paragraphs[number][done[number] : begin], text]
        meant.add((number, begin + shift[number], id, second))
        done[number], shift[number] = end, shift[number] + len(text) - (end - begin)
    return ["".join(own) + whole[at:] for own, whole, at in zip(pieces, batch.paragraphs, done, strict=True)], meant
