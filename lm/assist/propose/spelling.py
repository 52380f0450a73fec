"""Misspelt words: the speller's guesses, how sure it must be of them, and what the writer is told."""

from collections.abc import Iterator
from itertools import groupby
from weakref import WeakKeyDictionary

import numpy as np

from lm.assist.analysis.batch import LOWER
from lm.assist.analysis.edits import NONE
from lm.assist.english import typography
from lm.assist.english.lexicon import Is
from lm.assist.models.spelling import built_in
from lm.assist.propose.foreign import near_terms
from lm.assist.propose.proposal import Priority, Proposal
from lm.assist.propose.review import Review
from lm.assist.rules import catalogue
from lm.assist.spelling import lessons
from lm.assist.spelling.deliberate import as_meant
from lm.assist.spelling.features import RANKER, features
from lm.assist.spelling.guesses import CAPITAL_ONLY, JOINED, REGULARISED, SPLIT, Guesses, guesses
from lm.assist.spelling.speller import letters_of
from lm.assist.spelling.standing import (
    DERIVED,
    RARE,
    RARE_OPENING,
    RIGHT,
    UNCONFIRMED_NAME,
    UNHEARD_OF,
    doubtful,
    is_coined,
)

#: How sure the ranker must be that a word is wrong, in log10 odds: one in lower case, one that could be a name, a rare
#: one that opens a sentence, and a known misspelling that is not used as a name.
_NEEDED, _NEEDED_OF_NAME, _NEEDED_OF_OPENING, _NEEDED_OF_LISTED = -0.2, 0.8, 1.8, -4.0
#: And of a spelling that people do use for a name whose zipf is above the second. The ranker saw few such slips.
_NEEDED_OF_FAMOUS, _FAMOUS = 0.3, 4.0
#: What it adds that the word is used as a name, but its best guess is an ordinary word.
_NAME_FOR_WORD = 0.6
#: What it adds that the word looks like a term that a specialist has coined.
_COINED = 1.3
#: What it adds to the odds of an irregular form that the written word is its verb or noun with a regular ending.
_REGULAR_ENDING = 1.5
#: What it adds that the word is part of a compound, where it need not be a word by itself: "criss-cross".
_IN_COMPOUND = 0.7
#: What it adds that a list of rare words has it, or that it has an accent, which is no slip of the finger.
_LISTED_OR_ACCENTED = 1.0
#: How much likelier a misspelling is if English is not the writer's first language.
_LEARNER = 0.4
#: A guess is offered if it has this share of the chance of the best; or, for a word with no likely fix, this chance.
_ALSO, _WORTH_OFFERING = 1 / 300, 0.01
#: The mean log10 of the letters of real words is above this.
_GIBBERISH = -1.6
#: A word shorter than this may be any abbreviation, and is too short to be near a term.
_SHORT = 5
#: A writer's own model has no ranker. These are the odds at a rough score of 0, and against a rare word or a name.
_UNRANKED, _UNRANKED_KNOWN = 8.5, 3
_NAMING = "called named dubbed termed as"
#: Each step of the spelling round asks for the same doubts, so they are kept for as long as their review is.
_DOUBTS: WeakKeyDictionary[Review, tuple[np.ndarray, ...]] = WeakKeyDictionary()


def guess(review: Review) -> tuple[Guesses, np.ndarray]:
    """What each doubtful word may have been meant as, and the log10 odds of each guess."""
    found = guesses(review.scored, built_in(), *_suspects(review))
    return found, first_odds(review, found) if len(found.at) else np.zeros(0)


def propose(review: Review, found: Guesses, odds: np.ndarray) -> Iterator[Proposal]:
    batch, (at, known) = review.batch, _suspects(review)
    terms = {place: _terms(review, place) for place in at[(known == UNHEARD_OF) & ~batch.named[at]].tolist()}
    chances = 1 / (1 + 10.0 ** -odds.astype(np.float64))
    for place, group in groupby(range(len(found.at)), key=found.at.item):
        numbers = sorted(group, key=lambda number: -chances[number])
        # A coined term may be near many words. It is wrong only if one of them stands out.
        coined = _is_coined(review, found, numbers[0])
        wrong = chances[numbers[0]] if coined else chances[numbers].sum()
        needed = 10 ** (_needed(review, found, numbers[0]) + _COINED * coined)
        if wrong > needed / (1 + needed) and (
            correction := _correction(review, found, numbers, chances, terms.get(place, []))
        ):
            terms.pop(place, None)
            yield correction
    for place, own in terms.items():
        if own or _unlikely_term(review, place):
            near = np.flatnonzero((found.at == place) & (found.edits.stop - found.edits.start == 1))
            near = near[chances[near] > _WORTH_OFFERING]
            fixes = [review.match_case(place, word) for word in own]
            fixes += [fix(review, found, number) for number in near[np.argsort(-chances[near])].tolist()]
            message = f"“{batch.texts[place][:40]}” is not a known word."
            yield review.proposal(
                place, place + 1, "misspelling", message, fixes, Priority.SPELLING, explanation=lessons.IF_RIGHT
            )


def fix(review: Review, found: Guesses, number: int) -> str:
    """The text of one guess, as it would stand in the writer's sentence."""
    edits = found.edits
    if edits.slip[number] == CAPITAL_ONLY:
        words = review.lexicon.capitalised(edits.first.item(number))
    else:
        words = review.spelt(edits.words(number)) + "'s" * bool(found.of_stem[number])
    start = edits.start.item(number)
    return typography.apostrophes(review.batch.texts[start], review.match_case(start, words))


def deliberate_words(review: Review) -> np.ndarray:
    """The tokens that are in no list of words, but are right as they stand."""
    at, known, meant, _ = _doubts(review)
    return at[meant & (known < RIGHT)]


def _suspects(review: Review) -> tuple[np.ndarray, np.ndarray]:
    """The tokens that may be misspelt, and how well each is known."""
    at, known, meant, own = _doubts(review)
    return at[~meant & ~own], known[~meant & ~own]


def _doubts(review: Review) -> tuple[np.ndarray, ...]:
    """The doubtful tokens, how well each is known, and which are deliberate or the writer's own."""
    if review not in _DOUBTS:
        at, known = doubtful(review.batch, built_in())
        _DOUBTS[review] = at, known, as_meant(review.batch, at), review.in_user_vocabulary(at)
    return _DOUBTS[review]


def first_odds(review: Review, found: Guesses) -> np.ndarray:
    """The log10 odds that each guess is what was meant."""
    scored = review.scored
    if scored.model:
        odds = (
            found.rough + _UNRANKED - _UNRANKED_KNOWN * ((found.known != UNHEARD_OF) * 1 + review.batch.named[found.at])
        )
        odds += np.minimum(scored.rescorers[0].windows(found.edits)[1].orders, 1)
    else:
        odds = scored.ensemble.rank(RANKER, features(scored, built_in(), found))
        long = (review.batch.ends - review.batch.starts)[found.at] > _SHORT + 1
        unlisted = (found.known < RARE) & ~review.batch.named[found.at]
        odds += _REGULAR_ENDING * ((found.edits.slip == REGULARISED) & long & unlisted)
    return odds + np.maximum(scored.corpus_support(found.edits), 0)


def _needed(review: Review, found: Guesses, best: int) -> float:
    """The log10 odds that a word needs to be called wrong, given its best guess."""
    batch, lexicon, at, known = review.batch, review.lexicon, found.at.item(best), found.known.item(best)
    guess = found.edits.first[best]
    is_famous = lexicon.flags[guess] & Is.MOSTLY_NAME and lexicon.zipf[guess] > _FAMOUS
    if batch.key(at) in review.lexicon.misspelt and not batch.named[at]:
        needed = _NEEDED_OF_LISTED
    elif known == RARE_OPENING:
        needed = _NEEDED_OF_OPENING
    elif is_famous and known == UNCONFIRMED_NAME:
        needed = _NEEDED_OF_FAMOUS
    elif batch.shapes[at] != LOWER:
        needed = _NEEDED_OF_NAME + _IN_COMPOUND * _in_compound(review, at)
        needed += _NAME_FOR_WORD * bool(batch.named[at] and not lexicon.flags[guess] & Is.MOSTLY_NAME)
    else:
        needed = _NEEDED + _IN_COMPOUND * _in_compound(review, at) - _LEARNER * review.options.learner
        needed += _LISTED_OR_ACCENTED * (batch.key(at) in review.lexicon.rare or not batch.key(at).isascii())
    return needed + review.caution


def _is_coined(review: Review, found: Guesses, number: int) -> bool:
    key, unlisted = review.batch.key(found.at.item(number)), found.known[number] in (UNHEARD_OF, DERIVED)
    return unlisted and is_coined(review.lexicon, key) and key not in review.lexicon.misspelt


def _in_compound(review: Review, at: int) -> bool:
    return any(review.batch.touches[n] and "-" in review.batch.texts[n - 1 : n + 1] for n in (at, at + 1))


def _unlikely_term(review: Review, at: int) -> bool:
    """Whether to underline an unknown word that is no likely slip for a known one. It is mostly a specialist's word.

    So it is underlined only if its letters are like no word's, or at the highest sensitivity; and even then not if it
    is quoted, introduced as a term, short, accented or in a compound.
    """
    batch, key = review.batch, review.batch.key(at)
    quoted = batch.touches[at] and batch.touches[at + 1]
    introduced = batch.among(_NAMING)[at - 1] and (batch.key(at - 1) != "as" or batch.key(at - 2) == "known")
    odd = len(key) < _SHORT or not key.isascii() or batch.shapes[at] != LOWER
    if quoted or introduced or odd or _in_compound(review, at) or review.caution > 0:
        return False
    return review.caution < 0 or _is_gibberish(key[:100])


def _is_gibberish(key: str) -> bool:
    return bool(built_in().letters_log10(letters_of([key]), "words").mean() < _GIBBERISH)


def _terms(review: Review, at: int) -> list[str]:
    """The writer's own terms that are one slip from the token."""
    key = review.batch.key(at)
    corpora = [*review.scored.corpora, *filter(None, [review.scored.model])]
    terms = near_terms(key, corpora, review.options.dictionary) if len(key) >= _SHORT else []
    return [term for term in terms if term.lower() not in review.lexicon.vocabulary]


def _correction(
    review: Review, found: Guesses, numbers: list[int], chances: np.ndarray, terms: list[str]
) -> Proposal | None:
    edits, best = found.edits, numbers[0]
    start, stop = int(edits.start[best]), int(edits.stop[best])
    numbers = [
        n for n in numbers if (edits.start[n], edits.stop[n]) == (start, stop) and chances[n] > _ALSO * chances[best]
    ]
    written = review.text(start, stop)
    fixes = [review.match_case(start, term) for term in terms if stop - start == 1]
    fixes = [one for one in (*fixes, *(fix(review, found, number) for number in numbers)) if one != written]
    if not fixes:
        return None
    if fixes[0].lower() == written.lower():
        rule, message = "capital-name", f"“{fixes[0]}” is written with a capital."
    elif edits.slip[best] in (SPLIT, JOINED) and not terms:
        rule = "word-break"
        message = f"“{fixes[0]}” is written as {'two words' if edits.slip[best] == SPLIT else 'one word'}."
    elif fixes[0].lower().replace("'", "").replace("’", "") == written.lower():
        rule, message = "missing-apostrophe", f"“{fixes[0]}” needs its apostrophe."
    else:
        rule, message = "misspelling", f"“{written}” looks misspelt. Did you mean “{fixes[0]}”?"
    reads_as = edits.first.item(best) if edits.second[best] == NONE and edits.slip[best] != JOINED else None
    lesson = lessons.about(written, fixes[0]) if rule == "misspelling" else catalogue()[rule].advice
    return review.proposal(start, stop, rule, message, fixes, Priority.SPELLING, explanation=lesson, reads_as=reads_as)
