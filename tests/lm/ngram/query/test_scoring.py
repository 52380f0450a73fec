import math

import pytest

import lm
from tests.lm.ngram.samples import SAM, chain, lines


def test_each_sentence_gets_its_own_score():
    model = lm.train("It rains. It pours.", 2, "mle")
    assert lm.score(model, "IT\nrains. It snows.\n\n") == [
        ("IT\nrains.", pytest.approx(math.log10(1 / 2)), 4, 0),
        ("It snows.", -math.inf, 4, 1),
    ]
    assert lm.score(model, "\n") == []


def test_the_model_remembers_that_its_text_was_pretokenized():
    model = lm.train(SAM, pretokenized=True)
    assert [score.oov for score in lm.score(model, "I am Sam.\nsam")] == [1, 1]
    assert [score.tokens for score in lm.score(model, "I am Sam.", pretokenized=False)] == [5]


def test_a_large_batch_scores_as_its_sentences_do_alone(monkeypatch):
    monkeypatch.setattr("lm.ngram.query.scoring._BATCH", 7)
    odd = ["", "two words", "é", "x" * 16, "x" * 17, "語" * 30, "<unk>"]
    model = lm.train([*chain(200), odd])
    text = [*lines(chain(80, 1, 400)).splitlines(), " ".join(odd), f"<s> {'x' * 18} {'語' * 31} </s>"]
    scores = lm.score(model, text)
    assert scores == [lm.score(model, line)[0] for line in text]
    assert scores[-2:].oov.tolist() == [3, 2]


def test_evaluation_on_paper():
    # Add-one unigrams: I and the end marker 4/29, Sam and am 3/29, the unknown word 1/29.
    result = lm.evaluate(lm.train(SAM, 1, "add-k", pretokenized=True), "I zebra Sam ham")
    assert result.perplexity == pytest.approx(29 / (4 * 1 * 3 * 2 * 4) ** (1 / 5))
    assert result.perplexity_known == pytest.approx(29 / (4 * 3 * 2 * 4) ** (1 / 4))
    assert (result.oov_rate, result.top1, result.top3) == (1 / 4, 1 / 4, 2 / 4)
    assert (result.sentences, result.words, result.tokens) == (1, 4, 5)


def test_an_empty_text_cannot_be_evaluated():
    with pytest.raises(lm.TrigrammarError, match="no words"):
        lm.evaluate(lm.train(SAM), " ")
