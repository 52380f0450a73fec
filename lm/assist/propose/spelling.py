"""Words that are not words."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from lm.assist.analysis.batch import LOWER
from lm.assist.analysis.edits import NONE
from lm.assist.propose.foreign import near_terms
from lm.assist.propose.on_purpose import as_meant
from lm.assist.propose.proposal import Priority, Proposal
from lm.assist.propose.review import Review
from lm.assist.spelling import guesses as spelling_guesses
from lm.assist.spelling.guesses import CAPITAL_ONLY, JOINED, SPLIT, UNHEARD_OF, Guesses

#: How sure the ranker must be that a word is wrong, in log10 odds: one in lower case, and one that could be a name.
_NEEDED, _NEEDED_OF_NAME = -0.1, 0.8
#: How sure it must be of a known misspelling, and of one that is used as a name.
_NEEDED_OF_LISTED, _NEEDED_OF_LISTED_NAME = -4.0, -1.05
#: What it adds that the word is part of a compound, where it need not be a word by itself: "criss-cross".
_IN_COMPOUND = 0.7
#: What it adds that a list of rare words has it, or that it has an accent, which is no slip of the finger.
_LISTED_OR_ACCENTED = 0.7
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


def guess(review: Review) -> tuple[Guesses, np.ndarray]:
    """What each doubtful word may have been meant as, and the log10 odds of each guess."""
    found = spelling_guesses.guesses(review.scored, *_suspects(review))
    return found, first_odds(review, found) if len(found.at) else np.zeros(0)


def propose(review: Review, found: Guesses, odds: np.ndarray) -> Iterator[Proposal]:
    batch, (at, known) = review.batch, _suspects(review)
    terms = {place: _terms(review, place) for place in at[(known == UNHEARD_OF) & ~batch.named[at]].tolist()}
    chances = 1 / (1 + 10.0 ** -odds.astype(np.float64))
    for place, group in groupby(range(len(found.at)), key=found.at.item):
        numbers = sorted(group, key=lambda number: -chances[number])
        wrong, needed = chances[numbers].sum(), 10 ** _needed(review, place)
        if wrong > needed / (1 + needed) and (
            fix := _correction(review, found, numbers, chances, terms.get(place, []))
        ):
            terms.pop(place, None)
            yield fix
    for place, own in terms.items():
        if own or _unlikely_term(review, place):
            near = np.flatnonzero((found.at == place) & (found.edits.stop - found.edits.start == 1))
            near = near[chances[near] > _WORTH_OFFERING]
            words = own + [review.spelt(found.edits.words(n)) for n in near[np.argsort(-chances[near])]]
            fixes = [review.match_case(place, word) for word in words]
            message = f"“{batch.texts[place][:40]}” is not a known word."
            yield review.proposal(place, place + 1, "misspelling", message, fixes, Priority.SPELLING)


def _suspects(review: Review) -> tuple[np.ndarray, np.ndarray]:
    """The tokens that may be misspelt, and how well each is known."""
    at, known = spelling_guesses.doubtful(review.batch)
    free = ~review.in_user_vocabulary(at) & ~as_meant(review, at)
    return at[free], known[free]


def first_odds(review: Review, found: spelling_guesses.Guesses) -> np.ndarray:
    """The log10 odds that each guess is what was meant."""
    scored = review.scored
    if scored.model:
        odds = (
            found.rough + _UNRANKED - _UNRANKED_KNOWN * ((found.known != UNHEARD_OF) * 1 + review.batch.named[found.at])
        )
        odds += np.minimum(scored.rescorers[0].windows(found.edits)[1].orders, 1)
    else:
        odds = scored.ensemble.rank("spelling", spelling_guesses.features(scored, found))
    return odds + np.maximum(scored.corpus_support(found.edits), 0)


def _needed(review: Review, at: int) -> float:
    batch = review.batch
    if batch.key(at) in review.lexicon.misspelt:
        needed = _NEEDED_OF_LISTED_NAME if batch.named[at] else _NEEDED_OF_LISTED
    elif batch.shapes[at] != LOWER:
        needed = _NEEDED_OF_NAME + _IN_COMPOUND * _in_compound(review, at)
    else:
        needed = _NEEDED + _IN_COMPOUND * _in_compound(review, at) - _LEARNER * review.options.learner
        needed += _LISTED_OR_ACCENTED * (batch.key(at) in review.lexicon.rare or not batch.key(at).isascii())
    return needed + review.caution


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
    return review.caution < 0 or spelling_guesses.speller(review.lexicon).wordlike([key[:100]])[0][0] < _GIBBERISH


def _terms(review: Review, at: int) -> list[str]:
    """The writer's own terms that are one slip from the token."""
    key = review.batch.key(at)
    corpora = [*review.scored.corpora, *filter(None, [review.scored.model])]
    terms = near_terms(key, corpora, review.options.dictionary) if len(key) >= _SHORT else []
    return [term for term in terms if term.lower() not in review.lexicon.vocabulary]


def _correction(
    review: Review, found: spelling_guesses.Guesses, numbers: list[int], chances: np.ndarray, terms: list[str]
) -> Proposal | None:
    edits, best = found.edits, numbers[0]
    start, stop = int(edits.start[best]), int(edits.stop[best])
    numbers = [
        n for n in numbers if (edits.start[n], edits.stop[n]) == (start, stop) and chances[n] > _ALSO * chances[best]
    ]
    fixes = [review.spelt(edits.words(number)) for number in numbers]
    if edits.slip[best] == CAPITAL_ONLY:
        fixes[0] = review.lexicon.capitalised(int(edits.first[best]))
    if stop - start == 1:
        fixes = terms + fixes
    fixes, written = [review.match_case(start, fix) for fix in fixes], review.text(start, stop)
    fixes = [fix for fix in fixes if fix != written]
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
    return review.proposal(start, stop, rule, message, fixes, Priority.SPELLING, reads_as=reads_as)
