import pytest

import lm
from tests.lm.ngram.samples import SAM, chain, lines


@pytest.mark.parametrize("name", ["out.arpa", "out.arpa.gz"])
@pytest.mark.parametrize(
    "options", [{}, {"order": 1, "smoothing": "add-k"}, {"order": 5, "boundaries": "none"}, {"boundaries": "start"}]
)
def test_an_export_reads_back_the_same(tmp_path, name, options):
    model = lm.train(SAM, pretokenized=True, **options)
    lm.write_arpa(model, tmp_path / name)
    again, text = lm.Model.open(tmp_path / name), SAM + "am I Zebra, Sam"
    assert again.order == model.order
    assert lm.score(again, text) == [(s.text, pytest.approx(s.log10), s.tokens, s.oov) for s in lm.score(model, text)]


def test_an_export_keeps_its_classes_and_tokens_that_held_spaces(tmp_path):
    model = lm.train("Run `git\nlog -3` now. Pay 5 pounds.", classes=["numbers"])
    lm.write_arpa(model, tmp_path / "out.arpa")
    assert [s.oov for s in lm.score(lm.Model.open(tmp_path / "out.arpa"), "Pay 77 pounds. Run `git log -3`.")] == [0, 0]


@pytest.mark.parametrize(
    ("text", "smoothing", "reason"),
    [
        (SAM, "stupid", "not probabilities"),
        (SAM, "add-k", "same probability"),
        (SAM, "good-turing", "same probability"),
        ([["New York"]], "katz", "'New York'"),
    ],
)
def test_a_model_with_no_arpa_form_says_why(tmp_path, text, smoothing, reason):
    with pytest.raises(lm.TrigrammarError, match=reason):
        lm.write_arpa(lm.train(text, 2, smoothing), tmp_path / "out.arpa")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("order", range(1, 6))
@pytest.mark.parametrize("smoothing", ["interpolation", "katz", "absolute", "kneser-ney"])
@pytest.mark.parametrize("boundaries", ["both", "start", "none"])
def test_kenlm_agrees_on_our_exports(tmp_path, order, smoothing, boundaries):
    kenlm = pytest.importorskip("kenlm")
    model = lm.train(chain(300), order, smoothing, boundaries=boundaries, prune=[0, 1] * (order == 4))
    lm.write_arpa(model, tmp_path / "out.arpa")
    peer = kenlm.Model(str(tmp_path / "out.arpa"))
    for score in lm.score(model, lines(chain(20) + chain(60, 1, 400))):
        theirs = peer.score(score.text, bos=boundaries != "none", eos=boundaries == "both")
        assert score.log10 == pytest.approx(theirs, abs=1e-5 * score.tokens)
