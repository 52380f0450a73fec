"""Finds the group of people, if any, that a clause is about."""

from collections.abc import Sequence
from typing import NamedTuple

from lm.assist.suggest.insults.tables import tables

#: How many words, fillers aside, may stand between a word for people and their trait: "people with a mental illness".
_TRAIT_REACH = 3


class Subject(NamedTuple):
    """Where the group's name ends, and whether all of the group is meant, or just a `few` men, women or children."""

    end: int
    general: bool
    few: bool = False


class ClauseReader:
    """Reads the folded tokens up to a place. The last sentence begins at `start`."""

    def __init__(self, keys: Sequence[str]) -> None:
        self._table = table = tables()
        # "A woman's place" is about women.
        self.keys = [key[:-2] if key.endswith("'s") and key[:-2] in table.people else key for key in keys]
        self.start = next((at + 1 for at in reversed(range(len(keys))) if keys[at] in ("", ".", "!", "?")), 0)

    def __getitem__(self, at: int) -> str:
        return self.keys[at] if 0 <= at < len(self.keys) else ""

    def subject(self) -> Subject | None:
        """The group that the last clause is about. "They" may stand for one that an earlier sentence has named."""
        table, subject, named = self._table, None, False
        for at, key in enumerate(self.keys):
            group = self._group(at)
            named = named or group is not None
            if at < self.start:
                continue
            if group and not self._governed(at):
                subject = group
            elif key in table.they and named:
                subject = Subject(at + (key not in table.linking), True)
            elif subject and self._new_subject(at, subject):
                subject = None
        return subject

    def names_group(self) -> bool:
        return any(key in self._table.members or self._group(at) for at, key in enumerate(self.keys))

    def said_of(self, subject: Subject) -> list[str]:
        """The words after a group. Where that is "their", with the verb before it too: "should know their"."""
        return self.keys[subject.end - 2 * (self[subject.end - 1] == "their" and subject.end > 1) :]

    def _group(self, at: int) -> Subject | None:
        """The group, if any, whose name ends with this token."""
        table, key, last = self._table, self[at], self[at - 1]
        if key not in table.group_words and last not in table.members:
            return None
        if key in table.member_plurals or key in table.conditions or self._used_as_noun(at) or self._described(at):
            one = key in table.people and not key.endswith(("s", "men", "people", "children"))
            return Subject(at + 1, not (one and self[at - 2] in table.particular))
        if key in table.kinds and last in table.any_one:
            return Subject(at + 1, True)
        if key in table.kind_plurals:
            few = last in table.particular or last[:1].isdigit()
            return Subject(at + 1, not few, few)
        return None

    def _used_as_noun(self, at: int) -> bool:
        """As in "the French are", "a Muslim who" and "being deaf is", but not "the French film"."""
        table, key, following = self._table, self[at], self[at + 1]
        verb_next = following in table.linking or following in table.auxiliaries or following in table.misdeeds
        if key in table.descriptions:
            return verb_next and (self[at - 1] in ("the", "being", "are", "is") or self[at - 1].endswith("ly"))
        small_next = following in table.prepositions or following in table.joining or table.filler(following)
        return key in table.members and (verb_next or small_next or following in table.common_verbs)

    def _described(self, at: int) -> bool:
        """As in "old people", "Chinese tourists", "those people" and "people from Peru"."""
        table, key, last = self._table, self[at], self[at - 1]
        if last in table.members and key.endswith("s") and not table.filler(key) and key not in table.linking:
            return True
        if key not in table.people:
            return False
        if last in table.members or last in table.descriptions:
            return True
        if key == "people" and (last in ("these", "those", "you", "such") or self[at + 1] == "in"):
            return True
        rest = table.solid(self.keys[at + 1 : at + 8])
        return self[at + 1] in table.prepositions and not table.traits.isdisjoint(rest[:_TRAIT_REACH])

    def _governed(self, at: int) -> bool:
        """Whether the verb after a group is not its own: "the attack on women was"."""
        table, before = self._table, at - 1
        while any(self[before] in words for words in (table.members, table.descriptions, table.particular)):
            before -= 1
        if self[before] not in table.prepositions or self[before] in ("with", "about"):
            return False
        part = self[before - 1] in table.quantities or self[before - 1] in table.people
        return not part and self[at + 1] in ("is", "was", "has", "isn't", "wasn't")

    def _new_subject(self, at: int, subject: Subject) -> bool:
        """Whether the token begins the subject of another clause: "Women say that the law"."""
        table, key, last = self._table, self[at], self[at - 1]
        opens = last in table.new_clause and not (last in table.joining and at - 1 == subject.end)
        if key in ("he", "she", "it", "it's", "there", "he's", "she's"):
            return opens or last in table.joining
        return opens and key in table.particular and self[at - 2] != "nothing"
