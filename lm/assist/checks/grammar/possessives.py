"""A possessive ("its", "your" or "their") with no noun to own, where a contraction was meant."""

import re

import numpy as np

from lm.assist.analysis.edits import Edits
from lm.assist.checks.review import Review

_CONTRACTIONS = {"its": "it's", "your": "you're", "their": "they're"}
#: In the symbols of `phrases`: a determiner, a preposition, "not", or adjectives that lead to no noun.
_NO_NOUN = re.compile(r"r{0,2}(?:[DTx](?!-)|i[DT]|J{1,2}[t.i])")


def check(review: Review) -> None:
    batch, lexicon = review.batch, review.lexicon
    for at in np.flatnonzero(batch.among(" ".join(_CONTRACTIONS)) & ~batch.named & ~review.unsettled).tolist():
        if _NO_NOUN.match(review.symbols, at + 1) and batch.key(at + 1) not in ("every", "own", "best"):
            word = _CONTRACTIONS[batch.key(at)]
            _, plain = review.weigh(Edits.of(np.array([at]), 1, lexicon.id(word)))
            if plain[0] > max(review.caution, 0):
                fix = review.match_case(at, word)
                message = f"“{batch.texts[at]}” needs a noun after it. Did you mean “{fix}”?"
                if review.report(at, at + 1, "confused-word", message, [fix]):
                    review.unsettled[at - 1 : at + 3] = True
