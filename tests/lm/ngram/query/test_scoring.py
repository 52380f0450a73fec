import math

import numpy as np
import pytest

import lm
from lm.ngram.query.ranking import ranks
from tests.lm.ngram.samples import PROPER, SAM, chain, lines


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


@pytest.mark.parametrize("order", [1, 2, 4])
@pytest.mark.parametrize("smoothing", [*PROPER, "stupid"])
def test_ranks_equal_those_in_the_whole_distribution(smoothing, order):
    model = lm.train(chain(500), order, smoothing)
    ids = model.vocabulary.ids([word for sentence in chain(80, 1) for word in ("<s>", *sentence, "cut")])
    places = np.flatnonzero((ids >= 0) & (ids != model.bos))
    expected = []
    for place in places.tolist():
        log10 = model.distribution(ids[:place].tolist())
        ranked = [
            id for id in np.lexsort((-model.distribution([]), -log10)) if id not in (model.bos, model.eos, model.unk)
        ]
        expected.append(min(ranked.index(ids[place]), 3) if log10[ids[place]] > -np.inf else 3)
    assert ranks(model, ids, places, 3).tolist() == expected


def test_predict_lists_what_can_follow():
    model = lm.train(SAM, 2, "mle", pretokenized=True)
    assert lm.predict(model, "Sam I") == [("am", pytest.approx(2 / 3)), ("do", pytest.approx(1 / 3))]
    assert lm.predict(model, ["<s>"], 1) == [("I", pytest.approx(2 / 3))]
    with pytest.raises(lm.TrigrammarError, match="2 tokens"):
        lm.probability(model, "green eggs")
