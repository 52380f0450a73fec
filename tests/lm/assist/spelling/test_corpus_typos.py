"""A corpus makes its terms right, but not the typos that its writer repeats."""

import pytest

from lm.assist.assistant import Assistant
from lm.ngram.estimation.training import train

TYPOS = {"experimnet": "experiment", "recieve": "receive", "mesurement": "measurement"}


@pytest.fixture(scope="module")
def checker():
    lines = ["We ran the experimnet to recieve a mesurement of the zorbulase."] * 3 + ["The cells grew well."] * 20
    return Assistant(corpora=[(train([line[:-1].split() for line in lines]), 0.3)])


def test_a_typo_made_three_times_is_not_accepted(checker):
    text = "We ran the experimnet to recieve a mesurement of the zorbulase."
    assert {text[found.start : found.end]: found.suggestions[0] for found in checker.check(text)} == TYPOS


@pytest.mark.parametrize("before", ["We ran the ", "We ran the experim", "We ran it to rec", "to receive a mes"])
def test_nor_is_it_suggested(checker, before):
    words = checker.suggest(before, n=10).words
    assert words and TYPOS.keys().isdisjoint(words)


def test_a_term_made_three_times_is_suggested(checker):
    assert "zorbulase" in checker.suggest("of the zor").words
