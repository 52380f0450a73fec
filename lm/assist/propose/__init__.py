"""The checks. Each is one function of a `Review`; an earlier one has first claim on a word.

No check reads beyond a sentence, so what is typed or mended in one leaves the underlines of the others still.
"""

from lm.assist.models.scored import ScoredBatch
from lm.assist.propose import a_an, doubled, spelling, stray_keys, unusual, variety
from lm.assist.propose.judge import Judge
from lm.assist.propose.punctuation import (
    apostrophes,
    capitals,
    commas,
    compounds,
    dialogue,
    full_width,
    ordinals,
    spacing,
)
from lm.assist.propose.review import Review
from lm.assist.propose.usage import nonwords
from lm.assist.propose.usage.check import Usage
from lm.assist.propose.wording import check as wording
from lm.assist.results import Finding, Options

_FIRST_PASS = Judge()


def check_english(scored: ScoredBatch, options: Options, judge: Judge = _FIRST_PASS) -> list[list[Finding]]:
    """The findings of each paragraph of the batch."""
    review = Review(scored, options)
    check_words(review, judge)
    usage = Usage(review)
    judged, second_gains = judge.wording(review, usage.changes() if judge.reads_fixes else ())
    usage.reweigh(second_gains)
    usage.apply_sure()
    wording.check(review, judged, wording.CONFUSIONS)
    usage.apply_others()
    for check in (ordinals.check, full_width.check, dialogue.check, a_an.check):
        check(review)
    wording.check(review, judged, wording.FORMS)
    for check in (compounds.check, capitals.openings, capitals.strays, commas.check):
        check(review)
    wording.check(review, judged, wording.MARKS)
    spacing.check(review)
    unusual.check(review)
    return review.findings()


def check_words(review: Review, judge: Judge = _FIRST_PASS) -> None:
    """The checks of single words. What they mend is read as mended by all that follow."""
    for check in (doubled.check, apostrophes.check, stray_keys.check, nonwords.check, capitals.names):
        check(review)
    spelling.check(review, judge)
    variety.check(review)
