"""Blanks with the neural model. The sentences are model-written."""

import pytest
from hypothesis import given, settings

from lm.assist.assistant import Assistant
from tests.lm.assist.test_properties import texts


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("They prevented the angry young men in the crowd ___ entering.", ["from"]),
        ("I bought a lamp and a chair. ___ lamp was broken.", ["The"]),
        ("We went ___ home ___ bus.", ["", "by"]),
        ("SHE IS PROUD ___ HER SON.", ["OF"]),
    ],
)
def test_blanks_are_filled(neural, text, words):
    assert [blank.suggestions[0] for blank in neural.fill(text)] == words


@settings(max_examples=30)
@given(texts, texts)
def test_any_blank_gets_falling_probabilities(tiny, before, after):
    for blank in Assistant(neural=tiny).fill(f"{before} ___ {after}"):
        assert list(blank.probabilities) == sorted(blank.probabilities, reverse=True)
        assert 0 < sum(blank.probabilities) <= 1.0001
