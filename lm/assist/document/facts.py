"""What one paragraph tells about a document's habits."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from lm.assist.results import HINT, Finding
from lm.assist.rules import catalogue

#: The rules that give hints. Of two hints that overlap, that of the earlier rule is shown.
HINT_RULES = (
    "name-spelling",
    "mixed-variety",
    "mixed-spelling",
    "mixed-capitals",
    "mixed-quotes",
    "undefined-abbreviation",
    "unclosed-bracket",
    "unknown-word",
    "wordy",
    "redundant",
    "overused-word",
    "long-sentence",
)

#: A topic is one of these letters, then the word that it is about, if it is about one.
VARIETY, TERM, NAME, QUOTES, APOSTROPHES, ABBREVIATION, UNKNOWN = "VTNQPAU"

#: The forms of the topic VARIETY. "Organise" is British, but "organize" is at home in both varieties.
AMERICAN, BRITISH, ISE, IZE = "american", "british", "-ise", "-ize"
#: The forms of an ABBREVIATION. One that is well known needs no definition.
DEFINED, USED, WELL_KNOWN = "defined", "used", "well known"
#: The forms of an UNKNOWN word: whether it is one slip away from a common word.
NEAR_A_WORD, FAR_FROM_WORDS = "near", "far"


class TermForm(NamedTuple):
    """A form of a TERM: a word or phrase that can be written with different hyphens, spaces or capitals."""

    #: In the singular. In lower case, unless `cased`.
    spelling: str
    #: Whether its capitals are the writer's choice, and not due to its place in a sentence or heading.
    cased: bool
    before_noun: bool
    #: Whether it would mean the same as one word. "Data set" would, but "green house" would not.
    may_close: bool


Form = str | TermForm


class Use(NamedTuple):
    """A place where the writer chose one form for a topic. The other places with that topic tell whether it fits."""

    topic: str
    form: Form
    start: int
    end: int
    written: str
    #: Replacements that the paragraph alone determines: the other variety's spelling, or the nearest known words.
    alternatives: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Facts:
    """Offsets count from the start of the paragraph."""

    uses: tuple[Use, ...] = ()
    #: The hints that depend on no other paragraph.
    hints: tuple[Finding, ...] = ()


def hint(start: int, end: int, rule: str, message: str, fixes: Sequence[str] = (), group: str = "") -> Finding:
    about = catalogue()[rule]
    return Finding(start, end, about.kind, message, tuple(fixes), rule, about.advice, HINT, group)
