"""Forms that are no words because of their grammar, and that a speller would not explain: "advices", "childrens"."""

from collections.abc import Iterator

import numpy as np

from lm.assist.analysis.batch import CAPITAL
from lm.assist.english.lexicon import Is
from lm.assist.english.tags import ADJECTIVES, NOUNS
from lm.assist.propose.on_purpose import as_meant
from lm.assist.propose.proposal import Priority, Proposal
from lm.assist.propose.review import Review
from lm.assist.propose.usage.tokens import members

#: As zipf: a noun that is rarer than this is no likely owner.
_COMMON_OWNER = 4.0


def propose(review: Review) -> Iterator[Proposal]:
    batch, lexicon = review.batch, review.lexicon
    unknown = (batch.shapes <= CAPITAL) & ~batch.named & ~lexicon.has(batch.ids, Is.SPELT)
    at = np.array([place for place in np.flatnonzero(unknown).tolist() if batch.key(place)[-1] == "s"], np.intp)
    for place in at[~review.in_user_vocabulary(at) & ~as_meant(review, at)].tolist():
        rule, word, message = _diagnosis(review, place)
        if rule:
            fix = review.match_case(place, word)
            yield review.proposal(place, place + 1, rule, message, [fix], Priority.WORD, reads_as=lexicon.id(word))


def _diagnosis(review: Review, at: int) -> tuple[str, str, str]:
    """The rule, the right word and the message; all empty if there is nothing to say."""
    batch, lexicon = review.batch, review.lexicon
    key = batch.key(at)
    stem = key[:-1]
    for word in (stem, key.removesuffix("es"), key.removesuffix("ies") + "y"):
        if word in members("UNCOUNTED").plain and (word == stem or word[-1] in "shy"):
            return "uncountable-plural", word, f"“{word}” is not counted, so it has no plural."
    if stem in members("SAME_IN_PLURAL").plain:
        return "double-plural", stem, f"“{stem}” is the same in the plural."
    id, tag = lexicon.id(stem), int(lexicon.tag[batch.ids[at + 1]])
    if id < 0 or lexicon.zipf[id] < _COMMON_OWNER or lexicon.id(f"{stem}'s") < 0:
        return "", "", ""
    if batch.is_word[at + 1] and (tag in NOUNS or tag in ADJECTIVES):
        return "possessive-apostrophe", f"{stem}'s", f"“{stem}” is the owner here, and takes an apostrophe."
    if lexicon.flags[id] & Is.PLURAL:
        return "double-plural", stem, f"“{stem}” is plural already."
    return "", "", ""
