"""A lower-case "i", name or start of a sentence, and a capital where none belongs."""

from collections.abc import Iterator

import numpy as np

from lm.assist.analysis.batch import CAPITAL, LOWER, MIXED, NUMBER
from lm.assist.analysis.neighbours import following, preceding
from lm.assist.case import name_odds
from lm.assist.english import typography
from lm.assist.english.lexicon import Is
from lm.assist.propose.proposal import Priority, Proposal
from lm.assist.propose.review import Review

#: The log10 odds of a capital that a word needs which is also right in lower case.
_NEEDED = 1.5
#: A word that has a capital this much more often than not, in log10, is a name wherever it stands.
_SURELY_NAME = 0.3
#: The same, for a word that is also a common noun ("china") to be considered at all.
_MOSTLY_NAME = 0.6
_PLACE = 3
_BEFORE_LETTER = ("letter", "index", "variable", "each")
_NEVER_NAMES = (
    "the a an it he she we they you there this these that when if because but and so my our their in for some of with"
)
_SAYING = "said says say asked asks ask thought think wondered replied wrote saying asking thinking question is was"


def names(review: Review) -> Iterator[Proposal]:
    batch, lexicon = review.batch, review.lexicon
    label = (batch.touches & preceding(batch.among("( - / ."))) | following(batch.touches & batch.among(") - /"))
    lower = (batch.shapes == LOWER) & ~label
    for at in np.flatnonzero(lower & preceding(batch.shapes == NUMBER) & ~batch.among("i")).tolist():
        lower[at] = batch.key(at) not in lexicon.units
    for at in np.flatnonzero(lower & batch.among("i i'm i've i'll i'd")).tolist():
        if batch.key(at - 1) not in _BEFORE_LETTER or len(batch.texts[at]) > 1:
            yield _capitalise(review, at, "capital-i", "“I” is always a capital.")
    begins_place = lexicon.name_pairs.get(batch.ids, following(batch.ids)) * following(batch.spaced) == _PLACE
    for at in _lower_case_names(review, lower, begins_place):
        start, stop = at - int(begins_place[at - 1] and lower[at - 1]), at + 1 + int(begins_place[at] and lower[at + 1])
        if stop - start == 1:
            yield _capitalise(review, at, "capital-name", "“{}” is a name, and takes a capital.")
        else:
            words = [lexicon.capitalised(id) for id in batch.ids[start:stop].tolist()]
            fix = words[0] + "".join(review.between(start + n) + word for n, word in enumerate(words[1:], 1))
            message = f"“{' '.join(words)}” is a name, and takes capitals."
            yield review.proposal(start, stop, "capital-name", message, [fix], Priority.WORD)


def _lower_case_names(review: Review, lower: np.ndarray, begins_place: np.ndarray) -> list[int]:
    """Well-known names, and common words that are names here. Rarer names are left to the speller."""
    batch, lexicon = review.batch, review.lexicon
    common, odds = lexicon.has(batch.ids, Is.LOWER), lexicon.capital[batch.ids]
    sure = (
        lower & ~common & lexicon.has(batch.ids, Is.OFFERED) & (odds > _SURELY_NAME) & (lexicon.zipf[batch.ids] > 4.2)
    )
    at = np.flatnonzero(lower & common & ((odds > _MOSTLY_NAME) | begins_place | preceding(begins_place)))
    if len(at):
        after_name = (batch.named | (odds > 0) | begins_place)[at - 1]
        sure[at] = name_odds.capital_odds(review.scored, at, after_name) > _NEEDED + review.caution
    at = np.flatnonzero(sure)
    return at[~_own_usage(review, at)].tolist()


def _own_usage(review: Review, at: np.ndarray) -> np.ndarray:
    """Which words the writer's dictionary or a corpus has in lower case."""
    keys = [review.batch.key(place) for place in at.tolist()]
    corpora, own = review.scored.corpora, review.options.dictionary
    return np.array(
        [key in own or any(c.surface(key) == key and c.terms([key])[0] for c in corpora) for key in keys], bool
    )


def _capitalise(review: Review, at: int, rule: str, message: str) -> Proposal:
    batch = review.batch
    form, written = review.lexicon.capitalised(int(batch.ids[at])), batch.texts[at]
    fix = typography.capitalised(written) if form[1:] == form[1:].lower() else typography.apostrophes(written, form)
    return review.proposal(at, at + 1, rule, message.format(fix), [fix], Priority.WORD)


def openings(review: Review) -> Iterator[Proposal]:
    batch, lexicon = review.batch, review.lexicon
    for at in np.flatnonzero(review.wants_capital & lexicon.has(batch.ids, Is.OFFERED)).tolist():
        yield review.proposal(
            at,
            at + 1,
            "capital-start",
            "A sentence starts with a capital.",
            [typography.capitalised(batch.texts[at])],
            Priority.PUNCTUATION_RULE,
        )
    for at in np.flatnonzero(
        (batch.shapes == MIXED) & lexicon.has(batch.ids, Is.OFFERED) & (lexicon.zipf[batch.ids] > 4.5)
    ).tolist():
        word = batch.texts[at]
        if word[:2].isupper() and word[2:].isalpha() and word[2:].islower() and word[2:] != "s":
            yield review.proposal(
                at,
                at + 1,
                "stray-capital",
                "This word starts with two capitals.",
                [word.capitalize()],
                Priority.PUNCTUATION_RULE,
            )


def strays(review: Review) -> Iterator[Proposal]:
    """A function word with a capital in the middle of a sentence, where it begins no title."""
    batch = review.batch
    plain = (batch.shapes == LOWER) | batch.among("i")
    stray = batch.among(_NEVER_NAMES) & (batch.shapes == CAPITAL) & batch.spaced & ~batch.may_open
    after_comma = preceding(batch.among(",")) & preceding(batch.is_word & ~batch.named & ~batch.among(_SAYING), 2)
    # Without a comma, a pronoun or an article may begin a sentence that has lost its stop, or a title.
    stray &= after_comma | (batch.among("in and of with") & preceding(plain))
    for at in np.flatnonzero(stray & following(plain) & following(plain, 2)).tolist():
        yield review.proposal(
            at,
            at + 1,
            "stray-capital",
            "No capital is needed inside a sentence.",
            [batch.texts[at].lower()],
            Priority.PUNCTUATION_RULE,
        )
