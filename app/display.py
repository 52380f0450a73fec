"""Checks that a window can open. Left to find out for itself, Qt aborts and blames the wrong library."""

import ctypes
import os
import sys
from importlib.util import find_spec
from pathlib import Path

from app import qt_libraries
from lm.errors import TrigrammarError

_WITHOUT_WINDOW = "Commands such as “trigrammar check FILE” work without one."


def prepare() -> None:
    """Load what Qt needs from the system, or raise an error that names what is missing and what to do."""
    spec = find_spec("PySide6")
    if spec is None or spec.origin is None:
        raise TrigrammarError(
            f"The editor needs Qt. Install it with: {sys.executable} -m pip install PySide6-Essentials"
        )
    if sys.platform != "linux":
        return
    pyside, copies = Path(spec.origin).parent, qt_libraries.copies_folder(sys.prefix)
    _load_copies(copies)
    problem = (
        "There is no display to open a window on: neither DISPLAY nor WAYLAND_DISPLAY is set. "
        f"Start the editor from a desktop session, or log in with “ssh -X”. {_WITHOUT_WINDOW}"
    )
    for platform in _platforms():
        problem = _library_problem(qt_libraries.binaries(pyside, platform), copies) or _display_problem(platform)
        if not problem:
            return
    raise TrigrammarError(problem)


def _platforms() -> list[str]:
    """The platforms that Qt will try, in its order."""
    if chosen := os.environ.get("QT_QPA_PLATFORM"):
        return [platform.partition(":")[0] for platform in chosen.split(";")]
    return [name for name, variable in (("wayland", "WAYLAND_DISPLAY"), ("xcb", "DISPLAY")) if os.environ.get(variable)]


def _load_copies(copies: Path) -> None:
    """A library that is already loaded satisfies whatever asks for it by name. One copy may need another first."""
    waiting = sorted(copies.glob("lib*.so.*"))
    while waiting and len(failed := [path for path in waiting if _load_error(path)]) < len(waiting):
        waiting = failed


def _load_error(path: Path) -> str:
    try:
        ctypes.CDLL(str(path))
    except OSError as error:
        return str(error)
    return ""


def _library_problem(files: list[Path], copies: Path) -> str:
    error = next(filter(None, map(_load_error, files)), "")
    if not error:
        return ""
    if not (names := qt_libraries.missing(files, copies)):
        return f"The window cannot open, because Qt does not load: {error}. Install or update what that names."
    return f"The window cannot open, because this system lacks {', '.join(names)}. {_remedy(names)}"


def _remedy(libraries: list[str]) -> str:
    from shutil import which

    if which("apt-get"):
        packages = " ".join(sorted(set(map(qt_libraries.debian_package, libraries))))
        return (
            f"Install with:\n    sudo apt-get update && sudo apt-get install {packages}\n"
            "Without sudo, start the editor with “python3 run.py” in Trigrammar's source folder, which fetches copies."
        )
    if manager := next(filter(which, ("dnf", "zypper")), None):
        return f"Install with:\n    sudo {manager} install " + " ".join(f"'{name}()(64bit)'" for name in libraries)
    return "Install the packages that have those files, with your system's package manager."


def _display_problem(platform: str) -> str:
    if platform == "xcb":
        variable, answers = "DISPLAY", _x_answers()
    elif platform == "wayland":
        variable = "WAYLAND_DISPLAY"
        answers = Path(os.environ.get("XDG_RUNTIME_DIR", "/"), os.environ.get(variable) or "wayland-0").is_socket()
    else:
        return ""
    if answers:
        return ""
    return (
        f"There is no display to open a window on: {variable} is “{os.environ.get(variable, '')}”, and no display "
        f"there lets us in. Start the editor from a desktop session, as that session's user. {_WITHOUT_WINDOW}"
    )


def _x_answers() -> bool:
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    # The connection stays open: a bare X server resets when its last client leaves, and would then turn Qt away.
    return not xcb.xcb_connection_has_error(ctypes.c_void_p(xcb.xcb_connect(None, None)))
