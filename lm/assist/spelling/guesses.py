"""What a word that is not in the lexicon could have been meant as, and what the ranker is shown of each guess."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from lm.assist.analysis.batch import CAPITAL, LOWER, Batch
from lm.assist.analysis.edits import NONE, Edits
from lm.assist.english.lexicon import PARTICIPLE, PAST, Is, Lexicon
from lm.assist.english.tags import TAG
from lm.assist.models import edit_features
from lm.assist.models.ranker import Features
from lm.assist.models.scored import ScoredBatch
from lm.assist.spelling.speller import LONGEST, Speller

#: How well a written word is known.
UNHEARD_OF, NAME_IN_LOWER_CASE, DERIVED, RARE, RIGHT = range(5)
#: Where a guess comes from.
LETTERS, SOUND, REGULARISED, SPLIT, JOINED, CAPITAL_ONLY = range(6)

_KEPT = 6
#: Distances, in negated log10: the furthest guess, and guesses that letters do not find.
_FURTHEST, _SPACE, _TEXTED, _REGULAR_ENDING = 13.0, 2.5, 1.0, 1.5
#: As zipf: how common each half of a split word must be, and a joined word.
_HALF, _WHOLE = 3.3, 2.5
#: In the rough score: the weight of context, and what a like sound, a join and a name for a lower-case word add.
_CONTEXT, _SOUNDS_ALIKE, _JOIN, _NAME, _NO_RIVAL = 0.7, 1.5, -4.5, -1.5, -20
_LATIN = re.compile(r"[a-zß-ÿĀ-ž']+")
PREFIXES = (
    "un|re|non|anti|over|under|pre|post|sub|super|inter|multi|micro|macro|mega|mini|semi|co|de|eco|bio|geo|neo|"
    "cyber|hyper|ultra|out|mis|pseudo|neuro|nano|auto|electro|photo|giga|kilo|astro|opto|radio|"
    "hydro|thermo|poly|tele|intra|trans|meta|counter"
)
_PREFIX = re.compile(f"(?:{PREFIXES})(?=.{{4}})")
_SUFFIX = re.compile(r"(?<=....)(?:ness|less|like|ish|ers?|able|wise|ists?|ism|i[sz](?:e[sd]?|ing|ations?)|hood|ship)$")

#: The shorthand of text messages, which is too far from its words for letters or sound to find them.
_SHORTHAND = {"ur": "your you're", "thru": "through", "tho": "though", "ppl": "people", "abt": "about", "wud": "would"}
_SHORTHAND |= {"pls": "please", "plz": "please", "thx": "thanks", "coz": "because", "cuz": "because", "bcoz": "because"}


class Guesses(NamedTuple):
    """Up to a few edits for each doubtful token `at`, best first by a rough score, with the distance as their cost."""

    at: np.ndarray
    edits: Edits  # whose `slip` is where each comes from
    known: np.ndarray
    rough: np.ndarray


@cache
def speller(lexicon: Lexicon) -> Speller:
    return Speller(lexicon.arrays)


@lru_cache(maxsize=20_000)
def standing(lexicon: Lexicon, key: str, capital: bool) -> int:
    """How well a word is known, written with or without a capital."""
    id, stem = lexicon.id(key), key.removesuffix("'s")
    if id < 0 and stem != key:
        return standing(lexicon, stem, capital)
    flags = int(lexicon.flags[id]) if id >= 0 else 0
    if flags & (Is.SPELT if capital else Is.LOWER) or not _LATIN.fullmatch(key) or len(key) == 1:
        return RIGHT
    if capital and stem.capitalize() in lexicon.rare:
        return RIGHT
    if stem in lexicon.rare:
        return RIGHT if capital else RARE
    if flags & Is.NAMED or stem.capitalize() in lexicon.rare:
        return NAME_IN_LOWER_CASE
    return unlisted_standing(lexicon, key)


def unlisted_standing(lexicon: Lexicon, key: str) -> int:
    """How well a word that no list has is known by its parts."""
    bare = _SUFFIX.sub("", key)
    roots = [key[match.end() :]] if (match := _PREFIX.match(key)) else []
    ids = lexicon.vocabulary.ids(roots + [bare, bare + "e"] * (bare != key))
    derived = ((ids >= 0) & lexicon.has(ids, Is.LOWER)).any()
    return DERIVED if derived or _compound(lexicon, key) else UNHEARD_OF


def _compound(lexicon: Lexicon, key: str) -> bool:
    """Whether the word is two nouns, adjectives or verbs in one, as "wishlist" is."""
    cuts = range(3, len(key) - 3) if len(key) <= LONGEST else ()
    ids = lexicon.vocabulary.ids([part for cut in cuts for part in (key[:cut], key[cut:])]).reshape(-1, 2)
    content = np.isin(lexicon.tag[ids], [TAG[tag] for tag in ("nn", "nns", "jj", "vb")])
    return bool(((ids >= 0) & lexicon.has(ids, Is.LOWER) & (lexicon.zipf[ids] > _HALF) & content).all(axis=1).any())


def doubtful(batch: Batch) -> tuple[np.ndarray, np.ndarray]:
    """The tokens whose spelling is in doubt, and how well each is known. Acronyms and mixed case are let be."""
    lexicon = batch.lexicon
    plain = (batch.shapes == LOWER) | (batch.shapes == CAPITAL) | batch.shouted
    at = np.flatnonzero(plain & ~lexicon.has(batch.ids, Is.LOWER))
    known = np.array([standing(lexicon, batch.key(i), batch.shapes.item(i) != LOWER) for i in at.tolist()], np.int32)
    return at[known != RIGHT], known[known != RIGHT]


def guesses(scored: ScoredBatch, at: np.ndarray, known: np.ndarray) -> Guesses:
    batch, lexicon = scored.batch, scored.lexicon
    keys = [batch.key(i) for i in at.tolist()]
    distinct = {key: number for number, key in enumerate(dict.fromkeys(k for k in keys if len(k) <= LONGEST))}
    owners, parts = [], []
    if distinct:
        _, ids, distances, alike = (a.reshape(len(distinct), -1) for a in speller(lexicon).near(list(distinct)))
        short = np.flatnonzero([key in distinct for key in keys])
        rows = np.array([distinct[keys[number]] for number in short.tolist()])
        near, choice = np.nonzero((distances[rows] < _FURTHEST) & (distances[rows] > 0))
        cell = rows[near], choice
        owners.append(short[near])
        parts.append(
            Edits.of(at[short[near]], 1, ids[cell], NONE, np.where(alike[cell], SOUND, LETTERS), distances[cell])
        )
    others = [(number, *guess) for number, i in enumerate(at.tolist()) for guess in _others(batch, i, keys[number])]
    owner, start, length, first, second, source = np.array([row[:-1] for row in others], np.int32).reshape(-1, 6).T
    edits = Edits.joined(
        [*parts, Edits.of(start, length, first, second, source, np.array([row[-1] for row in others]))]
    )
    owner = np.concatenate([*owners, owner])
    # The written word's own score is left out, since a model knows too little of it.
    written, edited = scored.rescorers[0].windows(edits)
    rough = _CONTEXT * (edited.log10 - written.log10 + written.own) - edits.cost + _SOUNDS_ALIKE * (edits.slip == SOUND)
    rough += (_JOIN - _CONTEXT * written.own) * (edits.slip == JOINED)
    rough += _NAME * (lexicon.has(edits.first, Is.MOSTLY_NAME) & (batch.shapes[at[owner]] == LOWER))
    order = np.lexsort((-rough, owner))
    _, once = np.unique(np.column_stack([owner, edits.first, edits.second])[order], axis=0, return_index=True)
    order = order[np.sort(once)]
    order = order[np.arange(len(order)) - owner[order].searchsorted(owner[order]) < _KEPT]
    return Guesses(at[owner[order]], edits[order], known[owner[order]], rough[order])


def _others(batch: Batch, at: int, key: str) -> Iterator[tuple[int, int, int, int, int, float]]:
    """Guesses that letter distance does not find: start, length, two ids, source and cost."""
    lexicon = batch.lexicon

    def offered(word: str, least: float = 0.0) -> int:
        id = lexicon.id(word)
        return id if id >= 0 and lexicon.flags[id] & Is.OFFERED and lexicon.zipf[id] >= least else NONE

    if batch.shapes[at] == LOWER and (id := lexicon.id(key)) >= 0 and lexicon.flags[id] & Is.NAMED:
        yield at, 1, id, NONE, CAPITAL_ONLY, 0.0
    for cut in range(1, len(key) if len(key) <= LONGEST else 0):
        if (first := offered(key[:cut], _HALF)) >= 0 and (second := offered(key[cut:], _HALF)) >= 0:
            yield at, 1, first, second, SPLIT, _SPACE
    yield from ((at, 1, lexicon.id(word), NONE, REGULARISED, _TEXTED) for word in _SHORTHAND.get(key, "").split())
    for start in (at - 1, at):
        pair = batch.is_word[start] and batch.is_word[start + 1] and batch.spaced[start + 1]
        if pair and (id := offered(batch.key(start) + batch.key(start + 1), _WHOLE)) >= 0:
            yield start, 2, id, NONE, JOINED, _SPACE
    # "Teached", "childs", "studyed": a regular ending on a word that takes another.
    for ending in ("ed", "d", "s", "es"):
        stem = key.removesuffix(ending)
        for id in (offered(stem), offered(stem[:-1]) if stem[-1:] == stem[-2:-1] else NONE) if stem != key else ():
            forms = [id] if id >= 0 else []
            if forms and ending[-1] == "s":
                forms.append(int(lexicon.other_number[id]))
            elif forms and lexicon.verb[id] >= 0:
                forms = lexicon.verbs[lexicon.verb[id], [PAST, PARTICIPLE]].tolist()
            yield from (
                (at, 1, form, NONE, REGULARISED, _REGULAR_ENDING) for form in forms if form != id or ending[-1] == "d"
            )


def features(scored: ScoredBatch, found: Guesses) -> Features:
    batch, lexicon, edits, at = scored.batch, scored.lexicon, found.edits, found.at
    keys = [batch.key(i) for i in at.tolist()]
    pairs = list(zip(keys, map(lexicon.word, edits.first.tolist()), strict=True))
    lengths = np.array([len(key) for key in keys])
    best = at.searchsorted(at)
    runner_up = np.where(np.append(at, -1)[best + 1] == at, found.rough.take(best + 1, mode="clip"), _NO_RIVAL)
    starts, word = np.unique(best, return_inverse=True)
    mean_letter, worst_letter = speller(lexicon).wordlike(keys)
    shown = edit_features.ngram_features(scored, edits)
    return shown | {
        "blend less distance": shown["blend"] - edits.cost,
        "distance": edits.cost,
        "distance for each letter": edits.cost / lengths,
        "distance beyond the nearest": edits.cost - np.minimum.reduceat(edits.cost, starts)[word],
        "source": edits.slip,
        "rough score": found.rough,
        "lead over its rival": found.rough - np.where(best == np.arange(len(at)), runner_up, found.rough[best]),
        "zipf of guess": lexicon.zipf[edits.first],
        "zipf of its second word": np.where(edits.second >= 0, lexicon.zipf[edits.second], 0),
        "odds that guess has a capital": lexicon.capital[edits.first],
        "guess is a name": lexicon.has(edits.first, Is.MOSTLY_NAME),
        "uses of guess": batch.uses(at, edits.first),
        "guess has an apostrophe": np.array(["'" in guess for _, guess in pairs]),
        "same first letter": np.array([key[0] == guess[0] for key, guess in pairs]),
        "same last letter": np.array([key[-1] == guess[-1] for key, guess in pairs]),
        "letters more than guess": np.array([len(key) - len(guess) for key, guess in pairs]),
        "standing": found.known,
        "letters": lengths,
        "zipf": np.where(lexicon.has(batch.ids[at], Is.STAND_IN), 0, lexicon.zipf[batch.ids[at]]),
        "has a capital": batch.shapes[at] != LOWER,
        "has an apostrophe": np.array(["'" in key for key in keys]),
        "used as a name": batch.named[at],
        "mean log10 of letters": mean_letter,
        "least log10 of letters": worst_letter,
        "sort of token before": edit_features.neighbour(batch, at - 1),
        "sort of token after": edit_features.neighbour(batch, at + 1),
    }
