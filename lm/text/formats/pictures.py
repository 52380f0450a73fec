"""Finds the pictures that a document names."""

import os
import re
from pathlib import Path
from urllib.parse import unquote

_FILE_URL = re.compile(r"file:(?://(?:localhost)?(?=/))?(?:/(?=[a-z]:))?", re.IGNORECASE)


def find(address: str, folder: Path | None) -> Path | None:
    """The file at an address in a document that lies in `folder`. It is never one on another computer."""
    name = unquote(address[url.end() :] if (url := _FILE_URL.match(address)) else address)
    # To Windows, two slashes name another computer.
    if name.replace("\\", "/").startswith("//") or not (folder or os.path.isabs(name)):
        return None
    paths = ((folder or Path()) / each for each in (name, name.partition("?")[0].partition("#")[0]))
    return next(filter(os.path.isfile, paths), None)
