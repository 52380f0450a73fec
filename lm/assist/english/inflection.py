"""From a word to its other forms: "go" to "went", "easy" to "easier" or "easily", "he" to "him"."""

from collections.abc import Callable, Iterable
from functools import lru_cache, partial

from lm.assist.english.lexicon import BASE, GERUND, PARTICIPLE, PAST, THIRD, Is, Lexicon

_BE = ("be", "was", "been", "being", "is")
_FORMS_OF_BE = frozenset((*_BE, "am", "are", "were"))
_SINGULAR_VERBS = {"are": "is", "were": "was", "aren't": "isn't", "weren't": "wasn't"}
_SINGULAR_VERBS |= {"haven't": "hasn't", "don't": "doesn't"}
_PLURAL_VERBS = {singular: plural for plural, singular in _SINGULAR_VERBS.items()} | {"am": "are"}
_PAST_VERBS = {"are": "were", "isn't": "wasn't", "aren't": "weren't", "don't": "didn't", "doesn't": "didn't"}
_PAST_VERBS |= {"can": "could", "can't": "couldn't", "cannot": "could not", "will": "would", "won't": "wouldn't"}
_OBJECTS = {"i": "me", "he": "him", "she": "her", "we": "us", "they": "them"}
_DEGREES = {"good": ("better", "best"), "bad": ("worse", "worst"), "far": ("further", "furthest")}
_ADVERBS = {"good": "well", "true": "truly", "whole": "wholly", "full": "fully", "public": "publicly"}


@lru_cache(maxsize=20_000)
def forms_of(lexicon: Lexicon, id: int) -> tuple[str, ...]:
    """The verb and the singular noun that a word is an inflection of, if any."""
    if lexicon.word(id) in _FORMS_OF_BE:
        return ("be",)
    verb = lexicon.verb.item(id)
    singular = lexicon.other_number.item(id) if lexicon.flags.item(id) & Is.PLURAL else id
    return tuple(map(lexicon.word, {lexicon.verbs.item(verb, BASE) if verb >= 0 else id, singular} - {id, -1}))


def _verb(column: int, lexicon: Lexicon, word: str) -> str:
    if word in _FORMS_OF_BE:
        return _BE[column]
    id = lexicon.id(word)
    if id < 0 or lexicon.verb[id] < 0:
        return ""
    forms = [lexicon.word(form) if form >= 0 else "" for form in lexicon.verbs[lexicon.verb[id]].tolist()]
    # Where the lexicon has a variant of a regular past as the participle ("focussed", "learnt"), the past serves.
    variant = forms[PAST].endswith("ed") and not forms[PARTICIPLE].endswith("n")
    return forms[PAST if column == PARTICIPLE and variant else column]


def _noun(plural: bool, lexicon: Lexicon, word: str) -> str:
    if (id := lexicon.id(word)) < 0:
        return ""
    flags = lexicon.flags[other := int(lexicon.other_number[id])]
    return lexicon.word(other) if other != id and bool(flags & Is.PLURAL) == plural and flags & Is.OFFERED else ""


def first_known(lexicon: Lexicon, words: Iterable[str]) -> str:
    return next((word for word in words if (id := lexicon.id(word)) >= 0 and lexicon.flags[id] & Is.OFFERED), "")


def _degree(superlative: bool, lexicon: Lexicon, word: str) -> str:
    if word in _DEGREES:
        return _DEGREES[word][superlative]
    stems = (word[:-1] + "i" if word[-1] == "y" else word + word[-1], word.removesuffix("e"))
    return first_known(lexicon, (stem + ("est" if superlative else "er") for stem in stems))


def _adverb(lexicon: Lexicon, word: str) -> str:
    forms = [word[:-1] + "ily"] * (word[-1] == "y") + [word[:-1] + "y"] * word.endswith("le")
    return _ADVERBS.get(word) or first_known(lexicon, [*forms, word + "ly", word + "ally"])


def _adjective(lexicon: Lexicon, word: str) -> str:
    stem = word.removesuffix("ly")
    guesses = (stem, stem[:-1] + "y", stem + "le", stem.removesuffix("al")) if stem != word else ()
    known = [guess for guess in guesses if first_known(lexicon, [guess]) and _adverb(lexicon, guess) == word]
    return max(known, key=lambda guess: lexicon.zipf[lexicon.id(guess)], default="")


def _plural_owner(lexicon: Lexicon, word: str) -> str:
    return word + ("'" if word[-1] == "s" else "'s")


def _owner(lexicon: Lexicon, word: str) -> str:
    """A word in -s as one owner: "companys" and "companies" both give "company's"."""
    return (_noun(False, lexicon, word) or word.removesuffix("s")) + "'s"


def alike(lexicon: Lexicon, verb: str, model: str) -> list[str]:
    """The verb in each form that the word `model` may be."""
    if model in _FORMS_OF_BE:
        model = {"are": "be", "am": "be", "were": "was"}.get(model, model)
    columns = [column for column in (BASE, THIRD, GERUND, PAST, PARTICIPLE) if _verb(column, lexicon, model) == model]
    forms = [_verb(column, lexicon, verb) for column in columns]
    # "Be" alone has more forms than five.
    extra = {"be": ["are", "am"], "was": ["were"]}
    return list(dict.fromkeys(each for form in forms if form for each in (form, *extra.get(form, ()))))


#: Each form that a fix may ask for. A word that has no such form gives "".
FORMS: dict[str, Callable[[Lexicon, str], str]] = {
    "base": partial(_verb, BASE),
    "past": lambda lexicon, word: _PAST_VERBS.get(word) or _verb(PAST, lexicon, word),
    "participle": partial(_verb, PARTICIPLE),
    "ing": partial(_verb, GERUND),
    "singular_verb": lambda lexicon, word: _SINGULAR_VERBS.get(word) or _verb(THIRD, lexicon, word),
    "plural_verb": lambda lexicon, word: _PLURAL_VERBS.get(word) or _verb(BASE, lexicon, word),
    "singular": lambda lexicon, word: _noun(False, lexicon, word) or _verb(BASE, lexicon, word),
    "plural": partial(_noun, True),
    "comparative": partial(_degree, False),
    "superlative": partial(_degree, True),
    "adverb": _adverb,
    "adjective": _adjective,
    "object": lambda _, word: _OBJECTS.get(word, ""),
    "subject": lambda _, word: next((subject for subject, own in _OBJECTS.items() if own == word), ""),
    "owner": _owner,
    "plural_owner": _plural_owner,
    "bare": lambda _, word: word.removesuffix("'s"),
}
