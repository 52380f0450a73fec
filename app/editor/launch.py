"""Starts the editor."""

import gc
from collections.abc import Sequence
from pathlib import Path

from app.editor.head_start import HeadStart


def run(paths: Sequence[str], model: str | None = None) -> int:
    """Open a window on each file, and return the exit status once the last is closed."""
    # Nearly all that is made now lasts to the end, so the collector need never stop to look through it.
    gc.disable()
    files = [Path(path).absolute() for path in paths]
    head_start = HeadStart.begin(files) if model is None else None
    from app.editor.application import start

    application, workspace = start(files, model, head_start)
    gc.freeze()
    gc.enable()
    try:
        return application.exec()
    finally:
        workspace.shut_down()
