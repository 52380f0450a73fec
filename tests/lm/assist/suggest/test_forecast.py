"""Suggestions with the real neural model. All that holds without it holds with it."""

from itertools import pairwise

import pytest

import lm
from lm.assist.models import builtin
from lm.assist.models.cache import DocumentCache
from lm.assist.models.corpus import Prior
from lm.assist.suggest.forecast import Forecaster
from tests.field import field_text
from tests.lm.neural.models import installed


@pytest.fixture(scope="module")
def neural():
    return lm.Assistant(neural=installed())


def test_it_sees_further_back_than_the_trigram(assistant, neural):
    before = "The bees fly out in the morning and return to the "
    assert "hive" in neural.suggest(before, n=3).words
    assert "hive" not in assistant.suggest(before, n=3).words


@pytest.mark.parametrize(
    ("before", "first"),
    [
        ("The capital of France is P", "Paris"),
        ("It was the end. Howe", "However"),
        ("She’s sure that it doesn", "doesn’t"),
        ("That is a well-kno", "known"),
        ("I did not recie", "receive"),
        ("I met Dr. Quenneville today. Later I wrote to Dr. ", "Quenneville"),
    ],
)
def test_the_first_word_offered(neural, before, first):
    assert neural.suggest(before).words[0] == first


def test_the_terms_of_a_corpus_and_of_the_document_still_come_up(neural):
    field = lm.Assistant(corpora=[(lm.train(field_text()), Prior(0.8))], neural=installed())
    assert "flimbertin" in field.suggest("The purified sample inhibits the ").words
    cache = DocumentCache()
    cache.add("The enzyme was found by Okwuosa.")
    assert neural.suggest("We thank Ok", cache=cache).words[0] == "Okwuosa"


def test_insults_obscenities_and_blocked_words_are_withheld(neural):
    assert "terrorists" not in neural.suggest("All Muslims are t", n=50).words
    assert not any("fuck" in word for word in neural.suggest("What the fu", n=50).words)
    assert neural.complete("All Muslims are ") == []
    blocked = lm.Assistant(options=lm.Options(blocked=frozenset({"much"})), neural=installed())
    assert "much" not in blocked.suggest("Thank you very ").words


def test_a_sentence_is_finished(neural):
    assert " to hearing from you" in neural.complete("We look forward")


def test_a_steady_forecaster_seldom_reads_a_growing_text_again():
    forecaster = Forecaster(installed(), builtin.lexicon(), steady=True)
    text = " ".join(f"Ship number {number} sailed home." for number in range(200))
    contexts = [forecaster._context(text[: at + 1]) for at in range(2000, len(text)) if text[at] == " "]
    fresh = sum(new[: len(old)] != old for old, new in pairwise(contexts))
    assert 0 < fresh < len(contexts) / 100
