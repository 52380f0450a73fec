"""What a doubtful word could have been meant as."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from lm.assist.analysis.batch import LOWER, Batch
from lm.assist.analysis.edits import NONE, Edits, runs
from lm.assist.english.lexicon import PARTICIPLE, PAST, Is, Lexicon
from lm.assist.english.one_slip import Finger
from lm.assist.models.scored import ScoredBatch
from lm.assist.models.spelling import SpellingModel
from lm.assist.spelling.speller import LONGEST, Speller, distance, letters_of
from lm.assist.spelling.standing import HALF, RIGHT

#: Where a guess comes from. Rankers are fitted to these numbers.
LETTERS, SOUND, REGULARISED, SPLIT, JOINED, CAPITAL_ONLY, OTHER_AFFIX = range(7)

#: How many guesses are kept for a word, and how far in rough score they may lag behind its best.
_KEPT, _BEHIND = 6, 7.0
#: Distances, in negated log10: the furthest guess, and guesses that letters do not find.
_FURTHEST, _SPACE, _KEY_FOR_SPACE, _TEXTED, _REGULAR_ENDING, _AFFIX, _KNOWN_MISSPELLING = 13, 2.5, 4.0, 1, 1.5, 4.5, 4.5
#: The most that each slip of the fingers costs. The speller's own costs are those of people unsure of a spelling.
_FINGER_COSTS = np.array([np.inf, 2.0, 2.0, 2.2, 2.7, 3.0, np.inf, np.inf], np.float32)
#: As zipf: how common a joined word must be.
_WHOLE = 2.5
#: In the rough score: the weight of context, and what a like sound, a join and a name for a lower-case word add.
_CONTEXT, _SOUNDS_ALIKE, _JOIN, _NAME = 0.7, 1.5, -4.5, -1.5
#: A name that is shorter than this is looked for only one slip away.
_LONG_NAME = 6
_ABOVE_THE_SPACE_BAR = "cvbnm"
_NEGATIONS = ("un", "in", "im", "il", "ir", "dis", "non")
_SUFFIX = re.compile(r"(?<=....)(?:y|ful|ness|ment|ity|ous|al|ive|able|ic|ation|ance|ence|ship|er|or|ist)s?$")

#: The shorthand of text messages, which is too far from its words for letters or sound to find them.
_SHORTHAND = {"ur": "your you're", "thru": "through", "tho": "though", "ppl": "people", "abt": "about", "wud": "would"}
_SHORTHAND |= {"pls": "please", "plz": "please", "thx": "thanks", "coz": "because", "cuz": "because", "bcoz": "because"}


class Guesses(NamedTuple):
    """Up to a few edits for each doubtful token `at`, best first by a rough score, with the distance as their cost."""

    at: np.ndarray
    edits: Edits  # whose `slip` is where each comes from
    known: np.ndarray
    rough: np.ndarray
    finger: np.ndarray  # the slip of the fingers that would explain it, if one would
    listed: np.ndarray  # whether people are known to write the token for it
    of_stem: np.ndarray  # whether it replaces only what comes before a possessive's "'s"


class _Candidates(NamedTuple):
    """Words of the lexicon for some distinct spellings, ordered by the spelling that owns them."""

    owner: np.ndarray
    id: np.ndarray
    distance: np.ndarray
    alike: np.ndarray
    finger: np.ndarray
    listed: np.ndarray


@cache
def speller(lexicon: Lexicon) -> Speller:
    return Speller(lexicon.arrays)


def candidates(model: SpellingModel, keys: list[str], widely: np.ndarray) -> _Candidates:
    """The words one slip from each key, its known correction, and if `widely` the words that look or sound like it."""
    index = speller(model.lexicon)
    slips, meant = model.words.one_slip_from(keys), model.corrections.get(keys)
    pairs = [slips.owner << 24 | slips.id, np.flatnonzero(meant >= 0) << 24 | meant[meant >= 0]]
    exact = np.unique(np.concatenate(pairs))
    owner, ids = exact >> 24, exact & 0xFFFFFF
    words = [model.lexicon.word(id) for id in ids.tolist()]
    costs = distance(index.costs, letters_of(keys)[owner], letters_of(words)) if words else np.zeros(0, np.float32)
    alike = np.zeros(len(exact), bool)
    if len(wide := np.flatnonzero(widely)):
        rows, ids, further, sounds = index.near([keys[number] for number in wide.tolist()])
        # Where a word is found both ways, the first of the two is kept, and that one tells how it sounds.
        exact, first = np.unique(np.concatenate([wide[rows] << 24 | ids, exact]), return_index=True)
        costs, alike = np.concatenate([further, costs])[first], np.concatenate([sounds, alike])[first]
    finger = np.full(len(exact), Finger.NOTHING, np.int8)
    finger[exact.searchsorted(pairs[0])] = slips.finger
    listed = np.isin(exact, pairs[1])
    costs = np.minimum(
        costs, np.where(listed, np.minimum(_FINGER_COSTS[finger], _KNOWN_MISSPELLING), _FINGER_COSTS[finger])
    )
    kept = (costs > 0) & (costs < _FURTHEST)
    return _Candidates(*(own[kept] for own in (exact >> 24, exact & 0xFFFFFF, costs, alike, finger, listed)))


def guesses(scored: ScoredBatch, model: SpellingModel, at: np.ndarray, known: np.ndarray) -> Guesses:
    batch, lexicon = scored.batch, scored.lexicon
    if not len(at):
        return Guesses(at, Edits.of(at, 0), known, np.zeros(0, np.float32), at, at > 0, at > 0)
    keys = [batch.key(i) for i in at.tolist()]
    # A possessive is looked up both whole, for "your's", and by its stem.
    asked = [(number, key, False) for number, key in enumerate(keys)]
    asked += [(number, key[:-2], True) for number, key in enumerate(keys) if key.endswith("'s") and len(key) > 4]
    asked = [row for row in asked if len(row[1]) <= LONGEST]
    distinct = {key: row for row, key in enumerate(dict.fromkeys(key for _, key, _ in asked))}
    numbers, rows, stems = np.array([(n, distinct[key], stem) for n, key, stem in asked], np.intp).reshape(-1, 3).T
    is_wide = (known < RIGHT) & (~batch.named[at] | (batch.ends - batch.starts >= _LONG_NAME)[at])
    near = candidates(model, list(distinct), np.isin(np.arange(len(distinct)), rows[is_wide[numbers]]))
    lo, hi = near.owner.searchsorted(rows), near.owner.searchsorted(rows, "right")
    chosen, owner, of_stem = runs(lo, hi - lo), numbers.repeat(hi - lo), stems.repeat(hi - lo) > 0
    near = _Candidates(*(own[chosen] for own in near))
    # What is found must not depend on which other tokens share a spelling with this one.
    usable = is_wide[owner] | (near.finger > 0) | near.listed
    usable &= lexicon.has(near.id, Is.OFFERED) | (batch.shapes[at[owner]] != LOWER)
    usable &= ~of_stem | (lexicon.arrays["clitic"][near.id] < 0)
    near, owner, of_stem = _Candidates(*(own[usable] for own in near)), owner[usable], of_stem[usable]
    ids = near.id.copy()
    possessives = lexicon.vocabulary.ids([lexicon.word(id) + "'s" for id in ids[of_stem].tolist()])
    ids[of_stem] = np.where(possessives >= 0, possessives, ids[of_stem])
    of_stem[of_stem] = possessives < 0
    by_letters = Edits.of(at[owner], 1, ids, NONE, np.where(near.alike & is_wide[owner], SOUND, LETTERS), near.distance)
    others = [
        (n, *guess) for n, i in enumerate(at.tolist()) if known[n] < RIGHT for guess in _others(batch, i, keys[n])
    ]
    more, start, length, first, second, source = np.array([row[:-1] for row in others], np.int32).reshape(-1, 6).T
    edits = Edits.joined(
        [by_letters, Edits.of(start, length, first, second, source, np.array([r[-1] for r in others]))]
    )
    owner = np.concatenate([owner, more])
    rough = _rough_scores(scored, edits, at[owner])
    order = _best_few(owner, edits, rough)
    extras = (np.pad(own, (0, len(more)))[order] for own in (near.finger, near.listed, of_stem))
    return Guesses(at[owner[order]], edits[order], known[owner[order]], rough[order], *extras)


def _rough_scores(scored: ScoredBatch, edits: Edits, at: np.ndarray) -> np.ndarray:
    # The written word's own score is left out, since a model knows too little of it.
    written, edited = scored.rescorers[0].windows(edits)
    rough = _CONTEXT * (edited.log10 - written.log10 + written.own) - edits.cost + _SOUNDS_ALIKE * (edits.slip == SOUND)
    rough += (_JOIN - _CONTEXT * written.own) * (edits.slip == JOINED)
    is_name = scored.lexicon.has(edits.first, Is.MOSTLY_NAME)
    return rough + _NAME * np.where(scored.batch.shapes[at] == LOWER, is_name, scored.batch.named[at] & ~is_name)


def _best_few(owner: np.ndarray, edits: Edits, rough: np.ndarray) -> np.ndarray:
    """The places of each owner's best distinct edits, in order."""
    order = np.lexsort((-rough, owner))
    _, once = np.unique(
        (owner.astype(np.int64) << 40 | edits.first.astype(np.int64) << 20 | edits.second + 1)[order], return_index=True
    )
    order = order[np.sort(once)]
    best = owner[order].searchsorted(owner[order])
    return order[(np.arange(len(order)) - best < _KEPT) & (rough[order] > rough[order[best]] - _BEHIND)]


def _offered(lexicon: Lexicon, word: str, least: float = 0.0) -> int:
    id = lexicon.id(word)
    return id if id >= 0 and lexicon.flags[id] & Is.OFFERED and lexicon.zipf[id] >= least else NONE


def _others(batch: Batch, at: int, key: str) -> Iterator[tuple[int, int, int, int, int, float]]:
    """Guesses that letter distance does not find: start, length, two ids, source and cost."""
    lexicon = batch.lexicon
    if batch.shapes[at] == LOWER and (id := lexicon.id(key)) >= 0 and lexicon.flags[id] & Is.NAMED:
        yield at, 1, id, NONE, CAPITAL_ONLY, 0.0
    for start in (at - 1, at):
        pair = batch.is_word[start] and batch.is_word[start + 1] and batch.spaced[start + 1]
        if pair and (id := _offered(lexicon, batch.key(start) + batch.key(start + 1), _WHOLE)) >= 0:
            yield start, 2, id, NONE, JOINED, _SPACE
    if len(key) <= LONGEST:
        yield from ((at, 1, *guess) for guess in _by_parts(lexicon, key))


@lru_cache(maxsize=5_000)
def _by_parts(lexicon: Lexicon, key: str) -> list[tuple[int, int, int, float]]:
    """Guesses from the parts of a word: two ids, source and cost."""
    found = [(lexicon.id(word), NONE, REGULARISED, float(_TEXTED)) for word in _SHORTHAND.get(key, "").split()]
    for cut in range(1, len(key)):
        if (first := _offered(lexicon, key[:cut], HALF)) >= 0:
            rests = [(key[cut:], _SPACE)] + [(key[cut + 1 :], _KEY_FOR_SPACE)] * (key[cut] in _ABOVE_THE_SPACE_BAR)
            found += [(first, id, SPLIT, cost) for rest, cost in rests if (id := _offered(lexicon, rest, HALF)) >= 0]
    found += [(id, NONE, REGULARISED, _REGULAR_ENDING) for id in _irregular_forms(lexicon, key)]
    return found + [(id, NONE, OTHER_AFFIX, _AFFIX) for id in _with_other_affixes(lexicon, key) if id >= 0]


def _irregular_forms(lexicon: Lexicon, key: str) -> Iterator[int]:
    """For "teached", "childs" or "studyed": a regular ending on a word that takes another."""
    for ending in ("ed", "d", "s", "es"):
        if (stem := key.removesuffix(ending)) == key:
            continue
        for id in (_offered(lexicon, stem), _offered(lexicon, stem[:-1]) if stem[-1:] == stem[-2:-1] else NONE):
            if id >= 0 and ending[-1] == "s":
                yield from {int(lexicon.other_number[id])} - {id}
            elif id >= 0:
                yield from (
                    lexicon.verbs[lexicon.verb[id], [PAST, PARTICIPLE]].tolist() if lexicon.verb[id] >= 0 else [id]
                )


def _with_other_affixes(lexicon: Lexicon, key: str) -> Iterator[int]:
    """For "unpossible" or "stressy": words with the same root."""
    for prefix in _NEGATIONS:
        if key.startswith(prefix) and _offered(lexicon, root := key.removeprefix(prefix), HALF) >= 0 and len(root) > 3:
            yield from (_offered(lexicon, other + root, _WHOLE) for other in _NEGATIONS if other != prefix)
    if (root := _SUFFIX.sub("", key)) != key and max(_offered(lexicon, root + end, HALF) for end in ("", "e")) >= 0:
        ids = np.arange(*lexicon.vocabulary.prefix_range(root))
        ids = ids[lexicon.has(ids, Is.OFFERED) & lexicon.has(ids, Is.LOWER) & (lexicon.zipf[ids] > HALF)]
        yield from ids[np.argsort(-lexicon.zipf[ids], kind="stable")[:_KEPT]].tolist()
