#!/usr/bin/env python3
"""Runs Trigrammar from this folder, on a machine that has only Python.

    python3 run.py [FILE]              opens the editor
    python3 run.py COMMAND ...         runs any `trigrammar` command
    python3 run.py --test [ARGS...]    runs the tests; ARGS go to pytest

The first run installs what is needed into .venv, beside this file. Nothing outside that folder is changed.
"""

import hashlib
import os
import platform
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import venv
from collections.abc import Iterable
from pathlib import Path

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(f"Trigrammar needs Python 3.11 or later, and this is {sys.version.split()[0]}.")

from app import qt_libraries
from app.main import COMMANDS

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = PROGRAMS / ("python.exe" if os.name == "nt" else "python")
COPIES = qt_libraries.copies_folder(ENVIRONMENT)


class SetupError(Exception):
    """Something could not be installed. The message says what, and what to do."""


def main(arguments: list[str]) -> int:
    testing = arguments[:1] == ["--test"]
    install("[test]" if testing else "")
    needs_window = bool(os.environ.get("DISPLAY")) and not COMMANDS.keys() & arguments[:1]
    if sys.platform == "linux" and (testing or needs_window):
        try:
            fetch_qt_libraries()
        except SetupError as error:
            say(str(error))  # Go on: the program itself says what is missing, if it matters.
    if testing:
        command = [str(PYTHON), "-m", "pytest", *arguments[1:]]
        status = subprocess.call(command, cwd=ROOT, env=qt_libraries.with_copies(COPIES))
        if status < 0:  # Otherwise a crash after pytest's last line would go unseen.
            say(f"The tests' process was ended by signal {-status}, {signal.strsignal(-status)}.")
        return status
    command = [str(PROGRAMS / "trigrammar"), *arguments]
    if os.name != "nt":
        os.execv(command[0], command)
    return subprocess.call(command)


def install(extras: str) -> None:
    """Make the environment and install the project in it, unless that is done and nothing has changed since."""
    stamp = ENVIRONMENT / "trigrammar-installed"
    state = hashlib.sha256(os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() in (state + extras, state + "[test]"):
        return
    say(f"Installing Trigrammar into {ENVIRONMENT}. This is done once, and takes a minute or two.")
    if not PYTHON.exists():
        # If the Python that made the environment has gone, its links lead nowhere.
        venv.create(ENVIRONMENT, symlinks=os.name != "nt", clear=PYTHON.is_symlink())
    if not succeeds(PYTHON, "-m", "pip", "--version"):
        install_pip()
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--prefer-binary"]
    done = subprocess.run(
        [*pip, "--editable", f".{extras}"], cwd=ROOT, stdin=subprocess.DEVNULL, capture_output=True, errors="replace"
    )
    if done.returncode:
        print(done.stdout, done.stderr, sep="", end="", file=sys.stderr)
        raise SetupError(f"pip could not install the packages. {cause_of_failure(done.stdout + done.stderr)}")
    succeeds(PYTHON, "-m", "compileall", "app", "lm", cwd=ROOT)  # pip does this for all but an editable install.
    stamp.write_text(state + extras)


def cause_of_failure(output: str) -> str:
    """Why pip failed, and the remedy. With no network it also says that no version was found, so the order matters."""
    here = f"Python {platform.python_version()} on {platform.system()} {platform.machine()}"
    for signs, cause in (
        ("No space left on device|Disk quota exceeded|not enough space", "The disk is full. Free 1 GB, and try again."),
        ("Permission denied|Access is denied", f"It may not write in {ENVIRONMENT}. Use a folder of your own."),
        ("Long Path support", "Windows finds the paths too long. Move this folder nearer to the top of the drive."),
        ("CERTIFICATE_VERIFY_FAILED", "The package index's certificate is not trusted. Behind a proxy, set PIP_CERT."),
        (
            "NewConnectionError|ProxyError|ConnectTimeoutError|ReadTimeoutError|NameResolutionError|Connection broken",
            "It could not reach the package index. Check the network and any proxy, and try again.",
        ),
        (
            r"No matching distribution found for ([\w.-]+)|Failed (?:building wheel for|to build) '?([\w.-]+)",
            f"The package {{}} has no wheel for {here}. docs/installing.md lists the systems that work.",
        ),
    ):
        if found := re.search(signs, output):
            return cause.replace("{}", "".join(filter(None, found.groups())))
    return "Its message is above."


def install_pip() -> None:
    if succeeds(PYTHON, "-m", "ensurepip"):
        return
    # Debian and Ubuntu leave ensurepip out of their Python, but have pip's wheel as a package.
    remedy = "This Python cannot make an environment. Install its venv package: sudo apt-get install python3-venv"
    with tempfile.TemporaryDirectory() as work:
        try:
            wheel = next(unpack_debian(["python3-pip-whl"], Path(work)).rglob("pip-*.whl"))
        except SetupError as error:
            raise SetupError(f"{error} {remedy}") from None
        if not succeeds(PYTHON, wheel / "pip", "install", "--no-index", "--ignore-installed", wheel):
            raise SetupError(remedy)


def fetch_qt_libraries() -> None:
    """Copy the libraries that Qt needs and the system lacks out of its Debian packages. That takes no root."""
    files = [
        file for qt in ENVIRONMENT.glob("lib/*/site-packages/PySide6") for file in qt_libraries.binaries(qt, "xcb")
    ]
    tried: set[str] = set()
    with tempfile.TemporaryDirectory() as work:
        # What a missing library needs in its turn shows only once it is there.
        while names := sorted(set(qt_libraries.missing(files, COPIES)) - tried):
            tried.update(names)
            say(f"Qt needs {', '.join(names)}. Fetching copies into {COPIES}.")
            unpacked = unpack_debian(set(map(qt_libraries.debian_package, names)), Path(work))
            COPIES.mkdir(exist_ok=True)
            for name in names:
                for found in unpacked.rglob(name):
                    os.replace(shutil.copy(found, COPIES / "partial"), COPIES / name)


def unpack_debian(packages: Iterable[str], work: Path) -> Path:
    """Download packages with the system's apt, unpack them under `work`, and return the folder of their files."""
    if not shutil.which("apt-get"):
        raise SetupError("That can be fetched only on a system with apt, such as Debian or Ubuntu.")
    # With package lists of its own, apt needs no root and does not depend on when the system's were last updated.
    apt = ["apt-get", "-qq", f"-oDir::State::Lists={work}/lists", f"-oDir::Cache={work}/cache"]
    if not (work / "lists").exists():
        (work / "lists" / "partial").mkdir(parents=True)
        (work / "cache" / "archives" / "partial").mkdir(parents=True)
        succeeds(*apt, "update")  # One source that fails need not stop the others.
    for package in sorted(packages):
        # Newer releases have renamed some packages.
        if not any(succeeds(*apt, "download", name, cwd=work) for name in (package, f"{package}t64")):
            raise SetupError(f"apt could not fetch {package}. This step needs the network.")
    for archive in work.glob("*.deb"):
        if not succeeds("dpkg-deb", "--extract", archive, work / "files"):
            raise SetupError(f"{archive.name} could not be unpacked. Is the disk full?")
        archive.unlink()
    return work / "files"


def succeeds(*command: str | Path, cwd: Path | None = None) -> bool:
    return subprocess.run(command, cwd=cwd, stdin=subprocess.DEVNULL, capture_output=True).returncode == 0


def say(message: str) -> None:
    print(f"run.py: {message}", file=sys.stderr, flush=True)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
    except SetupError as error:
        say(str(error))
    except OSError as error:
        say(f"{error.filename or ENVIRONMENT}: {error.strerror}. This folder must be writable, with 500 MB free.")
    sys.exit(2)
