import subprocess
import sys
from pathlib import Path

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
        (lambda: lm.Model.open(3), "path"),
        (lambda: lm.train("a b", order="2"), "order"),
        (lambda: lm.train("a b", lambdas=0.5), "lambdas"),
        (lambda: lm.compare("a b", orders=2), "orders"),
        (lambda: lm.score("a b", lm.base_model()), "model"),
        (lambda: lm.probability(lm.base_model(), 3), "word"),
        (lambda: lm.predict(lm.base_model(), None), "context"),
        (lambda: lm.generate(seed="x"), "seed"),
        (lambda: lm.write_arpa(lm.base_model(), None), "path"),
        (lambda: lm.Mixture(lm.base_model(), [1]), "models"),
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


def test_a_users_own_resources_module_does_no_harm(tmp_path):
    (tmp_path / "resources.py").write_text("raise SystemExit('imported')")
    program = f"import sys; sys.path.insert(1, {str(Path(lm.__file__).parents[1])!r}); import lm\n"
    program += "assert lm.Assistant().check('We waited at the station for a hour, and then we all went home.')"
    subprocess.run([sys.executable, "-c", program], cwd=tmp_path, check=True)


def test_numpy_numbers_are_numbers():
    assert len(lm.Assistant().suggest("Thank you ", n=np.int64(2)).words) == 2
