import pytest

from lm.assist.checks.grammar import check as grammar
from lm.assist.checks.grammar import rules
from lm.assist.checks.review import Review
from lm.assist.english.lexicon import Slip
from lm.assist.models import builtin
from lm.assist.models.scored import ScoredBatch
from lm.assist.results import Options

GROUPS = {Slip.AGREEMENT: rules.AGREEMENT, Slip.VERB_FORM: rules.VERB_FORMS, Slip.NUMBER: rules.NOUN_NUMBER}


@pytest.mark.parametrize(
    ("slip", "rule"), [pytest.param(slip, rule, id=rule.example) for slip, group in GROUPS.items() for rule in group]
)
def test_a_rule_alone_mends_its_example_for_good(assistant, slip, rule):
    review = Review(ScoredBatch(builtin.ensemble(), [rule.example]), Options())
    grammar.apply(review, [rule], slip, "{cause}")
    ((finding,),) = review.findings()
    assert assistant.check(rule.example[: finding.start] + finding.suggestions[0] + rule.example[finding.end :]) == []
