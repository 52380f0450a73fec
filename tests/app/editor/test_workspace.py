"""Starting, several windows, and what comes back after a restart."""

import configparser
import shlex
import subprocess

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QAction, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from app.editor.desktop import install_entry
from lm.assist.models import builtin
from lm.errors import TrigrammarError
from tests.app.editor.writer import Writer


def names(writer):
    return [window.filing.file.name for window in writer.window.workspace.windows]


def test_the_first_start_shows_a_sample_that_does_what_it_says(start):
    writer = start()
    assert writer.underlined == ["Your", "recieve"] and not writer.window.isWindowModified()
    writer.click("___")
    assert writer.offered[0] == "in"
    writer.press("Ctrl+End", "Space")
    assert writer.offered[0] == "much"
    with writer.answering("Don't Save"):
        writer.press("Ctrl+Q")
    assert start().text == ""


def test_the_file_the_cursor_and_the_window_come_back(open_text, start):
    writer = open_text("One.\nTwo 😀 three.\n")
    writer.page.go_to(1, 7)
    writer.window.resize(700, 500)
    writer.press("F9", "Ctrl+Q")
    writer = start()
    assert names(writer) == ["essay.txt"] and writer.page.place() == (1, 7)
    assert writer.window.size().toTuple() == (700, 500) and writer.window.side.isHidden()


def test_new_and_open_make_windows_and_a_file_opens_only_once(open_text, path, tmp_path, qtbot):
    (other := tmp_path / "other.txt").write_text("Your welcome.")
    writer = open_text("One.")
    with writer.answering(other):
        writer.press("Ctrl+O")
    with writer.answering(path):
        writer.press("Ctrl+O")
    writer.press("Ctrl+N")
    assert names(writer) == ["essay.txt", "other.txt", "Untitled"]
    second = Writer(qtbot, writer.window.workspace.windows[1])
    assert second.underlined == ["Your"]
    second.type("Closed with work under way ")
    with second.answering("Don't Save"):
        second.press("Ctrl+W")
    assert names(writer) == ["essay.txt", "Untitled"] and writer.underlined == []


def test_cancelling_in_any_window_keeps_them_all(writer, qtbot):
    writer.type("One.")
    second = Writer(qtbot, writer.window.workspace.new_window())
    second.type("Two.")
    with second.answering("Don't Save", "Cancel"):
        second.press("Ctrl+Q")
    assert (writer.text, second.text, len(names(writer))) == ("One.", "Two.", 2)


def test_a_recent_file_opens_from_the_menu(open_text, start, tmp_path):
    open_text("One.").press("Ctrl+Q")
    writer = start(tmp_path / "new.txt")
    writer.choose("File", "Open Recent", "essay.txt")
    assert names(writer) == ["new.txt", "essay.txt"]


@pytest.mark.filterwarnings("ignore:.*QDragEnterEvent.*deprecated")  # Qt 6.8 has no other form of it.
def test_a_file_dropped_on_the_page_is_opened_and_not_pasted(writer, tmp_path):
    (other := tmp_path / "other.txt").write_text("Two.")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(other)])
    drag = Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    point = QPoint(300, 200)
    for event in (QDragEnterEvent(point, *drag), QDropEvent(QPointF(point), *drag)):
        QApplication.sendEvent(writer.window.windowHandle(), event)
    assert names(writer) == ["essay.txt", "other.txt"] and writer.text == ""


@pytest.mark.parametrize("name", ["settings.json", "session.json", "ignored.json", "dictionary.json"])
def test_a_damaged_file_is_set_aside_and_the_editor_starts(open_text, home, name):
    (home / name).write_text("{ damaged")
    writer = open_text("Your welcome.")
    assert writer.underlined == ["Your"] and writer.notices.count("set aside") == 1
    assert (home / f"{name}.damaged").read_text() == "{ damaged"


def test_a_damaged_model_gives_way_to_the_built_in_one(start, path, tmp_path):
    path.write_text("Your welcome.")
    (model := tmp_path / "cut.arpa").write_text("\\data\\\nngram 1=5\n")
    writer = start(path, model=str(model))
    assert writer.underlined == ["Your"] and "cut.arpa" in writer.notices


def test_without_any_model_the_editor_says_so_and_still_saves(open_text, path, monkeypatch):
    def damaged():
        raise TrigrammarError("The built-in model cannot be used.")

    monkeypatch.setattr(builtin, "ensemble", damaged)
    writer = open_text("")
    writer.type("Your welcome ___ ")
    writer.press("F8", "Ctrl+S")
    assert writer.underlined == [] and writer.notices.startswith("Checking is off")
    assert path.read_text() == "Your welcome ___ "


def test_two_running_copies_keep_each_others_words_and_settings(writer, start, path):
    first, second = writer.window.profile, start(path).window.profile
    first.change_words(add=("flurbium",))
    first.prefer(theme="dark")
    second.change_words(add=("zorblat",))
    second.prefer(zoom=120)
    third = start(path).window.profile
    assert (third.words, third.preferences.theme, third.preferences.zoom) == ({"flurbium", "zorblat"}, "dark", 120)


def test_no_key_has_two_commands(writer):
    writer.choose("Tools", "Detect Language")
    keys = [key.toString() for action in writer.window.findChildren(QAction) for key in action.shortcuts()]
    assert len(keys) == len(set(keys)) > 25


def test_the_desktop_entry_starts_this_installation(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    entry = configparser.ConfigParser(interpolation=None)
    entry.read(install_entry())
    *command, files = shlex.split(entry["Desktop Entry"]["Exec"])
    version = subprocess.run([*command, "--version"], cwd=tmp_path, capture_output=True, text=True).stdout
    assert version.startswith("trigrammar") and files == "%F"
    assert "<svg" in (tmp_path / entry["Desktop Entry"]["Icon"]).read_text()
