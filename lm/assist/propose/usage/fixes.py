"""From what a pattern says to put in place of some tokens to words, to an edit that can be weighed, and to text."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from lm.assist.analysis import articles
from lm.assist.analysis.batch import LOWER, MARK, NUMBER
from lm.assist.analysis.edits import NONE
from lm.assist.english import typography
from lm.assist.english.inflection import FORMS, alike, first_known
from lm.assist.english.lexicon import Is, Lexicon, Slip
from lm.assist.models import gaps
from lm.assist.propose.review import Review
from lm.assist.propose.usage.patterns import OLD, Spans

_CLOSING_MARKS = frozenset(",.;:!?”-")
_ARTICLES, _PREPOSITIONS = frozenset(gaps.ARTICLES.split()), frozenset(gaps.PREPOSITIONS.split())


class Word(NamedTuple):
    """A word of a fix. If it is one of the writer's own tokens, moved or kept, `token` says which."""

    key: str
    token: int = NONE


Fix = tuple[Word, ...]


def expand(lexicon: Lexicon, keys: Sequence[str], items: Sequence[str], spans: Spans) -> Iterator[Fix]:
    """Each fix that the items can mean: "to", "$verb", "$verb:base", ":base" for the old word's, or "make:alike"."""
    choices: list[list[Fix]] = []
    for item in items:
        source, _, forms = item.partition(":") if len(item) > 1 else (item, "", "")
        if source and source[0] != "$":
            words = [Word(source)]
        else:
            words = [Word(keys[at], at) for at in range(*spans.get(source[1:] or OLD, (0, 0)))]
        if not forms:
            choices.append([tuple(words)])
        elif forms == "alike":
            choices.append([(Word(form),) for form in alike(lexicon, words[0].key, keys[spans[OLD][0]])])
        elif forms == "joined":
            joined = "".join(word.key for word in words)
            choices.append([(Word(joined),)] if first_known(lexicon, [joined]) else [])
        else:
            key = words[0].key
            for form in forms.split(":"):
                key = key and FORMS[form](lexicon, key)
            choices.append([(*map(Word, key.split()), *words[1:])] if key else [])
    return (sum(parts, ()) for parts in product(*choices))


def with_articles(review: Review, keys: Sequence[str], fix: Fix, stop: int) -> Fix:
    """The fix with "an" for each "a" that needs it."""
    words = list(fix)
    for number, word in enumerate(fix):
        if word == Word("a"):
            words[number] = Word(_article(review, fix[number + 1] if fix[number + 1 :] else Word(keys[stop], stop)))
    return tuple(words)


def _article(review: Review, word: Word) -> str:
    lexicon = review.lexicon
    if word.token != NONE:
        return lexicon.word(articles.indefinite(review.batch, np.array([word.token])).item())
    id = lexicon.id(word.key)
    return "an" if id >= 0 and lexicon.flags[id] & articles.EITHER == Is.AFTER_AN else "a"


def as_edit(
    lexicon: Lexicon, keys: Sequence[str], start: int, stop: int, fix: Fix
) -> tuple[int, int, int, int, int] | None:
    """The start, length, two ids and slip of the least change that the fix makes; None if it is too large to weigh.

    The slip is NONE for a change that no ranker knows.
    """
    new = [word.key for word in fix]
    while new and start < stop and new[0] == keys[start]:
        start, new = start + 1, new[1:]
    while new and start < stop and new[-1] == keys[stop - 1]:
        stop, new = stop - 1, new[:-1]
    ids = [lexicon.id(key.lower()) for key in new]
    if stop - start > 2 or len(ids) > 2 or min(ids, default=0) < 0:
        return None
    first, second = (*ids, NONE, NONE)[:2]
    return start, stop - start, first, second, _slip(lexicon, " ".join(keys[start:stop]), " ".join(new))


def _slip(lexicon: Lexicon, old: str, new: str) -> int:
    for members, swapped, missing, extra in (
        (_ARTICLES, Slip.ARTICLE, Slip.NO_ARTICLE, Slip.EXTRA_ARTICLE),
        (_PREPOSITIONS, Slip.PREPOSITION, Slip.NO_PREPOSITION, Slip.EXTRA_PREPOSITION),
    ):
        if {old, new} - {""} <= members:
            return swapped if old and new else missing if new else extra
    if not (old and new) or " " in old + new or lexicon.id(old) < 0:
        return NONE
    if new in (FORMS["singular_verb"](lexicon, old), FORMS["plural_verb"](lexicon, old)):
        agrees = old in (FORMS["singular_verb"](lexicon, new), FORMS["plural_verb"](lexicon, new))
        if not (agrees and lexicon.word(lexicon.other_number[lexicon.id(new)]) == old):
            return Slip.AGREEMENT if agrees else Slip.VERB_FORM
    if lexicon.word(lexicon.other_number[lexicon.id(new)]) == old:
        return Slip.NUMBER
    return Slip.VERB_FORM if FORMS["base"](lexicon, old) == FORMS["base"](lexicon, new) != "" else NONE


def widened(review: Review, keys: Sequence[str], start: int, stop: int, fixes: list[Fix]) -> tuple[int, int, list[Fix]]:
    """An insertion or a deletion takes in a neighbour, and a fix takes in an "a" or "an" that it would make wrong."""
    batch = review.batch

    def free(at: int) -> bool:
        return bool(batch.shapes[at] <= NUMBER and not review.corrected[at])

    before, after = Word(keys[start - 1], start - 1), Word(keys[stop], stop)
    leads_with_mark = bool(fixes[0]) and fixes[0][0].key in _CLOSING_MARKS
    if leads_with_mark and batch.shapes[start] != MARK and (start == stop or not batch.touches[start]):
        return start - 1, stop, [(before, *fix) for fix in fixes]
    if start == stop or not all(fixes):
        if (free(stop) and batch.shapes[start] != MARK) or not free(start - 1):
            stop, fixes = stop + 1, [(*fix, after) for fix in fixes]
        else:
            return start - 1, stop, [(before, *fix) for fix in fixes]
    if before.key in ("a", "an") and free(start - 1) and _article(review, fixes[0][0]) != before.key:
        return start - 1, stop, [(Word(_article(review, fix[0])), *fix) for fix in fixes]
    return start, stop, fixes


def written(review: Review, start: int, fix: Fix) -> str:
    """The fix as it would stand at the token `start`. Tokens that stay side by side keep what is between them."""
    batch, lexicon, text, previous = review.batch, review.lexicon, "", Word("-")
    for word in fix:
        at = word.token
        if at == NONE:
            id = lexicon.id(word.key)
            form = review.spelt([id]) if id >= 0 else word.key
            form = form if word.key.partition("'")[0] == "i" else form.lower() if word.key.islower() else form
            form = typography.apostrophes(batch.source(start), form.upper() if batch.shouted[start] else form)
        else:
            form = batch.texts[at]
            if batch.opens[at] and text and lexicon.flags[batch.ids[at]] & (Is.LOWER | Is.MOSTLY_NAME) == Is.LOWER:
                form = form if batch.shouted[at] else form.lower()
        if previous.key == ".":
            form = typography.capitalised(form)
        if previous.token != NONE and at == previous.token + 1:
            text += review.between(at)
        elif previous.key != "-" and word.key not in _CLOSING_MARKS:
            text += " "
        text, previous = text + form, word
    opens = review.wants_capital[start] or (batch.may_open[start] and batch.shapes[start] != LOWER)
    pronoun = batch.key(start).partition("'")[0] == "i" and not batch.opens[start]
    return typography.capitalised(text) if opens and not pronoun else text
