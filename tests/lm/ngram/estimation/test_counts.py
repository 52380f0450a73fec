from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lm.ngram.estimation import counts


@given(st.lists(st.lists(st.integers(0, 5), max_size=9), min_size=1, max_size=20), st.sampled_from([3, 1 << 18]))
def test_counts_equal_those_of_a_plain_counter(sentences, smallest_part):
    stream = np.array([id for sentence in sentences for id in (*sentence, -1)], np.int32)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(counts, "_SMALLEST_PART", smallest_part)
        patch.setattr(counts, "_BLOCK", 7)
        patch.setattr(counts, "_STRETCH", 5)
        levels = counts.count_ngrams(stream, 6, 5, lambda: None)
    ngrams = [(id,) for id in range(6)]
    for n, level in enumerate(levels, 1):
        if n > 1:
            contexts = np.arange(len(ngrams)).repeat(level.fanout)
            ngrams = [(ngrams[context][0], *ngrams[at]) for context, at in zip(contexts, level.suffix, strict=True)]
        expected = Counter(tuple(s[at : at + n]) for s in sentences for at in range(len(s) - n + 1))
        assert Counter(dict(zip(ngrams, level.counts.tolist(), strict=True))) == expected
        assert ngrams == sorted(set(ngrams))
