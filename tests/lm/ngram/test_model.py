import numpy as np
import pytest

import lm
from tests.lm.ngram.samples import FIXTURES, SAM, chain


@pytest.mark.parametrize("smoothing", ["kneser-ney", "add-k", "stupid"])
def test_every_way_of_asking_gives_the_same_answer(smoothing):
    model = lm.train(chain(400), 4, smoothing)
    ids = model.vocabulary.ids([word for sentence in chain(30, 1) for word in ("<s>", *sentence, "cut")])
    rows = np.lib.stride_tricks.sliding_window_view(np.append([-1] * 3, ids), 4)[ids >= 0]
    log10, orders = model.lookup(rows)
    assert set(orders.tolist()) == {1, 2, 3, 4}
    assert model.lookup_sequence(ids)[0][ids >= 0].tolist() == log10.tolist()
    assert [model.distribution(row[:-1])[row[-1]] for row in rows.tolist()] == pytest.approx(log10, abs=1e-5)


def test_continuations_and_prefixes_are_slices():
    model = lm.train(SAM, 2, "mle", pretokenized=True)
    ids, log10 = model.continuations([model.vocabulary.id("I")])
    assert dict(zip(map(model.vocabulary.word, ids), 10**log10, strict=True)) == pytest.approx(
        {"am": 2 / 3, "do": 1 / 3}
    )
    assert list(map(model.vocabulary.word, range(*model.vocabulary.prefix_range("a")))) == ["am", "and"]


@pytest.mark.parametrize("smoothing", ["mle", "good-turing", "kneser-ney", "stupid"])
def test_a_saved_model_opens_the_same(tmp_path, smoothing):
    model = lm.train(SAM, 5, smoothing, pretokenized=True, boundaries="start")
    model.save(tmp_path / "m")
    opened = lm.Model.open(tmp_path / "m")
    assert (opened.meta, lm.score(opened, SAM + "am I x")) == (model.meta, lm.score(model, SAM + "am I x"))


def test_a_model_of_version_1_opens():
    model = lm.Model.open(FIXTURES / "v1.model")
    assert lm.probability(model, "am", "I") == pytest.approx(1.25 / 3 + 0.5 * 2 / 17)
