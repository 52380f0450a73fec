"""Our rules and kinds of finding, by the ids and categories that LanguageTool's clients know."""

from collections.abc import Iterable
from typing import NamedTuple

from lm.assist.rules import catalogue

#: Clients offer "Add to dictionary" for a rule whose id begins like this.
_SPELLING = "MORFOLOGIK_RULE_"
#: LanguageTool's own rules that clients commonly switch off, and ours that do the same.
_EQUIVALENTS = {
    "EN_A_VS_AN": ("a-or-an",),
    "ENGLISH_WORD_REPEAT_RULE": ("doubled-word",),
    "I_LOWERCASE": ("capital-i",),
    "UPPERCASE_SENTENCE_START": ("capital-start",),
    "WHITESPACE_RULE": ("spacing",),
}


class Category(NamedTuple):
    id: str
    name: str
    issue_type: str


_GRAMMAR = Category("GRAMMAR", "Grammar", "grammar")
#: The category of each kind of finding.
CATEGORIES = {
    "spelling": Category("TYPOS", "Spelling", "misspelling"),
    "confusion": Category("CONFUSED_WORDS", "Confused words", "grammar"),
    "grammar": _GRAMMAR,
    "article": _GRAMMAR,
    "preposition": _GRAMMAR,
    "repetition": Category("MISC", "Doubled words", "duplication"),
    "capitals": Category("CASING", "Capitals", "typographical"),
    "punctuation": Category("PUNCTUATION", "Punctuation and spacing", "typographical"),
    "unusual": Category("COLLOCATIONS", "Unusual wording", "grammar"),
    "consistency": Category("STYLE", "Style", "inconsistency"),
    "style": Category("STYLE", "Style", "style"),
}


def public_id(rule: str) -> str:
    """The id that clients see. It is our own, but for the rules of spelling."""
    return _SPELLING + rule.upper().replace("-", "_") if catalogue()[rule].kind == "spelling" else rule


def named_rules(ids: Iterable[str]) -> frozenset[str]:
    """Our rules that a client means by these ids. An id that means none is passed over."""
    found: set[str] = set()
    for id in ids:
        if id.startswith(f"{_SPELLING}EN"):
            found.update(rule.id for rule in catalogue().values() if rule.kind == "spelling")
        else:
            found.update(_EQUIVALENTS.get(id, [id.removeprefix(_SPELLING).lower().replace("_", "-")]))
    return frozenset(found.intersection(catalogue()))


def named_kinds(categories: Iterable[str]) -> frozenset[str]:
    wanted = set(categories)
    return frozenset(kind for kind, category in CATEGORIES.items() if category.id in wanted)
