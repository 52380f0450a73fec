"""The checks. Each is one function of a `Review`; an earlier one has first claim on a word."""

from lm.assist.checks import a_an, doubled, spelling, unusual, variety
from lm.assist.checks.grammar import check as grammar
from lm.assist.checks.grammar import needless, possessives
from lm.assist.checks.marks import apostrophes, capitals, commas, compounds, spacing
from lm.assist.checks.review import Review
from lm.assist.checks.wording import check as wording
from lm.assist.models.scored import ScoredBatch
from lm.assist.results import Finding, Options

CHECKS = (
    doubled.check,
    apostrophes.check,
    capitals.names,
    spelling.check,
    variety.check,
    wording.confusions,
    possessives.check,
    needless.check,
    a_an.check,
    grammar.check,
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
    review = Review(scored, options)
    for check in CHECKS:
        check(review)
    return review.findings()
