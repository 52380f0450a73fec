"""The facts of a whole document, indexed by topic so that an edit costs about as much as the paragraphs it changes."""

from bisect import bisect_left, insort
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import compress, count
from operator import attrgetter, is_not

from lm.assist.document import verdicts
from lm.assist.document.facts import HINT_RULES, NAME, Facts, Form, Use
from lm.assist.document.names import SimilarNames
from lm.assist.document.verdicts import Tally, Verdict
from lm.assist.results import Finding, Options

_RANK = attrgetter("rank")
_DEFAULTS = Options()
#: When the ranks of neighbouring paragraphs would come closer than this, all paragraphs are ranked afresh.
_LEAST_STEP = 1e-6


@dataclass(slots=True, eq=False)
class _Paragraph:
    facts: Facts
    #: Rises through the document, and unlike a paragraph's number it stays the same when others are inserted.
    rank: float
    hints: tuple[Finding, ...] | None = None


class DocumentHints:
    """A list of paragraphs' facts, which may come from several files. It is for one thread at a time."""

    def __init__(self, options: Options = _DEFAULTS) -> None:
        self._options = options
        self._facts: list[Facts] = []
        self._paragraphs: list[_Paragraph] = []
        #: For each form of each topic, the paragraph of each of its uses, in order.
        self._places: dict[str, dict[Form, list[_Paragraph]]] = {}
        #: The forms that get a hint. A topic that has none is left out.
        self._verdicts: dict[str, dict[Form, Verdict]] = {}
        self._names = SimilarNames()

    def __len__(self) -> int:
        return len(self._paragraphs)

    def update(self, facts: Sequence[Facts]) -> set[int]:
        """As `replace`, given the facts of every paragraph. Those that are the same objects as before cost little."""
        shorter = min(len(facts), len(self))
        head = next(compress(count(), map(is_not, facts, self._facts)), shorter)
        tail = next(compress(count(), map(is_not, reversed(facts), reversed(self._facts))), shorter)
        tail = min(tail, shorter - head)
        if len(facts) != len(self):
            return self.replace(head, len(self) - tail, facts[head : len(facts) - tail])
        # Edits far apart, or paragraphs that are checked out of order, leave those between them as they are.
        topics: set[str] = set()
        numbers = list(compress(count(head), map(is_not, facts[head : len(self) - tail], self._facts[head:])))
        for number in numbers:
            topics |= self._splice(number, number + 1, [facts[number]])
        return {*numbers, *self._judge(topics)}

    def replace(self, start: int, stop: int, facts: Sequence[Facts]) -> set[int]:
        """Put these paragraphs in the place of those from `start` up to `stop`.

        Returns the numbers, after the change, of all paragraphs whose hints may have changed.
        """
        if not 0 <= start <= stop <= len(self):
            raise IndexError(f"Paragraphs {start} to {stop} are not in a document of {len(self)}.")
        return {*range(start, start + len(facts)), *self._judge(self._splice(start, stop, facts))}

    def hints(self, number: int) -> tuple[Finding, ...]:
        """The hints of one paragraph, in order. No two overlap."""
        paragraph = self._paragraphs[number]
        if paragraph.hints is None:
            found = list(paragraph.facts.hints)
            for use in paragraph.facts.uses:
                verdict = self._verdicts.get(use.topic, {}).get(use.form)
                if verdict and verdict.only_in in (None, paragraph):
                    found.append(verdicts.hint_for(use, verdict))
            kinds, rules = self._options.disabled_kinds, self._options.disabled_rules
            found = [hint for hint in found if hint.kind not in kinds and hint.rule not in rules]
            paragraph.hints = tuple(with_hints([], sorted(found, key=lambda hint: HINT_RULES.index(hint.rule))))
        return paragraph.hints

    def _splice(self, start: int, stop: int, facts: Sequence[Facts]) -> set[str]:
        """Change the list and the index. Returns the topics to judge again."""
        old = self._paragraphs[start:stop]
        for paragraph in reversed(old):
            for use in paragraph.facts.uses:
                self._forget(use, paragraph)
        if len(old) == len(facts):
            # The objects stay, as verdicts may refer to them.
            new = old
        else:
            ranks = self._ranks(start, stop, len(facts))
            new = self._paragraphs[start:stop] = list(map(_Paragraph, facts, ranks))
        before = [use[:2] for own in self._facts[start:stop] for use in own.uses]
        self._facts[start:stop] = facts
        for paragraph, own in zip(new, facts, strict=True):
            paragraph.facts, paragraph.hints = own, None
            for use in own.uses:
                insort(self._places.setdefault(use.topic, {}).setdefault(use.form, []), paragraph, key=_RANK)
        after = [use[:2] for own in facts for use in own.uses]
        return set() if len(old) == len(new) == 1 and before == after else {topic for topic, _ in before + after}

    def _forget(self, use: Use, paragraph: _Paragraph) -> None:
        forms = self._places[use.topic]
        places = forms[use.form]
        del places[bisect_left(places, paragraph.rank, key=_RANK)]
        if not places:
            del forms[use.form]
        if not forms:
            del self._places[use.topic]

    def _ranks(self, start: int, stop: int, number: int) -> list[float]:
        """Ranks for so many paragraphs between the one before `start` and the one at `stop`."""
        paragraphs = self._paragraphs
        low = paragraphs[start - 1].rank if start else paragraphs[0].rank - number - 1 if paragraphs else 0
        step = (paragraphs[stop].rank - low) / (number + 1) if stop < len(paragraphs) else 1
        if step < _LEAST_STEP:
            for rank, paragraph in enumerate(paragraphs):
                paragraph.rank = rank + number * (rank >= stop)
            return self._ranks(start, stop, number)
        return [low + step * (n + 1) for n in range(number)]

    def _judge(self, topics: set[str]) -> set[int]:
        """Bring these topics' verdicts up to date. Returns the numbers of the paragraphs that this affects."""
        for topic in [topic for topic in topics if topic[0] == NAME]:
            topics |= self._names.note(topic, topic in self._places)
        affected: set[_Paragraph] = set()
        for topic in topics:
            forms = self._places.get(topic, {})
            rivals = self._names.like(topic) if forms else ()
            new: dict[Form, Verdict] = {}
            if rivals or len(forms) > 1 or (forms and topic[0] in verdicts.JUDGED_ALONE):
                tallies = {form: self._tally(own, form) for own in (topic, *rivals) for form in self._places[own]}
                new = verdicts.judge(topic, tallies, self._options)
            old = self._verdicts.pop(topic, {})
            if new:
                self._verdicts[topic] = new
            for form in old.keys() | new.keys():
                if old.get(form) != new.get(form):
                    affected.update(forms.get(form, ()))
        for paragraph in affected:
            paragraph.hints = None
        return {bisect_left(self._paragraphs, paragraph.rank, key=_RANK) for paragraph in affected}

    def _tally(self, topic: str, form: Form) -> Tally:
        places = self._places[topic][form]
        use = next(use for use in places[0].facts.uses if use.topic == topic and use.form == form)
        return Tally(len(places), (places[0].rank, use.start), places[0], use)


def with_hints(errors: Iterable[Finding], hints: Iterable[Finding]) -> list[Finding]:
    """A paragraph's errors, and each hint that overlaps neither them nor an earlier hint, in the order of the text."""
    found = list(errors)
    for hint in hints:
        if not any(other.start < hint.end and hint.start < other.end for other in found):
            found.append(hint)
    return sorted(found, key=attrgetter("start"))
