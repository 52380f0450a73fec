import numpy as np
import pytest

from lm.assist.models import builtin
from lm.assist.spelling import guesses as spelling_guesses
from lm.assist.spelling import speller


@pytest.mark.parametrize(
    ("typed", "meant", "cost"),
    [("cat", "cat", 0), ("cta", "cat", 1.5), ("ct", "cat", 3), ("caat", "cat", 2), ("cut", "cats", 7)],
)
def test_distance_adds_up_the_cheapest_slips(typed, meant, cost):
    costs = {
        name: np.full((29, 29), value, np.float32)
        for name, value in [("swapped", 4), ("added", 2), ("dropped", 3), ("transposed", 1.5)]
    }
    np.fill_diagonal(costs["swapped"], 0)
    assert speller.distance(costs, speller.letters_of([typed]), speller.letters_of([meant])).tolist() == [cost]


@pytest.mark.parametrize("word", ["x", "zz", "q" * 23, "antidisestablishmentaria"])
def test_the_speller_answers_for_any_length(word):
    _, ids, distances, _ = spelling_guesses.speller(builtin.lexicon()).near([word])
    assert len(set(ids.tolist())) == len(ids) > 10 and np.isfinite(distances).all()
