"""Ranks the senses of a word, and the synonyms of each, by how well they fit its sentence."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lm.assist.analysis import tagger
from lm.assist.analysis.batch import Batch
from lm.assist.english.lexicon import Lexicon
from lm.assist.english.tags import ADJECTIVES, NOUNS, TAG, VERBS, between
from lm.assist.models import builtin
from lm.assist.results import Options
from lm.assist.thesaurus import inflection, wordnet
from lm.assist.thesaurus.rivals import rivals_for
from lm.assist.thesaurus.slot import Edit, Scorer, Slot, totals
from lm.assist.thesaurus.wordnet import ADJECTIVE, ADVERB, NOUN, VERB, Synset
from lm.text.tokens import fold

MOST_SENSES, MOST_SYNONYMS = 12, 10
_LONGEST_PHRASE = 5  # In tokens, of which a hyphen is one.

# Scores are in log10.
#: The cost of a part of speech that the tagger did not choose, and of a name for a word that is not written as one.
_OTHER_PART, _OTHER_CASE = 2.0, 1.5
#: The bonus of a phrase over its single word: if WordNet's tagged texts use it, or it is a noun or verb in its place;
#: if its words may be together by chance ("went to", "live in"); and if it is written with hyphens.
_PHRASE, _BY_CHANCE, _HYPHENATED = 2.2, 0.4, 4.0
#: The cost of a verb's sense that does not take what follows the verb.
_OTHER_FRAME = 1.0
#: The weight of the synonyms' fit in a sense's score; the bonus for a word that its definition shares with the
#: sentence, for each factor of ten by which that word is rare; and the limit of that bonus.
_FIT, _OVERLAP, _MOST_RARITY = 0.45, 0.4, 1.5
#: No synonym's fit counts for more than this, either way.
_MOST_FIT = 1.5
#: The word itself counts towards that fit, with this weight, so that rare synonyms have little effect.
_OWN_WEIGHT = -1.5
#: The cost of a synonym from a related sense, what a narrower one costs beyond that, and the weight of how seldom a
#: synonym has the sense.
_RELATED, _NARROWER, _SHARE = 1.0, 0.6, 1.5
#: How much of a synonym's own frequency is taken off its score, so that "get" and "thing" do not head every list.
_PLAINNESS = 0.35
#: A synonym that scores this much less than the word itself is left out.
_WORST = 5.5
#: The highest Zipf frequency of a word that is a clue to the topic.
_TELLING = 6.2

_PART_OF_TAG = {
    **dict.fromkeys(NOUNS, NOUN),
    **dict.fromkeys(VERBS, VERB),
    **dict.fromkeys([*ADJECTIVES, TAG["cd"]], ADJECTIVE),
    **dict.fromkeys([*between("rb", "rp"), TAG["uh"]], ADVERB),
}
#: WordNet has only nouns, verbs, adjectives and adverbs. It would take these for "inch", "Washington" or a tin.
_GRAMMAR_TAGS = frozenset([*between("cc", "pos"), *between("in", "md")])
_GRAMMAR_WORDS = frozenset("am is are was were been".split())
#: A word that no model knows, so that the word after it gets its unigram probability.
_NO_CONTEXT = "zzxqj"
#: A common noun that is defined so is a nickname for a people ("frog", "cracker"), though WordNet has no label on it.
_NICKNAME = re.compile(r"an? (?:\w+ )?(?:(?:person|man) of \w+ descent|(?:White|Black) (?:person|man|woman))")
_WORD = re.compile(r"[^\W\d_]+(?:'[^\W\d_]+)*")


@dataclass(frozen=True)
class Synonym:
    """A synonym, and the `edits` that put it into the text. A `related` one has a near, wider or narrower meaning."""

    text: str
    edits: tuple[Edit, ...]
    related: bool


@dataclass(frozen=True)
class Meaning:
    lemma: str
    part: str
    definition: str
    example: str
    synonyms: tuple[Synonym, ...]


class _Candidate(NamedTuple):
    """A sense that the word may have, with its score before its synonyms are tried."""

    score: float
    slot: Slot
    entry: wordnet.Entry
    form: str
    synset: Synset


def meanings(paragraph: str, position: int, scorer: Scorer, options: Options) -> list[Meaning]:
    """The senses of the word that holds or touches `position`, and of any phrase that it is in, likeliest first."""
    batch = Batch(builtin.lexicon(), [paragraph])
    touching = np.flatnonzero(batch.is_word & (batch.starts <= position) & (position <= batch.ends))
    if not len(touching):
        return []
    best: dict[str, _Candidate] = {}
    for candidate in sorted(_candidates(batch, int(touching[-1])), key=lambda candidate: -candidate.score):
        best.setdefault(candidate.synset.definition, candidate)  # "Better" reaches a sense by several readings.
    candidates = list(best.values())
    # An offensive sense is shown only to explain a word that has no other.
    polite = [candidate for candidate in candidates if not candidate.synset.offensive]
    ranked = [_tried(candidate, scorer, options) for candidate in (polite or candidates)[:MOST_SENSES]]
    return [meaning for _, meaning in sorted(ranked, key=lambda pair: -pair[0])]


def _candidates(batch: Batch, at: int) -> Iterator[_Candidate]:
    senses, tags = wordnet.builtin(), tagger.tag(batch)[0]
    is_grammar = tags[at] in _GRAMMAR_TAGS or batch.key(at) in _GRAMMAR_WORDS
    for first, last in _spans(batch, at):
        slot = Slot(batch, tags, first, last)
        for reading in inflection.readings(senses, " ".join(fold(slot.text).split())):
            entry, form = reading.entry, slot.form(reading)
            tagged = entry.part == _PART_OF_TAG.get(int(tags[first if entry.part == VERB else last]))
            around = _telling(batch.lexicon, slot.neighbours())
            for rank, sense in enumerate(entry.senses, 1):
                score = 0 if tagged else -_OTHER_PART
                if slot.is_phrase and "-" in slot.text:
                    score = _HYPHENATED
                elif slot.is_phrase and (sense.uses or sense.named or (tagged and entry.part in (NOUN, VERB))):
                    score = _BY_CHANCE if batch.key(last) in ("to", "in") else _PHRASE
                elif is_grammar:
                    continue
                if sense.named and not slot.has_capital and len(entry.senses) > 1:
                    continue
                synset = senses.synset(sense.synset)
                if not sense.named and _NICKNAME.match(synset.definition):
                    synset = synset._replace(offensive=True)
                score += math.log10(sense.uses + 1 / rank) + _overlap(batch.lexicon, around, synset)
                score -= _OTHER_CASE * (sense.named != slot.is_name)
                score -= _OTHER_FRAME * (entry.part == VERB and not synset.frames & slot.frames(form))
                yield _Candidate(score, slot, entry, form, synset)


def _overlap(lexicon: Lexicon, lemmas: set[int], synset: Synset) -> float:
    """The bonus of a sense for the lemmas that its definition also has, as in Lesk's algorithm."""
    words = _WORD.findall(" ".join([synset.definition, *synset.examples]).lower())
    shared = lemmas & _telling(lexicon, lexicon.vocabulary.ids(words))
    return _OVERLAP * sum(min(max(_TELLING - lexicon.zipf.item(id), 0), _MOST_RARITY) for id in shared)


def _spans(batch: Batch, at: int) -> Iterator[tuple[int, int]]:
    """The first and last tokens of each run of words that holds the token `at`."""
    for first in range(at, at - _LONGEST_PHRASE, -1):
        for last in range(at, first + _LONGEST_PHRASE):
            if batch.is_word[first] and batch.is_word[last] and batch.first[first] == batch.first[last]:
                yield first, last


def _telling(lexicon: Lexicon, ids: np.ndarray) -> set[int]:
    """The lemmas of those words that are rare enough to be a clue to the topic."""
    ids = ids[ids >= 0]
    return set(lexicon.lemma[ids[lexicon.zipf[ids] < _TELLING]].tolist())


def _tried(candidate: _Candidate, scorer: Scorer, options: Options) -> tuple[float, Meaning]:
    """The sense with its synonyms in order, and its score once the model has tried them in the sentence."""
    score, slot, entry, form, synset = candidate
    synonyms = []
    if rivals := rivals_for(slot, entry, form, synset, options):
        texts = [fold(slot.text), *(rival.words for rival in rivals)]
        edits = slot.edits(texts)
        log10 = slot.log10(edits, scorer)
        alone = totals([[_NO_CONTEXT, *text.replace("-", " ").split()] for text in texts], scorer)
        alone -= totals([[_NO_CONTEXT]], scorer)
        log10, alone = log10[1:] - log10[0], alone[1:] - alone[0]
        shares = np.array([rival.share for rival in rivals])
        costs = np.array([_RELATED * rival.related + _NARROWER * rival.narrower for rival in rivals])
        # A sense is likelier if the sentence favours its usual words more than it favours the written word.
        weights = 10 ** (np.append(alone + shares - costs, _OWN_WEIGHT))
        fits = 10 ** np.append(np.clip(log10 - alone, -_MOST_FIT, _MOST_FIT), 0)
        score += _FIT * math.log10(np.average(fits, weights=weights))
        scores = log10 - _PLAINNESS * alone + _SHARE * shares - costs
        for number in np.argsort(-scores, kind="stable")[: min(MOST_SYNONYMS, (scores > -_WORST).sum())].tolist():
            own = edits[number + 1]
            synonyms.append(Synonym(own[-1][2], own, rivals[number].related))
    example = next((text for text in synset.examples if entry.lemma in text.lower()), "")
    return score, Meaning(entry.lemma, entry.part, synset.definition, example, tuple(synonyms))
