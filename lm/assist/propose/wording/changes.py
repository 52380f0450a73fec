"""An edit as text for the writer's page. An insertion or a deletion takes in a neighbouring word."""

from lm.assist.analysis.batch import LOWER
from lm.assist.analysis.edits import Edits
from lm.assist.english import typography
from lm.assist.english.lexicon import Is, Slip
from lm.assist.propose.proposal import Replacement
from lm.assist.propose.review import Review


def change(review: Review, edits: Edits, number: int) -> Replacement:
    batch = review.batch
    start, stop, slip = edits.start.item(number), edits.stop.item(number), edits.slip.item(number)
    before, after = batch.texts[start - 1], batch.texts[stop]
    if slip == Slip.NO_COMMA:
        return Replacement(start - 1, start, f"{before},")
    if slip == Slip.EXTRA_COMMA:
        return Replacement(start - 1, stop, before)
    if slip == Slip.NO_HYPHEN:
        return Replacement(start - 1, stop + 1, f"{before}-{after}")
    if slip == Slip.ORDER:
        return Replacement(start, stop, batch.texts[start + 1] + review.between(start + 1) + batch.texts[start])
    words = review.spelt(edits.words(number))
    if not words:
        return Replacement(
            start, stop + 1, after if batch.shouted[stop] else typography.like(batch.texts[start][:1], after)
        )
    if start < stop:
        return Replacement(start, stop, review.match_case(start, words))
    if batch.shouted[start]:
        words = words.upper()
    elif batch.opens[start] and (batch.shapes[start] != LOWER or review.wants_capital[start]):
        common = review.lexicon.flags[batch.ids[start]] & (Is.LOWER | Is.MOSTLY_NAME) == Is.LOWER
        words, after = typography.capitalised(words), after.lower() if common else after
    return Replacement(start, stop + 1, f"{typography.apostrophes(batch.source(start), words)} {after}")
