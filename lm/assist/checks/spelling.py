"""Words that are not words."""

from itertools import groupby

import numpy as np

from lm.assist.analysis.batch import LOWER
from lm.assist.analysis.edits import NONE
from lm.assist.checks.foreign import near_terms
from lm.assist.checks.review import Review
from lm.assist.spelling import guesses as spelling_guesses
from lm.assist.spelling.guesses import CAPITAL_ONLY, JOINED, SPLIT, UNHEARD_OF

#: How sure the ranker must be that a word is wrong, in log10 odds: one in lower case, and one that could be a name.
_NEEDED, _NEEDED_OF_NAME = -0.1, 0.45
#: What it adds that the word is part of a compound, where it need not be a word by itself: "criss-cross".
_IN_COMPOUND = 0.7
#: How sure it must be of a known misspelling.
_NEEDED_OF_LISTED = -4.0
#: A word that no list has is underlined in any case. These are the least chances of the guesses offered for it.
_WORTH_OFFERING = 0.01
_SURE = 0.8
_LONG_PARAGRAPH = 200
#: The mean log10 of the letters of real words is above this.
_GIBBERISH = -1.6
_NAMING = "called named dubbed termed as"


def check(review: Review) -> None:
    batch = review.batch
    at, known = spelling_guesses.doubtful(batch)
    free = ~review.vouched(at) & ~review.taken[at]
    at, known = at[free], known[free]
    if len(at):
        _check(review, at, known)
    else:
        review.judge_haste(review.taken | review.wants_capital)


def _check(review: Review, at: np.ndarray, known: np.ndarray) -> None:
    batch, sure = review.batch, review.taken | review.wants_capital
    unheard_of = at[(known == UNHEARD_OF) & ~batch.named[at]]
    terms = {place: _terms(review, place) for place in unheard_of.tolist()}
    found = spelling_guesses.guesses(review.scored, at, known)
    chances, mended = _chances(review, found), {}
    for place, group in groupby(range(len(found.at)), key=found.at.item):
        numbers = sorted(group, key=lambda number: -chances[number])
        wrong = min(float(chances[numbers].sum()), 0.9999)
        needed = _NEEDED_OF_NAME if batch.shapes[place] != LOWER else _NEEDED
        needed += _IN_COMPOUND * _in_compound(review, place)
        if batch.key(place) in review.lexicon.misspelt:
            needed = _NEEDED_OF_NAME - 1.5 if batch.named[place] else _NEEDED_OF_LISTED
        own = terms.get(place, [])
        if wrong / (1 - wrong) > 10 ** (needed + review.caution) and _report(review, found, numbers, chances, own):
            best = numbers[0]
            sure[place] |= wrong > _SURE or needed == _NEEDED_OF_LISTED
            if found.edits.second[best] == NONE and found.edits.slip[best] != JOINED:
                mended[place] = found.edits.first[best]
    review.judge_haste(sure)
    for place in unheard_of[~review.taken[unheard_of]].tolist():
        if terms[place] or (batch.shapes[place] == LOWER and review.caution <= 0 and not _deliberate(review, place)):
            near = np.flatnonzero((found.at == place) & (found.edits.stop - found.edits.start == 1))
            near = near[chances[near] > _WORTH_OFFERING]
            fixes = terms[place] + [review.spelt(found.edits.words(n)) for n in near[np.argsort(-chances[near])]]
            message = f"“{batch.texts[place][:40]}” is not a known word."
            review.report(place, place + 1, "misspelling", message, [review.match_case(place, fix) for fix in fixes])
    review.scored.reread(np.array(list(mended), np.intp), np.array(list(mended.values()), np.int32))


def _in_compound(review: Review, at: int) -> bool:
    return any(review.batch.touches[n] and "-" in review.batch.texts[n - 1 : n + 1] for n in (at, at + 1))


def _deliberate(review: Review, at: int) -> bool:
    """Whether an unknown word with no likely fix was probably meant.

    It was if it is quoted, introduced as a term, short, accented or in a compound; or if it looks like a word and a
    long paragraph around it has no misspelling, which shows a careful writer using a term of their own.
    """
    batch, key = review.batch, review.batch.key(at)
    quoted = batch.touches[at] and batch.touches[at + 1]
    introduced = batch.among(_NAMING)[at - 1] and (batch.key(at - 1) != "as" or batch.key(at - 2) == "known")
    careful = not review.haste[at] and len(batch.source(at)) > _LONG_PARAGRAPH and review.caution == 0
    careful = careful and spelling_guesses.speller(review.lexicon).wordlike([key[:100]])[0][0] > _GIBBERISH
    return bool(quoted or _in_compound(review, at) or introduced or careful or len(key) < 4 or not key.isascii())


def _chances(review: Review, found: spelling_guesses.Guesses) -> np.ndarray:
    """The probability that each guess is what was meant."""
    if not len(found.at):
        return np.zeros(0)
    if review.scored.model:
        odds = found.rough + 8.5 - 3 * (found.known != UNHEARD_OF) - 3 * review.batch.named[found.at]
        odds += np.minimum(review.scored.rescorers[0].windows(found.edits)[1].orders, 1)
    else:
        odds = review.scored.ensemble.ranker("spelling")(spelling_guesses.features(review.scored, found))
    return 1 / (1 + 10.0 ** -(odds + np.maximum(review.scored.corpus_support(found.edits), 0)).astype(np.float64))


def _terms(review: Review, at: int) -> list[str]:
    """The writer's own terms that are one slip from the token."""
    key = review.batch.key(at)
    corpora = [*review.scored.corpora, *filter(None, [review.scored.model])]
    terms = near_terms(key, corpora, review.options.dictionary) if len(key) > 4 else []
    return [term for term in terms if term.lower() not in review.lexicon.vocabulary]


def _report(
    review: Review, found: spelling_guesses.Guesses, numbers: list[int], chances: np.ndarray, terms: list[str]
) -> bool:
    edits, best = found.edits, numbers[0]
    start, stop = int(edits.start[best]), int(edits.stop[best])
    numbers = [
        n for n in numbers if (edits.start[n], edits.stop[n]) == (start, stop) and chances[n] > chances[best] / 300
    ]
    fixes = [review.spelt(edits.words(number)) for number in numbers]
    if edits.slip[best] == CAPITAL_ONLY:
        fixes[0] = review.lexicon.capitalised(int(edits.first[best]))
    if stop - start == 1:
        fixes = terms + fixes
    fixes, written = [review.match_case(start, fix) for fix in fixes], review.text(start, stop)
    fixes = [fix for fix in fixes if fix != written]
    if not fixes:
        return False
    if fixes[0].lower() == written.lower():
        return review.report(start, stop, "capital-name", f"“{fixes[0]}” is written with a capital.", fixes)
    if edits.slip[best] in (SPLIT, JOINED) and not terms:
        rule = "word-break"
        message = f"“{fixes[0]}” is written as {'two words' if edits.slip[best] == SPLIT else 'one word'}."
    elif fixes[0].lower().replace("'", "").replace("’", "") == written.lower():
        rule, message = "missing-apostrophe", f"“{fixes[0]}” needs its apostrophe."
    else:
        rule, message = "misspelling", f"“{written}” looks misspelt. Did you mean “{fixes[0]}”?"
    return review.report(start, stop, rule, message, fixes)
