"""The log of the program's own faults. It says where in the code they arose, and never holds the writer's text."""

import time
from contextlib import suppress
from pathlib import Path

from app.storage.paths import log_dir
from lm.errors import TrigrammarError
from lm.files import write_bytes

_MOST_BYTES = 100_000


def log_path() -> Path:
    return log_dir() / "editor.log"


def log_exception(error: BaseException) -> None:
    """Log an exception's type and stack. Its message is left out, since that may quote the text."""
    from traceback import walk_tb

    lines = [f"{time.strftime('%Y-%m-%d %H:%M:%S')} {type(error).__name__}"]
    for frame, line in walk_tb(error.__traceback__):
        lines.append(f"  {frame.f_globals.get('__name__')}:{line} in {frame.f_code.co_name}")
    with suppress(OSError, TrigrammarError):
        earlier = log_path().read_bytes()[-_MOST_BYTES:] if log_path().exists() else b""
        write_bytes(log_path(), earlier + "\n".join([*lines, ""]).encode(), private=True)
