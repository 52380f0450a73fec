"""The order in which the worker takes its jobs."""

import threading

import pytest

from app.session.worker import Channel, Lane, Worker


@pytest.fixture
def held():
    """A channel to a worker that is busy until `release` is called, which also waits for all its jobs."""
    worker, started, go = Worker(lambda options: None), threading.Event(), threading.Event()
    Channel(worker).submit(Lane.OPEN, "hold", lambda _: started.set() or go.wait(60), lambda _: None)
    worker.allow(Lane.REST)
    started.wait(60)
    yield Channel(worker), lambda: go.set() or worker.catch_up(Lane.REST, 60)
    worker.stop()


def test_urgent_jobs_go_first_and_the_newest_of_a_key_wins(held):
    (channel, release), done = held, []
    for lane, key, name in [
        (Lane.REST, 1, "rest"),
        (Lane.SUGGEST, 2, "old"),
        (Lane.CURSOR, 3, "cursor"),
        (Lane.SUGGEST, 2, "new"),
    ]:
        channel.submit(lane, key, lambda _, name=name: name, done.append)
    release()
    assert done == ["new", "cursor", "rest"]


def test_long_work_gives_way_between_its_steps(held):
    (channel, release), done = held, []

    def steps(_):
        channel.submit(Lane.SUGGEST, 2, lambda _: "suggestion", done.append)
        yield
        return "long"

    channel.submit_steps(Lane.REST, 1, steps, done.append)
    release()
    assert done == ["suggestion", "long"]


def test_a_closed_channel_runs_and_delivers_nothing(held):
    (channel, release), seen = held, []
    channel.submit(Lane.REST, 1, seen.append, seen.append)
    channel.close()
    release()
    assert seen == []
