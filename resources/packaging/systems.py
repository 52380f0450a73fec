"""The systems and Pythons that Trigrammar installs on, and the check that every dependency has a wheel there."""

import re
import sys
from functools import cache
from typing import NamedTuple

from packaging.requirements import Requirement

from lm.errors import TrigrammarError
from lm.threads import in_order
from resources.packaging.tools import PROJECT, run

_QT = "pyside6-essentials"


class System(NamedTuple):
    name: str
    #: As uv names it.
    platform: str
    #: The first and last minor version of Python 3 for which Qt and numpy have wheels there.
    pythons: tuple[int, int]
    macos: int = 0

    def requirements(self, python: str) -> list[str]:
        """The project's dependencies there. Their markers are judged here, since uv knows no `platform_release`."""
        windows, arm = "windows" in self.platform, self.platform.startswith("aarch64")
        machines = ("AMD64", "ARM64") if windows else ("x86_64", "arm64" if self.macos else "aarch64")
        environment = {
            "python_version": python,
            "sys_platform": "win32" if windows else "darwin" if self.macos else "linux",
            "platform_machine": machines[arm],
            "platform_release": f"{self.macos + 9}.6.0" if self.macos else "10" if windows else "6.1.0-13-amd64",
        }
        parsed = map(Requirement, PROJECT["dependencies"])
        return [
            f"{each.name}{each.specifier}" for each in parsed if not each.marker or each.marker.evaluate(environment)
        ]

    def uv(self, python: str, *arguments: str, stdin: str) -> str:
        """Run `uv pip` as on this system."""
        target = ("--python-platform", self.platform, "--python-version", python, "--python", sys.executable)
        variables = {"UV_NATIVE_TLS": "1", "MACOSX_DEPLOYMENT_TARGET": f"{self.macos or 14}.0"}
        return run(sys.executable, "-m", "uv", "pip", *arguments, "--quiet", *target, stdin=stdin, variables=variables)


WINDOWS = System("Windows, x64", "x86_64-pc-windows-msvc", (11, 15))
LINUX = System("Linux, x64, glibc 2.34", "x86_64-manylinux_2_34", (11, 15))
MAC = System("macOS 14, Apple silicon", "aarch64-apple-darwin", (11, 15), 14)
INTEL_MAC = System("macOS 14, Intel", "x86_64-apple-darwin", (11, 15), 14)
SYSTEMS = (
    WINDOWS,
    System("Windows, Arm", "aarch64-pc-windows-msvc", (12, 15)),
    MAC,
    INTEL_MAC,
    System("macOS 13, Apple silicon", "aarch64-apple-darwin", (11, 14), 13),
    System("macOS 13, Intel", "x86_64-apple-darwin", (11, 14), 13),
    System("macOS 12, Apple silicon", "aarch64-apple-darwin", (11, 13), 12),
    System("macOS 12, Intel", "x86_64-apple-darwin", (11, 13), 12),
    LINUX,
    System("Linux, x64, glibc 2.28", "x86_64-manylinux_2_28", (11, 13)),
    System("Linux, Arm, glibc 2.39", "aarch64-manylinux_2_39", (11, 15)),
)


def check_wheels() -> bool:
    """Print a line for each system and Python. Returns whether all of them install from wheels alone."""
    targets = [(each, f"3.{minor}") for each in SYSTEMS for minor in range(each.pythons[0], each.pythons[1] + 1)]
    problems = []
    for (system, python), problem in zip(targets, in_order(lambda pair: _problem(*pair), targets), strict=True):
        print(f"{system.name}, Python {python}: {problem or 'ok'}", flush=True)
        problems.append(problem)
    return not any(problems)


def _problem(system: System, python: str) -> str:
    def resolved(*options: str) -> dict[str, str]:
        pins = system.uv(python, "compile", "-", *options, stdin="\n".join(system.requirements(python)))
        return dict(re.findall(r"^([\w.-]+)==(\S+)", pins, re.MULTILINE))

    try:
        wheels, newest = resolved("--only-binary", ":all:"), resolved()
    except TrigrammarError as error:
        return str(error)
    if wheels[_QT] not in _qt_releases(python):
        return f"Qt {wheels[_QT]} declares that it does not run on this Python"
    # pip takes the newest release even if it must compile it.
    compiled = [f"{name} {version}" for name, version in newest.items() if wheels.get(name) != version]
    return f"pip would compile {', '.join(compiled)}" if compiled else ""


@cache
def _qt_releases(python: str) -> list[str]:
    """The releases of Qt that pip accepts on this Python. uv ignores the upper limits that they declare."""
    listing = run(sys.executable, "-m", "pip", "index", "versions", _QT, "--python-version", python)
    return re.findall(r"\d[\d.]+", listing)
