import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from app.editor import instance
from app.editor.instance import Instance

FILES = [Path("Zoë’s thesis.docx").absolute()]


@pytest.fixture
def running(monkeypatch):
    monkeypatch.setattr(instance, "_PATIENCE_SECONDS", 60)
    first = Instance()
    assert not first.hand_over([]) and first.receives
    yield first
    first.release()


def test_the_running_editor_gets_the_files_once(running):
    received = []
    with ThreadPoolExecutor() as pool:
        handed = pool.submit(Instance().hand_over, FILES)
        while not handed.done():
            received += running.requests()
            time.sleep(0.01)
    assert handed.result() and received == [FILES]


def test_a_launch_keeps_its_files_when_the_editor_does_not_answer(running, monkeypatch):
    monkeypatch.setattr(instance, "_PATIENCE_SECONDS", 0)
    assert not Instance().hand_over(FILES) and running.requests() == []


def test_a_launch_takes_the_place_of_an_editor_that_quits(running):
    second = Instance()
    with ThreadPoolExecutor() as pool:
        handed = pool.submit(second.hand_over, FILES)
        running.release()
    assert not handed.result() and second.receives and second.requests() == []
    second.release()


def test_another_screen_has_an_editor_of_its_own(running, monkeypatch):
    monkeypatch.setenv("DISPLAY", ":77")
    other = Instance()
    assert not other.hand_over(FILES) and other.receives
    other.release()


def test_a_damaged_request_is_passed_over(running):
    for number, text in enumerate(["{", "[]", '{"version": 1, "files": 3}']):
        (running.folder / f"{number}.json").write_text(text)
    assert running.requests() == []
