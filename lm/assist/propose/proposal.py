"""The one type that every source of findings returns, and the one test of whether two edits are equal."""

from enum import IntEnum, auto
from typing import NamedTuple

from lm.assist.results import Finding

#: The margin of a proposal that needs no evidence from a model. No score brings it down to zero.
SURE = 1000.0
#: Equal edits can be written at different places in repeated text. This many characters after an edit are compared.
_TAIL = 60

#: A start and a stop, in tokens of the batch. They are equal for the place between two tokens.
Span = tuple[int, int]
#: A start and an end in a paragraph's characters, and the text to put there.
TextEdit = tuple[int, int, str]


class Priority(IntEnum):
    """Which of two conflicting proposals is kept: the one listed first here."""

    WORD = auto()  # a doubled word, a misplaced apostrophe, a name in lower case
    SPELLING = auto()
    VARIETY = auto()
    SURE_RULE = auto()  # a usage rule that needs no evidence
    CLEAR_RULE = auto()  # a usage rule whose fix the n-grams strongly favour
    CONFUSION = auto()
    RULE = auto()  # any other usage rule
    STRUCTURE = auto()  # a repair by the structure model, which a hand-written rule explains better
    MECHANICS = auto()
    WORD_FORM = auto()
    PUNCTUATION_RULE = auto()
    PUNCTUATION = auto()
    SPACING = auto()
    UNUSUAL = auto()


class Replacement(NamedTuple):
    """Text to put in place of one or more tokens."""

    start: int
    stop: int
    text: str


class Proposal(NamedTuple):
    """A finding that a source would like to report. `Review.proposal` makes one."""

    paragraph: int
    finding: Finding
    #: The tokens that the finding underlines.
    span: Span
    #: What the finding's first fix does, by `minimal_edit`; None if it has no fix.
    edit: TextEdit | None
    priority: Priority
    #: The log10 odds that the fix is wanted, less the odds that it needs. Only a positive margin is reported.
    margin: float
    #: The tokens that the evidence rests on. The proposal is dropped if a stronger one changes the words there.
    context: Span | None
    #: The tokens whose words the fix changes.
    changes: Span | None
    #: The neural model adds to the margin: `neural_weight` times its log10 gain for the fix, less `expected_gain`.
    neural_weight: float
    expected_gain: float
    #: For a spelling correction, the lexicon id that the later sources read in place of the token.
    reads_as: int | None

    @property
    def replacement(self) -> Replacement:
        """The first fix."""
        return Replacement(*self.span, self.finding.suggestions[0])


def minimal_edit(paragraph: str, start: int, end: int, fix: str) -> TextEdit:
    """The shortest and latest edit with the same result. Two edits are equal if their minimal edits are."""
    old, new = paragraph[start : end + _TAIL], fix + paragraph[end : end + _TAIL]
    head = _shared(old, new)
    tail = _shared(old[head:][::-1], new[head:][::-1])
    return start + head, start + len(old) - tail, new[head : len(new) - tail]


def _shared(first: str, second: str) -> int:
    """The number of characters with which both texts begin."""
    differing = (at for at, (one, other) in enumerate(zip(first, second, strict=False)) if one != other)
    return next(differing, min(len(first), len(second)))
