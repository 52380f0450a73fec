"""Missing hyphens in compounds that follow a pattern. Other pairs of words are left to the ranker in `wording`."""

import re

import numpy as np

from lm.assist.batch import NUMBER
from lm.assist.checks.review import Review
from lm.assist.tags import ADJECTIVES, NOUNS

_UNITS = "one two three four five six seven eight nine"
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_NUMBER = rf"(?:\d[\d,.]*|{'|'.join(f'{_UNITS} {_TENS} ten eleven twelve fifteen eighteen'.split())})"
_ALWAYS = (
    rf"(?:{_TENS.replace(' ', '|')}) (?:{_UNITS.replace(' ', '|')})(?! (?:hundred|year|month|week|day|hour|minute)\b)",
    rf"{_NUMBER} year olds",
    r"(?:mother|father|brother|sister|son|daughter)s? in law(?! (?:school|enforcement))",
    r"self (?!(?:and|or|is|was|in|to|of|as|that|with|the|for|on|from|at|by|has|but|which|a|i)\b)[a-z]{4,}",
    r"non (?!(?:sequitur|grata)\b)[a-z]{3,}",
)
#: These are hyphenated only before the noun that they describe.
_BEFORE_NOUN = (
    rf"{_NUMBER} (?:year|month|week|day) old",
    rf"{_NUMBER} (?:year|month|week|day|hour|minute|mile|foot|inch|page|star|point|step|bedroom|story|storey|acre|piece|course)",
    r"(day|face|door|back|one|end|peer|head|hand|step|side|word|case|year|business) (?:to|by|on|for) \1",
    r"state of the art|up to date|out of date|easy to (?:use|read|understand|follow)|do it yourself|one of a kind|"
    r"once in a lifetime|over the counter|behind the scenes|all in one|out of pocket|down to earth|word of mouth|"
    r"on the job|off the shelf|out of the box|well to do|matter of fact|run of the mill|hard to (?:find|reach)",
)
_PATTERNS = [(re.compile(rf"(?:{pattern})(?= )"), pattern in _BEFORE_NOUN) for pattern in (*_ALWAYS, *_BEFORE_NOUN)]
_SECOND_WORDS = (
    f"{_UNITS} year month week day hour minute mile foot inch page star point step bedroom story storey acre "
)
_SECOND_WORDS += "piece course to by on for in of it the"
_FIRST_WORDS = f"{_UNITS} {_TENS} ten eleven twelve fifteen eighteen mother father brother sister son daughter mothers "
_FIRST_WORDS += (
    "fathers brothers sisters sons daughters day face door back end peer head hand step side word case year "
)
_FIRST_WORDS += "business state up out easy do once over behind all down on off well matter run hard"
_DETERMINERS = "a an the this that my your his her its our their"


def check(review: Review) -> None:
    batch = review.batch
    first = (batch.among(_FIRST_WORDS) | (batch.shapes == NUMBER)) & np.roll(batch.among(_SECOND_WORDS), -1)
    first = (first | batch.among("self non")) & ~batch.named & ~np.roll(batch.among("- $ /"), 1)
    determiner = batch.among(_DETERMINERS)
    for at in np.flatnonzero(first).tolist():
        stop = at + 1
        while stop < at + 6 and batch.shapes[stop] <= NUMBER and review.between(stop) in (" ", "\u00a0"):
            stop += 1
        phrase = "".join(batch.key(place) + " " for place in range(at, stop))
        for pattern, before_noun in _PATTERNS:
            if match := pattern.match(phrase):
                after = at + match[0].count(" ") + 1
                fits = not before_noun or _describes(review, at, after, bool(determiner[at - 1]))
                if (
                    fits
                    and not batch.named[at:after].any()
                    and batch.texts[after] != "-"
                    and not _own_phrase(review, at)
                ):
                    fix = "-".join([review.dressed(at, batch.texts[at]), *batch.texts[at + 1 : after]])
                    if review.report(at, after, "punctuation", f"“{fix}” is written with hyphens here.", [fix]):
                        review.unsettled[at : after + 1] = True
                    break


def _describes(review: Review, at: int, after: int, determined: bool) -> bool:
    """Whether the phrase stands before a noun. An age may be the noun itself: "a five-year-old"."""
    batch, tags = review.batch, review.scene.tags[0]
    noun = int(tags[after]) in NOUNS or (int(tags[after]) in ADJECTIVES and int(tags[after + 1]) in NOUNS)
    if batch.key(after - 1) == "old":
        return noun or determined
    if after - at == 2:
        return (
            noun
            and batch.is_word[after]
            and (determined or batch.key(at) not in ("one", "1"))
            and not batch.key(at).endswith("00")
        )
    return (
        noun
        and not batch.named[after]
        and (
            determined
            or batch.key(at) not in ("up", "out", "over", "behind", "on", "easy", "hard", "all", "do", "down")
        )
    )


def _own_phrase(review: Review, at: int) -> bool:
    """Whether a corpus writes the first two words apart."""
    keys = [review.batch.key(at), review.batch.key(at + 1)]
    return any(corpus.after(["", keys[0]], keys[1:])[1][0] > 1 for corpus in review.scene.corpora)
