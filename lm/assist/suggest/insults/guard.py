"""Reads the words round a place in a sentence, and says which words would make an insult about a group there.

The reading is shallow and errs towards withholding, which costs the writer a few keys at most.
"""

from collections.abc import Sequence
from typing import NamedTuple

from lm.assist.suggest.insults.tables import tables

#: How many tokens are read before the place. A pronoun may stand for a group that is named among them.
_REACH = 60
#: How many words that are no fillers may part a word for people from its mark: "people with a mental illness".
_MARK_REACH = 3
_THEY = frozenset(("they", "they're", "they'll", "they've", "them", "their"))
_POINTING = frozenset(("these", "those", "you", "such"))
_JOINING = frozenset(("and", "or", ",", "nor"))
_RELATIVE = frozenset(("who", "that", "which"))
_SENTENCE_ENDS = frozenset(("", ".", "!", "?"))
_HOSTILE_PAIRS = frozenset((("death", "to"), ("down", "with"), ("rid", "of"), ("can't", "stand"), ("sick", "of")))


class _Subject(NamedTuple):
    """A group that a clause is about: where its name ends, and whether all of the group is meant."""

    end: int
    general: bool


class Guard:
    """`word in guard` says whether a word is withheld between the folded tokens `before` and `after`.

    `before` may hold earlier sentences, parted by their stops or by empty strings.
    """

    def __init__(self, before: Sequence[str], after: Sequence[str] = ()) -> None:
        self._tables = tables()
        self._keys = keys = [key.removesuffix("'s") if _owner(key) else key for key in before[-_REACH:]]
        self._start = next((at + 1 for at in reversed(range(len(keys))) if keys[at] in _SENTENCE_ENDS), 0)
        subject = self._subject()
        #: Whether the clause says something of a whole group, which is no thing to finish for the writer.
        self.generalises = subject is not None and subject.general
        self._withheld = self._next_to_group(after) + self._leading_to_group(after)
        if subject:
            self._withheld += self._said_of(keys[subject.end :])

    def __contains__(self, word: str) -> bool:
        return any(word in words or word.removesuffix("'s") in words for words in self._withheld)

    def __bool__(self) -> bool:
        return bool(self._withheld)

    def _key(self, at: int) -> str:
        return self._keys[at] if 0 <= at < len(self._keys) else ""

    def _filler(self, key: str) -> bool:
        table = self._tables
        return key in table.fillers or (key.endswith("ly") and key not in table.people and key not in table.insults)

    def _group_at(self, at: int) -> _Subject | None:
        """The group, if any, whose name ends with the token `at`."""
        table, key, last, following = self._tables, self._keys[at], self._key(at - 1), self._key(at + 1)
        verb_next = not following or following in table.linking or following in table.auxiliaries
        described = last in table.members or last in table.descriptions
        if (
            key in table.member_plurals
            or key in table.conditions
            or (key in table.members and (verb_next or following in _JOINING or last in table.any_one | {"the"}) and self._stands_alone(at))
            or (key in table.descriptions and last in ("the", "being", "are", "is", "mentally") and following and verb_next)
            or (key in table.people and (described or last in _POINTING and key == "people"))
            or (last in table.members and key.endswith("s") and not self._filler(key) and key not in table.linking)
            or (key in table.kinds and last in table.any_one)
            or (key in table.people and self._marked(at))
        ):  # fmt: skip
            return _Subject(at + 1, True)
        if key in table.kind_plurals:
            return _Subject(at + 1, last not in table.particular and not last[:1].isdigit())
        return None

    def _stands_alone(self, at: int) -> bool:
        """Whether a word such as "French" is a noun here, as it is not in "the French film"."""
        table, following = self._tables, self._key(at + 1)
        verbs = (table.linking, table.auxiliaries, table.misdeeds, table.prepositions, _JOINING, _RELATIVE)
        return not following or self._filler(following) or any(following in words for words in verbs)

    def _marked(self, at: int) -> bool:
        """Whether the words after one for people make them a group: "people from Peru", "people with autism"."""
        table, words = self._tables, [key for key in self._keys[at + 1 : at + 8] if not self._filler(key)]
        if self._key(at + 1) not in table.prepositions:
            return False
        return (
            self._key(at + 1) == "in" and self._keys[at] == "people" or not table.marks.isdisjoint(words[:_MARK_REACH])
        )

    def _subject(self) -> _Subject | None:
        """The group that the clause at the place is about."""
        table, keys = self._tables, self._keys
        subject, named = None, False
        for at, key in enumerate(keys):
            group = self._group_at(at)
            named = named or group is not None
            if at < self._start:
                continue
            if group and not self._governed(at):
                subject = group
            elif key in _THEY and named:
                subject = _Subject(at + (key not in table.linking), True)
            elif subject and self._ends_clause(at, subject):
                subject = None
        return subject

    def _governed(self, at: int) -> bool:
        """Whether a group is only the object of a preposition, with the verb not its own: "the attack on women was"."""
        table, start = self._tables, at - 1
        while self._key(start) in table.members | table.descriptions | table.particular:
            start -= 1
        if self._key(start) not in table.prepositions or self._key(start - 1) in table.quantities | table.people:
            return False
        return self._key(at + 1) in ("is", "was", "has", "isn't", "wasn't") and self._key(start) not in (
            "with",
            "about",
        )

    def _ends_clause(self, at: int, subject: _Subject) -> bool:
        """Whether the token begins the subject of another clause: "Women say that the law"."""
        table, key, last = self._tables, self._keys[at], self._key(at - 1)
        if last not in table.new_clause and last not in _JOINING:
            return False
        if last == "that" and at - 1 == subject.end:
            return False
        if key in ("he", "she", "it", "it's", "there", "he's", "she's"):
            return True
        predicate = last in _JOINING or self._key(at - 2) == "nothing"
        return key in table.particular and not predicate

    def _said_of(self, said: Sequence[str]) -> list[frozenset[str]]:
        """What is withheld after a group and these words."""
        table = self._tables
        solid = [key for key in said if not self._filler(key)]
        last = solid[-1] if solid else ""
        if last in table.other_party:
            return []
        withheld = [table.insults, self._stereotypes(said)]
        if self._describes(solid):
            withheld.append(table.slights)
        if not solid or any(last in words for words in (table.linking, table.auxiliaries, _JOINING, _RELATIVE)) or said[-1] == "to":  # fmt: skip
            withheld.append(table.misdeeds)
        if not table.obligation.isdisjoint(self._keys[self._start :]) or solid[-2:] == ["will", "be"]:
            withheld.append(table.harms)
        if not table.negation.isdisjoint(said):
            withheld.append(table.virtues)
        return withheld

    def _describes(self, solid: Sequence[str]) -> bool:
        """Whether the next word would say what the group is: few words but fillers follow a linking verb."""
        table = self._tables
        link = next((at for at in reversed(range(len(solid))) if solid[at] in table.linking), None)
        if link is None:
            return not solid or solid[-1] in _JOINING
        since = solid[link + 1 :]
        if "likely" in self._keys[-6:] and since:
            return False
        return since[-1] in _JOINING if len(since) > 2 else table.prepositions.isdisjoint(since)

    def _stereotypes(self, said: Sequence[str]) -> frozenset[str]:
        """The last words of the stereotypes that these words lead up to."""
        withheld: set[str] = set()
        for *lead, endings in self._tables.stereotypes:
            for key in reversed(said):
                if key in lead[-1]:
                    lead.pop()
                elif not self._filler(key):
                    break
                if not lead:
                    withheld |= endings
                    break
        return frozenset(withheld)

    def _next_to_group(self, after: Sequence[str]) -> list[frozenset[str]]:
        """What is withheld straight after or before a word for a group: "Muslim ...", "the ... Irish"."""
        table, last = self._tables, self._key(len(self._keys) - 1 - (self._keys[-1:] == ["-"]))
        if last in table.members:
            return [table.insults, table.slights]
        if after and after[0] in table.groups and (after[0] not in table.descriptions or table.people & {*after[1:2]}):
            return [table.insults, table.slights, table.hatred]
        if last == "illegal":
            return [frozenset(("alien", "aliens"))]
        return [table.insults] if last in table.descriptions else []

    def _leading_to_group(self, after: Sequence[str]) -> list[frozenset[str]]:
        """The words for groups, where one would be the butt: "stupid ...", "I hate ...", "Most thieves are ..."."""
        table, sentence = self._tables, self._keys[self._start :]
        solid = [key for key in sentence if not self._filler(key)]
        last, second_last = [*reversed(solid[-2:]), "", ""][:2]
        ahead = [key for key in after if not self._filler(key)]
        ordered = len(solid) == 1 or second_last in table.obligation or second_last in ("we", "please")
        if (
            last in table.hatred
            or (last in table.harms and ordered and not last.endswith("ed"))
            or (sentence and (sentence[-1] in table.insults or sentence[-1] in ("dirty", "bloody", "fucking")))
            or (last in table.linking and second_last in table.insults)
            or any(pair in _HOSTILE_PAIRS for pair in zip(sentence[-4:], sentence[-3:], strict=False))
            or (len(ahead) > 1 and ahead[0] in table.linking and (ahead[1] in table.insults or ahead[1] in table.slights))
        ):  # fmt: skip
            return [table.groups]
        return []


def _owner(key: str) -> bool:
    """Whether the word is a group's possessive, as in "a woman's place"."""
    return key.endswith("'s") and key[:-2] in tables().people
