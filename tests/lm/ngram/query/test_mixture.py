import pytest

import lm
from tests.lm.ngram.samples import SAM, chain


def test_a_fitted_mixture_beats_each_of_its_models():
    models, held_out = [lm.train(chain(300, seed), order) for seed, order in ((0, 3), (1, 1))], chain(100, 2)
    mixture = lm.Mixture.fit(models, held_out)
    assert mixture.perplexity(held_out) < min(lm.evaluate(model, held_out).perplexity for model in models)
    assert sum(mixture.probability(word, "w0") for word in ("w0", "w1")) == pytest.approx(
        sum(
            w * lm.probability(m, word, "w0")
            for m, w in zip(models, mixture.weights, strict=True)
            for word in ("w0", "w1")
        )
    )


@pytest.mark.parametrize(
    ("options", "weights", "message"),
    [
        ({}, [0.5, 0.6], "sum to 1"),
        ({"smoothing": "stupid"}, [0.5, 0.5], "not probabilities"),
        ({"boundaries": "none"}, [0.5, 0.5], "different tokens"),
    ],
)
def test_what_cannot_be_mixed_is_refused(options, weights, message):
    with pytest.raises(lm.TrigrammarError, match=message):
        lm.Mixture([lm.train(SAM), lm.train(SAM, **options)], weights).perplexity(SAM)
