import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from lm.ngram.arpa.decimals import decimals
from lm.ngram.input.interning import fields

numbers = st.from_regex(r"-?[0-9](\.[0-9]{0,10})?", fullmatch=True) | st.text(
    "0123456789.-+e:/é", min_size=1, max_size=12
)


def plainly(text):
    try:
        return float(text)
    except ValueError:
        return np.nan


@settings(max_examples=200)
@given(st.lists(numbers))
def test_every_number_equals_python_s(texts):
    data, starts, ends, _, _ = fields(" ".join(texts).encode())
    np.testing.assert_array_equal(decimals(data, starts, ends), [plainly(text) for text in texts])
