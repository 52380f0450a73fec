"""A virtual X11 screen for the editor's real process, and a keyboard to type into it with."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from unittest.mock import patch

from app import qt_libraries
from lm.errors import TrigrammarError

ROOT = Path(__file__).resolve().parents[1]


def available() -> bool:
    return bool(shutil.which("Xvfb") and shutil.which("xdotool"))


@contextmanager
def virtual_screen() -> Iterator[None]:
    """While this lasts, each process that is started opens its windows on a screen of its own."""
    if not available():
        raise TrigrammarError("They need Xvfb and xdotool. On Debian: sudo apt-get install xvfb xdotool")
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x900x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            libraries = [os.environ.get("LD_LIBRARY_PATH"), str(qt_libraries.copies_folder(sys.prefix))]
            settings = {
                "DISPLAY": f":{server.stdout.readline().strip()}",
                "QT_QPA_PLATFORM": "xcb",
                "LD_LIBRARY_PATH": os.pathsep.join(filter(None, libraries)),
            }
            with patch.dict(os.environ, settings):
                yield
        finally:
            server.terminate()


def xdotool(*arguments: str) -> str:
    return subprocess.run(["xdotool", *arguments], check=True, capture_output=True, text=True, timeout=30).stdout


def focus(title: str) -> None:
    """Wait for a window whose title matches, and give it the keyboard. There is no window manager to do so."""
    window = xdotool("search", "--sync", "--onlyvisible", "--name", title).split()[0]
    xdotool("windowfocus", "--sync", window)


@contextmanager
def editor(*arguments: str | Path) -> Iterator[subprocess.Popen]:
    """The program, started as a user starts it. If it is still running afterwards, it is killed."""
    with subprocess.Popen([sys.executable, "-m", "app", *map(str, arguments)], cwd=ROOT) as process:
        try:
            focus("Trigrammar$")
            yield process
        finally:
            process.kill()
