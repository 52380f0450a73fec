"""What every build needs: the project's metadata, and a way to run other programs."""

import os
import shutil
import subprocess
import tomllib
from collections.abc import Mapping
from pathlib import Path

from lm.errors import TrigrammarError
from lm.text import formats

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
VERSION: str = PROJECT["version"]
#: The endings of the files that the system offers to open with Trigrammar.
ENDINGS = (".docx", *(ending for endings in formats.ENDINGS.values() for ending in endings))
#: The `trigrammar` command on Linux and macOS. The variables also reach the processes that the editor starts.
LAUNCH = """#!/bin/sh
unset PYTHONHOME PYTHONPATH
export PYTHONNOUSERSITE=1 PYTHONSAFEPATH=1
exec "{python}" -m app "$@"
"""

_WHERE_TO_GET = {
    "micromamba": "See mamba.readthedocs.io.",
    "makensis": "On Debian: sudo apt-get install nsis",
    "dpkg-deb": "Build the package on Debian or Ubuntu.",
    "strip": "On Debian: sudo apt-get install binutils",
}


def need(*programs: str) -> None:
    """Refuse before the work, if a program is missing."""
    for program in programs:
        if not shutil.which(program):
            raise TrigrammarError(f"This needs {program}. {_WHERE_TO_GET.get(program, '')}")


def run(*command: str | Path, stdin: str = "", variables: Mapping[str, str] = {}) -> str:
    """The output of a command that must succeed."""
    done = subprocess.run(
        command, input=stdin, capture_output=True, encoding="utf-8", errors="replace", env={**os.environ, **variables}
    )
    if done.returncode:
        raise TrigrammarError(f"{' '.join(map(str, command[:4]))} … failed:\n{done.stdout[-2000:]}{done.stderr}")
    return done.stdout


def write(path: Path, text: str, executable: bool = False) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, "utf-8", newline="\n")
    path.chmod(0o755 if executable else 0o644)


def remove(folder: Path, *globs: str) -> None:
    for path in [path for glob in globs for path in folder.glob(glob)]:
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)
