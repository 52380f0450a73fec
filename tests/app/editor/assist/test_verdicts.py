"""Laying the neural model's findings over those of the first pass."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.editor.assist.verdicts import Verdicts
from lm.assist.results import Finding, Options

SENTENCE = "The old dogs barks at the postman on every single morning."


def finding(text, words, kind="grammar"):
    return Finding(text.index(words), text.index(words) + len(words), kind, "", (), f"rule-{words}")


def shown(verdicts, text, *first_pass):
    found = verdicts.over(text, [finding(text, words) for words in first_pass])
    return [text[each.start : each.end] for each in found]


@pytest.fixture
def verdicts():
    """The model has found "barks", and nothing else."""
    verdicts = Verdicts()
    verdicts.add(f"Hi. {SENTENCE}", 4, 4 + len(SENTENCE), [finding(f"Hi. {SENTENCE}", "barks")], verdicts.edition)
    return verdicts


def test_a_verdict_replaces_the_first_pass_in_its_sentence_alone_wherever_that_stands(verdicts):
    assert shown(verdicts, f"Your welcome. {SENTENCE} Teh end.", "Your", "on every", "Teh") == ["Your", "barks", "Teh"]


@pytest.mark.parametrize(("old", "new"), [("The old", "Those big"), ("postman", "psotman"), ("morning.", "mornin")])
def test_it_stands_in_for_the_parts_that_an_edit_has_not_touched(verdicts, old, new):
    assert shown(verdicts, SENTENCE.replace(old, new), new, "every") in (["barks", new], [new, "barks"])


@pytest.mark.parametrize("new", ["bark", "barksss", "embarks", "barked"])
def test_a_finding_goes_once_its_own_word_is_edited(verdicts, new):
    assert shown(verdicts, SENTENCE.replace("barks", new)) == []


def test_switching_more_off_filters_the_verdicts_and_anything_else_outdates_them(verdicts):
    edition = verdicts.edition
    verdicts.follow(Options(disabled_rules=frozenset({"rule-barks"}), dictionary=frozenset({"word"})))
    assert shown(verdicts, SENTENCE) == [] and verdicts.edition == edition
    verdicts.follow(Options(dictionary=frozenset({"word"})))
    assert shown(verdicts, SENTENCE) == ["barks"] and not verdicts.has(SENTENCE, verdicts.edition)


@given(st.integers(0, len(SENTENCE)), st.integers(0, 20), st.text("ab .", max_size=8))
def test_after_any_edit_the_findings_are_apart_and_on_their_own_words(at, gone, typed):
    verdicts = Verdicts()
    own = [replace(finding(SENTENCE, words), message=words) for words in ("old dogs", "barks", "morning")]
    verdicts.add(SENTENCE, 0, len(SENTENCE), own, 0)
    text = SENTENCE[:at] + typed + SENTENCE[at + gone :]
    found = verdicts.over(text, [Finding(at, at + len(typed), "spelling", typed, ())] if typed else [])
    edges = [edge for each in found for edge in (each.start, each.end)]
    assert edges == sorted(edges) and all(text[each.start : each.end] == each.message for each in found)
