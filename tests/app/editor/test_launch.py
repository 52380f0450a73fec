"""The real process, on a virtual screen, worked by real key events."""

import os
import random
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from app.editor.state.drafts import abandoned
from benchmarks import kills
from benchmarks.window.screen import ROOT, available, editor, focus, virtual_screen, wait_for, xdotool

pytestmark = pytest.mark.skipif(sys.platform != "linux" or not available(), reason="needs Xvfb and xdotool")


@pytest.fixture(scope="module", autouse=True)
def screen():
    with virtual_screen():
        yield


def write_until(path, typed, keys, wanted):
    """Nothing outside the window shows that the worker has answered, so this is done afresh until it has."""

    def saved():
        xdotool("key", "Escape", "ctrl+a")
        xdotool("type", typed)
        xdotool("sleep", "0.5", "key", *keys.split(), "ctrl+s", "sleep", "0.2")
        return path.exists() and path.read_text() == wanted

    wait_for(saved)


def test_a_writer_fixes_a_slip_takes_words_saves_and_quits(path, home, capfd):
    with editor(path) as process:
        focus("essay.txt")
        write_until(path, "Your welcome.", "F8 ctrl+period Return", "You're welcome.")
        write_until(path, "Thank you very ", "Tab period", "Thank you very much.")
        write_until(path, "The federal gove", "alt+1 period", "The federal government.")
        xdotool("key", "ctrl+q")
        assert process.wait(60) == 0
    assert "Traceback" not in capfd.readouterr().err and not (home / "editor.log").exists()


def test_the_process_has_no_network_socket(path):
    with editor(path) as process:
        write_until(path, "Your welcome.", "F8 ctrl+period Return", "You're welcome.")
        here = Path(f"/proc/{process.pid}")
        sockets = {link.readlink().name for link in (here / "fd").iterdir() if link.is_socket()}
        local = {f"socket:[{line.split()[6]}]" for line in (here / "net" / "unix").read_text().splitlines()}
    assert sockets and sockets <= local


def test_a_signal_ends_the_editor_and_keeps_unsaved_work(path):
    with editor(path) as process:
        xdotool("type", "Precious words")
        xdotool("key", "ctrl+n")
        focus("Untitled")  # So every key before has been taken.
        process.terminate()
        assert process.wait(60) == 128 + signal.SIGTERM
    assert [(draft.document, draft.text) for draft in abandoned(pytest.fail)] == [(path, "Precious words")]


def test_quitting_in_the_middle_of_training_is_clean(path, home, tmp_path, capfd):
    chance = random.Random(1)
    corpus = tmp_path / "papers" / "corpus.txt"
    corpus.parent.mkdir()
    corpus.write_text(" ".join(chance.choices([f"word{letter}." for letter in "abcdefghij"], k=1_000_000)))
    with editor(path, corpus.parent) as process:
        xdotool("key", "alt+l")  # The offer to load the folder as a corpus.
        wait_for(lambda: any(home.glob("corpora/*.building")))
        trainer = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()[-1]
        os.kill(int(trainer), signal.SIGSTOP)  # Or it might finish while a busy machine is still pressing the keys.
        focus("essay.txt")
        xdotool("key", "ctrl+q")
        assert process.wait(60) == 0
    assert not Path(f"/proc/{trainer}").exists() and not any(home.glob("corpora/*/corpus.json"))
    assert "Traceback" not in capfd.readouterr().err


@pytest.mark.parametrize("kind", ["unsaved", "untitled"])
def test_a_kill_damages_nothing_and_the_next_start_gives_the_work_back(tmp_path, kind):
    outcome = kills.trial(tmp_path, random.Random(1), kind, typing_seconds=1, await_draft=True)
    assert outcome.from_journal and not outcome.damaged
    assert outcome.characters_kept


def test_a_second_launch_opens_its_file_in_the_running_editor(path, tmp_path):
    other = tmp_path / "second file.md"
    other.write_text("Another text.")
    with editor(path):
        assert subprocess.run([sys.executable, "-m", "app", other], cwd=ROOT, timeout=60).returncode == 0
        focus(other.name)
