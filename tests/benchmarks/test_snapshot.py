from benchmarks.snapshot import __main__ as snapshot
from benchmarks.snapshot.slips import with_slips

RECORDED = snapshot.written([{"sure", "close"}, {"sure", "nearly"}]).splitlines()


def test_only_a_close_call_may_come_or_go():
    for now in ({"sure"}, {"sure", "close"}, {"sure", "close", "nearly"}):
        assert snapshot.differences(RECORDED, now) == []
    assert snapshot.differences(RECORDED, {"close", "new"}) == ["+ new", "- sure"]


def test_a_finding_is_recorded_with_its_place_rule_and_fix_and_survives_shaking():
    texts = {"note": "Yes.\n\nI did not recieve it."}
    wanted = {"note:000016 misspelling: I did not [recieve → receive] it."}
    assert snapshot.findings(texts) == snapshot.shaken(texts, 0) == wanted


def test_the_slips_are_always_the_same():
    book, slipped = snapshot.texts().values()
    changed = sum(one != other for one, other in zip(book.split("\n\n"), slipped.split("\n\n"), strict=True))
    assert with_slips(book) == slipped and 200 < changed < 600
