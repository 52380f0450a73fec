"""What a process has to do for itself on Windows, and the shell or the system does for it elsewhere."""

import errno
import os
import stat
import sys
import time
from contextlib import suppress

_NICENESS = 10
_POLL_SECONDS = 0.2
# Windows' own names for these.
_BELOW_NORMAL_PRIORITY_CLASS = 0x4000
_PROCESS_SET_INFORMATION = 0x200
_MB_ICONERROR = 0x10
_ASFW_ANY = -1


def shell_expands() -> bool:
    """Whether the shell has already put file names in place of * and ?, and the home folder in place of ~."""
    return sys.platform != "win32"


def expanded(pattern: str) -> list[str]:
    """The files that an argument stands for. As in a POSIX shell, one that matches nothing stands for itself."""
    if os.path.lexists(pattern):  # Word's own files begin with ~.
        return [pattern]
    if pattern[:2] in ("~", "~/", "~\\"):
        pattern = os.path.expanduser(pattern)
    if "*" not in pattern and "?" not in pattern:
        return [pattern]
    from glob import glob

    # Brackets are plain characters to Windows. Word keeps a hidden ~$name.docx beside each document that is open.
    matches = (path for path in glob(pattern.replace("[", "[[]")) if not os.path.basename(path).startswith("~$"))
    return sorted(matches) or [pattern]


def is_closed_pipe(error: OSError) -> bool:
    """Whether the error says that the reader of our output has gone. Windows calls that an invalid argument."""
    if sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None:
        with suppress(AttributeError, OSError):
            return stat.S_ISFIFO(os.fstat(sys.stdout.fileno()).st_mode)
    return isinstance(error, BrokenPipeError)


def wait_until_closed(descriptor: int) -> None:
    """Return once the other end of a pipe is closed. Nothing more may be written to it."""
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        # While one thread waits to read standard input, another that loads a library can hang. So ask now and then.
        pipe = ctypes.c_void_p(msvcrt.get_osfhandle(descriptor))
        while ctypes.windll.kernel32.PeekNamedPipe(pipe, None, 0, None, None, None):
            time.sleep(_POLL_SECONDS)
    else:
        while os.read(descriptor, 1):
            pass


def give_way(process: int) -> None:
    """Lower the priority of the process with this id, so that typing comes first."""
    if sys.platform == "win32":
        import ctypes

        kernel = ctypes.WinDLL("kernel32")
        kernel.OpenProcess.restype = ctypes.c_void_p
        if handle := ctypes.c_void_p(kernel.OpenProcess(_PROCESS_SET_INFORMATION, False, process)):
            kernel.SetPriorityClass(handle, _BELOW_NORMAL_PRIORITY_CLASS)
            kernel.CloseHandle(handle)
    else:
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, process, max(_NICENESS, os.getpriority(os.PRIO_PROCESS, process)))


def let_others_come_forward() -> None:
    """Windows lets another program raise its window only if the one that the user has just started allows it."""
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.user32.AllowSetForegroundWindow(_ASFW_ANY)


def show_error(message: str) -> None:
    """Show a message in a box, for a program that Windows started with no console to print it on."""
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, message, "Trigrammar", _MB_ICONERROR)
