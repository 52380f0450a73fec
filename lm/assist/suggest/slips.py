"""Words that the writer may have meant to begin, though a letter has gone wrong."""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from lm.assist.english.lexicon import Is, Lexicon
from lm.assist.spelling.guesses import speller
from lm.assist.spelling.speller import LONGEST, distance, letters_of

#: Fewer letters than this could be a slip for too much. From the second number on, two slips are looked for.
_SHORTEST, _SHORTEST_FOR_TWO = 3, 5
#: As zipf: letters that begin a word this common are taken as meant, and a word must be this common to be guessed.
_PLAINLY_MEANT, _RAREST = 4.6, 2.3
#: How many guesses have the cost of their slip worked out, and how many are then scored in their context.
_PRICED, _KEPT = 40, 10
#: In negated log10: the highest cost of a slip that is allowed, as a constant and for each letter typed.
_MOST_COST, _MOST_COST_A_LETTER = 2.0, 0.6
#: Without its apostrophe each of these begins a common word, or is too short.
_CONTRACTIONS = {word.replace("'", ""): word for word in "i'm i'd i'll it's he's he'd we're we'll we'd let's".split()}
#: The chance of leaving the apostrophe out, where that makes another word ("well") and where it makes none ("im").
_NO_APOSTROPHE, _NO_APOSTROPHE_NOR_WORD = 0.03, 0.5
#: Words are told apart by so many bytes.
_WIDTH = 12
_LETTERS = [bytes([letter]) for letter in b"abcdefghijklmnopqrstuvwxyz'"]


def _in_doubt(lexicon: Lexicon, prefix: str) -> bool:
    """Whether the start of a word may hold any slip."""
    if not (_SHORTEST <= len(prefix) <= LONGEST and prefix.isascii() and prefix.replace("'", "").isalpha()):
        return False
    begun = slice(*lexicon.vocabulary.prefix_range(prefix))
    return not (lexicon.zipf[begun][lexicon.flags[begun] & Is.OFFERED != 0] > _PLAINLY_MEANT).any()


def meant(lexicon: Lexicon, prefix: str, own_words: Callable[[], Sequence[str]]) -> dict[str, float]:
    """Words of the lexicon, or of the writer's own, each with the chance of typing `prefix` as its start."""
    if not _in_doubt(lexicon, prefix):
        return _contraction(lexicon, prefix)
    own = own_words()
    ids = _one_slip(lexicon, prefix)
    if len(prefix) >= _SHORTEST_FOR_TWO and not len(range(*lexicon.vocabulary.prefix_range(prefix))):
        # A second slip is either in the last letters, or in a word that is nearly whole.
        _, whole, costs, _ = speller(lexicon).near([prefix])
        ids = np.concatenate([ids, _one_slip(lexicon, prefix[:-2]), whole[np.argsort(costs, kind="stable")[:_KEPT]]])
    guessed = [lexicon.word(id) for id in ids[lexicon.has(ids, Is.OFFERED)].tolist()]
    keys = [key for key in dict.fromkeys([*own, *guessed]) if not key.startswith(prefix)]
    if not keys:
        return {}
    costs, ids = _costs(lexicon, prefix, keys), lexicon.vocabulary.ids(keys)
    promise = np.where(np.isin(keys, own), _PLAINLY_MEANT, lexicon.zipf[ids]) - costs
    best = np.argsort(-promise, kind="stable")
    best = best[costs[best] < _MOST_COST + _MOST_COST_A_LETTER * len(prefix)][:_KEPT]
    return {keys[number]: 10 ** -float(costs[number]) for number in best.tolist()}


def _contraction(lexicon: Lexicon, prefix: str) -> dict[str, float]:
    if prefix not in _CONTRACTIONS:
        return {}
    id = lexicon.id(prefix)
    return {
        _CONTRACTIONS[prefix]: _NO_APOSTROPHE if id >= 0 and lexicon.flags[id] & Is.LOWER else _NO_APOSTROPHE_NOR_WORD
    }


@cache
def _index(lexicon: Lexicon) -> tuple[np.ndarray, np.ndarray]:
    """The ids of the words that may be guessed, and their first bytes, which are in sorted order."""
    ids = np.flatnonzero((lexicon.flags & Is.OFFERED != 0) & (lexicon.zipf >= _RAREST))
    words = lexicon.vocabulary.words()
    return ids, np.array([words[id].encode() for id in ids.tolist()], f"S{_WIDTH}")


def _one_slip(lexicon: Lexicon, prefix: str) -> np.ndarray:
    """The commonest words whose start is one letter added, dropped, changed or moved from the prefix."""
    typed = prefix.encode()[: _WIDTH - 2]
    cuts = [(typed[:at], typed[at:]) for at in range(len(typed))]
    starts = {left + right[1:] for left, right in cuts}
    starts.update(left + right[1::-1] + right[2:] for left, right in cuts)
    starts.update(left + letter + right[skip:] for left, right in cuts for letter in _LETTERS for skip in (0, 1))
    starts.discard(typed)
    ids, words = _index(lexicon)
    first = words.searchsorted(np.array(list(starts), words.dtype))
    counts = words.searchsorted(np.array([start + b"\xff" for start in starts], words.dtype)) - first
    found = np.unique(ids[np.repeat(first - counts.cumsum() + counts, counts) + np.arange(counts.sum())])
    return found[np.argsort(-lexicon.zipf[found], kind="stable")[:_PRICED]]


def _costs(lexicon: Lexicon, prefix: str, keys: Sequence[str]) -> np.ndarray:
    """The least cost of typing the prefix for any start of each word."""
    lengths = range(max(len(prefix) - 2, 2), len(prefix) + 3)
    starts = letters_of([key[:length] for key in keys for length in lengths])
    typed = np.repeat(letters_of([prefix]), len(starts), axis=0)
    return distance(speller(lexicon).costs, typed, starts).reshape(len(keys), -1).min(axis=1)
