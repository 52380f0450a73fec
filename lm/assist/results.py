"""The assistant's options and results, as plain data. Offsets count code points."""

from dataclasses import dataclass, field, fields

from lm.arguments import check_type

#: Each kind of finding, with its name for people.
KINDS = {
    "spelling": "Spelling",
    "confusion": "Confused words",
    "grammar": "Agreement and word forms",
    "article": "Articles",
    "preposition": "Prepositions",
    "repetition": "Doubled words",
    "capitals": "Capitals",
    "punctuation": "Punctuation and spacing",
    "unusual": "Unusual wording",
}
#: The kinds that only hints have. A hint of the kind "spelling" is a word that is unknown, but no likely typo.
HINT_KINDS = {"consistency": "Consistency", "style": "Style"}
ALL_KINDS = KINDS | HINT_KINDS
ERROR, HINT = "error", "hint"
SENSITIVITIES = ("low", "normal", "high")
VARIETIES = ("any", "american", "british")


@dataclass(frozen=True)
class Options:
    """The writer's choices about checking."""

    sensitivity: str = "normal"
    variety: str = "any"
    disabled_kinds: frozenset[str] = frozenset()
    dictionary: frozenset[str] = frozenset()
    #: "English is not my first language": errors of grammar are taken to be likelier.
    learner: bool = False
    disabled_rules: frozenset[str] = frozenset()
    #: Words that are never suggested.
    blocked: frozenset[str] = frozenset()
    #: Whether to report hints as well as errors: unknown words, consistency and style.
    hints: bool = False

    def __post_init__(self) -> None:
        """Any collection of strings may be given for a frozenset."""
        for own in fields(self):
            check_type(own.name, value := getattr(self, own.name), own.type)
            if isinstance(own.default, frozenset):
                object.__setattr__(self, own.name, frozenset(value))


@dataclass(frozen=True)
class Finding:
    """An underline. Each suggestion replaces the span, best first; there may be none."""

    start: int
    end: int
    kind: str
    message: str
    suggestions: tuple[str, ...]
    # These are not compared, so that a finding still equals one made of its first five fields.
    rule: str = field(default="", compare=False)
    explanation: str = field(default="", compare=False)
    #: "error", or "hint" for advice that is never applied unasked.
    severity: str = field(default=ERROR, compare=False)
    #: Hints that share a group are one inconsistency: taking the first fix of each makes the document agree.
    group: str = field(default="", compare=False)


@dataclass(frozen=True)
class Blank:
    """A run of underscores and the words that fit it, best first. The empty word means that none is needed."""

    start: int
    end: int
    suggestions: tuple[str, ...]
    probabilities: tuple[float, ...]


@dataclass(frozen=True)
class Suggestions:
    """Whole words, best first. Each replaces the last `typed` code points before the cursor."""

    typed: int
    words: tuple[str, ...]


@dataclass(frozen=True)
class WordReport:
    """How the model saw one word: its probability, the order that answered (0 if unknown), and likelier words."""

    start: int
    end: int
    log10: float
    order: int
    alternatives: tuple[tuple[str, float], ...]
