"""For each word, the other real words that it could have been written for."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import permutations
from pathlib import Path

import numpy as np

from lm.assist.english.lexicon import BASE, THIRD, Is, Lexicon, Slip
from lm.assist.models import gaps
from lm.assist.spelling import speller
from resources.recipe import wordlists
from resources.recipe.sphinx import pronunciations

Pair = tuple[str, str]  # written, meant

_ALIKE = "IH IY,IH EH,IH AH,EH AE,EH AH,EH EY,AE AH,AA AO,AA AH,AO OW,UH UW,ER AH,S Z,F V,T D,TH DH,TH T,TH S,N NG,M N"
_WEAK = {"HH", "T", "D", "AH", "Y", "R"}
_AGREEING = "am is are,was were,has have,does do,doesn't don't,isn't aren't,wasn't weren't,hasn't haven't"
_AGREEING += ",this these,that those,much many,less fewer,another other"
_FORMS_OF_BE = "be being been,be is,be are"
_DERIVED = [
    ("", "ly"),
    ("le", "ly"),
    ("y", "ily"),
    ("ic", "ically"),
    ("", "ful"),
    ("", "al"),
    ("e", "al"),
    ("y", "ic"),
    ("y", "ical"),
    ("", "y"),
    ("", "ty"),
    ("", "ous"),
    ("nt", "nce"),
    ("", "ment"),
    ("e", "ion"),
]
#: A typing slip is kept if the word meant, made this much less often (in log10), is as common as the word written.
_TYPO_REACH = 4.0
_MOST_TYPOS = 7
#: What each unit of distance between two spellings adds to the cost of a typing slip.
_TYPO_DISTANCE = 0.45


def slip_arrays(lexicon: Lexicon) -> dict[str, np.ndarray]:
    """Rows of (meant, slip, extra cost), in runs for each word written. A pair gets its first kind of slip."""
    words, flags = lexicon.vocabulary.words(), lexicon.flags
    written = {w for id, w in enumerate(words) if flags[id] & Is.LOWER and not flags[id] & Is.OFFENSIVE}
    usual = (flags & Is.OFFERED != 0) & (flags & Is.LOWER != 0) & (flags & Is.MOSTLY_NAME == 0)
    meant = {w for id, w in enumerate(words) if (usual[id] and lexicon.zipf[id] >= 2.5) or w.startswith("i'")}
    sounds = {word: [sound.split() for sound in found] for word, found in pronunciations().items() if word in written}
    kinds = {
        Slip.LISTED: iter(_listed()),
        Slip.APOSTROPHE: ((a, b) for a, b in _apostrophes(meant) if "'s" not in a + b),
        Slip.POSSESSIVE: _possessives(lexicon, words),
        Slip.AGREEMENT: _agreeing(lexicon, words),
        Slip.NUMBER: ((word, words[other]) for word, other in zip(words, lexicon.other_number.tolist(), strict=True)),
        Slip.VERB_FORM: _verb_forms(lexicon, words),
        Slip.ARTICLE: iter([("a", "the"), ("an", "the"), ("the", "a")]),
        Slip.HOMOPHONE: _sharing({word: [" ".join(sound) for sound in found] for word, found in sounds.items()}),
        Slip.PREPOSITION: permutations([*gaps.PREPOSITIONS.split()], 2),
        Slip.WORD_FORM: _derived(written),
        Slip.NEAR_SOUND: _near_sounds(sounds),
        Slip.TYPO: _one_letter_apart(written),
    }
    # Either of two spellings or synonyms is right, so neither is a slip for the other.
    same = {pair for synset in wordlists.wordnet() for pair in permutations(synset.words[:8], 2)}
    same |= {("a", "an"), ("an", "a")}
    slips: dict[Pair, Slip] = {}
    for slip, pairs in kinds.items():
        for pair in pairs:
            if pair[0] != pair[1] and pair[0] in written and pair[1] in meant and pair not in slips:
                a, b = map(lexicon.id, pair)
                lemmas = words[lexicon.lemma[a]], words[lexicon.lemma[b]]
                alike = lexicon.twin[a] == b or lexicon.twin[b] == a or pair in same or lemmas in same
                if slip == Slip.LISTED or not alike or (Slip.NUMBER <= slip <= Slip.WORD_FORM):
                    slips[pair] = slip
    return _packed(lexicon, slips)


def _packed(lexicon: Lexicon, slips: Mapping[Pair, Slip]) -> dict[str, np.ndarray]:
    pairs = sorted(slips)
    spellings = list(zip(*pairs, strict=True))
    written, meant = map(lexicon.vocabulary.ids, spellings)
    kinds = np.array([slips[pair] for pair in pairs], np.uint8)
    distances = speller.distance(speller.Speller(lexicon.arrays).costs, *map(speller.letters_of, spellings))
    merit = lexicon.zipf[meant] - lexicon.zipf[written] - distances
    loose = (kinds == Slip.TYPO) | (kinds == Slip.NEAR_SOUND)
    order = np.lexsort((-np.where(loose, merit, 99), ~loose, written))
    rank = np.empty(len(order), np.int64)
    rank[order] = np.arange(len(order)) - written[order].searchsorted(written[order])
    reach = np.where(kinds == Slip.TYPO, _TYPO_REACH, _TYPO_REACH + 2)
    kept = ~loose | ((rank < _MOST_TYPOS) & (merit > -reach))
    listed = _listed()
    extra = np.where(kinds == Slip.TYPO, _TYPO_DISTANCE * distances, [listed.get(pair, 0.0) for pair in pairs])
    return {
        "slips.starts": written[kept].searchsorted(np.arange(len(lexicon) + 1)).astype(np.int32),
        "slips.meant": meant[kept],
        "slips.kinds": kinds[kept],
        "slips.costs": extra[kept].astype(np.float16),
    }


def _groups(groups: str) -> Iterator[Pair]:
    for group in groups.split(","):
        yield from permutations(group.split(), 2)


def _listed() -> dict[Pair, float]:
    """Each listed pair, with its extra cost."""
    costs: dict[Pair, float] = {}
    cost = 0.0
    for line in Path(__file__).with_name("confusables.txt").read_text("utf-8").splitlines():
        written, one_way, meant = line.partition(" > ")
        if line[0].isdigit():
            cost = float(line)
        elif line[0] != "#":
            costs |= dict.fromkeys([(written, word) for word in meant.split()] if one_way else _groups(line), cost)
    return costs


def _apostrophes(words: set[str]) -> Iterator[Pair]:
    return ((word.replace("'", ""), word) for word in words)


def _possessives(lexicon: Lexicon, words: list[str]) -> Iterator[Pair]:
    for word in words:
        if word.endswith("'s") and (id := lexicon.id(word[:-2])) >= 0:
            for other in {word[:-2] + "s", words[lexicon.other_number[id]]} - {word[:-2]}:
                if other.endswith("s"):
                    yield from ((other, word), (word, other))


def _agreeing(lexicon: Lexicon, words: list[str]) -> Iterator[Pair]:
    yield from _groups(_AGREEING)
    for forms in lexicon.verbs.tolist():
        if forms[THIRD] >= 0 and words[forms[BASE]] and lexicon.tag[forms[BASE]] >= lexicon.tag[lexicon.id("will")]:
            yield from permutations((words[forms[BASE]], words[forms[THIRD]]))


def _verb_forms(lexicon: Lexicon, words: list[str]) -> Iterator[Pair]:
    yield from _groups(_FORMS_OF_BE)
    for forms in lexicon.verbs.tolist():
        yield from permutations([words[id] for id in forms if id >= 0], 2)


def _derived(words: set[str]) -> Iterator[Pair]:
    for word in words:
        for old, new in _DERIVED:
            if len(word) > 3 and word.endswith(old) and (other := word.removesuffix(old) + new) in words:
                yield from ((word, other), (other, word))


def _sharing(keys: Mapping[str, list[str]]) -> Iterator[Pair]:
    groups = defaultdict(set)
    for word, own in keys.items():
        for key in own:
            groups[key].add(word)
    for group in groups.values():
        yield from permutations(group, 2)


def _near_sounds(sounds: Mapping[str, list[list[str]]]) -> Iterator[Pair]:
    """Words that differ in one sound that is like the other's, or that is easily not heard."""
    alike = defaultdict(list)
    for first, second in _groups(_ALIKE):
        alike[first].append(second)
    words = defaultdict(set)
    for word, found in sounds.items():
        for sound in found:
            words[tuple(sound)].add(word)
    for phones, spellings in words.items():
        for at, phone in enumerate(phones):
            for other in [(other,) for other in alike[phone]] + [()] * (phone in _WEAK):
                for meant in words.get(phones[:at] + other + phones[at + 1 :], ()):
                    yield from (pair for word in spellings for pair in ((word, meant), (meant, word)))


def _one_letter_apart(words: set[str]) -> Iterator[Pair]:
    plain = [word for word in words if re.fullmatch("[a-z]+", word)]
    yield from _sharing({word: [f"{word[:at]}?{word[at + 1 :]}" for at in range(len(word))] for word in plain})
    for word in plain:
        for at in range(len(word)):
            yield from ((word, word[:at] + word[at + 1 :]), (word[:at] + word[at + 1 :], word))
            yield word, word[:at] + word[at : at + 2][::-1] + word[at + 2 :]
