"""From a word to its lemmas, and from a lemma to the form that a sentence needs."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from lm.assist.thesaurus.wordnet import ADJECTIVE, ADVERB, NOUN, VERB, Entry, WordNet

BASE, PLURAL, COMPARATIVE, SUPERLATIVE = "base", "plural", "comparative", "superlative"
PAST, PARTICIPLE, GERUND, THIRD = "past", "participle", "gerund", "third person"
#: The inflected forms of each part of speech, in the order in which an entry stores them.
FORMS = {
    NOUN: (PLURAL,),
    VERB: (PAST, PARTICIPLE, GERUND, THIRD),
    ADJECTIVE: (COMPARATIVE, SUPERLATIVE),
    ADVERB: (COMPARATIVE, SUPERLATIVE),
}
_DEGREES = {COMPARATIVE: "more", SUPERLATIVE: "most"}
_FIRST_WORD = re.compile(r"\S+")
#: A noun phrase is inflected on its last word, or on that before a preposition: "points of view".
_HEAD_NOUN = re.compile(r"[^ -]+(?=[ -](?:of|in|at|by|for|on|to)[ -]|$)")


class WordForm(NamedTuple):
    """A WordNet entry, and which of its forms the word could be. "Put" could be three forms of its verb."""

    entry: Entry
    forms: list[str]


def readings(wordnet: WordNet, words: str) -> Iterator[WordForm]:
    """The entries and forms that a folded word or phrase could be."""
    lemmas = [words]
    for head in (_FIRST_WORD.match(words), _HEAD_NOUN.search(words)):
        if head:
            lemmas += [words[: head.start()] + lemma + words[head.end() :] for lemma in wordnet.lemmas(head[0])]
    for lemma in dict.fromkeys(lemmas):
        for entry in wordnet.entries(lemma):
            forms = [
                form for form in (BASE, *FORMS[entry.part]) if words in spellings(wordnet, lemma, entry.part, form)
            ]
            if forms:
                yield WordForm(entry, forms)


def spellings(wordnet: WordNet, lemma: str, part: str, form: str) -> list[str]:
    """The ways to write one form of a lemma. There are none if that form is not known."""
    if form == BASE:
        return [lemma]
    if form in _DEGREES:
        return _listed(wordnet, lemma, part, form) or ([f"{_DEGREES[form]} {lemma}"] if lemma.isalpha() else [])
    head = _FIRST_WORD.match(lemma) if part == VERB else _HEAD_NOUN.search(lemma)
    if not head:
        return []
    return [lemma[: head.start()] + word + lemma[head.end() :] for word in _listed(wordnet, head[0], part, form)]


def _listed(wordnet: WordNet, word: str, part: str, form: str) -> list[str]:
    forms = next((entry.forms for entry in wordnet.entries(word) if entry.part == part), [])
    return forms[FORMS[part].index(form)] if forms else []
