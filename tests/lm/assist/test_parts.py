"""The pieces that the checks stand on."""

import numpy as np
import pytest

from lm.assist.analysis.batch import Batch
from lm.assist.analysis.edits import NONE, Edits
from lm.assist.analysis.rescoring import Rescorer
from lm.assist.english.bloom import BloomFilter
from lm.assist.english.tags import TAGS
from lm.assist.models import builtin
from lm.assist.models.maxent import STEP, Maxent
from lm.assist.models.ranker import Ranker
from lm.assist.models.scored import ScoredBatch
from lm.assist.spelling import guesses as spelling_guesses
from lm.assist.spelling import speller
from lm.errors import TrigrammarError


def test_a_bloom_filter_holds_all_that_it_was_given():
    words = [f"word{number}" for number in range(500)]
    bloom = BloomFilter.of(words)
    assert all(word in bloom for word in words) and "other" not in bloom


def test_the_list_of_rare_words_claims_fewer_than_one_stranger_in_ten_thousand():
    rare = builtin.lexicon().rare
    assert "Thiruvananthapuram" in rare and "quodlibet" in rare
    assert sum(f"no word {number}" in rare for number in range(200_000)) < 20


def test_the_built_in_trigram_model_is_whole_and_small():
    model = builtin.base_model()
    assert model.sizes == [72_547, 2_051_541, 1_669_625]
    assert (builtin.FOLDER / "base.model").stat().st_size <= 12 * sum(model.sizes)


def test_a_missing_built_in_model_names_the_remedy(monkeypatch, tmp_path):
    monkeypatch.setattr(builtin, "FOLDER", tmp_path)
    with pytest.raises(TrigrammarError, match="Install Trigrammar again"):
        builtin.lexicon.__wrapped__()


@pytest.mark.parametrize(
    ("start", "length", "words"), [(1, 1, "a"), (3, 0, "very"), (2, 2, "cat"), (4, 1, "sat down"), (5, 1, "")]
)
def test_the_gain_of_an_edit_is_the_change_in_the_whole_sentence(start, length, words):
    ensemble, tokens = builtin.ensemble(), ["", "the", "old", "dog", "slept", "there", "."]
    edited = [*tokens[:start], *words.split(), *tokens[start + length :]]
    before, after = (Batch(ensemble.lexicon, [" ".join(t).strip()]) for t in (tokens, edited))
    first, second = [*ensemble.lexicon.ids(words), NONE, NONE][:2]

    def whole(component, batch):
        ids = batch.ids[batch.first[-1] : batch.last[batch.first[-1]] + 1]
        ids = ids[component.predicted[ids] != -2]
        return sum(component.next(ids[:n], ids[n : n + 1])[0][0] for n in range(1, len(ids)))

    for component in ensemble.components:
        gain = Rescorer(component, before).gain(Edits.of(np.array([before.first[-1] + start]), length, first, second))
        assert gain[0] == pytest.approx(whole(component, after) - whole(component, before), abs=1e-4)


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


def test_trees_pick_a_leaf_by_their_answers():
    arrays = {"t.features": np.array([0, 1]), "t.borders": np.array([0.5, 2.0]), "t.questions": np.array([[0], [1]])}
    trees = Ranker(arrays | {"t.leaves": np.array([[10, 20, 30, 40]], np.float32)}, "t", ())
    assert trees(np.array([[0, 1, 0, 1], [0, 0, 3, 3]])).tolist() == [10, 20, 30, 40]


def test_maxent_sums_the_weights_of_the_features_that_it_has():
    model = Maxent(
        {"m.keys": np.array([5, 9], np.uint32), "m.weights": np.array([[32, 0], [0, 64], [0, 0]], np.int8)}, "m"
    )
    log10 = model.log10(np.array([[5, 7], [9, 11]], np.uint32))
    np.testing.assert_allclose(
        10**log10, [[1 / (1 + np.exp(32 * STEP)), 1 / (1 + np.exp(-32 * STEP))], [0.5, 0.5]], rtol=1e-5
    )


def test_a_word_is_tagged_by_its_context():
    scored = ScoredBatch(builtin.ensemble(), ["They can book a flight.", "My book doesn't say."])
    tags, clitics = (found[scored.batch.is_word] for found in scored.tags)
    assert " ".join(TAGS[tag] for tag in tags) == "prp md vb dt nn dt nn vbz vb"
    assert TAGS[clitics[7]] == "rb"
