"""Applies the patterns of the usage tables. The n-gram models choose among their fixes, and veto doubtful ones.

Some patterns select a repair that the structure model suggests. Their evidence is mostly that model's odds.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lm.assist.analysis.edits import NONE, Edits
from lm.assist.english.lexicon import Slip
from lm.assist.models import edit_features
from lm.assist.propose.proposal import SURE, Priority, Proposal, Span
from lm.assist.propose.review import Review
from lm.assist.propose.usage import fixes
from lm.assist.propose.usage.entries import NEEDED, Entry, called_for
from lm.assist.propose.usage.patterns import OLD, Spans
from lm.assist.rules import contrast, explained

#: A fix with this gain goes before the statistical checks, which would explain it less well.
_CLEAR = 2.0
#: How much less a fix needs if English is not the writer's first language.
_LEARNER = 0.5
#: By the separator before a fix, how far it must beat the one before it to go first.
_HANDICAPS = {"->": 0.0, "/": 0.3, "//": 1.8}
#: Another fix is offered too if it is no further behind the best than this.
_ALSO = 3.5
#: The neural model's part in a fix's gain, where it is used.
_NEURAL_WEIGHT = 0.6
#: The neural gain that neither helps nor hinders a repair by the structure model.
_NEUTRAL_GAIN = 1.0


class _Match(NamedTuple):
    """A place where a pattern matches, with the fixes that it offers there and the handicap of each."""

    entry: Entry
    context: Span
    spans: Spans
    fixes: list[fixes.Fix]
    handicaps: list[float]

    @property
    def sure(self) -> bool:
        return self.entry.needed == NEEDED["sure"]

    @property
    def needs_scoring(self) -> bool:
        return bool(self.entry.gain_weight) and (len(self.fixes) > 1 or not self.sure)


def propose(review: Review) -> Iterator[Proposal]:
    due = (entry for entry in called_for(review.tokens) if review.strict or not entry.optional)
    matches = [match for entry in due for match in _matches(review, entry)]
    # The structure model reads a word that the spelling round cut in two as one word, and so misjudges the next.
    misread = {one.span[1] for one in review.corrections if " " in "".join(one.finding.suggestions[:1])}
    matches = [match for match in matches if not (match.entry.repair and match.spans[OLD][0] in misread)]
    allowance = _LEARNER * review.options.learner - review.caution
    for match, gains in zip(matches, _gains(review, matches), strict=True):
        if match.sure:
            priority, margin = Priority.SURE_RULE, SURE
        elif match.entry.repair:
            odds = review.tokens.repairs.odds(match.entry.repair, match.spans[OLD][0])
            priority = Priority.STRUCTURE
            margin = odds + match.entry.gain_weight * max(gains) + allowance - match.entry.needed
        else:
            priority = Priority.CLEAR_RULE if max(gains) >= _CLEAR else Priority.RULE
            margin = max(gains) + allowance - match.entry.needed
        scores = [gain - handicap for gain, handicap in zip(gains, match.handicaps, strict=True)]
        order = sorted(range(len(scores)), key=lambda number: -scores[number])
        offered = [match.fixes[number] for number in order if scores[number] > max(scores) - _ALSO]
        # The neural model may lift a weak match, or prefer another fix, so it gets a proposal for each fix.
        for number in order if review.rescored else order[: int(margin > 0)]:
            chosen = list(dict.fromkeys([match.fixes[number], *offered]))
            own = margin + scores[number] - max(scores)
            yield from _proposals(review, match, chosen, priority, own, gains[number])


def _matches(review: Review, entry: Entry) -> Iterator[_Match]:
    keys, seen = review.tokens.folded, set()
    for first, last, spans in entry.pattern.matches(review.tokens):
        start, stop = spans[OLD]
        barred = review.unreliable if entry.needed == NEEDED["sure"] else review.left_alone
        if (start, stop) in seen or barred[start : max(stop, start + 1)].any():
            continue
        seen.add((start, stop))
        made: dict[fixes.Fix, float] = {}
        handicap = 0.0
        for separator, items in entry.pattern.fixes:
            handicap += _HANDICAPS[separator]
            for fix in fixes.expand(review.lexicon, keys, items, spans):
                if [word.key for word in fix] != keys[start:stop]:
                    made.setdefault(fixes.with_articles(review, keys, fix, stop), handicap)
        if made:
            if entry.repair:
                # The model's doubt of one word may be caused by an error in its neighbour or in its subject.
                subject = review.tokens.repairs.subjects.get(start, start)
                spans.setdefault("subject", (subject, subject + 1))
                first, last = min(first, start - 1, subject), max(last, stop + 1, subject + 1)
            context = min(first, start - (start == stop)), max(last, start + 1)
            yield _Match(entry, context, spans, list(made), list(made.values()))


def _gains(review: Review, matches: list[_Match]) -> list[list[float]]:
    """The n-gram models' log10 gain for each fix of each match. A fix that they cannot score gets 0."""
    found, places, rows = [[0.0] * len(match.fixes) for match in matches], [], []
    for match, gains in zip(matches, found, strict=True):
        for number, fix in enumerate(match.fixes if match.needs_scoring else ()):
            if row := fixes.as_edit(review.lexicon, review.tokens.folded, *match.spans[OLD], fix):
                places.append((gains, number))
                rows.append(row)
    if rows:
        start, length, first, second, slip = np.array(rows, np.int32).T
        edits = Edits.of(start, length, first, second, np.where(slip == NONE, Slip.TYPO, slip))
        weighed = edit_features.weigh(review.scored, edits)
        scores = np.where(slip == NONE, weighed.plain + review.scored.corpus_support(edits), weighed.gain)
        for (gains, number), gain in zip(places, scores.tolist(), strict=True):
            gains[number] = gain
    return found


def _proposals(
    review: Review, match: _Match, chosen: list[fixes.Fix], priority: Priority, margin: float, gain: float
) -> Iterator[Proposal]:
    """The proposal of these fixes, unless there is markup among the tokens that they replace."""
    entry = match.entry
    start, stop, wide = fixes.widened(review, review.tokens.folded, *match.spans[OLD], chosen)
    if any(review.between(at).strip() for at in range(start + 1, stop)):
        return
    parts = {label: " ".join(review.text(*span).split()) for label, span in match.spans.items()}
    new = fixes.written(review, match.spans[OLD][0], chosen[0])
    fields = {name: cell.partition("|")[0] for name, cell in entry.cells.items()} | parts | {"new": new}
    example = entry.cells.get("example") or (entry.table.examples or entry.rule.examples)[0]
    advice = entry.cells.get("note") or entry.table.advice.format(**fields)
    meanings = entry.rule.kind == "confusion" and not entry.cells.get("note") and contrast(parts[OLD], new)
    yield review.proposal(
        start,
        stop,
        entry.rule.id,
        entry.table.message.format(**fields),
        [fixes.written(review, start, fix) for fix in wide],
        priority,
        explanation=meanings or explained(advice, example),
        margin=margin,
        context=match.context,
        changes=match.spans[OLD],
        neural_weight=_NEURAL_WEIGHT * (match.needs_scoring or bool(entry.repair)),
        expected_gain=_NEUTRAL_GAIN if entry.repair else gain,
    )
