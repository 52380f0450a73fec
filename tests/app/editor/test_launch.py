"""The real process, on a virtual screen, worked by real key events."""

import os
import random
import signal
import sys
from pathlib import Path

import pytest

from app.editor.state.drafts import abandoned
from benchmarks import kills
from benchmarks.window.screen import available, editor, focus, virtual_screen, wait_for, xdotool

pytestmark = pytest.mark.skipif(sys.platform != "linux" or not available(), reason="needs Xvfb and xdotool")


@pytest.fixture(scope="module", autouse=True)
def screen():
    with virtual_screen():
        yield


def test_a_writer_fixes_a_slip_takes_words_saves_and_quits(path, home, capfd):
    with editor(path) as process:
        focus("essay.txt")
        xdotool("type", "Your welcome.")
        xdotool("key", "F8", "ctrl+period", "Return", "End")
        for text, key in ((" Thank you very ", "Tab"), (" The federal gove", "alt+1")):
            xdotool("type", text)
            xdotool("sleep", "1", "key", key, "period")
        xdotool("key", "ctrl+s", "ctrl+q")
        assert process.wait(60) == 0
    assert path.read_text() == "You're welcome. Thank you very much. The federal government."
    assert "Traceback" not in capfd.readouterr().err and not (home / "editor.log").exists()


def test_the_process_has_no_network_socket(path):
    with editor(path) as process:
        xdotool("type", "Your welcome. ")
        xdotool("key", "F8", "ctrl+period", "Return", "ctrl+s")
        wait_for(path.exists)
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
    corpus = tmp_path / "corpus.txt"
    corpus.write_text(" ".join(chance.choices([f"word{letter}." for letter in "abcdefghij"], k=1_000_000)))
    with editor(path) as process:
        xdotool("key", "ctrl+shift+l")
        focus("Load")
        xdotool("type", str(corpus))
        xdotool("key", "Return")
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
    outcome = kills.trial(tmp_path, random.Random(1), kind, typing_seconds=2)
    assert outcome.from_journal and not outcome.damaged
    assert (tmp_path / "essay.txt").read_text()[0].isalpha()
