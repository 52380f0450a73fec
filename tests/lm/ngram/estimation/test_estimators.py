"""Each value is worked out on paper from the three sentences of SAM.

After "I" come "am" twice and "do" once. Of the 15 kinds of bigram, 13 occur once and 2 twice.
"""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lm
from tests.lm.ngram.samples import PROPER, SAM, SMOOTHED, chain, corpora


def sam(order, smoothing, **options):
    model = lm.train(SAM, order, smoothing, pretokenized=True, **options)
    return lambda word, context="": pytest.approx(lm.probability(model, word, context), rel=1e-5)


def test_maximum_likelihood():
    p = sam(2, "mle")
    assert (p("I", "<s>"), p("am", "I"), p("</s>", "Sam"), p("Sam", "I")) == (2 / 3, 2 / 3, 1 / 2, 0)
    assert (p("I"), p("</s>"), p("zebra")) == (3 / 17, 3 / 17, 0)
    assert sam(3, "mle")("Sam", "I am") == 1 / 2


@pytest.mark.parametrize(("boundaries", "total"), [("both", 17), ("start", 14), ("none", 14)])
def test_the_start_marker_is_no_part_of_the_unigram_total(boundaries, total):
    assert sam(1, "mle", boundaries=boundaries)("I") == 3 / total


@pytest.mark.parametrize(
    ("boundaries", "probability", "tokens"),
    [("both", 2 / 3 * 2 / 3 * 1 / 2 * 1 / 2, 4), ("start", 2 / 3 * 2 / 3 * 1, 3), ("none", 3 / 14 * 2 / 3 * 1, 3)],
)
def test_boundaries_decide_which_markers_are_scored(boundaries, probability, tokens):
    (score,) = lm.score(lm.train(SAM, 2, "mle", pretokenized=True, boundaries=boundaries), "I am Sam")
    assert (score.log10, score.tokens) == (pytest.approx(math.log10(probability)), tokens)


def test_add_one_and_add_k():
    p = sam(2, "add-k")
    assert (p("am", "I"), p("Sam", "I"), p("zebra", "I"), p("I", "zebra")) == (3 / 15, 1 / 15, 1 / 15, 1 / 12)
    assert p("I") == 4 / 29
    p = sam(3, "add-k", k=0.5)
    assert (p("Sam", "I am"), p("am", "ham I"), p("I", "<s>")) == (1.5 / 8, 1 / 12, 2.5 / 9)


def test_linear_interpolation():
    p = sam(3, "interpolation", lambdas=[0.5, 0.3, 0.2])
    assert p("Sam", "I am") == 0.5 * 1 / 2 + 0.3 * 1 / 2 + 0.2 * 2 / 17
    assert p("ham", "I am") == 0.2 * 1 / 17
    assert p("I", "<s>") == (0.5 + 0.3) * 2 / 3 + 0.2 * 3 / 17
    assert p("am", "ham I") == (0.3 * 2 / 3 + 0.2 * 2 / 17) / (0.3 + 0.2)


def test_good_turing():
    # A count of 1 becomes 2 * 2 / 13. The 11 contexts leave 11 * 12 - 15 bigrams unseen, which share 13.
    once, unseen = 4 / 13, 13 / 117
    total = 2 + once + 10 * unseen
    p = sam(2, "good-turing")
    assert (p("am", "I"), p("do", "I"), p("Sam", "I")) == (2 / total, once / total, unseen / total)


def test_good_turing_leaves_counts_of_ten_alone():
    catch = ["carp"] * 10 + ["perch"] * 3 + ["whitefish"] * 2 + ["trout", "salmon", "eel"]
    model = lm.train([catch], 1, "good-turing", boundaries="none")
    total = 10 + 3 + 3 + 3 * 2 / 3 + 3
    found = [lm.probability(model, fish) * total for fish in ("carp", "perch", "whitefish", "trout", "bass")]
    assert found == pytest.approx([10, 3, 3, 2 / 3, 3])


def test_katz_with_a_fixed_discount():
    p = sam(2, "katz", discount=0.5)
    assert (p("am", "I"), p("do", "I"), p("Sam", "I")) == (1.5 / 3, 0.5 / 3, 1 / 3 * 2 / (17 - 2 - 1))
    # After "I am" the bigrams "am Sam" and "am </s>" are taken, which leaves the bigram model's other half.
    assert sam(3, "katz", discount=0.5)("I", "I am") == (1 / 2) * (1 / 2 * 3 / 12) / (1 / 2)


def test_katz_with_good_turing_discounts():
    # 12 bigrams once, 4 twice, 2 three times and one 9 times: the limit falls to 2, and 3 * 2 / 12 is 1/2.
    counts = [1] * 12 + [2] * 4 + [3] * 2 + [9]
    text = [["x" if count < 9 else "y", f"w{at}"] for at, count in enumerate(counts) for _ in range(count)]
    model = lm.train(text, 2, "katz", boundaries="none")
    kept_of_one, kept_of_two = (2 * 4 / 12 - 1 / 2) / (1 / 2), (3 * 2 / (2 * 4) - 1 / 2) / (1 / 2)
    found = [lm.probability(model, word, "x") * 26 for word in ("w0", "w12", "w16")]
    assert found == pytest.approx([kept_of_one, 2 * kept_of_two, 3])
    assert lm.probability(model, "w18", "y") == pytest.approx(9 / 10)


def test_absolute_discounting():
    p = sam(2, "absolute")
    assert (p("am", "I"), p("Sam", "I")) == (1.25 / 3 + 0.5 * 2 / 17, 0.5 * 2 / 17)


def test_kneser_ney():
    # "am" follows one word and "Sam" two, of 15 in all. The discounts 0.5, 1 and 1.5 free half of that.
    am, sam_ = 0.5 / 15 + 0.5 / 12, 1 / 15 + 0.5 / 12
    p = sam(2, "kneser-ney")
    assert (p("am"), p("zebra")) == (am, 0.5 / 12)
    assert (p("am", "I"), p("Sam", "I")) == (1 / 3 + 1.5 / 3 * am, 1.5 / 3 * sam_)
    # Under trigrams, "I am" follows two words and "I do" one, while "<s> I" keeps its count.
    p = sam(3, "kneser-ney")
    assert p("am", "Sam I") == 0.5 + 0.5 * (1 / 3 + 1.5 / 3 * am)
    assert p("Sam", "<s>") == 0.5 / 3 + 1.5 / 3 * sam_


def test_kneser_ney_works_its_discounts_out_from_the_counts():
    counts = [1] * 8 + [2] * 4 + [3] * 2 + [4]
    model = lm.train([[f"w{at}"] * count for at, count in enumerate(counts)], 1, boundaries="none")
    # Y = 8 / (8 + 2 * 4), and D(r) = r - (r + 1) Y N(r + 1) / N(r).
    assert model.meta["parameters"]["discounts"] == [pytest.approx([0.5, 1.25, 2])]
    assert lm.probability(model, "w14") == pytest.approx((4 - 2) / 26 + (8 * 0.5 + 4 * 1.25 + 3 * 2) / 26 / 16)
    assert not model.notes


def test_stupid_backoff():
    p = sam(3, "stupid")
    assert (p("Sam", "I am"), p("am", "ham I"), p("Sam", "ham I")) == (1 / 2, 0.4 * 2 / 3, 0.4 * 0.4 * 2 / 17)
    assert sam(2, "stupid", alpha=0.1)("Sam", "I") == 0.1 * 2 / 17
    assert "not probabilities" in lm.train(SAM, 3, "stupid").notes[0]


def test_pruned_counts_go_to_the_shorter_context():
    p = sam(2, "absolute", prune=[1])
    assert (p("am", "I"), p("do", "I")) == (1.25 / 3 + 1.75 / 3 * 2 / 17, 1.75 / 3 * 1 / 17)
    assert lm.train(SAM, 3, pretokenized=True, prune=[0, 1]).sizes == [13, 15, 0]


@pytest.mark.parametrize("smoothing", PROPER)
@given(
    corpus=corpora,
    order=st.integers(1, 5),
    boundaries=st.sampled_from(["both", "start", "none"]),
    prune=st.booleans(),
    dev=st.none() | corpora,
    others=st.lists(st.lists(st.integers(0, 99), max_size=4), max_size=8),
)
def test_every_context_sums_to_one(smoothing, corpus, order, boundaries, prune, dev, others):
    model = lm.train(corpus, order, smoothing, boundaries=boundaries, prune=[1] * (prune and order > 1), dev=dev)
    seen = [row for n in range(1, order) for row in model.ngrams(n)[0].tolist()]
    for context in [[], *seen, *([id % len(model.vocabulary) for id in other] for other in others)]:
        total = np.sum(10.0 ** model.distribution(context).astype(float))
        if smoothing == "mle" and total < 1e-9:
            # Only a context that ends sentences, and does nothing else, has no distribution.
            assert context[-1] == model.eos or boundaries != "both"
        else:
            assert total == pytest.approx(1, abs=1e-5)


@pytest.mark.parametrize("smoothing", PROPER)
def test_a_larger_model_sums_to_one(smoothing):
    model = lm.train(chain(2000), 4, smoothing)
    for context in model.ngrams(3)[0][::150].tolist():
        if context[-1] != model.eos:
            assert np.sum(10.0 ** model.distribution(context).astype(float)) == pytest.approx(1, abs=1e-5)


@pytest.mark.parametrize(("smoothing", "order"), list(itertools.product(SMOOTHED, range(1, 6))))
@pytest.mark.parametrize("corpus", [SAM, "the same line again\n" * 50, "one\n"], ids=["three", "repeated", "word"])
def test_tiny_corpora_give_finite_perplexities(corpus, smoothing, order):
    model = lm.train(corpus, order, smoothing, pretokenized=True)
    assert math.isfinite(lm.evaluate(model, "again the zebra am I line same\none one").perplexity)
    if smoothing in ("kneser-ney", "good-turing") or (smoothing == "katz" and order > 1):
        assert "fallback" in model.notes[0]
