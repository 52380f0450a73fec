import io
import os
import subprocess
import sys
import threading

import pytest

from app.commands import progress


class Terminal(io.StringIO):
    """Both standard streams, as on a real one."""

    def __init__(self):
        super().__init__()
        self._written = threading.Condition()

    def isatty(self):
        return True

    def write(self, text):
        with self._written:
            self._written.notify_all()
            return super().write(text)

    def wait_for(self, text):
        with self._written:
            assert self._written.wait_for(lambda: text in self.screen()[-1], 30)

    def screen(self):
        lines = []
        for line in self.getvalue().split("\n"):
            shown = ""
            for part in line.split("\r"):
                shown = part + shown[len(part) :]
            lines.append(shown.rstrip())
        return lines


@pytest.fixture
def on_terminal(monkeypatch):
    """pytest puts its own streams back once the fixtures are made, so a test calls this itself."""

    def attach(delay=0):
        monkeypatch.setattr(progress, "DELAY_SECONDS", delay)
        terminal = Terminal()
        for name in ("stdout", "stderr"):
            monkeypatch.setattr(sys, name, terminal)
        return terminal

    return attach


def test_it_shows_the_stage_and_the_share_and_leaves_only_what_was_printed(on_terminal):
    terminal = on_terminal()
    with progress.shown():
        terminal.wait_for("Working")
        print("a")
        progress.reporter("Checking")(0.5)
        terminal.wait_for(" 50% [##########          ]")
        print("b", file=sys.stderr)
        terminal.wait_for("Checking")
    assert terminal.screen() == ["a", "b", ""]


def test_it_is_gone_before_an_error_is_told(on_terminal):
    terminal = on_terminal()
    with pytest.raises(KeyboardInterrupt), progress.shown():
        terminal.wait_for("Working")
        raise KeyboardInterrupt
    assert (terminal.screen(), sys.stdout) == ([""], terminal)


def test_a_quick_command_shows_nothing(on_terminal):
    terminal = on_terminal(delay=60)
    with progress.shown():
        assert list(progress.through("Counting", "ab")) == ["a", "b"]
    assert terminal.getvalue() == ""


@pytest.mark.parametrize(
    "arguments",
    ["check", "fix", "fill", "case", "suggest", "complete", "detect", "generate", "train -o m", "corpus add -"],
)
def test_each_long_command_says_how_far_it_is(trigrammar, monkeypatch, tmp_path, arguments):
    shares = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(progress, "report", lambda stage, share=None: shares.append(share))
    assert trigrammar(*arguments.split(), stdin="It depends ___ the weather.\n").status == 0
    assert (known := [share for share in shares if share is not None]) and all(0 <= share <= 1 for share in known)


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_real_terminal_gets_it_and_a_pipe_never():
    script = (
        "from app.commands import progress; progress.DELAY_SECONDS = 0; from app.main import main; main(['detect'])"
    )
    command = [sys.executable, "-c", script]
    assert subprocess.run(command, input=b"Hello there", capture_output=True).stderr == b""
    screen, terminal = os.openpty()
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=terminal) as process:
        os.close(terminal)
        assert b"Working" in os.read(screen, 100)
        assert b"\r" not in process.communicate(b"Hello there")[0]
    os.close(screen)
