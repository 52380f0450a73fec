from collections import Counter

import pytest

import lm
from lm.ngram.query.generation import MAX_TOKENS, sample
from tests.lm.ngram.samples import SAM, chain


def test_sentences_come_as_often_as_the_model_says():
    model = lm.train(SAM, 2, "mle", pretokenized=True)
    drawn = Counter(sample(model, 3000, seed=1))
    for sentence, times in drawn.most_common(5):
        assert times / 3000 == pytest.approx(10 ** lm.score(model, sentence)[0].log10, abs=0.025)


def test_a_seed_repeats_its_sentences_and_no_marker_shows():
    model = lm.train(chain(300, words=900), min_count=2)
    first = list(sample(model, 50, 7))
    assert first == list(sample(model, 50, 7)) != list(sample(model, 50, 8))
    assert all(sentence and "<" not in sentence for sentence in first)


@pytest.mark.parametrize(
    "text", ['She said, "I go to Paris (by train) for $5 – a well-known price."', "it was all in lower case."]
)
def test_running_text_comes_out_as_it_is_written(text):
    assert list(sample(lm.train(text, 4, "mle"), 1)) == [text]


@pytest.mark.parametrize(
    ("prompt", "sentence"),
    [
        ("the DOG", "the DOG barks."),
        ("The dog ", "The dog barks."),
        ("Hello. The\ndog", "Hello. The dog barks."),
        ("The dog barks", "The dog barks."),
    ],
)
def test_a_prompt_is_kept_and_carried_on(prompt, sentence):
    assert set(sample(lm.train("The cat purrs. The dog barks.", 3, "mle"), 5, 0, prompt)) == {sentence}


def test_a_finished_prompt_gets_a_new_sentence():
    assert list(sample(lm.train("It rains.", 2, "mle"), 1, 0, "Look out!")) == ["Look out! It rains."]


def test_words_can_be_barred():
    assert "Sam" not in " ".join(sample(lm.train(SAM, pretokenized=True), 100, 0, avoid=["Sam", "zebra"]))


def test_sentences_end_without_an_end_marker_and_in_a_loop():
    assert list(sample(lm.train([["a"] * 4], 2, "mle", boundaries="none"), 1)) == [" ".join("a" * 8)]
    assert len(next(sample(lm.train([["a"] * 50_000], 2, "mle"), 1, 0)).split()) == MAX_TOKENS
