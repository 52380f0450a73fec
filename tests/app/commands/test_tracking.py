"""`fix` with tracked changes."""

import pytest

from tests.word import document, found, p


@pytest.mark.parametrize(
    ("settings", "flags", "tracked"),
    [("", ["--track", "--author", "Ann"], True), ("<w:trackRevisions/>", [], True), ("", [], False)],
)
def test_fixes_are_tracked_on_request_or_if_the_document_has_it_on(trigrammar, tmp_path, settings, flags, tracked):
    (essay := tmp_path / "essay.docx").write_bytes(document(p("I did not recieve it."), settings=settings))
    fixed = trigrammar("fix", essay, "-o", essay, *flags)
    data = essay.read_bytes()
    assert (fixed.status, "".join(found(data, "//w:t/text()"))) == (0, "I did not receive it.")
    assert found(data, "//w:del//text() | //w:ins//text()") == ["recieve", "receive"] * tracked
    assert ("Track Changes on" in fixed.err) == bool(settings)
    assert not flags or found(data, "//@w:author") == ["Ann", "Ann"]


def test_text_cannot_be_tracked(trigrammar):
    fixed = trigrammar("fix", "--track", stdin=b"I did not recieve it.")
    assert fixed.status == 2 and "Only a Word document" in fixed.err
