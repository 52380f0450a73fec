"""The checks. Each is one function of a `Review`; an earlier one has first claim on a word."""

from lm.assist.checks import (
    a_an,
    apostrophes,
    capitals,
    commas,
    compounds,
    doubled,
    grammar,
    needless,
    possessives,
    spacing,
    spelling,
    unusual,
    variety,
    wording,
)
from lm.assist.checks.review import Review
from lm.assist.results import Finding, Options
from lm.assist.scene import Scene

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


def check_english(scene: Scene, options: Options) -> list[list[Finding]]:
    """The findings of each paragraph of the scene."""
    review = Review(scene, options)
    for check in CHECKS:
        check(review)
    return review.findings()
