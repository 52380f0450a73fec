"""A stand-in for the neural model, so that the editor's part can be tested to the letter and without a download."""

import re
import threading

import pytest

from app.editor.suggestions.forecasts import Forecasts
from app.neural import store
from app.session.engine import Models
from lm.assist.results import Finding


class Model:
    """It finds fault with "very", and with nothing else. It reads only while `go` is set."""

    def __init__(self):
        self.read, self.go, self.error = [], threading.Event(), None
        self.go.set()

    def with_options(self, options):
        return self

    def check_sentence(self, paragraph, start, end):
        self.read.append(paragraph[start:end])
        self.go.wait(30)
        if self.error:
            raise self.error
        matches = re.compile(r"\bvery\b").finditer(paragraph, start, end)
        return [Finding(*match.span(), "confusion", "No.", ("quite",), "stand-in", "Why.") for match in matches]


@pytest.fixture
def model(monkeypatch, start):
    """It is installed. The windows' suggestions do without it."""
    model, make = Model(), Models.assistant
    store.folder().mkdir(parents=True)
    store.model_path().write_bytes(b"stand-in")
    monkeypatch.setattr(store, "open_model", lambda: model)
    monkeypatch.setattr(Models, "assistant", lambda self, neural=None: neural or make(self))
    monkeypatch.setattr("app.editor.assist.checker.LONG_PAUSE", 100)
    monkeypatch.setattr(Forecasts, "use", lambda *_: None)
    yield model
    model.go.set()
