import pytest

import lm
from tests.lm.ngram.samples import SAM


def test_predict_lists_what_can_follow():
    model = lm.train(SAM, 2, "mle", pretokenized=True)
    assert lm.predict(model, "Sam I") == [("am", pytest.approx(2 / 3)), ("do", pytest.approx(1 / 3))]
    assert lm.predict(model, ["<s>"], 1) == [("I", pytest.approx(2 / 3))]
    with pytest.raises(lm.TrigrammarError, match="2 tokens"):
        lm.probability(model, "green eggs")
