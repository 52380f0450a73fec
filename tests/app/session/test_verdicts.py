"""Merging the neural model's verdicts with the findings of the first pass."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.session.verdicts import Verdict, Verdicts
from lm.assist.results import Finding, Options

SENTENCE = "The old dogs barks at the postman on every single morning."
DEFAULTS = Options()


def finding(text, words):
    return Finding(text.index(words), text.index(words) + len(words), "grammar", words, (), f"rule-{words}")


def judged(sentence, first, neural):
    verdicts = Verdicts()
    first, neural = ([finding(sentence, words) for words in found] for found in (first, neural))
    verdicts.add(Verdict.comparing(sentence, DEFAULTS, 1, first, neural))
    return verdicts


def shown(verdicts, text, *first_pass, options=DEFAULTS):
    found = verdicts.merged(text, [finding(text, words) for words in first_pass], options, 1)
    return [text[each.start : each.end] for each in found]


@pytest.fixture
def verdicts():
    """The model has added "barks" and rejected "every"."""
    return judged(SENTENCE, ["every"], ["barks"])


def test_a_verdict_applies_to_its_sentence_alone_wherever_that_stands(verdicts):
    assert shown(verdicts, f"Your welcome. {SENTENCE} Teh end.", "Your", "every", "Teh") == ["Your", "barks", "Teh"]


@pytest.mark.parametrize(("old", "new"), [("The old", "Those big"), ("postman", "psotman"), ("morning.", "mornin")])
def test_it_still_applies_to_the_parts_that_an_edit_has_not_touched(verdicts, old, new):
    assert sorted(shown(verdicts, SENTENCE.replace(old, new), new, "every")) == sorted(["barks", new])


def test_it_hides_no_error_that_an_edit_has_made_elsewhere_in_the_sentence():
    verdicts = judged("The list of items are on the table in the hall.", [], [])
    assert shown(verdicts, "The lists of items are on the table in the hall.", "are") == ["are"]


def test_a_finding_of_both_passes_goes_once_the_first_no_longer_makes_it():
    assert shown(judged(SENTENCE, ["barks"], ["barks"]), SENTENCE.replace("old dogs", "dog")) == []


@pytest.mark.parametrize("new", ["bark", "barksss", "embarks", "barked"])
def test_a_finding_goes_once_its_own_word_is_edited(verdicts, new):
    assert shown(verdicts, SENTENCE.replace("barks", new)) == []


def test_a_verdict_holds_for_options_that_find_less_and_for_no_others(verdicts):
    less = Options(disabled_rules=frozenset({"rule-barks"}), dictionary=frozenset({"word"}))
    assert shown(verdicts, SENTENCE, options=less) == [] and verdicts.has(SENTENCE, less, 1)
    other = replace(DEFAULTS, sensitivity="high")
    assert shown(verdicts, SENTENCE, options=other) == ["barks"] and not verdicts.has(SENTENCE, other, 1)
    assert not verdicts.has(SENTENCE, DEFAULTS, 2)
    verdicts.add(Verdict(SENTENCE, other, 1, (), ()))
    assert shown(verdicts, SENTENCE, options=other) == [] and shown(verdicts, SENTENCE) == ["barks"]


@given(st.integers(0, len(SENTENCE)), st.integers(0, 20), st.text("ab .", max_size=8))
def test_after_any_edit_the_findings_are_apart_and_on_their_own_words(at, gone, typed):
    verdicts = judged(SENTENCE, [], ["old dogs", "barks", "morning"])
    text = SENTENCE[:at] + typed + SENTENCE[at + gone :]
    found = verdicts.merged(text, [Finding(at, at + len(typed), "spelling", typed, ())] if typed else [], DEFAULTS, 1)
    edges = [edge for each in found for edge in (each.start, each.end)]
    assert edges == sorted(edges) and all(text[each.start : each.end] == each.message for each in found)
