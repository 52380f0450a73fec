"""Puts a folder on the user's PATH, or takes it off: windows_path.py add|remove FOLDER.

The installer runs this, since NSIS cuts a long PATH short.
"""

import sys
from contextlib import suppress


def changed(path: str, action: str, folder: str) -> str:
    others = [entry for entry in path.split(";") if entry.rstrip("\\").lower() != folder.lower()] if path else []
    return ";".join(others + [folder] * (action == "add"))


if __name__ == "__main__" and sys.platform == "win32":
    import winreg

    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
        old, kind = "", winreg.REG_EXPAND_SZ
        with suppress(FileNotFoundError):
            old, kind = winreg.QueryValueEx(key, "Path")
        if (new := changed(old, *sys.argv[1:])) != old:
            winreg.SetValueEx(key, "Path", 0, kind, new)
