"""The checks. Each is one function of a `Review`; an earlier one has first claim on a word."""

from collections.abc import Callable, Collection

from lm.assist.checks import a_an, doubled, spelling, unusual, variety
from lm.assist.checks.grammar import nonwords
from lm.assist.checks.grammar.check import Usage
from lm.assist.checks.marks import apostrophes, capitals, commas, compounds, dialogue, full_width, ordinals, spacing
from lm.assist.checks.review import Review
from lm.assist.checks.wording import check as wording
from lm.assist.models.scored import ScoredBatch
from lm.assist.results import Finding, Options

#: These look at single words. What they mend is read as mended by all that follow.
OF_WORDS = (doubled.check, apostrophes.check, nonwords.check, capitals.names, spelling.check, variety.check)
#: These follow the usage tables.
OF_THE_REST = (
    ordinals.check,
    full_width.check,
    dialogue.check,
    a_an.check,
    wording.forms,
    compounds.check,
    capitals.openings,
    capitals.strays,
    commas.check,
    wording.marks,
    spacing.check,
    unusual.check,
)


def check_english(scored: ScoredBatch, options: Options) -> list[list[Finding]]:
    """The findings of each paragraph of the batch."""
    return reviewed(scored, options).findings()


def reviewed(scored: ScoredBatch, options: Options, without: Collection[Callable[[Review], None]] = ()) -> Review:
    """`without` names checks of OF_THE_REST that are left out."""
    review = Review(scored, options)
    for check in OF_WORDS:
        check(review)
    usage = Usage(review)
    usage.apply_sure()
    wording.confusions(review)
    usage.apply_others()
    for check in OF_THE_REST:
        if check not in without:
            check(review)
    return review
