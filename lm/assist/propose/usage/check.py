"""Applies the patterns of the usage tables. The n-gram models choose among their fixes, and veto doubtful ones."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from operator import attrgetter

import numpy as np

from lm.assist.analysis.edits import NONE, Edits
from lm.assist.english.lexicon import Slip
from lm.assist.models import edit_features
from lm.assist.propose.judge import Change
from lm.assist.propose.review import Review
from lm.assist.propose.usage import fixes
from lm.assist.propose.usage.entries import NEEDED, Entry, called_for
from lm.assist.propose.usage.patterns import OLD, Pattern, Spans, compiled
from lm.assist.rules import contrast, explained, lines

#: A fix with this gain goes before the statistical checks, which would explain it less well.
_CLEAR = 2.0
#: How much less a fix needs if English is not the writer's first language.
_LEARNER = 0.5
#: By the mark before a fix, how far it must beat the one before it to go first.
_HANDICAPS = {"->": 0.0, "/": 0.3, "//": 1.8}
#: Another fix is offered too if it is no further behind the best than this.
_ALSO = 3.5
#: The neural model's part in a fix's gain, where it is used.
_SECOND_OPINION = 0.6


@dataclass
class Proposal:
    entry: Entry
    reach: slice
    spans: Spans
    fixes: list[fixes.Fix]
    handicaps: list[float]
    gains: list[float] = field(default_factory=list)

    @property
    def open(self) -> bool:
        """Whether there is anything for a model to decide."""
        return len(self.fixes) > 1 or self.entry.needed > NEEDED["sure"]


@cache
def _left_alone() -> list[Pattern]:
    return [compiled(line) for line in lines("leave-alone.txt")]


class Usage:
    """The matches of all patterns in a review, once its spelling has been mended."""

    def __init__(self, review: Review) -> None:
        self._review, self.tokens = review, review.tokens
        self._earlier, self._unsettled = review.taken.copy(), review.unsettled.copy()
        due = (entry for entry in called_for(self.tokens) if review.strict or not entry.optional)
        self._proposals = [proposal for entry in due for proposal in self._find(entry)]
        self._weigh()

    def changes(self) -> list[Change]:
        """Each fix that a second opinion could bear on."""
        review, changes = self._review, []
        for proposal in filter(attrgetter("open"), self._proposals):
            start, stop, wide = fixes.widened(review, self.tokens.folded, *proposal.spans[OLD], proposal.fixes)
            changes += [Change(start, stop, fixes.written(review, start, fix)) for fix in wide]
        return changes

    def reweigh(self, gains: np.ndarray) -> None:
        """Blend in another model's gains for `changes`, where they are not nan."""
        places = ((one, number) for one in self._proposals if one.open for number in range(len(one.fixes)))
        for (proposal, number), gain in zip(places, gains.tolist(), strict=False):
            if not math.isnan(gain):
                proposal.gains[number] += _SECOND_OPINION * (gain - proposal.gains[number])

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
        review, keys, seen = self._review, self.tokens.folded, set()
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
        lexicon, keys = self._review.lexicon, self.tokens.folded
        weighable = []
        for proposal in self._proposals:
            proposal.gains = [0.0] * len(proposal.fixes)
            if proposal.open:
                own = (fixes.as_edit(lexicon, keys, *proposal.spans[OLD], fix) for fix in proposal.fixes)
                weighable += [(proposal, number, edit) for number, edit in enumerate(own) if edit]
        start, length, first, second, slip = np.array([edit for *_, edit in weighable], np.int32).reshape(-1, 5).T
        edits = Edits.of(start, length, first, second, np.where(slip == NONE, Slip.TYPO, slip))
        scored = self._review.scored
        weighed = edit_features.weigh(scored, edits)
        gains = (
            np.where(slip == NONE, weighed.plain + scored.corpus_support(edits), weighed.gain) if weighable else slip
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
        start, stop, wide = fixes.widened(review, self.tokens.folded, *proposal.spans[OLD], chosen)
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
