"""What every test gets: a home folder of its own, Qt with no screen, seeded property tests, and the command line."""

import io
import json
import os
import sys
from typing import NamedTuple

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


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def rows(self):
        """The output of --json."""
        return [json.loads(line) for line in self.out.split("\n")[:-1]]


@pytest.fixture
def trigrammar(capsys, monkeypatch):
    """Runs the command line in this process, with `stdin` (text or bytes) as its input."""
    from app.main import main

    def run(*arguments, stdin=b""):
        data = stdin.encode() if isinstance(stdin, str) else stdin
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return Outcome(status, *capsys.readouterr())

    return run
