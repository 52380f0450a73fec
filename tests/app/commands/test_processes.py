"""Checking in several processes gives what one gives."""

import argparse
from contextlib import closing

import pytest

from app.commands import processes
from app.commands.processes import Batch, Processes
from lm.assist.assistant import Assistant
from lm.assist.results import Options

TEXTS = [["We waited for a hour.", "It is right."], ["I did not recieve it."], ["I like the color."]]
OPTIONS = Options(variety="british", hints=True)


@pytest.fixture
def pool(monkeypatch):
    monkeypatch.setattr(processes, "cores", lambda: 2)
    with closing(Processes(argparse.Namespace(neural=False, model=None))) as pool:
        pool.expect(10 * processes.CHARACTERS_PER_PROCESS)
        yield pool


def wanted():
    return [Assistant(options=OPTIONS).check_apart(texts) for texts in TEXTS]


def test_batches_that_another_process_checks_come_back_in_order(pool):
    batches = [Batch(OPTIONS, texts) for texts in TEXTS]

    def all_taken_by_the_other():
        yield from batches
        with pool._changed:
            assert pool._changed.wait_for(lambda: batches[-1].checked is not None, 120)

    assert list(pool.check(None, all_taken_by_the_other())) == wanted() and len(pool._running) == 1


def test_the_work_is_finished_here_if_the_other_process_dies(pool):
    def batches():
        yield from (Batch(OPTIONS, texts) for texts in TEXTS)
        pool._running[0][0].kill()

    assert list(pool.check(Assistant(), batches())) == wanted()


def test_a_long_file_has_the_same_findings_on_any_number_of_cores(trigrammar, monkeypatch, tmp_path):
    (tmp_path / "a.txt").write_text("".join(f"We waited for a hour in room {n}.\n\n" for n in range(4000)))
    monkeypatch.setattr(processes, "CHARACTERS_PER_PROCESS", 1)
    outcomes = []
    for cores in (1, 3):
        monkeypatch.setattr(processes, "cores", lambda cores=cores: cores)
        outcomes.append(trigrammar("check", "--json", tmp_path / "a.txt"))
    assert outcomes[0] == outcomes[1] and len(outcomes[0].rows) == 4000
