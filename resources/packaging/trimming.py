"""What the installers leave out of Python, Qt and the other packages."""

import re
from pathlib import Path

from resources.packaging.tools import remove

#: Python, and the libraries of the modules that are kept. Microsoft's C runtime is the last two.
CONDA_PACKAGES = frozenset("python bzip2 libexpat libffi liblzma libzlib openssl ucrt vc14_runtime".split())

_PROGRAMS_AND_LIBRARIES = re.compile(
    r"bin/python3(\.\d+)?|pythonw?\.exe|(Library/bin/)?[\w.-]+\.dll|lib/lib[\w.]+\.(so\.[\d.]+|dylib)"
    r"|(Lib|DLLs|lib/python3\.\d+)/.*"
)
_UNUSED_PART = re.compile(
    r"(?:^|/)(?:test|tests|__pycache__|site-packages|idlelib|tkinter|turtledemo|ensurepip|venv|lib2to3|distutils"
    r"|pydoc_data|sqlite3|curses|config-3[^/]*)/"
    r"|/(?:_test|_ctypes_test|xx|_xx|_tkinter|_sqlite3|_curses|readline|nis\.|_crypt|_uuid|_dbm|_gdbm)[^/]*$"
    r"|(?:^|/)(?:api-ms-win-|vcamp|vccorlib|libpython)[^/]*$"
)

#: The editor imports the first four. Its plug-ins need the rest.
QT_MODULES = frozenset("Core Gui Widgets PrintSupport Svg DBus OpenGL XcbQpa WaylandClient WlShellIntegration".split())
_QT_BINDINGS = frozenset("Core Gui Widgets PrintSupport".split())
_QT_PLUGINS = re.compile(
    r"(iconengines|platformthemes|printsupport|styles|wayland-shell-integration|wayland-decoration-client)/.*"
    r"|platforms/(lib)?q(xcb|wayland|wayland-generic|windows|cocoa|offscreen)\..*"
    r"|imageformats/(lib)?q(gif|ico|jpeg|svg|tiff|webp)\..*"
    r"|platforminputcontexts/lib(compose|ibus).*"
)
_QT_SUPPORT = re.compile(
    r"(__init__|_config|_git_pyside_version)\.py|support/.*|(lib)?pyside6\.abi3\..*|Qt/lib/libicu.*"
)


def is_needed_by_python(name: str) -> bool:
    """Whether a file of a conda package is kept. `name` is its path in the environment."""
    return bool(_PROGRAMS_AND_LIBRARIES.fullmatch(name)) and not _UNUSED_PART.search(name)


def is_needed_by_qt(name: str) -> bool:
    """Whether a file of the PySide6 folder is kept."""
    if plugin := re.fullmatch(r"(?:Qt/)?plugins/(.*)", name):
        return bool(_QT_PLUGINS.fullmatch(plugin[1]))
    if library := re.fullmatch(r"Qt6(\w+)\.dll|Qt/lib/libQt6(\w+)\.so.*|Qt/lib/Qt(\w+)\.framework/.*", name):
        return "".join(filter(None, library.groups())) in QT_MODULES
    if binding := re.fullmatch(r"Qt(\w+)\.(?:pyd|abi3\.so)", name):
        return binding[1] in _QT_BINDINGS
    return bool(_QT_SUPPORT.fullmatch(name))


def trim_packages(site: Path) -> None:
    qt = site / "PySide6"
    for path in sorted(qt.rglob("*"), reverse=True):
        if path.is_dir() and not path.is_symlink():
            if not any(path.iterdir()):
                path.rmdir()
        elif not is_needed_by_qt(path.relative_to(qt).as_posix()):
            path.unlink()
    remove(site, "bin", "*.dist-info/sboms", "numpy/**/tests", "numpy/f2py", "numpy/_core/include", "numpy/*/lib")
    remove(site, *(f"onnxruntime/{part}" for part in ("backend", "datasets", "quantization", "tools", "transformers")))
    # The library for C programs. The Python module has its own copy of the same code.
    remove(site / "onnxruntime" / "capi", "libonnxruntime.so*", "libonnxruntime.*.dylib", "onnxruntime.dll")
    remove(site, "lxml/includes", "lxml/objectify.*", *(f"**/*.{ending}" for ending in "pyi pxd pxi pyx h lib".split()))
