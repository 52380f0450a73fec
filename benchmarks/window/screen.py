"""A virtual X11 screen for the editor's real process, and a keyboard to type into it with."""

import os
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar
from unittest.mock import patch

from app import qt_libraries
from lm.errors import TrigrammarError

ROOT = Path(__file__).resolve().parents[2]
_PATIENCE_SECONDS = 60

T = TypeVar("T")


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


def wait_for(condition: Callable[[], T]) -> T:
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise TrigrammarError(f"The editor did not answer within {_PATIENCE_SECONDS} seconds.")
        time.sleep(0.05)
    return result


def windows(title: str) -> list[str]:
    """Those that show and whose title matches. A search also fails if any window closes during it."""
    try:
        return xdotool("search", "--onlyvisible", "--name", title).split()
    except subprocess.CalledProcessError:
        return []


def focus(title: str) -> None:
    """Wait for a window, and give it the keyboard. There is no window manager to do so."""
    xdotool("windowfocus", "--sync", wait_for(lambda: windows(title))[0])


@contextmanager
def editor(*arguments: str | Path) -> Iterator[subprocess.Popen]:
    """The program, started as a user starts it. If it is still running afterwards, it is killed."""
    with subprocess.Popen([sys.executable, "-m", "app", *map(str, arguments)], cwd=ROOT) as process:
        try:
            focus("Trigrammar$")
            yield process
        finally:
            process.kill()
