from functools import partial

import pytest

from app.neural import installing, store


@pytest.fixture(autouse=True)
def tiny_release(release, hub, monkeypatch):
    monkeypatch.setattr(installing, "install", partial(installing.install, release=release))


def test_installing_asking_and_removing(trigrammar, hub):
    assert trigrammar("neural", "status").out.startswith("Not installed.")
    assert trigrammar("neural", "install").status == 0
    assert "already installed" in trigrammar("neural", "install").out and len(hub.requests) == 3
    assert f"is installed in {store.folder()}" in trigrammar("neural").out
    assert trigrammar("neural", "status", "--json").rows[0]["installed"] is True
    assert "has been removed" in trigrammar("neural", "remove").out
    assert trigrammar("neural", "remove") == (0, "The neural model is not installed.\n", "")


def test_a_damaged_model_is_reported_and_installing_mends_it(trigrammar, checkpoint):
    trigrammar("neural", "install", "--from", checkpoint)
    store.model_path().write_bytes(store.model_path().read_bytes()[:-64])
    for command in (("neural", "status"), ("check", "--neural")):
        outcome = trigrammar(*command, stdin="Some text.")
        assert outcome.status == 2 and "is damaged. Install it again." in outcome.err
    assert trigrammar("check", stdin="I recieve it.").status == 1
    assert trigrammar("neural", "install").status == 0 and trigrammar("neural", "status").status == 0


def test_a_folder_without_the_files_is_refused(trigrammar, tmp_path):
    outcome = trigrammar("neural", "install", "--from", tmp_path)
    assert outcome.status == 2 and "has no config.json" in outcome.err
