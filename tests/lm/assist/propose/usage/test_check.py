"""The usage tables at work in whole texts. The sentences are model-written."""

import pytest

from lm.assist.assistant import Assistant
from lm.assist.results import Finding, Options
from lm.assist.rules import MARKED, catalogue
from lm.errors import TrigrammarError

LETTER = (
    "I [am agree|agree] that we should [discuss about|discuss] the price [in|on] Friday. "
    "I have waited [since|for] two weeks, but I could not [found|find] the parcel. "
    "You should [to call|call] the shop and [explain them|explain to them] the problem. "
    "I look forward to [meet|meeting] you."
)


def test_a_letter_is_mended_whole(assistant, mended):
    right = MARKED.sub(r"\2", LETTER)
    assert mended(MARKED.sub(r"\1", LETTER)) == right and assistant.check(right) == []


def test_a_finding_teaches_with_a_right_example(assistant):
    (finding,) = assistant.check("She gave me some advices about it.")
    assert finding.rule == "uncountable-plural" and "“advice” is not counted" in finding.message
    assert "Example: " in finding.explanation and assistant.check(finding.explanation.partition("Example: ")[2]) == []


def test_every_rule_can_explain_itself():
    assert all("Example: " in rule.explanation and "|" not in rule.explanation for rule in catalogue().values())


def test_a_finding_equals_one_of_its_first_five_fields(assistant):
    (finding,) = assistant.check("It depends of the weather.")
    assert finding == Finding(finding.start, finding.end, finding.kind, finding.message, finding.suggestions)


def test_a_rule_that_is_off_is_not_replaced_by_another():
    checker = Assistant(options=Options(disabled_rules=frozenset({"verb-preposition"})))
    assert [finding.rule for finding in checker.check("It depends of the wether today.")] in (
        ["misspelling"],
        ["confused-word"],
    )


def test_an_unknown_rule_is_refused_with_the_nearest():
    with pytest.raises(TrigrammarError, match="Did you mean “since-for”"):
        Assistant(options=Options(disabled_rules=frozenset({"since-four"})))


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ("WE COULD NOT FOUND THE DOOR.", "WE COULD NOT FIND THE DOOR."),
        ("It depends\nof the weather.", "It depends\non the weather."),
        ("I’m sure that she don’t like it.", "I’m sure that she doesn’t like it."),
    ],
)
def test_a_fix_suits_its_neighbours(mended, wrong, right):
    assert mended(wrong) == right
