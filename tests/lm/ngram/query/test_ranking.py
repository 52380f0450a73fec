import numpy as np
import pytest

import lm
from lm.ngram.query.ranking import ranks
from tests.lm.ngram.samples import PROPER, chain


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
