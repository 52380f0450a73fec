import errno

import pytest

from lm.assist.models import builtin
from lm.errors import TrigrammarError


def test_the_built_in_trigram_model_is_whole_and_small():
    model = builtin.base_model()
    assert model.sizes == [72_547, 2_051_541, 1_669_625]
    assert (builtin.FOLDER / "base.model").stat().st_size <= 12 * sum(model.sizes)


def test_a_missing_built_in_model_names_the_remedy(monkeypatch, tmp_path):
    monkeypatch.setattr(builtin, "FOLDER", tmp_path)
    with pytest.raises(TrigrammarError, match="Install Trigrammar again"):
        builtin.lexicon.__wrapped__()


def test_too_little_memory_is_not_blamed_on_the_installation(monkeypatch):
    def refuse(*_, **__):
        raise OSError(errno.ENOMEM, "Cannot allocate memory")

    monkeypatch.setattr("mmap.mmap", refuse)
    with pytest.raises(TrigrammarError, match=r"^There is not enough memory .* try again\.$"):
        builtin._model.__wrapped__("base")
