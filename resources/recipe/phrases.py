"""Pairs of words that are hyphenated, run together, or part of one name."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from lm.assist.english.lexicon import Is
from resources.recipe import wordlists
from resources.recipe.lexicon import Words


def phrase_arrays(words: Words, flags: np.ndarray, spoken: Iterable[str]) -> dict[str, np.ndarray]:
    return (
        words.pairs("hyphenated", _hyphenated(spoken), np.uint8)
        | words.pairs("name_pairs", _name_pairs(), np.uint8)
        | words.pairs("joined", _joined(words, flags), np.int32)
    )


def _hyphenated(spoken: Iterable[str]) -> dict[tuple[str, ...], int]:
    """A bit for each list that hyphenates the pair, and the highest bit if a dictionary has it with a space."""
    synsets = wordlists.wordnet()
    lists = (
        [word for synset in synsets if synset.part == "adj" for word in synset.words],
        [word for synset in synsets if synset.part != "adj" for word in synset.words],
        wordlists.wiktionary(),
        spoken,
        wordlists.tagged(),
        [word for word, cluster in wordlists.brown_clusters().items() if cluster],
        [word for word in wordlists.cased_log() if word.count("-") == 1],
    )
    bits: dict[tuple[str, ...], int] = defaultdict(int)
    for number, compounds in enumerate(lists):
        for compound in compounds:
            if len(parts := tuple(compound.lower().split("-"))) == 2:
                bits[parts] |= 1 << number
    for phrase in (*lists[0], *lists[1], *lists[2]):
        if len(parts := tuple(phrase.lower().split(" "))) == 2:
            bits[parts] |= 1 << len(lists)
    return bits


def _name_pairs() -> dict[tuple[str, ...], int]:
    """1 for neighbours in some name; 2 if they are the whole of it, and never in lower case; 3 if that is a place."""
    phrases = {word for synset in wordlists.wordnet() for word in synset.words}
    places = set(wordlists.places(500_000))
    phrases |= {*wordlists.wiktionary(), *wordlists.places(100_000)}
    pairs: dict[tuple[str, ...], int] = {}
    for phrase in sorted(phrases):
        parts = phrase.split(" ")
        for first, second in pairwise(parts):
            if first[:1].isupper() and second[:1].isupper():
                pair = first.lower(), second.lower()
                whole = len(parts) == 2 and phrase.lower() not in phrases
                pairs[pair] = max(pairs.get(pair, 0), 1 + whole + (whole and phrase in places))
    return pairs


def _joined(words: Words, flags: np.ndarray) -> dict[tuple[str, ...], int]:
    """Each way to cut a common word into two that have entries."""
    joined: dict[tuple[str, ...], int] = {}
    for id, word in enumerate(words.all):
        if flags[id] & Is.OFFERED and flags[id] & Is.LOWER and words.frequencies[id] >= 2.8 and word.isalpha():
            for cut in range(1, len(word) - 1):
                if cut > 1 or word[0] in "ae":
                    joined[word[:cut], word[cut:]] = id
    return joined
