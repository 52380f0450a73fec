"""Words that no list has, and that are meant. The sentences are model-written."""

import pytest

from lm.assist.assistant import Assistant
from lm.assist.results import Options


@pytest.mark.parametrize(
    "text",
    [
        "The enzyme converts chorismate to anthranilate in the plastid.",
        "The model was tested in silico and then in planta.",
        "The court found no mens rea, and the claim was res judicata.",
        "Each functor preserves the pullbacks of the presheaf.",
        "See Brown, The Tides, 3rd edn., pp. 4–9.",
        "“I was just thinkin’ about it, an’ I ain’t goin’,” he said.",
        '"We were walkin home when it happened," she said.',
        "“I s'pose you could ask ’em, ’cause they're gonna know.”",
        "“Nooo, that is sooo good,” she said.",
        "It was a loooong day.",
        "“Well, ’tis late, and ’twasn’t my fault,” she said.",
        "Suppose it were true that the shop is closed.",
        "Supposing she were to leave, who would do the work?",
    ],
)
def test_a_word_that_is_meant_is_left_alone(assistant, text):
    assert assistant.check(text) == []


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ("That is reallly good.", "That is really good."),
        ("We are workin on the report.", "We are working on the report."),
        ("“I did not recieve it,” she said.", "“I did not receive it,” she said."),
        ("The enzyme is necesary for growth.", "The enzyme is necessary for growth."),
    ],
)
def test_a_slip_that_looks_like_one_is_mended(mended, wrong, right):
    assert mended(wrong) == right


def test_letters_like_no_word_are_underlined(assistant):
    assert [finding.rule for finding in assistant.check("We saw a qwzxkjv in the garden.")] == ["misspelling"]


def test_the_highest_sensitivity_underlines_any_unknown_word():
    text = "The enzyme acts on prephenate in the cell."
    found = Assistant(options=Options(sensitivity="high")).check(text)
    assert "prephenate" in [text[finding.start : finding.end] for finding in found]
