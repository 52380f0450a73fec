"""An underline depends on its own sentence, and mending one error hides no other. The sentences are model-written."""

import pytest

from lm.assist.assistant import Assistant
from lm.assist.results import Options

SENTENCES = [
    "Technology make our life easy.",
    "They live in small village near the river.",
    "He is good at solve problems.",
    "I think its going to rain, so we stayed in side.",
    "The enzyme acts on prephenate in the cell.",
    "We must take this in account before we decide.",
    "There is no alternative of surgery for this patients.",
]
NEIGHBOURS = ["We recieve teh leters evry day.", "We receive the letters every day.", "The vilage has a prephenate."]


def underlines(findings, start=0, end=None):
    own = (one for one in findings if one.start >= start and (end is None or one.end <= end))
    return [(one.start - start, one.end - start, one.rule, one.suggestions) for one in own]


@pytest.mark.parametrize("sentence", SENTENCES)
def test_a_sentence_has_the_same_findings_whatever_stands_round_it(assistant, sentence):
    alone = underlines(assistant.check(sentence))
    for other in NEIGHBOURS + SENTENCES:
        start = len(other) + 1
        assert underlines(assistant.check(f"{other} {sentence} {other}"), start, start + len(sentence)) == alone


@pytest.mark.parametrize(
    "text",
    [
        "We recieve many leters, and there is many way to answer them.",
        "Teh students in my class does not like to study in evening.",
        "I beleive that he is good at solve problems and she have a lot of advices.",
    ],
)
def test_mending_one_error_leaves_the_others_underlined(assistant, text):
    found = assistant.check(text)
    assert len(found) > 2
    for one in found:
        fixed = text[: one.start] + one.suggestions[0] + text[one.end :]
        left = {fixed[other.start : other.end] for other in assistant.check(fixed)}
        assert left >= {text[other.start : other.end] for other in found if other is not one}


def test_the_first_language_finds_more_and_hides_nothing(assistant):
    text = " ".join([*SENTENCES, "If it rains we stay at home. People in city need more place for sport."])
    text += " Thus we left the town early. Of course it was raining."
    usual, learner = (
        {one.start for one in checker.check(text)} for checker in (assistant, Assistant(options=Options(learner=True)))
    )
    assert usual < learner
