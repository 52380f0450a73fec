import numpy as np

import lm
from tests.lm.ngram.samples import chain


def test_quantising_moves_no_score_far():
    text = chain(30_000, words=3000)
    exact, coded = lm.train(text), lm.train(text, quantise=True)
    assert len(np.unique(exact.ngrams(3)[1])) > 65_536
    assert np.abs(exact.ngrams(3)[1] - coded.ngrams(3)[1]).max() < 1e-4
