"""Checking with the neural model. The sentences are model-written."""

import pytest
from hypothesis import given, settings

import lm
from lm.assist.assistant import Assistant
from lm.assist.results import Options
from lm.assist.rules import MARKED, catalogue
from tests.lm.assist.test_properties import texts
from tests.lm.assist.test_rules import NEURAL_ONLY
from tests.lm.neural.models import installed

#: The clue to each is more than two words away.
FAR = [
    "The ship had a hole in its side, and we watched it slowly [sync|sink] during the night.",
    "He mixed the [flower|flour] slowly with eggs and baked it.",
    "The knight [road|rode] slowly on his horse.",
]


@pytest.mark.parametrize("marked", FAR)
def test_it_mends_what_needs_the_whole_sentence(neural, mended, marked):
    wrong, right = (MARKED.sub(side, marked) for side in (r"\1", r"\2"))
    assert mended(wrong, neural) == right and neural.check(right) == []


def test_it_finds_more_than_the_first_pass(assistant, neural):
    text = " ".join(MARKED.sub(r"\1", marked) for marked in FAR)
    assert len(neural.check(text)) > len(assistant.check(text))


@pytest.mark.parametrize("id", NEURAL_ONLY)
def test_its_own_rules_mend_their_examples_and_explain(id):
    checker, rule = Assistant(options=Options(learner=True), neural=installed()), catalogue()[id]
    wrong, right = (MARKED.sub(side, rule.examples[0]) for side in (r"\1", r"\2"))
    (finding,) = checker.check(wrong)
    assert (finding.rule, wrong[: finding.start] + finding.suggestions[0] + wrong[finding.end :]) == (id, right)
    assert finding.explanation and not any(checker.check_paragraphs([right, *rule.counter_examples]))


def test_it_keeps_what_the_tables_know(neural, mended):
    assert mended("We discussed about it, and I did a mistake.", neural) == "We discussed it, and I made a mistake."


def test_it_leaves_curly_apostrophes_alone(neural):
    assert neural.check("She doesn’t know that we can’t come, and it’s too late to tell her.") == []


def test_one_sentence_is_judged_as_in_its_paragraph(neural):
    first, second = "We recieve teh letters. ", MARKED.sub(r"\1", FAR[0])
    whole = [finding for finding in neural.check(first + second) if finding.start >= len(first)]
    assert whole and neural.check_sentence(first + second, len(first), len(first + second)) == whole


@settings(max_examples=40)
@given(texts)
def test_findings_are_in_order_apart_and_change_something(tiny, text):
    end = 0
    for finding in Assistant(neural=tiny).check(text):
        assert end <= finding.start < finding.end <= len(text)
        assert finding.message and text[finding.start : finding.end] not in finding.suggestions
        end = finding.end


def test_a_sentence_of_any_length_is_read(tiny):
    found = Assistant(neural=tiny).check("We saw " + "xq" * 300 + " and some cats" * 80 + " and the the dog.")
    assert "doubled-word" in [finding.rule for finding in found]


def test_a_model_of_the_writers_own_still_checks(tiny):
    model = lm.train("The cat sat on the mat. " * 20)
    found = Assistant(model, neural=tiny).check("The cat sat on the the mat.")
    assert [finding.rule for finding in found] == ["doubled-word"]
