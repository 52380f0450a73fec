import numpy as np
import pytest

from lm.assist.assistant import Assistant
from lm.assist.models import edit_features
from lm.assist.models.ranker import Ranker, packed_names, stacked
from lm.errors import TrigrammarError

TREE = {
    "t.names": packed_names(["length", "gain"]),
    "t.features": np.array([0, 1]),
    "t.borders": np.array([0.5, 2.0]),
    "t.questions": np.array([[0], [1]]),
    "t.leaves": np.array([[10, 20, 30, 40]], np.float32),
}


def test_trees_pick_a_leaf_by_their_answers():
    trees = Ranker(TREE, "t", ["length", "gain"])
    assert trees(np.array([[0, 1, 0, 1], [0, 0, 3, 3]])).tolist() == [10, 20, 30, 40]


def test_slopes_add_a_weighted_sum():
    ranker = Ranker(TREE | {"t.slopes": np.array([0, 2, 0.5], np.float32)}, "t", ["length", "gain"])
    assert ranker(np.array([[0, 1], [0, 3]])).tolist() == [10.5, 46.5]


def test_features_are_found_by_name_in_any_order():
    features = {"gain": np.array([0, 3]), "length": 1}
    ranker = Ranker(TREE, "t", features)
    assert ranker(stacked(features, ranker.names)).tolist() == [20, 40]


@pytest.mark.parametrize("names", [["length"], ["length", "gain", "new"], ["length", "loss"]])
def test_a_ranker_that_was_fitted_to_other_features_is_refused(names):
    with pytest.raises(TrigrammarError, match=r"other features.*(gain|new)"):
        Ranker(TREE, "t", names)


def test_a_feature_added_to_the_code_stops_the_check(monkeypatch):
    features = edit_features.features
    monkeypatch.setattr(edit_features, "features", lambda *given: features(*given) | {"surprise": 0.0})
    with pytest.raises(TrigrammarError, match="surprise"):
        Assistant().check("It was much to late to call her.")
