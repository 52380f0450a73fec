"""What every source is given: a batch of text, its models and the options, with helpers for writing a proposal."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from lm.assist.analysis.batch import BLANK, LOWER
from lm.assist.analysis.neighbours import following
from lm.assist.english import typography
from lm.assist.english.lexicon import Is
from lm.assist.models.scored import ScoredBatch
from lm.assist.propose.proposal import SURE, Priority, Proposal, Span, minimal_edit
from lm.assist.propose.usage.patterns import OLD, compiled
from lm.assist.propose.usage.tokens import Tokens
from lm.assist.results import Finding, Options
from lm.assist.rules import catalogue, lines
from lm.text.tokens import fold

#: What each sensitivity adds to the evidence that a finding needs, in log10.
CAUTION = {"low": 0.8, "normal": 0.0, "high": -0.7}
_MOST_SUGGESTIONS = 5


@lru_cache(maxsize=4)
def folded(dictionary: frozenset[str]) -> frozenset[str]:
    return frozenset(map(fold, dictionary))


class Review:
    """Sources only read it. `rescored` says that the neural model will add to the margins of their proposals."""

    def __init__(self, scored: ScoredBatch, options: Options, rescored: bool = False) -> None:
        self.scored, self.batch, self.lexicon, self.options = scored, scored.batch, scored.lexicon, options
        self.rescored, self.caution = rescored, CAUTION[options.sensitivity]
        #: Whether to report what careful writers may do by choice.
        self.strict = options.learner or self.caution < 0
        #: What the spelling round found, and the tokens that it underlined.
        self.corrections: Sequence[Proposal] = ()
        self.corrected = np.zeros(len(self.batch), bool)
        #: Tokens that the models would misjudge, because they cannot read a neighbour: a blank, say.
        self.unreliable = np.zeros(len(self.batch), bool)

    def after(self, corrections: Sequence[Proposal], unknown: np.ndarray) -> "Review":
        """The review for the second round. From now on the batch reads as corrected.

        `unknown` are the tokens that are right as they stand, but that the models do not know.
        """
        read = [(one.span[0], one.reads_as) for one in corrections if one.reads_as is not None]
        self.scored.reread(*np.array(read, np.int32).reshape(-1, 2).T)
        review = Review(self.scored, self.options, self.rescored)
        review.corrections = corrections
        for correction in corrections:
            start, stop = correction.span
            review.corrected[start:stop] = True
            # The batch cannot read several tokens as one.
            if stop - start > 1 and correction.finding.kind != "capitals":
                review.unreliable[start - 1 : stop + 1] = True
        review.unreliable[unknown[:, None] + np.arange(-1, 2)] = True
        review.unreliable[np.flatnonzero(self.batch.shapes == BLANK)[:, None] + np.arange(-2, 3)] = True
        # The n-grams skip punctuation, and would read the label of "a) wait" as an article.
        batch = self.batch
        labels = batch.is_word & (batch.ends - batch.starts == 1) & following(batch.touches & batch.among(")"))
        review.unreliable[np.flatnonzero(labels)[:, None] + np.arange(4)] = True
        return review

    def proposal(
        self,
        start: int,
        stop: int,
        rule: str,
        message: str,
        suggestions: Iterable[str],
        priority: Priority,
        *,
        lead: int = 0,
        explanation: str = "",
        margin: float = SURE,
        context: Span | None = None,
        changes: Span | None = None,
        neural_weight: float = 0.0,
        expected_gain: float = 0.0,
        reads_as: int | None = None,
    ) -> Proposal:
        """A proposal to underline some tokens and `lead` characters before them. `Proposal` explains the keywords.

        Without an `explanation` the rule's own is given.
        """
        batch, about, fixes = self.batch, catalogue()[rule], tuple(dict.fromkeys(suggestions))[:_MOST_SUGGESTIONS]
        first, last = batch.starts.item(start) - lead, batch.ends.item(stop - 1)
        return Proposal(
            batch.paragraph.item(start),
            Finding(first, last, about.kind, message, fixes, rule, explanation or about.explanation),
            (start, stop),
            minimal_edit(batch.source(start), first, last, fixes[0]) if fixes else None,
            priority,
            margin,
            context,
            changes,
            neural_weight,
            expected_gain,
            reads_as,
        )

    def comma(self, before: int, rule: str, message: str, priority: Priority, **keywords: Any) -> Iterator[Proposal]:
        """Proposals for a comma before a token: on the word before, and on the word after in case that is in use."""
        texts, space = self.batch.texts, self.between(before)
        yield self.proposal(before - 1, before, rule, message, [texts[before - 1] + ","], priority, **keywords)
        fix = f",{space}{texts[before]}"
        yield self.proposal(before, before + 1, rule, message, [fix], priority, lead=len(space), **keywords)

    def text(self, start: int, stop: int) -> str:
        """The writer's text from one token up to another."""
        return self.batch.source(start)[self.batch.starts[start] : self.batch.ends[stop - 1]]

    def between(self, at: int) -> str:
        """The writer's text between a token and the one before."""
        return self.batch.source(at)[self.batch.ends[at - 1] : self.batch.starts[at]]

    def match_case(self, at: int, word: str) -> str:
        """A word to put in the place of the token, in its case and with the paragraph's apostrophes."""
        batch = self.batch
        if batch.shouted[at]:
            word = word.upper()
        elif self.wants_capital[at] or (batch.opens[at] and batch.shapes[at] != LOWER):
            word = typography.capitalised(word)
        return typography.apostrophes(batch.source(at), typography.like(batch.texts[at], word))

    def spelt(self, ids: Sequence[int]) -> str:
        """Words of the lexicon, in the writer's variety and their usual case."""
        lexicon = self.lexicon
        unwanted = {"american": Is.BRITISH, "british": Is.AMERICAN}.get(self.options.variety, 0)
        return " ".join(lexicon.usual(int(lexicon.twin[id]) if lexicon.flags[id] & unwanted else id) for id in ids)

    def in_user_vocabulary(self, at: np.ndarray) -> np.ndarray:
        """Which of these tokens are in the writer's dictionary, or terms of a corpus or of the chosen model."""
        keys, own = [self.batch.key(place) for place in at.tolist()], folded(self.options.dictionary)
        stems = [key.removesuffix("'s") for key in keys]
        known = np.array([key in own or stem in own for key, stem in zip(keys, stems, strict=True)], bool)
        for corpus in (*self.scored.corpora, *filter(None, [self.scored.model])):
            known |= corpus.terms(keys) | corpus.terms(stems)
        return known

    @cached_property
    def wants_capital(self) -> np.ndarray:
        """Which tokens begin a full sentence in lower case. Headings, list items and notes may do as they like."""
        batch = self.batch
        ended = np.cumsum(batch.among(". ! ?"))
        finished = ended[batch.last] > ended[np.maximum(batch.last - 3, batch.first)]
        follows = batch.paragraph[batch.first - 1] == batch.paragraph
        follows &= batch.first > batch.first[0] + 1
        after_stop = follows & batch.among(".")[batch.first - 3] & batch.is_word[batch.first - 4]
        after_stop |= follows & batch.among("! ?")[batch.first - 3]
        begins = ~follows & (batch.starts[batch.first] == 0) & (finished | (batch.last - batch.first > 12))
        long = batch.last - batch.first > 3
        alone = ~following(batch.touches & batch.among(") . /"))
        return (batch.positions == batch.first + 1) & (batch.shapes == LOWER) & (after_stop | begins) & long & alone

    @cached_property
    def tokens(self) -> Tokens:
        """The tokens as the patterns of the usage tables see them."""
        return Tokens(self.scored)

    @cached_property
    def left_alone(self) -> np.ndarray:
        """Which tokens only a sure rule may change: the unreliable ones, and wording that is known to be right."""
        found = self.unreliable.copy()
        for line in lines("leave-alone.txt"):
            for _, _, spans in compiled(line).matches(self.tokens):
                found[slice(*spans[OLD])] = True
        return found
