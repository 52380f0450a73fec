"""The folders of the user's data and settings. Asking for one does not make it; writing to it does."""

import os
from pathlib import Path

_NAME = "trigrammar"


def data_dir() -> Path:
    """The dictionary, the corpora and the drafts."""
    return _folder("user_data_dir")


def config_dir() -> Path:
    """The settings."""
    return _folder("user_config_dir")


def log_dir() -> Path:
    """The log."""
    return _folder("user_log_dir")


def _folder(kind: str) -> Path:
    if home := os.environ.get("TRIGRAMMAR_HOME"):
        return Path(home).expanduser().absolute()
    from platformdirs import PlatformDirs

    return Path(getattr(PlatformDirs(_NAME, appauthor=False), kind))
