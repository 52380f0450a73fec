"""Lists that are made ahead of the key, and lists that wait for the neural model."""

import threading

import numpy as np
import pytest

from app.editor.suggestions.lists import Around
from app.session.engine import Engines
from lm.assist.results import Options
from lm.errors import TrigrammarError


def test_the_list_for_a_likely_key_is_ready_before_the_worker_is_asked(writer):
    writer.type("Thank you ver")
    for key, first in (("y", None), (" ", "much"), ("m", "much")):
        writer.settle()
        writer.type(key)
        writer.page.settle()  # The worker's answers are delivered only by the event loop.
        assert first is None or writer.page.popup.choices[0].label == first
    writer.press("Tab")
    assert writer.text == "Thank you very much "


def test_a_key_stops_the_work_ahead_of_it_and_keeps_what_is_made(writer):
    writer.settle()
    lists, engine = writer.window.suggester.lists, Engines(writer.window.profile.session.models).get(Options())
    steps = lists.make_ahead(engine, Around("Thank you very ", ""), True, lists.begin_ahead())
    next(steps)
    writer.page.insertPlainText("m")
    assert list(steps) == [] and len(lists.take_ready()) == 1


class Forecaster:
    """It expects "zebra" anywhere, and answers only while `go` is set."""

    def __init__(self):
        self.go, self.error = threading.Event(), None
        self.go.set()

    def after(self, text):
        self.go.wait(30)
        if self.error:
            raise self.error
        return self

    def likeliest(self, prefix, count):
        return ["zebra"] * "zebra".startswith(prefix)

    def of(self, keys, used):
        return np.array([[key == "zebra" for key in keys], [0] * len(keys)], float)


@pytest.fixture
def forecaster(writer, monkeypatch):
    forecaster = Forecaster()
    monkeypatch.setattr("app.editor.suggestions.forecasts._open", lambda _: forecaster)
    monkeypatch.setattr("app.editor.suggestions.lists.PATIENCE", 30)
    writer.settle()
    writer.until(lambda: writer.window.profile.neural._started)
    writer.window.suggester.lists.forecasts.use(object())
    yield forecaster
    forecaster.go.set()


def test_a_forecast_that_comes_in_time_is_used(writer, forecaster):
    writer.type("Thank you very ")
    assert (writer.offered[0], writer.window.suggester.from_neural) == ("zebra", True)


def test_one_that_is_late_leaves_the_trigrams_list_as_it_is(writer, forecaster, monkeypatch):
    monkeypatch.setattr("app.editor.suggestions.lists.PATIENCE", 0.01)
    forecaster.go.clear()
    writer.type("Thank you very ")
    offered = writer.offered
    assert (offered[0], writer.window.suggester.from_neural) == ("much", False)
    forecaster.go.set()
    writer.until(lambda: not writer.window.suggester.lists.forecasts.busy)
    assert writer.offered == offered
    writer.type("z")
    assert (writer.offered[0], writer.window.suggester.from_neural) == ("zebra", True)


def test_tab_does_not_wait_for_a_forecast(writer, forecaster):
    forecaster.go.clear()
    writer.type("Thank you very ")
    writer.page.settle()
    writer.page.taking.emit()
    writer.until(lambda: writer.page.popup.choices)
    assert writer.window.suggester.lists.forecasts.busy
    writer.press("Tab")
    assert writer.text == "Thank you very much "


def test_a_wait_can_be_ended_before_it_is_taken_up(writer, forecaster):
    forecasts = writer.window.suggester.lists.forecasts
    forecaster.go.clear()
    wait = forecasts.wait(60)
    forecasts.hurry()
    assert forecasts.get("Thank you very ", wait) is None


def test_when_the_model_fails_the_writer_is_told_and_the_trigram_carries_on(writer, forecaster):
    forecaster.error = TrigrammarError("There is too little memory.")
    writer.type("Thank you very ")
    assert writer.offered[0] == "much"
    writer.until(lambda: "too little memory" in writer.notices)
