"""Whether the packages that run the neural model are installed. They are not made for every system."""

import platform
from importlib.util import find_spec

_PACKAGES = ("onnxruntime", "tokenizers")


def missing() -> str | None:
    """Why the neural model cannot run here, for the writer, or None if its packages are there. It imports neither."""
    if not (names := [name for name in _PACKAGES if not _is_installed(name)]):
        return None
    packages = f"the packages {' and '.join(names)}, which are" if names[1:] else f"the package {names[0]}, which is"
    return (
        f"The neural model needs {packages} not installed. There may be no build for Python "
        f"{platform.python_version()} on this system; installing Trigrammar with an older Python may bring one. "
        "Everything else works without the model."
    )


def _is_installed(name: str) -> bool:
    try:
        return find_spec(name) is not None
    except ImportError:
        return False
