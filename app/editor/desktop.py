"""Puts the editor in the applications menu of a Linux desktop."""

import os
import re
import sys
from pathlib import Path

from lm.files import WriteError, write_bytes
from resources import FOLDER


def install_entry() -> Path:
    """Write the desktop entry for this user, to start this very installation. Returns its path."""
    folder = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share") / "applications"
    # -P keeps a folder called "app" beside the document from being imported in place of ours.
    command = f"{_quoted(sys.executable)} -P -m app"
    icon = FOLDER / "icons" / "trigrammar.svg"
    entry = (FOLDER / "trigrammar.desktop").read_text(encoding="utf-8")
    entry = entry.replace("Exec=trigrammar", f"Exec={command}").replace("Icon=trigrammar", f"Icon={icon}")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise WriteError(folder, error) from None
    write_bytes(folder / "trigrammar.desktop", os.fsencode(entry))
    return folder / "trigrammar.desktop"


def _quoted(argument: str) -> str:
    """An argument of the Exec key. It is escaped twice: once as an argument, and once as a string's value."""
    escaped = re.sub(r'["`$\\]', r"\\\g<0>", argument)
    return '"' + escaped.replace("\\", "\\\\").replace("%", "%%") + '"'
