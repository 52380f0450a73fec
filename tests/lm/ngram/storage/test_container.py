import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lm
from lm.ngram.storage import container
from tests.lm.ngram.samples import FIXTURES, SAM


def test_a_newer_model_is_refused_as_such(tmp_path):
    container.write(tmp_path / "m", "model", 2, {}, {})
    with pytest.raises(container.NewerFile, match="Upgrade"):
        lm.Model.open(tmp_path / "m")


@settings(max_examples=200)
@given(data=st.data())
def test_any_damage_to_a_model_gives_our_error(tmp_path, data):
    whole = (FIXTURES / "v1.model").read_bytes()
    at = data.draw(st.integers(0, len(whole) - 1))
    flipped = whole[:at] + bytes([whole[at] ^ data.draw(st.integers(1, 255))]) + whole[at + 1 :]
    damaged = data.draw(st.sampled_from([flipped, whole[:at], whole[:at] + whole[at + 1 :], whole + b"\n"]))
    (tmp_path / "m").write_bytes(damaged)
    with pytest.raises(container.DamagedFile):
        lm.Model.open(tmp_path / "m")


def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    (tmp_path / "m").write_text("old")
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(lm.TrigrammarError, match="disk is full"):
        lm.train(SAM).save(tmp_path / "m")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
