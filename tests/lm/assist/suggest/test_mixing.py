import pytest

import lm
from lm.assist.models.corpus import Prior

LEGAL = (
    "You may copy the Library under the terms of this License. You must give the source code for the Library. "
    "A work that uses the Library is a derivative of the Library. This License applies to the sublicensor. "
) * 3
LETTER, CLAUSE = "Hi Anna, we had fun, thank you for the ", "You must give the source code for the "


@pytest.fixture(scope="module")
def legal():
    return lm.train(LEGAL)


def weight(assistant, text):
    return assistant.suggester.spot(text).english[1][1]


def test_a_fitted_weight_counts_as_far_as_the_text_resembles_the_corpus(legal):
    assistant = lm.Assistant(corpora=[(legal, Prior(0.8))])
    assert "Library" not in assistant.suggest(LETTER).words
    assert assistant.suggest(CLAUSE).words[0] == "Library"
    assert weight(assistant, LETTER) < 0.02 < weight(assistant, "") < 0.7 < weight(assistant, CLAUSE) <= 0.8


def test_a_plain_share_stays_fixed(legal):
    assistant = lm.Assistant(corpora=[(legal, 0.8)])
    assert assistant.suggest(LETTER).words[0] == "Library"
    assert weight(assistant, LETTER) == weight(assistant, CLAUSE) == pytest.approx(0.8)


def test_earlier_paragraphs_count_and_a_change_of_subject_is_followed(legal):
    assistant, chat = lm.Assistant(corpora=[(legal, Prior(0.8))]), "Hi Anna, we had a lovely day at the beach. " * 8
    assert assistant.suggest(f"{LEGAL}\n\nAsk for the ").words[0] == "Library"
    assert "Library" not in assistant.suggest(f"{chat}\n\nAsk for the ").words
    assert weight(assistant, chat + LEGAL[:200]) > 0.3


def test_its_terms_are_still_completed_and_never_underlined(legal):
    assistant = lm.Assistant(corpora=[(legal, Prior(0.8))])
    assert "sublicensor" in assistant.suggest(f"{LETTER}sublic").words
    assert assistant.check("Hi Anna, thank you for asking the sublicensor.") == []


def test_an_everyday_word_takes_its_capital_from_a_corpus_only_in_that_field(legal):
    assistant = lm.Assistant(corpora=[(legal, Prior(0.8))])
    assert "library" in assistant.suggest(f"{LETTER}libr").words
    assert "Library" in assistant.suggest(f"{CLAUSE}libr").words
