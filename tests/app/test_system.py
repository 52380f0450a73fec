import os
import subprocess
import sys

import pytest

from app import main, system


@pytest.fixture
def essays(tmp_path, monkeypatch):
    """Files in the working folder, and a shell that passes arguments on as they were typed."""
    monkeypatch.setattr(system, "shell_expands", lambda: False)
    monkeypatch.chdir(tmp_path)
    for name in ("b.txt", "a.txt", "[1] é.txt", "~$a.txt", "c.md"):
        (tmp_path / name).write_text("I did not recieve it.", "utf-8")
    return tmp_path


def test_patterns_are_expanded_where_the_shell_does_not(trigrammar, essays):
    assert [row["file"] for row in trigrammar("check", "--json", "*.txt").rows] == ["[1] é.txt", "a.txt", "b.txt"]
    assert trigrammar("check", "[1]*").out.startswith("[1] é.txt:1:")
    assert trigrammar("fix", "?.md").out == "I did not receive it."
    assert trigrammar("train", "*.txt", "-o", "m", "--json").rows[0]["sentences"] == 3


def test_a_pattern_that_fits_no_file_or_too_many_is_refused(trigrammar, essays):
    assert "*.tex" in trigrammar("check", "*.tex").err
    refused = trigrammar("fix", "a.txt", "-o", "*.txt")
    assert (refused.status, "several files" in refused.err) == (2, True)


def test_a_tilde_is_the_home_folder_but_not_in_a_files_name(trigrammar, essays, monkeypatch):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(essays))
    assert [trigrammar("check", name).status for name in ("~/a.txt", "~$a.txt")] == [1, 1]


def test_with_no_standard_streams_commands_run_and_the_editors_errors_are_shown(essays, monkeypatch):
    shown = []
    monkeypatch.setattr(system, "show_error", shown.append)
    for name in ("stdin", "stdout", "stderr"):
        monkeypatch.setattr(sys, name, None)
    commands = ("check a.txt", "fix a.txt", "fix a.txt -o b.txt", "case a.txt", "check")
    assert [main.main(command.split()) for command in commands] == [1, 0, 0, 0, 2]
    monkeypatch.setattr(sys, "argv", ["trigrammar-editor", "--frob"])
    assert main.editor() == 2
    assert len(shown) == 1 and "--frob" in shown[0]


def test_a_process_ends_when_its_input_closes():
    script = "from app import system; print('waiting', flush=True); system.wait_until_closed(0); print('closed')"
    with subprocess.Popen([sys.executable, "-c", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.stdout.readline().strip() == b"waiting"
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(0.3)
        assert process.communicate(timeout=60)[0].strip() == b"closed"


def test_a_process_gives_way():
    if os.name == "nt":
        lowered = (
            "ctypes.windll.kernel32.GetPriorityClass(ctypes.c_void_p(-1)) == subprocess.BELOW_NORMAL_PRIORITY_CLASS"
        )
    else:
        lowered = "os.nice(0) >= 10"
    script = f"import ctypes, os, subprocess; from app import system; system.give_way(os.getpid()); assert {lowered}"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
