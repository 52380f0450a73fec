import pytest

from lm.neural.conversion import convert
from lm.neural.model import NeuralModel
from tests.lm.neural.models import write_checkpoint


@pytest.fixture(scope="session")
def tiny_path(tmp_path_factory):
    folder = write_checkpoint(tmp_path_factory.mktemp("tiny"))
    convert(folder, folder / "model.bin", "tiny")
    return folder / "model.bin"


@pytest.fixture(scope="session")
def tiny(tiny_path):
    return NeuralModel(tiny_path, threads=1)
