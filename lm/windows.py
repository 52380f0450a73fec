"""What Windows does differently with open files: by default, whoever has one open keeps all others from moving it."""

import os
import sys

#: ERROR_SHARING_VIOLATION, ERROR_LOCK_VIOLATION and ERROR_USER_MAPPED_FILE.
_HELD = (32, 33, 1224)
#: FILE_SHARE_READ, FILE_SHARE_WRITE and FILE_SHARE_DELETE, which covers renaming.
_SHARE_ALL = 1 | 2 | 4
_GENERIC_READ = 0x80000000
_OPEN_EXISTING = 3


def is_held(error: OSError) -> bool:
    """Whether the error's cause is that another program has the file open. Python reports that as no permission."""
    if sys.platform == "win32" and isinstance(error, PermissionError):
        if error.winerror is None and isinstance(error.filename, str):
            # `open` goes through the C library, which drops the system's own number. Ask again without it.
            try:
                os.close(open_shared(error.filename, os.O_RDONLY))
            except OSError as exact:
                error = exact
        return error.winerror in _HELD
    return False


def open_shared(path: str, flags: int) -> int:
    """An opener for `open`, for reading, that lets others rename the file meanwhile."""
    if sys.platform != "win32":
        return os.open(path, flags)
    import ctypes
    import msvcrt
    from ctypes.wintypes import DWORD, HANDLE, LPCWSTR, LPVOID

    create = ctypes.WinDLL("kernel32", use_last_error=True).CreateFileW
    create.argtypes, create.restype = (LPCWSTR, DWORD, DWORD, LPVOID, DWORD, DWORD, HANDLE), HANDLE
    handle = create(os.fspath(path), _GENERIC_READ, _SHARE_ALL, None, _OPEN_EXISTING, 0, None)
    if handle == HANDLE(-1).value:
        error = ctypes.WinError(ctypes.get_last_error())
        error.filename = path
        raise error
    return msvcrt.open_osfhandle(handle, flags)
