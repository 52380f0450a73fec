"""Missing hyphens in compounds that follow a pattern. Other pairs of words are left to the ranker in `wording`."""

import re
from collections.abc import Iterator

import numpy as np

from lm.assist.analysis.batch import NUMBER
from lm.assist.analysis.neighbours import following, preceding
from lm.assist.english.tags import ADJECTIVES, NOUNS
from lm.assist.propose.proposal import Priority, Proposal
from lm.assist.propose.review import Review

_UNITS = "one|two|three|four|five|six|seven|eight|nine"
_TENS = "twenty|thirty|forty|fifty|sixty|seventy|eighty|ninety"
_NUMBER = rf"(?:[0-9][0-9,.]*|{_UNITS}|{_TENS}|ten|eleven|twelve|fifteen|eighteen)"
_TIMES = "year|month|week|day|hour|minute"
_MEASURES = f"{_TIMES}|mile|foot|inch|page|star|point|step|bedroom|story|storey|acre|piece|way|course|part|degree"
_PREFIXES = "self|non|anti|ultra|multi|pre|neo|pseudo|quasi"
_NO_STEMS = "sequitur|grata|and|the|for|with|that|was|are|from|has|but|which"
_PREFIXED = rf"(?:{_PREFIXES}) (?!(?:{_NO_STEMS}) )[a-z]{{3,}}"
_ALWAYS = (
    rf"(?:{_TENS}) (?:{_UNITS})(?! (?:hundred|{_TIMES}) )",
    rf"{_NUMBER} year olds",
    r"(?:mother|father|brother|sister|son|daughter|mothers|fathers|brothers|sisters) in law(?! school| enforcement)",
    _PREFIXED,
)
#: These are hyphenated only before the noun that they describe.
_BEFORE_NOUN = (
    rf"{_NUMBER} (?:{_TIMES}) old",
    rf"{_NUMBER} (?:{_MEASURES})",
    r"(day|face|door|back|one|end|peer|head|hand|step|side|word|case|year|business) (?:to|by|on|for) \1",
    r"state of the art|one of a kind|once in a lifetime|word of mouth|well to do|matter of fact|run of the mill",
)
#: And these only after a determiner too, as they are also ordinary phrases: "easy to use tools".
_DETERMINED = (
    r"up to date|out of date|out of pocket|out of the box|all in one|down to earth|on the job|off the shelf|"
    r"do it yourself|over the counter|behind the scenes|(?:easy|hard) to (?:use|read|understand|follow|find|reach)"
)
_PATTERNS = {source: re.compile(rf"(?:{source})(?= )") for source in (*_ALWAYS, *_BEFORE_NOUN, _DETERMINED)}
_VOCABULARY = " ".join(sorted(set(re.findall("[a-z]+", " ".join(_PATTERNS)))))
_DETERMINERS = "a an the this that my your his her its our their"


def propose(review: Review) -> Iterator[Proposal]:
    batch = review.batch
    listed = batch.among(_VOCABULARY)
    first = ((listed | (batch.shapes == NUMBER)) & following(listed)) | batch.among(_PREFIXES.replace("|", " "))
    first &= ~batch.named & ~preceding(batch.among("- $ /")) & ~batch.among("of in the a to for with that and")
    for at in np.flatnonzero(first).tolist():
        stop = at + 1
        while stop < at + 6 and batch.shapes[stop] <= NUMBER and review.between(stop) in (" ", "\u00a0"):
            stop += 1
        phrase = "".join(batch.key(place) + " " for place in range(at, stop))
        for source, pattern in _PATTERNS.items():
            if match := pattern.match(phrase):
                yield from _consider(review, at, at + match[0].count(" ") + 1, source)
                break


def _consider(review: Review, start: int, stop: int, source: str) -> Iterator[Proposal]:
    batch = review.batch
    if batch.named[start:stop].any() or batch.texts[stop] == "-" or _apart_in_corpus(review, start):
        return
    if source == _PREFIXED and not _is_stem(review, start + 1):
        return
    if source in _ALWAYS or _describes(review, start, stop, source):
        fix = "-".join([review.match_case(start, batch.texts[start]), *batch.texts[start + 1 : stop]])
        message, span = f"“{fix}” is hyphenated here.", (start, stop)
        yield review.proposal(*span, "compound-hyphen", message, [fix], Priority.PUNCTUATION_RULE, changes=span)


def _is_stem(review: Review, at: int) -> bool:
    """Whether a word can follow a prefix. "Self" is a noun too, and may have its verb or any small word after it."""
    tokens = review.tokens
    return bool(tokens["MOSTLY_NOUN|MOSTLY_ADJECTIVE|PAST_LIKE|ING_FORM|UNKNOWN&!S_FORM|AUXILIARY"] >> at & 1) and not (
        review.batch.key(at - 1) == "self" and tokens["PAST|S_VERB"] >> at & tokens["of|DETERMINER"] >> at - 2 & 1
    )


def _describes(review: Review, start: int, stop: int, source: str) -> bool:
    """Whether the phrase stands before a noun. An age may be the noun itself: "a five-year-old"."""
    batch, tags = review.batch, review.scored.tags[0]
    determined = bool(batch.among(_DETERMINERS)[start - 1])
    noun = int(tags[stop]) in NOUNS or (int(tags[stop]) in ADJECTIVES and int(tags[stop + 1]) in NOUNS)
    if batch.key(stop - 1) == "old":
        return noun or determined
    needs_determiner = source == _DETERMINED or batch.key(start) in ("one", "1")
    return noun and batch.is_word[stop] and not batch.named[stop] and (determined or not needs_determiner)


def _apart_in_corpus(review: Review, at: int) -> bool:
    """Whether a corpus writes the first two words apart."""
    keys = [review.batch.key(at), review.batch.key(at + 1)]
    return any(corpus.after(["", keys[0]], keys[1:])[1][0] > 1 for corpus in review.scored.corpora)
