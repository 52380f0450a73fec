import lzma

import numpy as np
import pytest

from lm.assist.analysis.batch import Batch
from lm.assist.models import builtin, gaps, next_word
from lm.errors import TrigrammarError
from resources.recipe import ngrams, texts

PARAGRAPHS = [f"The {noun} was in London, and NASA wrote to me. Thank you." for noun in "cat dog hen fox".split()]


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.setenv("TRIGRAMMAR_RECIPE_WORK", str(tmp_path / "work"))
    monkeypatch.setenv(texts.FOLDER, str(tmp_path))
    monkeypatch.setattr(texts, "TEXTS", {"pets": texts.Text(held_out=0.25, sampled=1)})
    path = tmp_path / "pets.txt.xz"
    path.write_bytes(lzma.compress("\r\n\r\n".join(PARAGRAPHS + PARAGRAPHS[:1]).encode("utf-8-sig")))
    return path


def test_the_end_of_a_text_is_held_out_and_repeats_are_dropped(file):
    assert texts.read("pets") == (PARAGRAPHS[:3], PARAGRAPHS[3:])


def test_stored_tokens_give_the_networks_the_inputs_that_text_does(file):
    texts.tokenise("pets")
    file.unlink()
    texts.tokenise("pets")  # A run that resumes does not read the text again.
    ((stored, _),), fresh = texts.batches(), Batch(builtin.lexicon(), PARAGRAPHS[:3])
    at = np.flatnonzero(fresh.is_word)
    for inputs in (
        lambda batch: gaps.features(batch, at - 1, at, across_sentences=True),
        lambda batch: next_word.inputs(batch, next_word.Histories.of(batch, at)),
    ):
        assert (inputs(stored) == inputs(fresh)).all()


def test_a_long_sentence_that_recurs_is_counted_once_and_a_short_one_each_time():
    model, _ = ngrams.train("pos", builtin.lexicon(), [Batch(builtin.lexicon(), PARAGRAPHS[:1] * 3)])
    assert model.meta["sentences"] == 1 + 3


@pytest.mark.parametrize(("data", "message"), [(None, "Give --text"), (b"plain", "compressed with xz")])
def test_a_missing_or_damaged_text_is_named(file, data, message):
    file.write_bytes(data) if data else file.unlink()
    with pytest.raises(TrigrammarError, match=f"pets.txt.xz.*{message}"):
        texts.tokenise("pets")
