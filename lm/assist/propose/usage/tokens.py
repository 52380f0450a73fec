"""Which tokens of a batch are a given word, or of a named class: an integer with a bit for each token.

The classes that come from the tagger and the lexicon are defined here, and all others in `english/usage/classes.txt`.
"""

from collections.abc import Callable
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from lm.assist.analysis.batch import BLANK, CAPITAL, EDGE, LOWER, MARK, NUMBER, OPAQUE, UPPER
from lm.assist.analysis.neighbours import following, preceding
from lm.assist.english import lexicon as entries
from lm.assist.english.inflection import forms_of
from lm.assist.english.lexicon import BASE, GERUND, PARTICIPLE, PAST, THIRD, Is
from lm.assist.english.tags import TAG, TAGS
from lm.assist.models.scored import ScoredBatch
from lm.assist.propose.usage.repairs import INSERTED, REPLACED, SUBJECT_CLASSES, Repairs
from lm.assist.rules import lines

#: Each also has a class MOSTLY_…, for words that are that more often than not, and CAN_BE_…, whatever they are here.
PARTS_OF_SPEECH = {
    "SINGULAR": "nn",
    "PLURAL": "nns",
    "NOUN": "nn nns",
    "ADJECTIVE": "jj",
    "COMPARATIVE": "jjr rbr",
    "SUPERLATIVE": "jjs rbs",
    "ADVERB": "rb",
    "PREPOSITION": "in of to",
    "VERB": "vb vbp vbz vbd vbn vbg",
    "PLAIN_VERB": "vb vbp",
    "S_VERB": "vbz",
    "PAST": "vbd",
    "PARTICIPLE": "vbn",
    "ING_VERB": "vbg",
}
_VERB_FORMS = {"BASE_FORM": BASE, "PAST_FORM": PAST, "PARTICIPLE_FORM": PARTICIPLE, "ING_FORM": GERUND, "S_FORM": THIRD}
#: A word can be a part of speech if it is no less likely to be that, in log10, than this beside any other word.
_POSSIBLE = -0.45
#: As zipf: a word that is at least this frequent is COMMON.
_COMMON = 3.6


class Definitions(NamedTuple):
    """From classes.txt: lists of words, tests of one token, and patterns of several."""

    words: dict[str, str]
    tests: dict[str, str]
    phrases: dict[str, str]


@cache
def definitions() -> Definitions:
    found = Definitions({}, {}, {})
    for line in lines("classes.txt"):
        name, _, body = line.partition(" ")
        if name[-1] == ":":
            found.words[name[:-1]] = body
        else:
            (found.phrases if " " in body[2:] else found.tests)[name] = body[2:]
    return found


class Members(NamedTuple):
    """A list's plain words, those that match in any form, and those that match with a capital too."""

    plain: frozenset[str]
    inflected: frozenset[str]
    capitalised: frozenset[str]


@cache
def members(name: str) -> Members:
    words = definitions().words[name].split()
    inflected = frozenset(word[:-1] for word in words if word[-1] == "+")
    return Members(frozenset(words), inflected, frozenset(word.lower() for word in words if word[0].isupper()))


def _bits(which: np.ndarray) -> int:
    return int.from_bytes(np.packbits(which, bitorder="little").tobytes(), "little")


class Tokens(dict[str, int]):
    """The tokens that pass each test, worked out when it is first asked for.

    A word in lower case matches no name. The parts of a hyphenated word are of no class but JOINED and ANY.
    """

    def __init__(self, scored: ScoredBatch, blanks_as: str = "") -> None:
        """Each blank counts as all of the words `blanks_as`."""
        super().__init__()
        self._scored, self._batch, self._lexicon = scored, scored.batch, scored.lexicon
        batch, lexicon = self._batch, self._lexicon
        self.everywhere = (1 << len(batch)) - 1
        link = batch.among("- /") & batch.touches & following(batch.touches)
        self._joined = link | preceding(link) | following(link)
        self._free, self._plain = _bits(~self._joined), _bits(~self._joined & ~batch.named)
        #: Each token as a rule sees it: folded, and with its spelling corrected.
        self.folded = [""] * len(batch)
        self._words: dict[str, int] = {}
        unlisted = lexicon.has(batch.ids, Is.STAND_IN) & (batch.shapes != EDGE)
        ids, which = np.unique(batch.ids, return_inverse=True)
        listed = [lexicon.word(id) for id in ids.tolist()]
        for at, (number, own) in enumerate(zip(which.tolist(), unlisted.tolist(), strict=True)):
            key = self.folded[at] = batch.key(at) if own else listed[number]
            self._words[key] = self._words.get(key, 0) | 1 << at
        for word in blanks_as.split():
            self._words[word] = self._words.get(word, 0) | _bits(batch.shapes == BLANK)
        self._lemmas = dict(self._words)
        for id, word in zip(ids.tolist(), listed, strict=True):
            for lemma in forms_of(lexicon, id) if word in self._words else ():
                self._lemmas[lemma] = self._lemmas.get(lemma, 0) | self._words[word]
        #: The words of the batch, and all that they are forms of.
        self.vocabulary = self._lemmas.keys()

    def __missing__(self, test: str) -> int:
        if "&" in test[1:]:
            first, _, rest = test.partition("&")
            found = self[first] and self[first] & self[rest]
        elif test[0] == "!" and len(test) > 1:
            found = self["ANY"] & ~self[test[1:]]
        elif "|" in test:
            found = 0
            for option in test.split("|"):
                found |= self[option]
        elif test in REPLACED or test in INSERTED or test in SUBJECT_CLASSES or test == "FITS":
            found = _bits(self.repairs.tokens(test)) & self._plain
        elif test.startswith("SUBJECT:"):
            subjects = self[test.removeprefix("SUBJECT:")]
            found = sum(1 << verb for verb, subject in self.repairs.subjects.items() if subjects >> subject & 1)
        elif test.isupper() and len(test) > 1:
            found = self._class(test)
        elif test[0] == "~" and len(test) > 1:
            found = self._words.get(test[1:], 0) & ~self._free
        elif test[-1] == "+":
            found = self._lemmas.get(test[:-1], 0) & self._plain
        else:
            found = self._words.get(test.lower(), 0) & (self._free if test[0].isupper() else self._plain)
        self[test] = found
        return found

    @cached_property
    def repairs(self) -> Repairs:
        return Repairs(self._scored.structure, self._batch)

    def _class(self, name: str) -> int:
        if name in definitions().tests:
            return self[definitions().tests[name]]
        if name in definitions().words:
            found = 0
            tables = (self._words, self._plain), (self._lemmas, self._plain), (self._words, self._free)
            for words, (table, allowed) in zip(members(name), tables, strict=True):
                for word in table.keys() & words:
                    found |= table[word] & allowed
            return found
        if name in _BY_SHAPE:
            return _bits(_BY_SHAPE[name](self))
        return _bits(self._by_lexicon(name)) & self._plain

    def _by_lexicon(self, name: str) -> np.ndarray:
        lexicon, ids = self._lexicon, self._batch.ids
        tags, clitics = self._scored.tags
        if name == "POSSESSIVE":
            return clitics == TAG["pos"]
        whole = self._batch.is_word & (clitics < 0)
        if name in _VERB_FORMS:
            return whole & (lexicon.verb[ids] >= 0) & (lexicon.verbs[lexicon.verb[ids], _VERB_FORMS[name]] == ids)
        part = name.removeprefix("MOSTLY_").removeprefix("CAN_BE_")
        if part not in PARTS_OF_SPEECH:
            raise ValueError(f"No class of words is called {name}.")
        wanted = _tag_table(part)
        if name.startswith("CAN_BE_"):
            return whole & (self._possible_tags & _bits(wanted) != 0)
        return whole & wanted[tags if part == name else lexicon.tag[ids]]

    @cached_property
    def _possible_tags(self) -> np.ndarray:
        """For each token, a bit for each tag that it can have."""
        tags, log10 = (self._lexicon.arrays[name][self._batch.ids] for name in ("tags", "tag_log10"))
        return np.bitwise_or.reduce((log10 > _POSSIBLE).astype(np.int64) << tags, axis=1)

    def _names(self) -> np.ndarray:
        batch, lexicon = self._batch, self._lexicon
        opening = batch.may_open & (batch.shapes == CAPITAL) & ~batch.among("i")
        opening &= lexicon.tag[lexicon.arrays["stem"][batch.ids]] != TAG["prp"]
        opening &= lexicon.arrays["clitic"][batch.ids] != lexicon.id("n't")
        opening &= ~lexicon.has(batch.ids, Is.LOWER) | (lexicon.capital[batch.ids] > 0.5)
        return (batch.named | opening) & ~self._joined

    def _owners(self) -> np.ndarray:
        return self._lexicon.arrays["clitic"][self._batch.ids] == self._lexicon.id("'s")


@cache
def _tag_table(part: str) -> np.ndarray:
    return np.isin(TAGS, PARTS_OF_SPEECH[part].split())


_BY_SHAPE: dict[str, Callable[[Tokens], np.ndarray]] = {
    "START": lambda t: t._batch.ids == t._lexicon.bos,
    "END": lambda t: t._batch.ids == t._lexicon.eos,
    "NEXT_SENTENCE": lambda t: t._batch.ids == t._lexicon.gap,
    "ANY": lambda t: t._batch.shapes != EDGE,
    "WORD": lambda t: t._batch.is_word,
    "MARK": lambda t: (t._batch.shapes == MARK) & ~t._joined,
    "CODE": lambda t: t._batch.shapes == OPAQUE,
    "JOINED": lambda t: t._joined,
    "QUOTED": lambda t: t._batch.quoted,
    "TOUCHING": lambda t: t._batch.touches,
    "LOWER_CASE": lambda t: t._batch.shapes == LOWER,
    "CAPITALS": lambda t: t._batch.shapes == UPPER,
    "NAME": Tokens._names,
    "WITH_APOSTROPHE_S": Tokens._owners,
    "DIGITS": lambda t: (t._batch.shapes == NUMBER) & ~t._joined,
    "HYPHENED_DIGITS": lambda t: (t._batch.shapes == NUMBER) & t._joined,
    "YEAR": lambda t: (t._batch.ids == t._lexicon.id(entries.YEAR)) & ~t._joined,
    "NTH": lambda t: (t._batch.ids == t._lexicon.id(entries.ORDINAL)) & ~t._joined,
    "UNKNOWN": lambda t: t._batch.is_word & t._lexicon.has(t._batch.ids, Is.STAND_IN),
    "COMMON": lambda t: (t._lexicon.zipf[t._batch.ids] > _COMMON) & ~t._lexicon.has(t._batch.ids, Is.STAND_IN),
    "PLURAL_FORM": lambda t: t._lexicon.has(t._batch.ids, Is.PLURAL),
    "ENDS_IN_S": lambda t: np.array([key[-1:] == "s" for key in t.folded]),
    "ENDS_IN_ED": lambda t: np.array([key[-2:] == "ed" for key in t.folded]),
    "QUESTION_MARK": lambda t: t._batch.among("?"),
    "OPENING_BRACKET": lambda t: t._batch.among("("),
    "CLOSING_BRACKET": lambda t: t._batch.among(")"),
}
