"""Chooses the lexicon's words, and works out how each is spelt, capitalised and inflected."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property

import numpy as np

from lm.assist.english import lexicon as entries
from lm.assist.english.lexicon import Is, Pairs
from lm.assist.english.tags import TAG
from lm.ngram.vocabulary import Vocabulary
from lm.text import abbreviations
from lm.text.tokens import fold
from resources.recipe import wordlists
from resources.recipe.case import case_arrays
from resources.recipe.offensive import offensive
from resources.recipe.sphinx import pronunciations

#: SCOWL's level up to which a word is right wherever it stands. Rarer ones go to the Bloom filter.
COMMON = 60
_DOTTED = "U.S. U.S.A. U.K. U.N. E.U. D.C. L.A. B.C. A.D. Ph.D. B.A. M.A. P.S. a.m. p.m. e.g. i.e.".split()
#: In the word lists, but in practice always a slip for another word.
_SLIPS = set("im ive dont alot thier noone whats thats didnt tho thru ur".split())
_CONTRACTED = re.compile(
    r"(?:i|you|he|she|it|we|they|that|there|here|who|what|where|how|when|why|let)'(?:s|re|ve|ll|d|m)"
)
_SHORT_WORDS = set(
    "a i am an as at be by do go he hi if in is it me my no of oh ok on or so to tv uk eu un up us we".split()
)
_TWINS = [
    (re.compile(british), american)
    for british, american in (
        (r"our", "or"),
        (r"(?<=[iy])s(?=[eia])(?!.*[iy]s[eia])", "z"),
        (r"(?<=[tbg])re(?=s?$)", "er"),
        (r"ll(?=ed|ing|er|or|ous)", "l"),
        (r"l(?=ful|ment|s?$)", "ll"),
        (r"ence", "ense"),
        (r"[ao]e", "e"),
        (r"ogue", "og"),
    )
]
#: A plural's ending and the singular's. "Ethics" and "process" are no plurals.
_SINGULARS = [
    (re.compile(plural), singular)
    for plural, singular in ((r"(?<!.s|ic)s$", ""), (r"ies$", "y"), (r"(?<=ss|.x|[cs]h)es$", ""))
]
#: As zipf: a word that is so much rarer than itself with -s is not its singular, as "earning" is not.
_RARER_SINGULAR = 0.8
#: Verbs with their past and past participle, where the table of inflections is wrong or its commoner form is archaic.
_VERB_FORMS = (
    "run ran run,spring sprang sprung,stay stayed stayed,relay relayed relayed,abide abided abided,bear bore borne,"
    "heave heaved heaved,stave staved staved,torpedo torpedoed torpedoed,crow crowed crowed,bless blessed blessed"
)


class Words:
    """The chosen words, and the lists that their properties come from."""

    def __init__(self, spoken: Iterable[str]) -> None:
        self.zipf = wordlists.zipf()
        self.level: dict[str, int] = {}
        self.varieties: dict[str, set[str]] = defaultdict(set)
        self.names: dict[str, list[str]] = defaultdict(list)
        for entry in sorted(wordlists.scowl(), key=lambda entry: entry.level):
            key = fold(entry.word)
            if key == entry.word:
                self.level.setdefault(key, entry.level)
                self.varieties[key].add(entry.variety) if entry.level <= max(COMMON, self.level[key]) else None
            elif entry.level <= COMMON or (entry.level <= 95 and self.zipf.get(key, 0) >= 3):
                self.names[key].append(entry.word)
        for word in _DOTTED:
            self.names[word.lower()] = [word] if word[0].isupper() else []
        self.spoken = {word for word in spoken if wordlists.WORD.fullmatch(word)}
        self.lower = self._lower_case_words()
        chosen = {word for word in self.lower | set(self.names) if self.zipf.get(word, 0) >= 1.3}
        self.wrong = self._misspellings()
        chosen |= self.spoken | set(map(str.lower, _DOTTED)) | {"'s", "'re", "'ve", "'ll", "'d", "'m", "n't"}
        self.vocabulary = Vocabulary.of([*chosen, *entries.STAND_INS, *entries.MARKS])
        self.all = self.vocabulary.words()
        self.id = self.vocabulary.id

    def _lower_case_words(self) -> set[str]:
        """Common words; and rarer or newer ones that a second list has and that are in real use."""
        wrong, headwords = wordlists.misspellings(), set(wordlists.wiktionary())
        lower = {word for word, level in self.level.items() if level <= COMMON}
        for word in self.spoken | headwords:
            seconded = (word in headwords) + (self.level.get(word, 99) <= 70) + (word in self.spoken) >= 2
            usual = self.zipf.get(word, 0) >= 2.5 and self.capital_odds(word) < -0.3
            if seconded and usual and len(word) > 3 and word not in wrong and word.isalpha() and word.islower():
                lower.add(word)
        lower |= {word for word in self.spoken if _CONTRACTED.fullmatch(word) and not word.startswith("i'")}
        lower |= abbreviations.TRAILING - {word for word in abbreviations.TRAILING if self.capital_odds(word) > 0}
        return (lower | {word for word in _DOTTED if word.islower()} | {"vs", "ok", "internet"}) - _SLIPS - {"i"}

    def _misspellings(self) -> set[str]:
        """Known misspellings, and contractions without their apostrophes. Few of them are ever meant as names."""
        contractions = {word.replace("'", "") for word in self.spoken if _CONTRACTED.fullmatch(word) or "n't" in word}
        wrong = {word for word in wordlists.misspellings() if word.isalpha() and self.capital_odds(word) < 0.4}
        return (wrong | contractions | _SLIPS) - self.lower

    @cached_property
    def regular_plurals(self) -> dict[str, str]:
        """Each word that is spelt as the plural of another, and that other. Some of them are verbs."""
        listed = {word for word in self.all if word in self.lower and word.isalpha() and len(word) > 2}
        return {
            word: stem
            for word in sorted(listed)
            for pattern, ending in _SINGULARS
            if (stem := pattern.sub(ending, word)) != word and stem in listed
            if self.zipf.get(stem, 0) > self.zipf.get(word, 0) - _RARER_SINGULAR
        }

    def capital_odds(self, word: str) -> float:
        """log10 odds of a capital in informal writing, where a possessive goes by its noun."""
        word, logs, unseen = word.removesuffix("'s"), wordlists.cased_log(), -20.5
        capital = max(logs.get(form, unseen) for form in (word.capitalize(), word.upper(), *self.names.get(word, ())))
        return (capital - logs.get(word, unseen)) / 2.3026

    def name_form(self, word: str) -> str:
        """How the word is most often written as a name."""
        if word.endswith("'s") and word not in self.names:
            return self.name_form(word[:-2]) + "'s"
        if word.startswith("i'") or (word in self.lower and not self.names.get(word) and len(word) > 4):
            return word.capitalize()
        logs, listed = wordlists.cased_log(), self.names.get(word, ())
        # Unlisted capitals are mostly shouting, so they must be well ahead.
        forms = {word.capitalize(): 0.0, word.upper(): -0.7} | dict.fromkeys(listed, 1.5)
        return max(forms, key=lambda form: logs.get(form, -20.5) + forms[form])

    @cached_property
    def frequencies(self) -> np.ndarray:
        stand_ins = {
            entries.NAME: 7.2,
            entries.NUMBER: 7.0,
            entries.YEAR: 6.6,
            "<s>": 7.7,
            "</s>": 7.7,
            ",": 7.7,
            ".": 7.7,
        }
        special = dict.fromkeys((*entries.STAND_INS, *entries.MARKS), 6.0) | stand_ins | {"-": 6.9}
        return np.array([special.get(w) or self.zipf.get(w.rstrip(".")) or 1.0 for w in self.all], np.float32)

    def pairs(self, name: str, values: Mapping[tuple[str, ...], int], dtype: type) -> dict[str, np.ndarray]:
        """The arrays of a `Pairs`, for those pairs whose words both have an entry."""
        ids = np.array([[self.id(first), self.id(second), value] for (first, second), value in values.items()])
        ids = ids[ids.min(axis=1) >= 0]
        keys = Pairs.key(ids[:, 0], ids[:, 1])
        order = keys.argsort()
        return {f"{name}.keys": keys[order], f"{name}.values": ids[order, 2].astype(dtype)}


def spelling_arrays(words: Words) -> dict[str, np.ndarray]:
    """Flags, frequencies, capitals and the spellings of the other variety."""
    forms = {word: words.name_form(word) for word in words.all}
    odds = np.array([words.capital_odds(word) for word in words.all], np.float32)
    sounds, rude = pronunciations(), offensive(words.all)
    flags = np.array(
        [
            _flags(words, word, odd, word in rude)
            | _articles(sounds.get(word) or sounds.get(word.removesuffix("'s"), []))
            for word, odd in zip(words.all, odds.tolist(), strict=True)
        ],
        np.uint16,
    )
    twins = np.arange(len(flags), dtype=np.int32)
    for british, american in _twins(words):
        twins[words.id(british)] = words.id(american)
        if not {"english", "american"} & words.varieties[british]:
            flags[words.id(british)] |= Is.BRITISH
        if not {"english", "british", "british_z"} & words.varieties[american]:
            flags[words.id(american)] |= Is.AMERICAN
            twins[words.id(american)] = words.id(british)
    arrays = {"flags": flags, "zipf": words.frequencies, "capital": odds.astype(np.float16), "twin": twins}
    return arrays | words.vocabulary.arrays() | case_arrays(forms, dict(zip(forms, odds, strict=True)), words.lower)


def _flags(words: Words, word: str, odds: float, rude: bool) -> int:
    if word in entries.MARKS or word in entries.STAND_INS:
        return Is.MARK if word in entries.MARKS else Is.STAND_IN
    stem = word if word in words.lower or word in words.names else word.removesuffix("'s")
    lower, frequency = stem in words.lower, words.zipf.get(stem.rstrip("."), 0)
    named = bool(words.names.get(stem)) or stem.partition("'")[0] == "i" or (not lower and odds > 0.15)
    named &= stem not in words.wrong
    flags = lower * Is.LOWER | named * Is.NAMED | rude * (Is.OFFENSIVE | Is.LOWER)
    if named and (not lower or odds > 0.1):
        flags |= Is.MOSTLY_NAME
    plain = len(stem) > 2 or stem in _SHORT_WORDS or stem in ("mr", "dr", "ms")
    if (lower or (named and frequency >= 2.5)) and plain and not rude:
        flags |= Is.OFFERED
    return flags


def _articles(sounds: list[str]) -> int:
    """ "A" or "an", by the first sound of each pronunciation."""
    return sum({Is.AFTER_AN if sound[0] in "AEIOU" else Is.AFTER_A for sound in sounds})


def _twins(words: Words) -> list[tuple[str, str]]:
    twins = wordlists.british_to_american()
    for word in words.all:
        if "british" in words.varieties.get(word, ()) and word not in twins:
            guesses = (pattern.sub(ending, word) for pattern, ending in _TWINS)
            twins[word] = next((guess for guess in guesses if "american" in words.varieties.get(guess, ())), "")
    return [
        (british, american)
        for british, american in sorted(twins.items(), key=lambda pair: words.zipf.get(pair[0], 0))
        if min(words.id(british), words.id(american)) >= 0 and british in words.lower and american in words.lower
    ]


def form_arrays(words: Words, flags: np.ndarray, tags: np.ndarray) -> dict[str, np.ndarray]:
    """Each word's lemma, a noun's other number and a verb's forms. Flags the plurals in `flags`."""
    lemma, other = np.tile(np.arange(len(words.all), dtype=np.int32), (2, 1))
    verb = np.full(len(words.all), -1, np.int32)
    verbs: list[list[int]] = []
    table = wordlists.inflections()

    def commonest(spellings: list[str]) -> int:
        known = [word for word in spellings if word in words.lower and words.id(word) >= 0]
        return words.id(max(known, key=lambda word: words.zipf.get(word, 0))) if known else -1

    # Where two lemmas share a form, as "find" and "found" do, the one whose -s form is commoner comes later and wins.
    for (word, part), forms in sorted(
        table.items(), key=lambda item: max(words.zipf.get(w, 0) for w in [*item[1][-1], ""])
    ):
        if (id := commonest([word])) < 0 or word == "be":
            continue
        ids = [commonest([spelling for spelling in form if spelling != word or part == "verb"]) for form in forms]
        if part == "noun" and ids[0] >= 0 and len(word) > 2:
            other[id], other[ids[0]], lemma[ids[0]] = ids[0], id, id
            flags[ids[0]] |= Is.PLURAL
        elif part == "verb" and min(ids[:3]) >= 0:
            every = [known for form in forms for spelling in form if (known := words.id(spelling)) >= 0]
            verb[[id, *every]], lemma[every] = len(verbs), id
            verbs.append([id, *ids])
    for row in _VERB_FORMS.split(","):
        ids = list(map(words.id, row.split()))
        next(forms for forms in verbs if forms[0] == ids[0])[:3] = ids
    # The table lacks many everyday nouns, such as "survivor" and "app", and gives "oil" no plural.
    for form, word in words.regular_plurals.items():
        id, plural = words.id(word), words.id(form)
        if tags[id] == TAG["nn"] and tags[plural] == TAG["nns"] and not flags[plural] & Is.PLURAL:
            other[plural], lemma[plural] = id, id
            flags[plural] |= Is.PLURAL
            if (word, "noun") not in table:
                other[id] = plural
    return {"lemma": lemma, "other_number": other, "verb": verb, "verbs": np.array(verbs, np.int32)}
