"""The checking of one batch: what has been found so far, and how a fix is put into the writer's own text."""

from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache

import numpy as np

from lm.assist.analysis.batch import BLANK, LOWER
from lm.assist.analysis.neighbours import following
from lm.assist.english import typography
from lm.assist.english.lexicon import Is
from lm.assist.models.scored import ScoredBatch
from lm.assist.propose.usage.tokens import Tokens
from lm.assist.results import Finding, Options
from lm.assist.rules import catalogue
from lm.text.tokens import fold

#: What each sensitivity adds to the evidence that a finding needs, in log10.
CAUTION = {"low": 0.8, "normal": 0.0, "high": -0.7}
_MOST_SUGGESTIONS = 5


@lru_cache(maxsize=4)
def folded(dictionary: frozenset[str]) -> frozenset[str]:
    return frozenset(map(fold, dictionary))


class Review:
    def __init__(self, scored: ScoredBatch, options: Options) -> None:
        self.scored, self.batch, self.lexicon, self.options = scored, scored.batch, scored.lexicon, options
        self.caution = CAUTION[options.sensitivity]
        #: Whether to mark what careful writers may do by choice.
        self.strict = options.learner or self.caution < 0
        #: Tokens that a finding covers; and those close enough to a changed word or a blank to be misjudged for it.
        self.taken, self.unsettled = np.zeros((2, len(self.batch)), bool)
        for at in np.flatnonzero(self.batch.shapes == BLANK).tolist():
            self.unsettled[at - 2 : at + 3] = True
        #: For the first token of each finding that has a fix: where it stops, and the best fix.
        self.mended: dict[int, tuple[int, str]] = {}
        #: The tokens before which a fix puts a comma.
        self._commas: set[int] = set()
        self._found: list[list[Finding]] = [[] for _ in self.batch.paragraphs]

    def findings(self) -> list[list[Finding]]:
        return [sorted(found, key=lambda finding: finding.start) for found in self._found]

    def report(
        self,
        start: int,
        stop: int,
        rule: str,
        message: str,
        suggestions: Iterable[str],
        lead: int = 0,
        explanation: str = "",
    ) -> bool:
        """Underline tokens, with so many characters before them, unless some already are.

        Without an `explanation` the rule's own is given. A rule that is switched off still claims its tokens, so that
        no other check makes the same finding.
        """
        if self.taken[start:stop].any():
            return False
        batch = self.batch
        self.taken[start:stop] = True
        about, fixes = catalogue()[rule], tuple(dict.fromkeys(suggestions))[:_MOST_SUGGESTIONS]
        if fixes:
            self.mended[start] = stop, fixes[0]
            self._commas.update(at for at, edge in ((start, fixes[0][:1]), (stop, fixes[0][-1:])) if edge == ",")
        if about.kind not in self.options.disabled_kinds and rule not in self.options.disabled_rules:
            span = int(batch.starts[start]) - lead, int(batch.ends[stop - 1])
            finding = Finding(*span, about.kind, message, fixes, rule, explanation or about.explanation)
            self._found[batch.paragraph[start]].append(finding)
        return True

    def add_comma(self, before: int, rule: str, message: str) -> bool:
        """Propose a comma before a token, taking in whichever neighbour is not yet underlined."""
        texts, space = self.batch.texts, self.between(before)
        if before in self._commas:
            return False
        return self.report(before - 1, before, rule, message, [texts[before - 1] + ","]) or self.report(
            before, before + 1, rule, message, [f",{space}{texts[before]}"], lead=len(space)
        )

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
        vouched = np.array([key in own or stem in own for key, stem in zip(keys, stems, strict=True)], bool)
        for corpus in (*self.scored.corpora, *filter(None, [self.scored.model])):
            vouched |= corpus.terms(keys) | corpus.terms(stems)
        return vouched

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
        """The tokens as the grammar sees them, once their spelling has been mended."""
        return Tokens(self.scored)
