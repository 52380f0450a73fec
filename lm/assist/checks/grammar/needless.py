"""A small word that the grammar has no room for: "more easier", "can to go", "despite of", "an advice"."""

import numpy as np

from lm.assist.analysis.batch import LOWER
from lm.assist.analysis.edits import Edits
from lm.assist.analysis.neighbours import following, preceding
from lm.assist.checks.review import Review
from lm.assist.english.tags import TAG

_MODALS = "can can't cannot could couldn't must mustn't should shouldn't would wouldn't won't shall might"
_AUXILIARIES = f"{_MODALS} will may is are was were"
_MIDDLE_ADVERBS = "also always never often still just already usually really probably"
_CAUSING = "make makes made making let lets letting"
_OBJECTS = "me you him her us them people"
_UNCOUNTED = "information advice furniture equipment homework luggage baggage evidence research feedback news"


def check(review: Review) -> None:
    batch, tags = review.batch, review.scored.tags[0]

    def after(words: str, distance: int = 1) -> np.ndarray:
        return preceding(batch.among(words) & ~batch.named, distance)

    def before(*names: str, distance: int = 1) -> np.ndarray:
        return following(np.isin(tags, [TAG[name] for name in names]), distance)

    infinitive = batch.among("to") & before("vb")
    modal = after(_MODALS) & ~preceding(batch.among("i you he she we they it"), 2) | after(_MODALS) & preceding(
        batch.opens, 2
    )
    repeated = batch.among(_AUXILIARIES) & (batch.ids == preceding(batch.ids, 2)) & after(_MIDDLE_ADVERBS)
    rules = (
        (repeated & ~after("what", 3) & ~after("what", 4), "doubled-word", "This verb stands before “{previous}” too."),
        (
            batch.among("more")
            & before("jjr", "rbr")
            & ~before("nn", "nns", "jj", distance=2)
            & ~after("the no once any"),
            "unusual-verb-form",
            "“{next}” is a comparative already, and needs no “more”.",
        ),
        (
            infinitive & (modal | (after(_OBJECTS) & after(_CAUSING, 2))),
            "unusual-verb-form",
            "This verb takes no “to” here.",
        ),
        (batch.among("of") & after("despite besides"), "unusual-preposition", "“{previous}” takes no “of”."),
        (
            batch.among("a an") & following(batch.among(_UNCOUNTED)) & before("punc", "in", "of", "to", distance=2),
            "unusual-article",
            "“{next}” is not counted, so it takes no “a” or “an”.",
        ),
    )
    free = (batch.shapes == LOWER) & following(batch.spaced) & ~following(batch.among("-"), 2) & ~review.unsettled
    for where, kind, message in rules:
        for at in np.flatnonzero(where & free).tolist():
            # With no gain, the wording check could put the word back.
            if review.weigh(Edits.of(np.array([at]), 1))[1][0] > max(review.caution, 0):
                text = message.format(previous=batch.texts[at - 1], next=batch.texts[at + 1])
                if review.report(at, at + 2, kind, text, [batch.texts[at + 1]]):
                    review.unsettled[at - 1 : at + 3] = True
