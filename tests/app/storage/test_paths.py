import sys

import pytest

from app.storage.paths import config_dir, data_dir, log_dir


def test_one_variable_moves_every_folder(home):
    assert data_dir() == config_dir() == log_dir() == home


@pytest.mark.skipif(sys.platform != "linux", reason="tests the XDG folders")
def test_without_it_the_platforms_folders_are_used_and_not_made(tmp_path, monkeypatch):
    monkeypatch.delenv("TRIGRAMMAR_HOME")
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "config"))
    assert (data_dir(), config_dir()) == (tmp_path / "data/trigrammar", tmp_path / "config/trigrammar")
    assert not list(tmp_path.iterdir())
