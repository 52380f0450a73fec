"""Starts the editor."""

import gc
from collections.abc import Sequence
from pathlib import Path

from app.editor.instance import Instance


def run(paths: Sequence[str], model: str | None = None, separate: bool = False) -> int:
    """Open a window on each file, and return the exit status once the last is closed.

    If the editor is already running, the files go to it instead, unless this copy is `separate` or has its own model.
    """
    # Nearly all that is made now lasts to the end, so the collector need never stop to look through it.
    gc.disable()
    files = [Path(path).absolute() for path in paths]
    instance = Instance()
    if not separate and model is None and instance.hand_over(files):
        return 0
    from app.editor.application import receive_launches, start

    application, workspace = start(files, model)
    if instance.receives:
        receive_launches(instance, workspace)
    gc.freeze()
    gc.enable()
    try:
        return application.exec()
    finally:
        instance.release()
        workspace.shut_down()
