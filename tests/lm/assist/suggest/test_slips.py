import pytest

import lm
from lm.assist.models.cache import DocumentCache


@pytest.mark.parametrize(
    ("before", "first"),
    [
        ("We had to wiat", "wait"),
        ("It is necces", "necessary"),
        ("I did not recie", "receive"),
        ("See you tommor", "tomorrow"),
        ("See you tommorow", "tomorrow"),
        ("I dont", "don't"),
        ("She’s sure that it doesnt", "doesn’t"),
        ("It is a very improt", "important"),
        ("It was late. Unfortunat", "Unfortunately"),
        ("It was late. Unfortuant", "Unfortunately"),
        ("She flew to Lodno", "London"),
        ("THE FEDERAL GOVERM", "GOVERNMENT"),
    ],
)
def test_a_slip_is_forgiven(assistant, before, first):
    found = assistant.suggest(before)
    assert (found.words[0], found.typed) == (first, len(before.split()[-1]))


def test_a_short_contraction_needs_no_apostrophe(assistant):
    assert "I'm" in assistant.suggest("Sorry, im").words


@pytest.mark.parametrize("before", ["We ate cabbage", "She flew to Lond", "It is import", "We met Okwu", "It is qzxv"])
def test_letters_that_are_right_or_like_no_word_get_no_guess(assistant, before):
    typed = before.split()[-1].lower()
    assert all(word.lower().startswith(typed) for word in assistant.suggest(before).words)


def test_the_writers_own_terms_are_forgiven_too(assistant):
    line, cache = "The enzyme phosphofructokinase is slow. ", DocumentCache()
    cache.add(line)
    assert assistant.suggest("We measured phosphofurc", cache=cache).words[0] == "phosphofructokinase"
    field = lm.Assistant(corpora=[(lm.train(line * 2), 0.3)])
    assert field.suggest("We measured phosphofurc").words[0] == "phosphofructokinase"
