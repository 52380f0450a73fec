import pytest

import lm
from tests.lm.ngram.samples import chain

TEXT, DEV = chain(1500), chain(300, seed=1)


def perplexity(model):
    return lm.Mixture([model], [1]).perplexity(DEV)


@pytest.mark.parametrize("order", [2, 4])
@pytest.mark.parametrize(
    ("smoothing", "name", "others"),
    [
        ("add-k", "k", [0.001, 0.01, 0.03, 0.1, 0.5, 1]),
        ("absolute", "discount", [0.3, 0.6, 0.75, 0.9, 1]),
        ("katz", "discount", [None, 0.3, 0.5, 0.7, 0.9]),
        ("kneser-ney", "discount", [None, 0.5, 0.8]),
    ],
)
def test_no_other_value_does_better_on_the_held_out_text(order, smoothing, name, others):
    tuned = lm.train(TEXT, order, smoothing, dev=DEV)
    assert tuned.meta["tuned"]
    best_other = min(perplexity(lm.train(TEXT, order, smoothing, **{name: value})) for value in others)
    assert perplexity(tuned) <= best_other * 1.0001


@pytest.mark.parametrize("boundaries", ["both", "none"])
def test_moving_weight_between_tuned_lambdas_does_harm(boundaries):
    tuned = lm.train(TEXT, 3, "interpolation", dev=DEV, boundaries=boundaries)
    for giver, taker in ((0, 1), (1, 0), (1, 2), (2, 1), (0, 2), (2, 0)):
        lambdas = list(tuned.meta["parameters"]["lambdas"])
        lambdas[taker] += lambdas[giver] / 10
        lambdas[giver] *= 0.9
        moved = lm.train(TEXT, 3, "interpolation", lambdas=lambdas, boundaries=boundaries)
        assert perplexity(moved) > perplexity(tuned)


def test_a_given_parameter_is_not_tuned():
    model = lm.train(TEXT, 2, "add-k", k=2, dev=DEV)
    assert model.meta["parameters"] == {"k": 2}
    assert "not used" in model.notes[0]


@pytest.mark.parametrize("smoothing", ["add-k", "interpolation", "katz", "absolute", "kneser-ney"])
def test_tuning_on_the_corpus_itself_leaves_room_for_other_text(smoothing):
    assert perplexity(lm.train(TEXT[:20], 3, smoothing, dev=TEXT[:20])) < float("inf")
