import numpy as np
import pytest

import lm
from lm.ngram.query.em import fit_weights, mix, perplexity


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
