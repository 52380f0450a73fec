import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from lm.errors import TrigrammarError
from lm.neural import conversion
from lm.neural.errors import NeuralError
from lm.neural.model import NeuralModel, read
from lm.ngram.storage import container
from tests.lm.neural import reference
from tests.lm.neural.models import installed

RECORDED = json.loads(reference.PATH.read_bytes())
VERSION_1 = Path(__file__).parents[2] / "fixtures" / "neural" / "v1.bin"


def errors(model, name):
    found = []
    for text, wanted in RECORDED[name].items():
        assert model.tokenizer.encode(text) == wanted["tokens"]
        found += list(model.reader().token_scores([], [wanted["tokens"]])[0] - wanted["scores"])
    return np.abs(found)


def test_the_real_model_scores_as_the_reference_implementation_does():
    found = errors(installed(), "real")
    assert found.mean() < 0.17 and found.max() < 1


def test_the_tiny_model_scores_as_the_reference_implementation_does(tiny):
    assert errors(tiny, "tiny").mean() < 0.04


def test_a_model_stored_in_version_1_scores_as_it_did():
    assert errors(NeuralModel(VERSION_1, threads=1), "tiny").mean() < 0.04


def test_a_model_opens_by_its_folder(tiny_path):
    assert NeuralModel(tiny_path.parent, threads=1).name == "tiny"


def test_the_real_model_knows_english():
    model = installed()
    reader = model.reader()
    assert model.tokenizer.pieces[reader.distributions(reader.context("Thank you very "))[0].argmax()] == " much"
    right, wrong = reader.score("The keys to the old cabinet ", ["are missing", "is missing"])
    assert right > wrong + 1


def test_curly_quotes_and_odd_spaces_are_read_as_plain_ones(tiny):
    assert tiny.tokenizer.encode("“It\u00a0does\u00adn’t”") == tiny.tokenizer.encode('"It doesn\'t"')


@pytest.mark.parametrize("text", ["<|endoftext|>", "", "naïve 東京 🙂", "a\0b"])
def test_any_text_comes_back_from_its_tokens(tiny, text):
    assert tiny.tokenizer.decode(tiny.tokenizer.encode(text)) == text


def test_half_a_character_is_read_as_an_unknown_one(tiny):
    assert tiny.tokenizer.encode("a\udc80") == tiny.tokenizer.encode("a\ufffd")


@pytest.mark.parametrize(
    "spoil",
    [lambda data: b"", lambda data: data[:-100], lambda data: data[:9000] + bytes(64) + data[9064:], bytes.upper],
)
def test_a_damaged_model_is_refused(tiny_path, tmp_path, spoil):
    (tmp_path / "model.bin").write_bytes(spoil(tiny_path.read_bytes()))
    with pytest.raises(NeuralError, match=r"damaged\. Install it again"):
        NeuralModel(tmp_path / "model.bin")


def test_a_model_from_a_newer_version_is_not_called_damaged(tiny_path, tmp_path):
    container.write(tmp_path / "model.bin", conversion.KIND, conversion.VERSION + 1, *read(tiny_path))
    with pytest.raises(TrigrammarError, match="newer version"):
        NeuralModel(tmp_path / "model.bin")


@pytest.mark.parametrize("error", [MemoryError(), RuntimeError("Exception during initialization: std::bad_alloc")])
def test_too_little_memory_is_told_plainly(tiny_path, monkeypatch, error):
    def refuse(*_):
        raise error

    monkeypatch.setattr("lm.neural.runtime.session", refuse)
    with pytest.raises(NeuralError, match="not enough memory"):
        NeuralModel(tiny_path)


def test_the_runtime_is_loaded_late_and_with_its_telemetry_off(tiny_path):
    script = """
import os, sys
import app.main, app.commands.neural, lm.assist.assistant
from lm.neural.model import NeuralModel
assert not {"onnxruntime", "tokenizers", "ssl"} & set(sys.modules)
seen = []
sys.addaudithook(lambda event, args: event == "import" and args[0] == "onnxruntime" and seen.append(dict(os.environ)))
NeuralModel(sys.argv[1])
assert seen[0]["ORT_DISABLE_TELEMETRY"] == "1"
"""
    environment = {name: value for name, value in os.environ.items() if name != "ORT_DISABLE_TELEMETRY"}
    subprocess.run(
        [sys.executable, "-c", script, tiny_path], check=True, env=environment, cwd=Path(__file__).parents[3]
    )
