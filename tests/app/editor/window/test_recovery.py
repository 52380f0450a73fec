"""The journal, and getting work back from it."""

import json
import os
import stat

import pytest

from app.editor.state import originals
from app.editor.state.drafts import abandoned


def draft_text(home):
    return "".join(path.read_text() for path in home.glob("drafts/*.jsonl"))


def die(writer):
    """End the run as a signal from the system does, with no question asked."""
    workspace = writer.window.workspace
    workspace.shut_down()
    workspace.windows.pop().deleteLater()


def test_unsaved_work_is_journalled_for_its_owner_only_until_it_is_saved(writer, home):
    writer.type("Precious words")
    writer.until(lambda: "Precious words" in draft_text(home))
    if os.name == "posix":  # On Windows it is the user's folder that keeps others out.
        assert {stat.S_IMODE(path.stat().st_mode) & 0o077 for path in (home / "drafts", *home.glob("drafts/*"))} == {0}
    writer.press("Ctrl+S")
    writer.until(lambda: not list(home.glob("drafts/*")))


def test_work_on_a_file_is_offered_back_and_the_file_is_left_alone(open_text, start, path):
    writer = open_text("Old.")
    writer.type("New. ")
    die(writer)
    writer = start(path)
    assert "essay.txt" in writer.notices and writer.text == "Old."
    writer.press("Alt+R")
    writer.until(lambda: writer.text == "New. Old.")
    assert path.read_text() == "Old." and writer.window.isWindowModified()
    die(writer)
    assert [draft.text for draft in abandoned(print)] == ["New. Old."]


@pytest.fixture
def in_conflict(open_text, start, path):
    """The next start, after another program saved a chapter between two edits of a window that then died."""
    writer = open_text("Old.")
    writer.type("Mine. ")
    assert writer.window.filing.journal.secure()
    path.write_text("Old. A new chapter.")
    writer.type("More. ")
    die(writer)
    return start(path)


def test_a_draft_whose_file_has_changed_is_restored_beside_it(in_conflict, path):
    path.with_name("essay (recovered).txt").write_text("Taken.")
    assert "The file has changed" in in_conflict.notices
    in_conflict.answer_notice("Restore")
    assert in_conflict.window.workspace.windows[-1].filing.save()
    assert {each.name: each.read_text() for each in path.parent.iterdir()} == {
        "essay.txt": "Old. A new chapter.",
        "essay (recovered).txt": "Taken.",
        "essay (recovered 2).txt": "Mine. More. Old.",
    }


def test_a_draft_whose_file_has_changed_is_kept_even_if_it_is_declined(in_conflict, path, home):
    in_conflict.answer_notice("Set Aside")
    (copy,) = originals.folder().iterdir()
    assert (copy.read_text(), path.read_text()) == ("Mine. More. Old.", "Old. A new chapter.")
    assert str(copy) in in_conflict.notices and not list(home.glob("drafts/*"))


def test_a_file_that_appeared_after_the_draft_began_is_not_replaced(start, path):
    writer = start(path)
    writer.type("Mine.")
    die(writer)
    path.write_text("Theirs.")
    assert "The file has changed" in start(path).notices


def test_a_draft_begins_anew_from_each_save(open_text, start, path):
    writer = open_text("Old.")
    writer.type("One. ")
    writer.press("Ctrl+S")
    writer.type("Two. ")
    die(writer)
    writer = start(path)
    writer.answer_notice("Restore")
    writer.press("Ctrl+S")
    assert path.read_text() == "One. Two. Old."


def test_a_draft_of_version_1_is_never_put_over_its_file(start, path, home):
    path.write_text("Theirs.")
    (home / "drafts").mkdir()
    (home / "drafts" / "a.jsonl").write_text(json.dumps({"version": 1, "path": str(path)}) + '\n[0, 0, ["Mine."]]\n')
    writer = start()
    assert "may have changed" in writer.notices
    writer.answer_notice("Restore")
    writer.press("Ctrl+S")
    assert (path.read_text(), path.with_stem("essay (recovered)").read_text()) == ("Theirs.", "Mine.")


def test_overwriting_keeps_the_other_programs_text(open_text, path):
    writer = open_text("Old.")
    writer.type("Mine. ")
    path.write_text("Theirs.")
    with writer.answering("Overwrite"):
        writer.press("Ctrl+S")
    assert [each.read_text() for each in (path, *originals.folder().iterdir())] == ["Mine. Old.", "Theirs."]


def test_an_untitled_draft_is_offered_until_it_is_discarded(start, home):
    writer = start()
    writer.press("Ctrl+A")
    writer.type("Precious words")
    die(writer)
    writer = start()
    writer.press("Esc")
    assert writer.notices == ""
    writer.choose("File", "Recover Unsaved Work")
    assert "Precious words" in writer.notices
    writer.answer_notice("Discard")
    assert not list(home.glob("drafts/*"))


def test_restoring_never_replaces_newer_typing(open_text, start, path):
    writer = open_text("")
    writer.type("First.")
    die(writer)
    writer = start(path)
    writer.type("Second.")
    writer.answer_notice("Restore")
    assert [window.page.buffer.text() for window in writer.window.workspace.windows] == ["Second.", "First."]


def test_the_draft_of_another_running_copy_is_not_offered(writer, start, path, home):
    writer.type("Mine.")
    assert writer.window.filing.journal.secure()
    other = start(path)
    assert other.notices == ""
    other.press("Ctrl+Q")
    assert "Mine." in draft_text(home)


def crash(writer):
    """End the run with no chance to write anything more."""
    workspace = writer.window.workspace
    writer.until(lambda: not workspace._noting.isActive())
    workspace.last_run._lock.close()
    workspace._keep = lambda save: None


def open_names(writer):
    return sorted(window.filing.file.name for window in writer.window.workspace.windows)


def test_the_saved_files_of_every_copy_that_crashed_are_reopened_once(start, tmp_path):
    for name in "abcd":
        (tmp_path / name).write_text("Saved.", "utf-8")
    start(tmp_path / "d").press("Ctrl+Q")
    first, second = start(tmp_path / "a", tmp_path / "b", tmp_path / "d"), start(tmp_path / "c")
    first.window.close()
    crash(first)
    crash(second)
    writer = start()
    assert open_names(writer) == ["a", "b", "c"]
    while len(writer.window.workspace.windows) > 1:
        writer.window.workspace.windows[0].close()
    writer.press("Ctrl+Q")
    assert len(open_names(start())) == 1


def test_a_draft_that_was_saved_under_a_name_is_reopened_after_a_crash(start, path):
    writer = start()
    with writer.answering(path):
        writer.press("Ctrl+S")
    crash(writer)
    assert open_names(start()) == ["essay.txt"]


def test_a_second_copy_does_not_open_the_files_of_the_first(open_text, start):
    workspace = open_text("One.").window.workspace
    workspace.last_run.note_open([workspace.windows[0].filing.file.path])
    assert open_names(start()) == ["Untitled"]
