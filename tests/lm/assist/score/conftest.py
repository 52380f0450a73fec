import pytest

from lm.assist.assistant import Assistant
from tests.lm.neural.conftest import tiny, tiny_path  # noqa: F401
from tests.lm.neural.models import installed


@pytest.fixture(scope="session")
def neural():
    """With the real model."""
    return Assistant(neural=installed())
