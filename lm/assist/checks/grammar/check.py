"""Applies the patterns of the usage tables. The n-gram models choose among their fixes, and veto doubtful ones."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from lm.assist.analysis.edits import NONE, Edits
from lm.assist.checks.grammar import fixes
from lm.assist.checks.grammar.patterns import OLD, Pattern, Spans, compiled
from lm.assist.checks.review import Review
from lm.assist.english.lexicon import Slip
from lm.assist.rules import Rule, Table, catalogue, contrast, explained, lines

#: For each degree of confidence that a pattern can state, the gain in log10 that its fix needs from the models.
NEEDED = {"sure": -np.inf, "likely": -0.8, "possible": 0.3, "doubtful": 0.8, "rare": 1.7}
#: This one marks what careful writers may do by choice. It is sure for learners and at the highest sensitivity.
_OPTIONAL = "optional"
_USUAL = "likely"
#: A fix with this gain goes before the statistical checks, which would explain it less well.
_CLEAR = 2.0
#: How much less a fix needs if English is not the writer's first language.
_LEARNER = 0.5
#: By the mark before a fix, how far it must beat the one before it to go first.
_HANDICAPS = {"->": 0.0, "/": 0.3, "//": 1.8}
#: Another fix is offered too if it is no further behind the best than this.
_ALSO = 3.5

_GROUP = re.compile(r"\w*\([^()]*\)\S*|->[^\]]*")
_NEEDED_WORDS = re.compile(r"(?<![^\s\[=])([A-Z]?[a-z']++\+?(?:\|[A-Z]?[a-z']++\+?)*+)(?:&[^\s?*]*)?(?=\s|$)")


class Entry(NamedTuple):
    """One pattern of a table, with the cells of a row put in."""

    pattern: Pattern
    needed: float
    optional: bool
    rule: Rule
    table: Table
    cells: dict[str, str]


@dataclass
class Proposal:
    entry: Entry
    reach: slice
    spans: Spans
    fixes: list[fixes.Fix]
    handicaps: list[float]
    gains: list[float] = field(default_factory=list)


def entries(rule: Rule, table: Table, row: str = "") -> Iterator[Entry]:
    """A pattern that names a cell which the row leaves empty is not for that row."""
    cells = table.cells(row) if row else {}
    empty = [f"{{{name}}}" for name, cell in cells.items() if not cell]
    for source in table.patterns:
        if not any(name in source for name in empty):
            source, _, confidence = source.format(**cells).partition(" @")
            optional = confidence == _OPTIONAL
            needed = NEEDED["sure" if optional else confidence or _USUAL]
            yield Entry(compiled(source), needed, optional, rule, table, cells)


def _triggers(source: str) -> list[str]:
    """Words of which one must be in a text for the pattern to match; just "" if there are none."""
    count = "(" in source or "[" in source
    while count:
        source, count = _GROUP.subn("", source)
    needed = [] if " / " in source else _NEEDED_WORDS.findall(source)
    choices = [words.lower().replace("+", "").split("|") for words in needed]
    return max(choices, key=lambda words: min(map(len, words)), default=[""])


@cache
def _index() -> tuple[list[tuple[Rule, Table, str]], dict[str, list[int]]]:
    """Every row, and the rows that each word calls for. Most of them never need to be parsed."""
    rows = [(rule, table, row) for rule in catalogue().values() for table in rule.tables for row in table.rows or [""]]
    called = defaultdict(list)
    for number, (_, table, row) in enumerate(rows):
        first = row.partition(" ;")[0] or table.patterns[0]
        for word in _triggers(first):
            called[word].append(number)
    return rows, called


@lru_cache(maxsize=3_000)
def _entries(number: int) -> list[Entry]:
    return list(entries(*_index()[0][number]))


@cache
def _left_alone() -> list[Pattern]:
    return [compiled(line) for line in lines("leave-alone.txt")]


class Usage:
    """The matches of all patterns in a review, once its spelling has been mended."""

    def __init__(self, review: Review) -> None:
        self._review, self.tokens = review, review.tokens
        self._earlier, self._unsettled = review.taken.copy(), review.unsettled.copy()
        called = _index()[1]
        numbers = {number for word in ("", *(called.keys() & self.tokens.vocabulary)) for number in called[word]}
        strict = review.options.learner or review.caution < 0
        due = (entry for number in sorted(numbers) for entry in _entries(number) if strict or not entry.optional)
        self._proposals = [proposal for entry in due for proposal in self._find(entry)]
        self._weigh()

    def apply_sure(self) -> None:
        """These go before the statistical checks, which are then kept from wording that is known to be right."""
        self._apply(np.inf)
        for pattern in _left_alone():
            for _, _, spans in pattern.matches(self.tokens):
                self._review.unsettled[slice(*spans[OLD])] = self._unsettled[slice(*spans[OLD])] = True
        self._apply(_CLEAR)

    def apply_others(self) -> None:
        self._apply(-np.inf)

    def _find(self, entry: Entry) -> Iterator[Proposal]:
        review, keys, seen = self._review, self.tokens.keys, set()
        for first, last, spans in entry.pattern.matches(self.tokens):
            if spans[OLD] not in seen:
                seen.add(spans[OLD])
                start, stop = spans[OLD]
                made: dict[fixes.Fix, float] = {}
                handicap = 0.0
                for mark, items in entry.pattern.fixes:
                    handicap += _HANDICAPS[mark]
                    for fix in fixes.expand(review.lexicon, keys, items, spans):
                        if [word.key for word in fix] != keys[start:stop]:
                            made.setdefault(fixes.with_articles(review, keys, fix, stop), handicap)
                if made:
                    yield Proposal(
                        entry,
                        slice(min(first, start - (start == stop)), max(last, start + 1)),
                        spans,
                        list(made),
                        list(made.values()),
                    )

    def _weigh(self) -> None:
        """A fix that cannot be weighed is neither helped nor hindered."""
        lexicon, keys = self._review.lexicon, self.tokens.keys
        weighable = []
        for proposal in self._proposals:
            proposal.gains = [0.0] * len(proposal.fixes)
            if len(proposal.fixes) > 1 or proposal.entry.needed > NEEDED["sure"]:
                edits = (fixes.as_edit(lexicon, keys, *proposal.spans[OLD], fix) for fix in proposal.fixes)
                weighable += [(proposal, number, edit) for number, edit in enumerate(edits) if edit]
        start, length, first, second, slip = np.array([edit for *_, edit in weighable], np.int32).reshape(-1, 5).T
        edits = Edits.of(start, length, first, second, np.where(slip == NONE, Slip.TYPO, slip))
        fitted, plain = self._review.weigh(edits)
        gains = (
            np.where(slip == NONE, plain + self._review.scored.corpus_support(edits), fitted) if weighable else plain
        )
        for (proposal, number, _), gain in zip(weighable, gains.tolist(), strict=True):
            proposal.gains[number] = gain

    def _apply(self, least: float) -> None:
        """Report the sure proposals, and those with at least this gain."""
        review = self._review
        allowance = _LEARNER * review.options.learner - review.caution
        due = [one for one in self._proposals if one.entry.needed == NEEDED["sure"] or max(one.gains) >= least]
        # Of two sure ones, that which has seen more of the sentence goes first.
        due.sort(key=lambda one: (one.entry.needed - max(one.gains), one.reach.start - one.reach.stop))
        for proposal in due:
            start, stop = proposal.spans[OLD]
            changed = review.taken[proposal.reach] & ~self._earlier[proposal.reach]
            settled = not (changed.any() or self._unsettled[start : max(stop, start + 1)].any())
            if settled and max(proposal.gains) + allowance > proposal.entry.needed and self._report(proposal):
                review.unsettled[start - 2 : stop + 2] = True

    def _report(self, proposal: Proposal) -> bool:
        review, entry = self._review, proposal.entry
        scores = [gain - handicap for gain, handicap in zip(proposal.gains, proposal.handicaps, strict=True)]
        order = sorted(range(len(scores)), key=lambda number: -scores[number])
        chosen = [proposal.fixes[number] for number in order if scores[number] > max(scores) - _ALSO]
        start, stop, wide = fixes.widened(review, self.tokens.keys, *proposal.spans[OLD], chosen)
        if any(review.between(at).strip() for at in range(start + 1, stop)):
            return False
        parts = {label: " ".join(review.text(*span).split()) for label, span in proposal.spans.items()}
        new = fixes.written(review, proposal.spans[OLD][0], chosen[0])
        fields = {name: cell.partition("|")[0] for name, cell in entry.cells.items()} | parts | {"new": new}
        example = entry.cells.get("example") or (entry.table.examples or entry.rule.examples)[0]
        advice = entry.cells.get("note") or entry.table.advice.format(**fields)
        meanings = entry.rule.kind == "confusion" and not entry.cells.get("note") and contrast(parts[OLD], new)
        message = entry.table.message.format(**fields)
        texts = [fixes.written(review, start, fix) for fix in wide]
        return review.report(
            start, stop, entry.rule.id, message, texts, explanation=meanings or explained(advice, example)
        )
