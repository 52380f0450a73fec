"""Reads the tables of words that lie beside this file."""

import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

_FILES = ("groups.txt", "insults.txt", "grammar.txt")
_HEADING = re.compile(r"^\[(.+)\]$", re.MULTILINE)
_IRREGULAR = {"child": "children", "wife": "wives", "housewife": "housewives", "dwarf": "dwarves"}

#: For each word of a phrase, the words that may stand there.
Phrase = tuple[frozenset[str], ...]


class InsultTables:
    """Each table as a set of folded words, with the endings that its file says are implied."""

    def __init__(self) -> None:
        lines = _read()
        table = {name: frozenset(" ".join(own).split()) for name, own in lines.items()}
        self.members, self.kinds, self.descriptions = table["members"], table["kinds"], table["descriptions"]
        self.member_plurals = _plurals(self.members | table["members in the plural"]) | {"dwarfs"}
        self.kind_plurals = _plurals(self.kinds)
        self.people = _with_plurals(table["people"] | self.kinds | self.members)
        self.conditions = _with_plurals(table["conditions"])
        self.traits = _with_plurals(table["traits of a group"]) | self.conditions
        #: All that can name a group where an insult or a word of hatred leads up to it.
        self.groups = self.members | self.member_plurals | self.kind_plurals | self.conditions | self.descriptions

        self.insults = _with_plurals(table["insults"]) | {f"{word}ly" for word in table["insults"]}
        self.slights = _with_plurals(table["slights"]) | _ending(table["slights"], "er", "est")
        self.misdeeds = _with_plurals(table["misdeeds"]) | _ending(table["misdeeds"], "ing")
        self.misdeeds_done = _ending(table["misdeeds"], "ed")
        self.harms, self.hatred, self.virtues = table["harms"], table["hatred"], _with_plurals(table["virtues"])
        self.epithets, self.hostile = table["epithets"], frozenset(tuple(line.split()) for line in lines["hostile"])
        self.harsh = self.insults | self.slights | self.misdeeds | self.misdeeds_done | _with_plurals(self.harms)
        self.accusing = frozenset(tuple(line.split()) for line in lines["accusing"])
        self.stereotypes: list[Phrase] = [
            tuple(frozenset(place.split("/")) for place in line.split()) for line in lines["stereotypes"]
        ]

        self.linking, self.fillers, self.auxiliaries = table["linking"], table["fillers"], table["auxiliaries"]
        self.obligation, self.negation, self.new_clause = table["obligation"], table["negation"], table["new clause"]
        self.other_party, self.prepositions = table["other party"], table["prepositions"]
        self.no_other_party = frozenset(tuple(line.split()) for line in lines["no other party"])
        self.quantities, self.any_one, self.particular = table["quantities"], table["any one"], table["particular"]
        self.they, self.joining, self.common_verbs = table["they"], table["joining"], table["common verbs"]
        #: Every word that can end the name of a group.
        self.group_words = self.members.union(
            self.member_plurals, self.conditions, self.descriptions, self.people, self.kinds, self.kind_plurals
        )

    def filler(self, key: str) -> bool:
        """Whether a word is listed as one, or is an adverb."""
        adverb = key.endswith("ly") and key not in self.people and key not in self.insults and key not in self.members
        return adverb or key in self.fillers

    def small(self, key: str) -> bool:
        """Whether a word only holds a clause together, and says nothing by itself."""
        return any(key in words for words in (self.fillers, self.auxiliaries, self.prepositions, self.joining))

    def solid(self, keys: Iterable[str]) -> list[str]:
        return [key for key in keys if not self.filler(key)]


@cache
def tables() -> InsultTables:
    return InsultTables()


def _read() -> dict[str, list[str]]:
    """The lines of each table, without comments."""
    lines = {}
    for name in _FILES:
        parts = _HEADING.split(Path(__file__).with_name(name).read_text("utf-8"))[1:]
        for heading, body in zip(parts[::2], parts[1::2], strict=True):
            lines[heading] = [line for line in body.splitlines() if line.strip() and not line.startswith("#")]
    return lines


def _plural(word: str) -> str:
    if word.endswith("man") and word not in ("german", "human", "roman"):
        return f"{word[:-3]}men"
    if word[-1] == "y" and word[-2] not in "aeiou":
        return f"{word[:-1]}ies"
    return _IRREGULAR.get(word) or word + ("es" if word.endswith(("s", "x", "sh", "tch", "ach", "ech")) else "s")


def _plurals(words: Iterable[str]) -> frozenset[str]:
    return frozenset(form for word in words for form in (_plural(word), f"{word}s"))


def _with_plurals(words: frozenset[str]) -> frozenset[str]:
    return words | _plurals(words)


def _ending(words: Iterable[str], *endings: str) -> frozenset[str]:
    """The words with each ending, spelt in every way that it might be. The ways that are no words do no harm."""
    stems = (stem for word in words for stem in (word.removesuffix("e"), word + word[-1], re.sub("y$", "i", word)))
    return frozenset(stem + ending for stem in stems for ending in endings) - {"number", "matter", "meaning"}
