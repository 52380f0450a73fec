"""Opening and saving, and all that can go wrong there."""

import errno
import os
import stat

import pytest

from lm.text.decoding import MAX_BYTES

TEXT = "We did not recieve the café’s 5\u00a0kg of co\u00adffee.\n\nThank you.\n"
FORMS = {
    "utf-8": TEXT.encode(),
    "utf-8 with a mark": TEXT.encode("utf-8-sig"),
    "utf-16": TEXT.encode("utf-16"),
    "windows": TEXT.replace("\n", "\r\n").encode("cp1252"),
    "old mac": TEXT.replace("\n", "\r").encode(),
    "mixed line ends": TEXT.replace("\n", "\r\n", 1).encode(),
    "decomposed": TEXT.replace("é", "e\u0301").encode(),
    "what qt rewrites": f"{TEXT}A\u2028B\u2029C\ufeff\ufdd0\x0c".encode(),
}


@pytest.mark.parametrize("form", FORMS)
def test_saving_changes_only_what_was_edited(open_text, path, form):
    writer = open_text(FORMS[form])
    writer.press("Ctrl+S")
    assert path.read_bytes() == FORMS[form]
    assert writer.underlined[0] == "recieve"
    writer.press("F8", "Ctrl+.", "Return", "Ctrl+S")
    wrong, right = (word.encode("utf-16-le" if form == "utf-16" else "ascii") for word in ("recieve", "receive"))
    assert path.read_bytes() == FORMS[form].replace(wrong, right)


def test_the_title_names_the_file_and_shows_unsaved_changes(writer):
    title = writer.window.windowHandle().title
    assert title().startswith("essay.txt -") and writer.page.hasFocus()
    writer.type("a")
    assert title().startswith("essay.txt*")
    writer.press("Ctrl+S")
    assert title().startswith("essay.txt -")


def test_a_file_that_does_not_exist_is_made_by_the_first_save(start, path):
    writer = start(path)
    writer.type("New.")
    assert not path.exists()
    writer.press("Ctrl+S")
    assert path.read_text() == "New."


def test_save_as_leaves_the_old_file(open_text, path, tmp_path):
    writer = open_text("Old.")
    writer.type("New. ")
    with writer.answering(tmp_path / "copy.md"):
        writer.press("Ctrl+Shift+S")
    assert (path.read_text(), (tmp_path / "copy.md").read_text()) == ("Old.", "New. Old.")
    assert writer.window.windowTitle().startswith("copy.md")


@pytest.mark.parametrize(("answer", "saved", "open_"), [("Save", "New.", 0), ("Don't Save", "", 0), ("Cancel", "", 1)])
def test_closing_asks_about_unsaved_work(writer, path, home, answer, saved, open_):
    writer.type("New.")
    writer.window.filing.journal.secure()
    workspace = writer.window.workspace
    with writer.answering(answer):
        writer.press("Ctrl+Q")
    assert (path.read_text(), len(workspace.windows)) == (saved, open_)
    assert len(list(home.glob("drafts/*.jsonl"))) == open_


def test_a_guessed_encoding_is_shown_and_can_be_changed(open_text):
    data = "Le café est très bon, et la crème brûlée aussi.".encode("cp1252")
    writer = open_text(data)
    button = writer.window.status.encoding
    assert button.isVisible() and "guessed" in button.text()
    next(
        action for action in button.menu().aboutToShow.emit() and button.menu().actions() if "1251" in action.text()
    ).trigger()
    assert writer.text == data.decode("cp1251") and "guessed" not in button.text()
    assert not writer.window.isWindowModified()


@pytest.mark.parametrize(("answer", "saved"), [("Save as UTF-8", "Ж café".encode()), ("Cancel", b" caf\xe9")])
def test_a_character_that_the_encoding_lacks_prompts_a_move_to_utf8(open_text, path, answer, saved):
    writer = open_text(b" caf\xe9")
    writer.type("Ж")
    with writer.answering(answer) as asked:
        writer.press("Ctrl+S")
    assert "Ж" in asked[0] and path.read_bytes() == saved


@pytest.mark.parametrize("kind", ["binary", "folder", "limit"])
def test_what_is_not_text_is_refused_and_cannot_be_overwritten(start, path, tmp_path, kind):
    if kind == "folder":
        path.mkdir()
    else:
        path.write_bytes(bytes(range(256)) * 8)
        os.truncate(path, MAX_BYTES + 1 if kind == "limit" else 2048)
    before = path.stat()
    writer = start(path)
    assert kind in writer.notices
    writer.type("New.")
    with writer.answering(tmp_path / "other.txt") as asked:
        writer.press("Ctrl+S")
    assert asked == ["Save As"] and (path.stat().st_mtime_ns, path.stat().st_size) == (
        before.st_mtime_ns,
        before.st_size,
    )


@pytest.mark.skipif(os.name != "posix", reason="tests POSIX permissions and links")
def test_saving_keeps_permissions_and_a_symbolic_link(start, path, tmp_path):
    path.write_text("Old.")
    path.chmod(0o640)
    (link := tmp_path / "link.txt").symlink_to(path)
    writer = start(link)
    writer.type("New. ")
    writer.press("Ctrl+S")
    assert link.is_symlink() and path.read_text() == "New. Old." and stat.S_IMODE(path.stat().st_mode) == 0o640


def test_a_full_disk_leaves_the_file_whole_and_the_window_open(open_text, path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "")

    writer = open_text("Old.")
    writer.type("New. ")
    with monkeypatch.context() as patch, writer.answering("Save"):
        patch.setattr(os, "fsync", full)
        writer.press("Ctrl+W")
    assert "Not saved" in writer.notices and "disk is full" in writer.notices
    assert (path.read_text(), writer.text, writer.window.isWindowModified()) == ("Old.", "New. Old.", True)
    writer.press("Ctrl+S")
    assert path.read_text() == "New. Old." and "Not saved" not in writer.notices


@pytest.mark.parametrize(("answer", "saved"), [("Cancel", "Two."), ("Overwrite", "Mine. One.")])
def test_a_change_by_another_program_is_noticed_even_with_the_same_size_and_time(open_text, path, answer, saved):
    writer = open_text("One.")
    writer.type("Mine. ")
    before = path.stat()
    path.write_text("Two.")
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    with writer.answering(answer):
        writer.press("Ctrl+S")
    assert (path.read_text(), writer.text) == (saved, "Mine. One.")


def test_a_changed_file_is_followed_only_while_nothing_is_unsaved(open_text, path):
    writer = open_text("One.")
    path.write_text("Two.")
    writer.until(lambda: writer.text == "Two.")
    assert not writer.window.isWindowModified()
    writer.press("Ctrl+End")
    writer.type(" Mine.")
    path.write_text("Three.")
    writer.until(lambda: "Another program" in writer.notices)
    assert writer.text == "Two. Mine."
    writer.answer_notice("Reload")
    assert writer.text == "Three."
    writer.press("Ctrl+Z")
    assert writer.text == "Two. Mine." and writer.window.isWindowModified()


def test_the_text_of_a_deleted_file_counts_as_unsaved(open_text, path):
    writer = open_text("One.")
    path.unlink()
    writer.until(lambda: "deleted" in writer.notices)
    assert writer.window.isWindowModified()
    writer.answer_notice("Save")
    assert path.read_text() == "One."
