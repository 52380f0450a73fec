"""The Linux system libraries that Qt needs: which are missing, and where run.py puts copies of them.

This imports nothing but the standard library, since run.py uses it before anything is installed.
"""

import os
import re
from collections.abc import Iterable
from pathlib import Path

# Debian names a library's package after the library, but for these.
_PACKAGES = {"libglib-2.0.so.0": "libglib2.0-0", "libgthread-2.0.so.0": "libglib2.0-0", "libz.so.1": "zlib1g"}


def copies_folder(prefix: str | Path) -> Path:
    """Where the environment at `prefix` keeps its own copies of libraries that the system lacks."""
    return Path(prefix, "lib", "system-libraries")


def binaries(pyside: Path, platform: str) -> list[Path]:
    """The files of the PySide6 package that have to load for a window to open on a platform, such as "xcb"."""
    plugins = pyside / "Qt" / "plugins" / "platforms"
    wanted = [pyside / "Qt" / "lib" / "libQt6Widgets.so.6"]
    wanted += [plugins / f"libq{platform}.so", plugins / f"libq{platform}-generic.so"]
    return [path for path in wanted if path.exists()]


def missing(files: Iterable[Path], copies: Path) -> list[str]:
    """The names of all the libraries that the files need and that are neither on the system nor among the copies."""
    import subprocess

    try:
        listing = subprocess.run(
            ["ldd", *map(str, files)],
            env={**with_copies(copies), "LC_ALL": "C"},
            stdin=subprocess.DEVNULL,
            capture_output=True,
        ).stdout
    except OSError:
        return []
    return sorted(set(re.findall(r"(\S+) => not found", listing.decode(errors="replace"))))


def with_copies(copies: Path) -> dict[str, str]:
    """The environment variables for a process that is to find the copies."""
    if not copies.is_dir():
        return dict(os.environ)
    folders = filter(None, (os.environ.get("LD_LIBRARY_PATH"), str(copies)))
    return {**os.environ, "LD_LIBRARY_PATH": os.pathsep.join(folders)}


def debian_package(library: str) -> str:
    """The Debian or Ubuntu package that has a library: libxcb-icccm4 for libxcb-icccm.so.4."""
    name, _, major = library.lower().partition(".so.")
    return _PACKAGES.get(library) or f"{name}{'-' * name[-1].isdigit()}{major}"
