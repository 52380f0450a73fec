"""What every test gets: a home folder of its own, Qt with no screen, and seeded property tests."""

import os

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """The folder that holds all of the user's data and settings during one test."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("TRIGRAMMAR_HOME", str(folder))
    return folder
