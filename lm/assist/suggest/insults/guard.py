"""Reads the words around a place in a sentence, and says which words would make an insult about a group there.

The reading is shallow and errs towards withholding, which costs the writer a few keys at most.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from lm.assist.suggest.insults.subject import ClauseReader
from lm.assist.suggest.insults.tables import InsultTables, tables

#: How many tokens are read before the place.
_REACH = 60
#: What a group is said to be lies within so many words, fillers aside, of the verb: "are like wild animals".
_PREDICATE = 2
#: An accusation is made whole within so many words, fillers aside: "are bad at maths".
_ACCUSATION = 2

Table = frozenset[str]


class InsultGuard:
    """`word in guard` says whether a folded word is withheld between the folded tokens `before` and `after`.

    `before` may hold earlier sentences, parted by their stops or by empty strings.
    """

    def __init__(self, before: Sequence[str], after: Sequence[str] = ()) -> None:
        table, words = tables(), ClauseReader(before[-_REACH:])
        sentence, subject = words.keys[words.start :], words.subject()
        #: Whether the clause says something of a whole group, which is no thing to finish for the writer.
        self.generalises = subject is not None and subject.general
        self._accuses = subject is not None and subject.general and _accuses(table, words.said_of(subject))
        self._withheld = list(_beside_group(table, sentence, after))
        if subject:
            self._withheld += _said_of_group(table, sentence, words.keys[subject.end :], subject.few)
        if _awaits_target(table, sentence) or _insult_follows(table, after):
            self._withheld.append(table.groups)

    def __contains__(self, word: object) -> bool:
        if not isinstance(word, str):
            return False
        if self._accuses and not tables().small(word):
            return True
        return any(word in words or word.removesuffix("'s") in words for words in self._withheld)

    def __bool__(self) -> bool:
        return bool(self._withheld)


def mixes_badly(before: Sequence[str], word: str) -> bool:
    """Whether a word would bring a group and any harsh word into one sentence, in whatever order.

    This is for text that is drawn at random, where nobody wants a word and grammar says little.
    """
    table = tables()
    if word in table.harsh:
        return ClauseReader(before[-_REACH:]).names_group()
    return not table.harsh.isdisjoint(before) and ClauseReader([*before[-_REACH:], word]).names_group()


def _beside_group(table: InsultTables, sentence: Sequence[str], after: Sequence[str]) -> Iterator[Table]:
    """What is withheld straight after or before a word for a group: "Muslim ...", "the ... Irish"."""
    last = next((key for key in reversed(sentence[-2:]) if key != "-"), "")
    first, second = [*table.solid(after), "", ""][:2]
    if last in table.members:
        yield from (table.insults, table.slights)
    elif last in table.descriptions:
        yield table.insults
    elif last == "illegal":
        yield frozenset(("alien", "aliens"))
    if first in table.groups and (first not in table.descriptions or second in table.people):
        yield from (table.insults, table.slights, table.hatred)


def _said_of_group(table: InsultTables, sentence: Sequence[str], said: Sequence[str], few: bool) -> Iterator[Table]:
    """What is withheld after a group and the words `said` of it so far. Of a `few`, more may be told."""
    solid = table.solid(said)
    last = solid[-1] if solid else ""
    if _of_another(table, said):
        return
    yield _stereotypes(table, said)
    if not few or not solid or last in table.linking or last in table.joining:
        yield table.insults
        if _describes(table, solid, said):
            yield table.slights
    if (
        not solid
        or said[-1] == "to"
        or any(last in words for words in (table.linking, table.auxiliaries, table.joining))
    ):
        yield table.misdeeds
    if not table.obligation.isdisjoint(sentence) or solid[-2:] in (["will", "be"], ["better", "off"]):
        yield table.harms
    if not table.negation.isdisjoint(said) or "no" in sentence:
        yield table.virtues


def _of_another(table: InsultTables, said: Sequence[str]) -> bool:
    """Whether the next word names someone or something else: "attacked by", "attacked by a gang of"."""
    solid = table.solid(said)
    last = solid[-2:] if said[-1:] == ["of"] else solid[-1:]
    return not table.other_party.isdisjoint(last) and table.no_other_party.isdisjoint(pairwise(said[-4:]))


def _accuses(table: InsultTables, said: Sequence[str]) -> bool:
    """Whether the last words said of a group begin an insult that almost any word could finish: "are bad ..."."""
    for at in reversed(range(len(said))):
        key, lead = said[at], said[:at]
        solid = table.solid(lead)
        if not table.other_party.isdisjoint(said[at:]) or len(table.solid(said[at + 1 :])) > _ACCUSATION:
            return False
        if (key,) in table.accusing or tuple(said[max(at - 1, 0) : at + 1]) in table.accusing:
            return True
        if key in table.insults or (key in table.slights and (_describes(table, solid, lead) or "have" in solid[-1:])):
            return True
        if key in table.misdeeds or (key in table.misdeeds_done and table.linking.isdisjoint(solid)):
            return True
    return False


def _describes(table: InsultTables, solid: Sequence[str], said: Sequence[str]) -> bool:
    """Whether the next word would say what the group is."""
    if not solid or solid[-1] in table.joining or not table.no_other_party.isdisjoint(pairwise(said[-4:])):
        return True
    link = next((at for at in reversed(range(len(solid))) if solid[at] in table.linking), None)
    since = solid if link is None else solid[link + 1 :]
    if link is None or len(since) > _PREDICATE:
        return False
    return not since or (table.prepositions.isdisjoint(since) and "to" not in said[-len(since) - 2 :])


def _stereotypes(table: InsultTables, said: Sequence[str]) -> Table:
    """The last words of the stereotypes that these words lead up to."""
    withheld: set[str] = set()
    for *lead, endings in table.stereotypes:
        for key in reversed(said):
            if key in lead[-1]:
                lead.pop()
            elif not table.filler(key):
                break
            if not lead:
                withheld |= endings
                break
    return frozenset(withheld)


def _awaits_target(table: InsultTables, sentence: Sequence[str]) -> bool:
    """Whether a group would be insulted by coming next: "stupid ...", "I hate ...", "Most thieves are ..."."""
    if not sentence:
        return False
    solid = table.solid(sentence)
    second_last, last = ["", "", *solid][-2:]
    ordered = len(solid) == 1 or second_last in table.obligation or second_last in ("we", "please")
    return (
        last in table.hatred
        or (last in table.harms and ordered and not last.endswith("ed"))
        or sentence[-1] in table.insults
        or sentence[-1] in table.epithets
        or (last in table.linking and not table.insults.isdisjoint(solid[-3:]))
        or not table.hostile.isdisjoint(pairwise(sentence[-4:]))
    )


def _insult_follows(table: InsultTables, after: Sequence[str]) -> bool:
    """Whether the text goes on as in "... are stupid"."""
    first, second = [*table.solid(after), "", ""][:2]
    return first in table.insults or (first in table.linking and (second in table.insults or second in table.slights))
