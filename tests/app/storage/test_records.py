import pytest

from app.storage import locking
from app.storage.records import Record, Unusable
from lm.errors import TrigrammarError


@pytest.fixture
def record(tmp_path):
    return Record(tmp_path / "notes.json", 1, "The notes", lambda fields: isinstance(fields.get("count", 0), int))


def test_an_update_keeps_the_fields_that_it_does_not_know(record):
    record.path.write_text('{"version": 1, "other": "é"}', "utf-8-sig")
    record.update(lambda fields: fields.update(count=1))
    assert (record.load(), record.problems) == ({"other": "é", "count": 1}, [])


@pytest.mark.parametrize("data", [b"", b'{"version": 1, "cou', b"[]", b"\xff", b"{}", b'{"version": 1, "count": "x"}'])
def test_a_damaged_file_is_set_aside_whole_and_never_over_an_earlier_one(record, data):
    for name in ("notes.json.damaged", "notes.json.2.damaged"):
        record.path.write_bytes(data)
        assert record.load() == {}
        assert record.path.with_name(name).read_bytes() == data
        assert name in record.problems[-1]


def test_a_newer_file_is_neither_used_nor_touched(record):
    record.path.write_bytes(data := b'{"version": 2, "count": "many"}')
    assert record.load() == {}
    assert "newer Trigrammar" in record.problems[0]
    with pytest.raises(Unusable):
        record.update(dict.clear)
    assert record.path.read_bytes() == data


def test_a_lock_that_is_never_freed_gives_a_message(record, monkeypatch):
    monkeypatch.setattr(locking, "_PATIENCE_SECONDS", 0)
    with locking.locked(record.path), pytest.raises(TrigrammarError, match="Another copy"):
        record.update(dict.clear)
