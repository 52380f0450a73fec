import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.editor.document.file import TextFile
from app.editor.state.drafts import Journal, abandoned
from app.session.lines import Lines

edits = st.tuples(
    st.integers(0, 9),
    st.integers(1, 3),
    st.lists(st.text('ab😀\u2028\\"', max_size=3), min_size=1, max_size=3),
    st.booleans(),
)


@given(st.lists(edits, max_size=8))
def test_a_draft_builds_the_text_again_after_any_edits(series):
    lines, journal = Lines(), Journal(pytest.fail)
    for first, count, new, flush in series:
        if splice := lines.replace(first % len(lines), count, new):
            journal.note(splice)
        if flush:
            journal.flush(lines.texts, TextFile())
    journal.flush(lines.texts, TextFile())
    journal.close()
    (draft,) = abandoned(pytest.fail)
    draft.discard()
    assert draft.text == "\n".join(lines.texts)


def write_draft(home, content):
    (home / "drafts").mkdir()
    (path := home / "drafts" / "a.jsonl").write_text(content)
    return path


def test_a_record_cut_short_loses_only_itself(home):
    write_draft(home, '{"version": 1, "path": null}\n[0, 0, ["One", "Two"]]\n[1, 1, ["Thr')
    assert [draft.text for draft in abandoned(pytest.fail)] == ["One\nTwo"]


@pytest.mark.parametrize(
    ("header", "told", "kept"), [('{"version": 4}', "newer", "a.jsonl"), ("\0\0", "set aside", "a.jsonl.damaged")]
)
def test_a_draft_that_cannot_be_read_is_kept(home, header, told, kept):
    write_draft(home, f"{header}\n")
    problems = []
    assert list(abandoned(problems.append)) == []
    assert told in problems[0] and (home / "drafts" / kept).read_text() == f"{header}\n"
