"""The speller's costs and index, and the Bloom filter of rare words and names."""

import re
import unicodedata
from collections.abc import Iterator

import numpy as np

from lm.assist.english.bloom import BloomFilter
from lm.assist.english.lexicon import Is
from lm.assist.spelling import speller
from lm.assist.spelling.speller import LETTERS, LONGEST
from lm.text.tokens import fold
from resources.recipe import wordlists
from resources.recipe.lexicon import Words
from resources.recipe.offensive import offensive

_VOWELS = speller.letters_of(["aeiouy"])[0, 1:-1]
_APOSTROPHE, _ACCENTED = 27, 28


def real_misspellings(words: Words) -> Iterator[tuple[str, str]]:
    """Misspellings of common words, each with the one thing that it can have meant."""
    for wrong, right in wordlists.misspellings().items():
        if len(right) == 1 and wrong.isalpha() and wrong.isascii() and right[0] in words.lower:
            yield wrong, right[0]


def costs(words: Words) -> dict[str, np.ndarray]:
    """How rare each one-letter slip is among real misspellings, given its chances to happen."""
    counts = {name: np.zeros((LETTERS, LETTERS)) for name in ("swapped", "added", "dropped", "transposed", "pairs")}
    for wrong, right in real_misspellings(words):
        typed, meant = (speller.letters_of([word])[0].tolist() for word in (wrong, right))
        at = next(n for n, (a, b) in enumerate(zip(typed, meant, strict=False)) if a != b)
        if typed[at + 1 :] == meant[at + 1 :] and len(typed) == len(meant):
            counts["swapped"][meant[at], typed[at]] += 1
        elif typed[at + 1 :] == meant[at:]:
            counts["added"][typed[at - 1], typed[at]] += 1
        elif typed[at:] == meant[at + 1 :]:
            counts["dropped"][meant[at - 1], meant[at]] += 1
        elif typed[at : at + 2] == meant[at : at + 2][::-1] and typed[at + 2 :] == meant[at + 2 :]:
            counts["transposed"][meant[at], meant[at + 1]] += 1
        else:
            continue
        np.add.at(counts["pairs"], (meant[:-1], meant[1:]), 1)
    pairs = counts.pop("pairs")
    singles = pairs.sum(axis=1, keepdims=True) + 1000
    rates = {name: (counts[name] + 1.5) / singles for name in ("swapped", "added")}
    rates |= {name: (counts[name] + 0.6) / (pairs + 60) for name in ("dropped", "transposed")}
    # That list is of typists' slips. People who are unsure of a spelling mix up its vowels far more.
    rates["swapped"][np.ix_(_VOWELS, _VOWELS)] *= 2
    rates["dropped"][:, _APOSTROPHE] = 0.3
    rates["added"][:, _APOSTROPHE] = rates["transposed"][_APOSTROPHE] = rates["transposed"][:, _APOSTROPHE] = 0.01
    rates["swapped"][_ACCENTED, _VOWELS] = 0.03
    np.fill_diagonal(rates["swapped"], 1)
    rates["swapped"][_ACCENTED, _ACCENTED] = 0.1
    return {name: -np.log10(rate).astype(np.float32) for name, rate in rates.items()}


def speller_arrays(words: Words, flags: np.ndarray) -> dict[str, np.ndarray]:
    fixes = [
        id
        for id, word in enumerate(words.all)
        if flags[id] & Is.OFFERED and len(word) <= LONGEST and "." not in word
        if words.frequencies[id] >= (1.5 if flags[id] & Is.LOWER and "'" not in word else 3)
    ]
    ids = np.array(sorted(fixes, key=lambda id: len(words.all[id])), np.int32)
    spellings = [words.all[id] for id in ids]
    letters = speller.letters_of(spellings)
    singles, pairs = speller.signatures(letters)
    arrays = costs(words) | {
        "ids": ids,
        "letters": letters,
        "initials": letters[:, 1],
        "starts": np.searchsorted([len(word) for word in spellings], np.arange(LONGEST + 2)),
        "singles": singles,
        "pairs": pairs,
        "sounds": np.array([speller.sound_key(word) for word in spellings], np.uint32),
        "bonus": (2.5 * (8 - words.frequencies[ids])).astype(np.uint8),
    }
    return {f"speller.{name}": array for name, array in arrays.items()}


def rare_words(words: Words, flags: np.ndarray) -> set[str]:
    """Words in lower case, and names with one capital, that the lexicon does not accept as they stand."""
    cased = {entry.word for entry in wordlists.scowl() if entry.level <= (80 if entry.word.islower() else 95)}
    phrases = [word for synset in wordlists.wordnet() for word in synset.words]
    for phrase in (*phrases, *wordlists.wiktionary(), *wordlists.places(), *wordlists.people()):
        parts = wordlists.WORD.findall(phrase.replace("’", "'"))
        cased.update(part for part in parts if len(parts) == 1 or part[0].isupper() or phrase.islower())
    for (lemma, _), forms in wordlists.inflections().items():
        cased.update(
            word for word in (lemma, *(spelling for form in forms for spelling in form)) if word in words.level
        )
    cased.update(
        word
        for word in wordlists.cased_log()
        if re.fullmatch("[A-Z][a-z]+", word) and words.capital_odds(word.lower()) > 0.5
    )
    cased |= offensive(words.zipf) | _new_words(words, flags, cased)
    cased |= {_unaccented(word) for word in (*cased, *words.lower) if not word.isascii()}
    cased = {word for word in cased if fold(word) not in words.wrong}
    lower = {word for word in cased if word.islower()}
    names = {fold(word).capitalize() for word in cased if not word.islower()}
    accepted = dict(zip(words.all, flags.tolist(), strict=True))
    return {word for word in lower if not accepted.get(word, 0) & Is.LOWER} | {
        name for name in names if not accepted.get(name.lower(), 0) & Is.SPELT
    }


def _unaccented(word: str) -> str:
    return "".join(letter for letter in unicodedata.normalize("NFD", word) if not unicodedata.combining(letter))


def _new_words(words: Words, flags: np.ndarray, known: set[str]) -> set[str]:
    """Words in use, or in SCOWL's rarest list, that are not a slip or two from a much commoner one."""
    new = [word for word, frequency in words.zipf.items() if frequency >= 1.1 and words.capital_odds(word) < 0.3]
    new += [word for word in words.level if len(word) > 8 and word not in words.zipf]
    new = [word for word in new if re.fullmatch("[a-z]{4,24}", word) and word not in known and word not in words.lower]
    index, kept = speller.Speller(speller_arrays(words, flags)), set()
    for at in range(0, len(new), 200):
        some = new[at : at + 200]
        _, ids, distances, _ = index.near(some)
        rivals = (
            np.where(distances > 0, words.frequencies[ids] - 0.6 * distances, -9).reshape(len(some), -1).max(axis=1)
        )
        kept |= {
            word for word, rival in zip(some, rivals.tolist(), strict=True) if rival < words.zipf.get(word, 0.5) - 0.9
        }
    return {word for word in kept if not _two_words(words, word)}


def _two_words(words: Words, word: str) -> bool:
    return any(
        min(words.zipf.get(word[:cut], 0), words.zipf.get(word[cut:], 0)) > 4.7 for cut in range(1, len(word) - 1)
    )


def bloom_arrays(words: Words, flags: np.ndarray) -> dict[str, np.ndarray]:
    return {"rare": BloomFilter.of(rare_words(words, flags)).bits, "misspelt": BloomFilter.of(words.wrong).bits}
