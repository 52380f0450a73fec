"""The patterns that rest on the structure model, on model-written sentences that are no rule's examples."""

import pytest

from lm.assist.assistant import Assistant
from lm.assist.propose.usage.entries import entries
from lm.assist.results import Options
from lm.assist.rules import Rule, Table


@pytest.mark.parametrize(
    ("text", "subject", "fix"),
    [
        ("The results of the last survey of our customers was published in May.", "results", "were"),
        ("The main aim of these new rules are to protect children.", "aim", "is"),
        ("Small changes in the temperature of the water affects the fish.", "changes", "affect"),
    ],
)
def test_agreement_is_checked_at_a_distance_and_the_message_names_the_subject(assistant, text, subject, fix):
    (finding,) = assistant.check(text)
    assert (finding.rule, finding.suggestions[0]) == ("subject-verb-apart", fix)
    assert finding.message == f"“{subject}” is the subject here, so the verb is “{fix}”."


def test_a_comma_splice_is_offered_a_full_stop_and_a_semicolon(assistant):
    (finding,) = assistant.check("The hotel was full, we slept in the car.")
    assert (finding.rule, finding.suggestions) == ("comma-splice", (". We", "; we"))


def test_a_comma_splice_in_speech_is_left_alone(assistant):
    assert assistant.check("“The hotel was full, we slept in the car.”") == []


def test_one_error_is_not_reported_at_both_the_subject_and_the_verb(assistant):
    assert len(assistant.check("These student is waiting in the hall.")) == 1


def test_the_rule_can_be_switched_off():
    assistant = Assistant(options=Options(disabled_rules=frozenset({"comma-splice"})))
    assert assistant.check("The hotel was full, we slept in the car.") == []


@pytest.mark.parametrize("source", ["[<:plurl> -> :plural] @structure 1 0.3", "[cat -> cats] @structure 1 0.3"])
def test_a_structure_pattern_must_name_a_known_repair(source):
    with pytest.raises(ValueError, match="known repair"):
        list(entries(Rule("x"), Table("", "", patterns=[source])))
