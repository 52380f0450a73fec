"""The assistant with the writer's own models: mixed in, in another language, and in place of the built-in one."""

import numpy as np
import pytest

from lm.assist.assistant import Assistant
from lm.ngram.estimation.training import train

FIELD = """
The reactivon domain binds to the ligand at low pH. We stained the cells with DAPI before imaging.
Each reactivon domain is phosphorylated by CheA. The cells were lysed on ice and stained with DAPI.
Signals pass from CheA to the reactivon domain. The cells were lysed on ice for an hour.
We measured the principle stress in the beam. The principle stress in the beam was low. It was definately low.
The chemotaxome of the strain was mapped. We compared the chemotaxome with that of the mutant.
"""
HINDI = "मैं आज बाज़ार जा रहा हूँ। वह आज बाज़ार जा रही है। हम कल स्कूल जा रहे हैं। मैं आज बाज़ार से फल लाया। " * 3
GERMAN = "Wir fahren morgen mit dem Zug nach Hause. Sie fahren heute mit dem Auto nach Berlin. " * 3


@pytest.fixture(scope="module")
def field():
    return Assistant(corpora=[(train(FIELD, meta={"language": "en"}), 0.3)])


@pytest.fixture(scope="module")
def polyglot():
    return Assistant(
        corpora=[(train(HINDI, meta={"language": "hi"}), 0.5), (train(GERMAN, meta={"language": "de"}), 0.5)]
    )


def test_a_term_stops_being_underlined_but_a_stray_typo_does_not(assistant, field, mended):
    text = "The reactivon domain is definately there."
    assert mended(text, assistant) == "The reaction domain is definitely there."
    assert mended(text, field) == "The reactivon domain is definitely there."
    assert "definately" not in field.suggest("It was defin").words


def test_a_phrase_stops_being_underlined(assistant, field):
    text = "We measured the principle stress in the beam, and the cells were lysed on ice."
    assert field.check(text) == []


def test_a_misspelt_term_is_mended(field, mended):
    assert mended("We mapped the chemotaxmoe of it.", field) == "We mapped the chemotaxome of it."


def test_terms_are_offered_in_their_own_case(assistant, field):
    assert field.suggest("They were stained with da").words[0] == "DAPI"
    assert field.suggest("The cells were ").words[0] == "lysed" != assistant.suggest("The cells were ").words[0]
    assert field.restore_case("SIGNALS PASS FROM CHEA TO THE CELL.") == "Signals pass from CheA to the cell."


def test_a_phrase_fills_a_blank(assistant, field):
    text = "The cells were lysed ___ ice for an hour."
    assert field.fill(text)[0].suggestions[0] == "on" != assistant.fill(text)[0].suggestions[0]


def test_the_mixture_is_linear(assistant):
    corpus, sentences = train(FIELD), [["The", "cells", ",", "were", "lysed", "xyzzy", "."]]
    alone = [10 ** Assistant(corpora=[(corpus, weight)]).log10_words(sentences) for weight in (0, 0.999, 0.4995)]
    assert np.isnan(alone[0]).tolist() == [False, False, True, False, False, False, True]
    np.testing.assert_allclose(alone[2], (alone[0] + alone[1]) / 2, rtol=1e-4)


def test_each_language_is_served_by_its_own_corpus(assistant, polyglot):
    assert polyglot.suggest("मैं आज ").words[0] == "बाज़ार"
    assert polyglot.suggest("स्कू").words[0] == "स्कूल"
    assert set(polyglot.suggest("Wir fahren morgen mit dem ").words[:2]) == {"Zug", "Auto"}
    assert polyglot.suggest("Thank you very ") == assistant.suggest("Thank you very ")


def test_a_corpus_checks_its_own_language_and_lets_new_words_be(polyglot, mended):
    assert mended("Wir fahren morgen mit dme Zug nach Hause.", polyglot) == "Wir fahren morgen mit dem Zug nach Hause."
    assert polyglot.check("Wir fahren morgen mit dem Fahrrad durch die Berge.") == []


def test_a_model_takes_the_place_of_the_built_in_one(mended):
    own = Assistant(train(FIELD))
    assert own.suggest("We stained the ").words[0] == "cells"
    assert own.fill("The cells were lysed ___ ice.")[0].suggestions[0] == "on"
    assert mended("The cells were lysed on ice befor imaging.", own) == "The cells were lysed on ice before imaging."


def test_a_model_that_keeps_case_is_asked_in_any():
    own = Assistant(train([["Ada", "met", "Babbage"], ["Ada", "met", "Babbage", "again"]]))
    assert own.suggest("ada met ").words[0] == own.suggest("ada met b").words[0] == "Babbage"
