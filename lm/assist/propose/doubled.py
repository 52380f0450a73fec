"""A word written twice."""

from collections.abc import Iterator

import numpy as np

from lm.assist.analysis.batch import LOWER
from lm.assist.analysis.edits import Edits
from lm.assist.analysis.neighbours import preceding
from lm.assist.propose.proposal import Priority, Proposal
from lm.assist.propose.review import Review

#: Words that are rightly doubled, by grammar or for effect.
_RIGHTLY = frozenset(
    "had that very really so no yes ha bye blah many much far long never again please well now there her do "
    "knock hush tut chop night hear win boo la yeah oh tsk way too".split()
)
#: These are rightly doubled only where a phrase ends with the first: "what it is is", "log in in time".
_AT_TIMES = frozenset("is was in on it you will can over".split())
_PHRASAL = {
    "in": "log sign check give hand turn fill move send bring let call drop join tune plug step fit break",
    "on": "go carry log sign put turn switch move hold take pass try hang catch",
    "over": "go come take hand turn think talk",
}
_LATIN_AFTER_IN = ("vivo", "vitro", "situ", "silico", "utero")


def propose(review: Review) -> Iterator[Proposal]:
    batch = review.batch
    same = (
        batch.is_word
        & (batch.ids == preceding(batch.ids))
        & batch.spaced
        & ((batch.shapes == LOWER) | batch.shouted | batch.among("i"))
    )
    stop = 0
    for at in np.flatnonzero(same).tolist():
        key = batch.key(at)
        part = (batch.touches[at - 1] and batch.texts[at - 2] == "-") or (
            batch.touches[at + 1] and batch.texts[at + 1] == "-"
        )
        if at < stop or key != batch.key(at - 1) or key in _RIGHTLY or part or batch.named[at - 1]:
            continue
        if len(key) == 1 and key not in "ai":
            continue
        if key in _AT_TIMES and not batch.opens[at - 1] and not _stray(review, at):
            continue
        if _ends_relative_clause(review, at - 1):
            continue
        stop = at + 1
        while same[stop] and batch.key(stop) == key:
            stop += 1
        message, fix = f"“{batch.texts[at]}” is written twice.", review.match_case(at - 1, batch.texts[at - 1])
        yield review.proposal(at - 1, stop, "doubled-word", message, [fix], Priority.WORD)


def _ends_relative_clause(review: Review, at: int) -> bool:
    """Whether a verb ends a clause inside the subject, so that the main verb may be the same: "the help he gives"."""
    batch, lexicon = review.batch, review.lexicon
    if lexicon.verb[batch.ids[at]] < 0 or batch.key(at - 1) not in ("i", "you", "he", "she", "it", "we", "they"):
        return False
    noun = at - 3 if batch.key(at - 2) in ("that", "which") else at - 2
    opening = batch.first[at] + 1
    return 0 < noun - opening <= 3 and batch.key(opening) in ("the", "any", "every") and batch.is_word[noun]


def _stray(review: Review, at: int) -> bool:
    """Whether the second of two small words is a slip, by its neighbours and by the trigram model."""
    batch = review.batch
    if any(batch.key(place) in ("what", "who", "how", "whatever") for place in range(batch.first[at], at)):
        return False
    # The first may end a phrasal verb, or the second begin a Latin phrase.
    verbs = [int(batch.lexicon.lemma[batch.ids[place]]) for place in range(max(at - 5, batch.first[at]), at - 1)]
    particle = batch.key(at) in _PHRASAL and bool(np.isin(verbs, batch.lexicon.ids(_PHRASAL[batch.key(at)])).any())
    if particle or batch.key(at + 1) in _LATIN_AFTER_IN:
        return False
    return bool(review.scored.rescorers[0].gain(Edits.of(np.array([at]), 1))[0] > 2 + review.caution)
