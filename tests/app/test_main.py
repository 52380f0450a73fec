import os
import subprocess
import sys

import pytest

from app.main import COMMANDS


def process(*arguments, options=(), stdin="", stdout=subprocess.PIPE, **environment):
    command = [sys.executable, *options, "-m", "app", *arguments]
    variables = os.environ | environment
    return subprocess.run(command, input=stdin, stdout=stdout, stderr=subprocess.PIPE, encoding="utf-8", env=variables)


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help_and_is_in_the_manual(trigrammar, request, command):
    assert f"usage: trigrammar {command}" in trigrammar(command, "--help").out
    assert f"    {command}" in trigrammar("--help").out
    assert f"`{command}" in (request.config.rootpath / "docs/commands.md").read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["chekc", "essay.txt"], "Did you mean “check”?"),
        (["check", "--jsno"], "--jsno"),
        (["suggest", "-n", "0"], "not a whole number"),
        (["check", "--model", "absent.arpa"], "absent.arpa"),
        (["corpus", "frob"], "invalid choice"),
        (["--frob"], "--frob"),
    ],
)
def test_bad_usage_is_one_message_and_status_2(trigrammar, arguments, message):
    refused = trigrammar(*arguments)
    assert (refused.status, refused.out, refused.err.count("\n")) == (2, "", 1)
    assert message in refused.err


def test_a_command_imports_neither_qt_nor_the_network():
    checked = process("check", options=["-X", "importtime"], stdin="I did not recieve it.")
    imported = {line.split("|")[-1].strip() for line in checked.stderr.splitlines()}
    assert (checked.returncode, "numpy" in imported) == (1, True)
    assert not imported & {"PySide6", "socket"}


def test_output_is_utf_8_in_any_locale():
    assert "“nope”" in process("corpus", "remove", "nope", LC_ALL="C", PYTHONIOENCODING="ascii").stderr


def test_a_closed_pipe_ends_a_command_quietly():
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "wb") as closed:
        ended = [process(command, stdin="Hello there", stdout=closed) for command in ("detect", "fix")]
    assert [(each.returncode, each.stderr) for each in ended] == [(141, "")] * 2


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_output_that_cannot_be_written_gives_no_traceback():
    with open("/dev/full", "wb") as full:
        refused = process("detect", stdin="Hello there", stdout=full)
    assert (refused.returncode, refused.stderr.count("\n"), "No space left" in refused.stderr) == (2, 1, True)
