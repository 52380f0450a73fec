import numpy as np
import pytest

import lm
from lm.ngram.query.em import fit_weights, mix, perplexity
from tests.lm.ngram.samples import SAM, chain


def test_weights_on_paper():
    # 0.9 w + 0.1 (1 - w) should be the 70% of tokens that the first model favours.
    first, second = np.log10([0.9] * 7 + [0.1] * 3), np.log10([0.1] * 7 + [0.9] * 3)
    weights = fit_weights([first, second])
    assert weights == pytest.approx([0.75, 0.25], abs=1e-4)
    assert perplexity(mix([first, second], weights)) == pytest.approx(1 / (0.7**0.7 * 0.3**0.3))


def test_tokens_left_out_or_impossible_have_no_say():
    never = -np.inf
    assert fit_weights([[0, 0, never, np.nan, never], [never, never, 0, 0, never]]) == pytest.approx([2 / 3, 1 / 3])
    with pytest.raises(lm.TrigrammarError, match="no held-out text"):
        fit_weights([[np.nan], [-1]])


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
