"""The words and phrases of a batch that could be written with other hyphens, spaces or capitals."""

from collections.abc import Iterator
from functools import cache, lru_cache
from sys import intern

import numpy as np

from lm.assist.analysis.batch import CAPITAL, LOWER, MIXED, NUMBER, UPPER, Batch
from lm.assist.analysis.neighbours import following, preceding
from lm.assist.document.facts import TERM, TermForm, Use
from lm.assist.document.tables import listed, words
from lm.assist.english.lexicon import Is, Lexicon
from lm.assist.english.tags import ADJECTIVES, NOUNS, TAG
from lm.assist.spelling.standing import PREFIXES

#: As zipf: a noun that is rarer than this may be a term by itself, as "transformer" is.
_TECHNICAL = 3.9
#: As zipf: both halves of a closed compound are at least this common.
_HALF = 3.3
_PREFIXES = frozenset([*PREFIXES.split("|"), "e"])
_MOST_PARTS = 4


def uses(batch: Batch) -> Iterator[tuple[int, Use]]:
    """Quotations, and parts of longer names or compounds, are left out."""
    lexicon, ids, shapes = batch.lexicon, batch.ids, batch.shapes
    tag = lexicon.tag[ids]
    unknown = lexicon.has(ids, Is.STAND_IN)
    noun = batch.is_word & (np.isin(tag, NOUNS) | unknown)
    may_be_noun = noun | (batch.is_word & np.isin(lexicon.arrays["tags"][ids], NOUNS).any(axis=1)) | (tag == TAG["vbg"])
    hyphen = batch.among("-") & preceding(batch.is_word) & following(batch.is_word & batch.touches)
    free = batch.is_word & ~batch.quoted & ~batch.shouted & ~preceding(batch.among("-"))
    whole = free & ~following(batch.among("-"))
    adjective = batch.is_word & np.isin(tag, ADJECTIVES)
    before_noun = following((noun | adjective) & batch.spaced)
    heading = np.array([text[:1] == " " or text.rstrip()[-1:].isalnum() for text in batch.paragraphs])[batch.paragraph]
    capital = batch.is_word & (shapes != LOWER)
    in_name = capital & (preceding(batch.named) & batch.spaced), capital & following(batch.named & batch.spaced)
    defines = following(batch.among("(")) & following(following((shapes == UPPER) | (shapes == MIXED)))
    defines |= following(batch.among(":"))
    cased = ~heading & ~(batch.may_open & (shapes == CAPITAL))

    def use(first: int, last: int, may_close: bool, counts_case: bool) -> Iterator[tuple[int, Use]]:
        start, end = batch.starts.item(first), batch.ends.item(last)
        written = batch.source(first)[start:end]
        is_name = in_name[0][first] or in_name[1][last]
        if (heading[first] or not is_name) and "'" not in written and "’" not in written:
            plural = bool(lexicon.flags[ids[last]] & Is.PLURAL) or (unknown[last] and not written.endswith("ss"))
            counts_case = bool(counts_case and cased[first] and not defines[last])
            # "High-level" is an adjective wherever it stands, so it says nothing of "at a high level".
            attributive = bool(before_noun[last] or (adjective[first] and hyphen[first + 1]))
            topic, form = _form(written, bool(plural), counts_case, attributive, bool(may_close))
            yield first, Use(topic, form, start, end, intern(written))

    for first in np.flatnonzero(free & following(hyphen)).tolist():
        last = first
        while hyphen[last + 1]:
            last += 2
        if last - first < 2 * _MOST_PARTS and not batch.named[last]:
            spelling = "-".join(batch.key(at) for at in range(first, last + 1, 2))
            yield from use(first, last, spelling not in listed("never closed"), False)

    common = lexicon.has(ids, Is.LOWER) | (unknown & (shapes == LOWER))
    after_article = preceding(batch.among("a an the this that each our"))
    noun |= may_be_noun & after_article & ~adjective
    modifier = whole & common & (noun | adjective | batch.among(words("modifiers")) | (tag == TAG["vbg"]))
    modifier &= ~batch.among(words("never in terms"))
    head = whole & common & batch.spaced & (may_be_noun | adjective | np.isin(tag, [TAG["vbn"], TAG["vbd"]]))
    head &= ~batch.among(words("never in terms"))
    pair = modifier & following(head)
    known_name = lexicon.name_pairs.get(ids, following(ids)) > 0
    closable = (noun & ~lexicon.has(ids, Is.PLURAL)) | batch.among(words("closable"))
    for first in np.flatnonzero(pair).tolist():
        one_case = capital[first] == capital[first + 1] and shapes[first] <= CAPITAL
        if may_be_noun[first + 1] or before_noun[first + 1]:
            names_a_thing = noun[first + 1] or tag[first + 1] == TAG["vbg"]
            may_close = closable[first] and may_be_noun[first + 1] and not batch.named[first]
            yield from use(first, first + 1, may_close, one_case and names_a_thing and not known_name[first])
        if pair[first + 1] and noun[first + 2] and capital[first + 2] == capital[first]:
            yield from use(first, first + 2, False, one_case and not known_name[first : first + 2].any())

    label = batch.among(words("labels")) & following((shapes == NUMBER) & batch.spaced)
    technical = noun & common & (lexicon.zipf[ids] < _TECHNICAL) & ~lexicon.has(ids, Is.NAMED) & after_article
    by_itself = label | technical | batch.among(words("either case"))
    proper = capital & ~lexicon.has(ids, Is.LOWER) & (batch.ends - batch.starts > 3)
    for at in np.flatnonzero(whole & (batch.ends - batch.starts > 2)).tolist():
        if proper[at] or (by_itself[at] and shapes[at] <= CAPITAL):
            yield from use(at, at, not batch.named[at], True)
        elif not batch.named[at] and _has_other_forms(lexicon, batch.key(at)):
            yield from use(at, at, True, False)


@cache
def _variants() -> dict[str, str]:
    """Each word that has two spellings within one variety, with the first of them."""
    return {word: pair.split("/")[0] for pair in listed("variants") for word in pair.split("/")}


@lru_cache(maxsize=20_000)
def _form(written: str, plural: bool, cased: bool, before_noun: bool, may_close: bool) -> tuple[str, TermForm]:
    spelling = " ".join(written.removesuffix("s" * plural).split()).replace("‐", "-").replace("‑", "-")
    key = spelling.lower().replace(" ", "").replace("-", "")
    key = _variants().get(key, key)
    return intern(TERM + key), TermForm(spelling if cased else spelling.lower(), cased, before_noun, may_close)


@lru_cache(maxsize=20_000)
def _has_other_forms(lexicon: Lexicon, word: str) -> bool:
    """Whether the word could be written with a hyphen or a space in it, or in another listed way."""

    if word in _variants() or word.removesuffix("s") in _variants():
        return True

    def is_common(part: str) -> bool:
        return (
            (len(part) > 2 or part in ("up", "on", "in"))
            and (id := lexicon.id(part)) >= 0
            and lexicon.zipf[id] > _HALF
            and bool(lexicon.flags[id] & Is.LOWER)
        )

    cuts = range(1, len(word) - 1) if 4 < len(word) < 30 else ()
    return any(
        len(word) - cut > 3 and lexicon.id(word[cut:]) >= 0
        if word[:cut] in _PREFIXES
        else is_common(word[:cut]) and is_common(word[cut:])
        for cut in cuts
    )
