import numpy as np
import pytest

import lm


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: lm.Options(dictionary="foo"), "dictionary"),
        (lambda: lm.Options(blocked=[1]), "blocked"),
        (lambda: lm.Options(learner="no"), "learner"),
        (lambda: lm.Assistant("model.bin"), "model"),
        (lambda: lm.Assistant(corpora=[lm.base_model()]), "corpora"),
        (lambda: lm.Assistant(options={}), "options"),
        (lambda: lm.Assistant(neural="folder"), "neural"),
        (lambda: lm.Assistant().check(b"text"), "text"),
        (lambda: lm.Assistant().check("text", ["text"]), "format"),
        (lambda: lm.Assistant().fill("text", progress=3), "progress"),
        (lambda: lm.Assistant().suggest("a", n="3"), "n"),
        (lambda: lm.Assistant().complete(None), "before"),
        (lambda: lm.Assistant().explain("a", 0.5), "position"),
        (lambda: lm.NeuralModel(None), "path"),
    ],
)
def test_an_argument_of_a_wrong_type_is_named(call, name):
    with pytest.raises(lm.TrigrammarError, match=f"“{name}” cannot be .* Give "):
        call()


@pytest.mark.parametrize("collection", [set, list, tuple, iter])
def test_any_collection_of_words_is_a_dictionary(collection):
    options = lm.Options(dictionary=collection(["recieve"]))
    assert options in {lm.Options(dictionary=frozenset(["recieve"]))}
    assert lm.Assistant(options=options).check("We recieve it.") == []


def test_numpy_numbers_are_numbers():
    assert len(lm.Assistant().suggest("Thank you ", n=np.int64(2)).words) == 2
