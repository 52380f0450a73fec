"""An apostrophe typed as a space, and one in a word that takes none."""

import numpy as np

from lm.assist.analysis.batch import LOWER, MIXED
from lm.assist.analysis.neighbours import following, preceding
from lm.assist.checks.review import Review
from lm.assist.english.lexicon import Is
from lm.assist.english.tags import TAG

_ENDINGS = {"nt": "n't", "t": "'t", "ve": "'ve", "ll": "'ll", "re": "'re", "m": "'m", "s": "'s"}
_PRONOUNS = ("their's", "our's", "your's", "her's")


def check(review: Review) -> None:
    batch, lexicon = review.batch, review.lexicon
    loose = (batch.shapes == LOWER) & batch.spaced & preceding(batch.is_word) & (batch.ends - batch.starts <= 2)
    loose &= ~lexicon.has(batch.ids, Is.OFFERED) & ~following(batch.touches)
    for at in np.flatnonzero(loose).tolist():
        stem = batch.key(at - 1)
        id = lexicon.id(stem + _ENDINGS.get(batch.key(at), " "))
        pronoun = lexicon.tag[batch.ids[at - 1]] in (TAG["prp"], TAG["ex"]) or stem == "that"
        if id >= 0 and (batch.key(at).endswith("t") or (pronoun and batch.key(at) != "re")):
            fix = review.match_case(at - 1, lexicon.usual(id))
            review.report(at - 1, at + 1, "misplaced-apostrophe", f"“{fix}” is one word, with an apostrophe.", [fix])
    for at in np.flatnonzero(lexicon.arrays["clitic"][batch.ids] == lexicon.id("'s")).tolist():
        word = batch.texts[at]
        initials = (
            batch.shapes[at] == MIXED and word[:-2].isupper() and batch.key(at + 1) in ("and", "are", "were", "in")
        )
        if batch.key(at) in _PRONOUNS or (initials and batch.key(at - 1) != "the"):
            fix = word[:-2] + word[-1]
            review.report(at, at + 1, "misplaced-apostrophe", f"“{fix}” takes no apostrophe here.", [fix])
