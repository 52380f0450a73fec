import math

import pytest

import lm
from tests.lm.ngram.samples import SAM, chain


def test_each_trial_is_the_model_that_training_would_give():
    text, dev, test = chain(400), chain(60, 1), chain(60, 2)
    trials = list(lm.compare(text, [3, 1, 2], test=test, dev=dev))
    assert [trial.order for trial in trials] == [1] * 8 + [2] * 8 + [3] * 8
    for trial in trials:
        alone = lm.evaluate(lm.train(text, trial.order, trial.smoothing, dev=dev), test)
        assert (trial.perplexity, trial.perplexity_known) == pytest.approx((alone.perplexity, alone.perplexity_known))
        assert trial.proper == (trial.smoothing != "stupid")


@pytest.mark.parametrize(("tune", "trained_on"), [(True, 80), (False, 90)])
def test_held_out_sentences_are_not_trained_on(tune, trained_on):
    (trial,) = lm.compare([[f"w{n}"] for n in range(100)], [1], ["mle"], tune=tune)
    assert (trial.train_tokens, trial.test_tokens, trial.oov_rate) == (trained_on, 10, 1)
    assert trial.perplexity == math.inf


def test_too_little_text_and_bad_choices_are_refused_at_once():
    with pytest.raises(lm.TrigrammarError, match="has 3 sentences"):
        lm.compare(SAM, pretokenized=True)
    with pytest.raises(lm.TrigrammarError, match="from 1 to 5"):
        lm.compare(SAM, [9])
    with pytest.raises(lm.TrigrammarError, match="nothing to compare"):
        lm.compare(SAM, [])
