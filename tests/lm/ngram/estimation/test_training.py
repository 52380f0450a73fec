import pytest

import lm
from tests.lm.ngram.samples import SAM, chain


def words(model):
    return set(model.vocabulary.words()) - {"<s>", "</s>", "<unk>"}


def test_running_text_is_folded_and_keeps_each_word_s_usual_form():
    model = lm.train("The mRNA is in Paris. Cells make mRNA. “Yes,” I said in Paris, not paris. NASA didn’t.")
    usual = {word: model.surface(model.vocabulary.id(word)) for word in words(model)}
    assert [usual[word] for word in ("the", "mrna", "paris", "cells", "yes", "i", "nasa", "didn't")] == [
        *("the", "mRNA", "Paris", "cells", "yes", "I", "NASA", "didn't")
    ]
    assert model.count(model.vocabulary.ids(["paris", "zebra"])).tolist() == [3, 0]


def test_lists_of_tokens_are_taken_as_given_unless_folding_is_asked_for():
    assert words(lm.train([["A", "a", "b c"]])) == {"A", "a", "b c"}
    assert words(lm.train([["A", "a"]], fold=True)) == {"a"}


def test_other_scripts_keep_their_marks_and_end_at_the_danda():
    model = lm.train("मैं किताब पढ़ता हूँ। वह किताब लिखती है।")
    assert model.meta["sentences"] == 2
    assert {"किताब", "हूँ", "।"} <= words(model)


def test_rare_words_become_the_unknown_word():
    by_count = lm.train(SAM, 1, "mle", pretokenized=True, min_count=2)
    assert words(by_count) == {"I", "am", "Sam"}
    assert lm.probability(by_count, "zebra") == pytest.approx(7 / 17)
    assert words(lm.train(SAM, pretokenized=True, max_words=1)) == {"I"}


def test_numbers_and_names_become_classes_in_training_and_in_scoring():
    model = lm.train("Then I paid Alice 12 pounds. Later I paid Bob 3.50 pounds.", classes=["numbers", "names"])
    assert words(model) == {"then", "later", "i", "paid", "<name>", "<num>", "pounds", "."}
    seen, fresh = lm.score(model, "Then I paid Alice 12 pounds. Then I paid Zainab 7,000 pounds.")
    assert (fresh.log10, fresh.oov) == (seen.log10, 0)


def test_markers_written_in_the_corpus_count_once():
    marked = "".join(f"<s> {line} </s>\n" for line in SAM.splitlines())
    assert lm.score(lm.train(marked, pretokenized=True), SAM) == lm.score(lm.train(SAM, pretokenized=True), SAM)


def test_lines_that_run_together_get_a_note():
    assert "as pretokenized" in lm.train("no stops in this line\n" * 100).notes[-1]


def test_the_same_text_gives_the_same_file(tmp_path):
    for name in "ab":
        lm.train(chain(200)).save(tmp_path / name)
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()


def test_progress_rises_to_one_and_can_cancel():
    shares = []
    lm.train(chain(200), dev=chain(20, 1), progress=shares.append)
    assert shares == sorted(shares)
    assert 0 < shares[0] < shares[-1] == 1
    with pytest.raises(ZeroDivisionError):
        lm.train(chain(200), progress=lambda share: 1 / 0)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"text": " \n"}, "no words"),
        ({"text": [[]]}, "no words"),
        ({"text": [[1, 2]]}, "not a string"),
        ({"text": [["line\nbreak"]]}, "line break"),
        ({"dev": ""}, "tune on has no words"),
        ({"order": 6}, "from 1 to 5, not 6"),
        ({"smoothing": "laplace"}, "add-k"),
        ({"boundaries": "end"}, "both, start or none"),
        ({"k": 1}, "choose add-k"),
        ({"smoothing": "add-k", "k": 0}, "above 0"),
        ({"smoothing": "add-k", "k": float("nan")}, "above 0"),
        ({"discount": 1.5}, "at most 1"),
        ({"smoothing": "katz", "discount": 1}, "below 1"),
        ({"smoothing": "interpolation", "lambdas": [0.5, 0.5]}, "takes 3 lambdas"),
        ({"smoothing": "interpolation", "lambdas": [0.5, 0.5, 0.5]}, "sum to 1, not 1.5"),
        ({"smoothing": "interpolation", "lambdas": [1.5, -0.5, 0]}, "from 0 to 1"),
        ({"prune": [2, 1]}, "never fall"),
        ({"prune": [0, 1, 1]}, "at most 2"),
        ({"classes": ["dates"]}, "numbers or names"),
    ],
)
def test_bad_choices_are_explained(options, message):
    with pytest.raises(lm.TrigrammarError, match=message):
        lm.train(**{"text": SAM, **options})
