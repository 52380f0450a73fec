"""Which files of a folder or an archive belong to a corpus."""

import os
import re
import stat
from collections.abc import Callable, Iterator
from pathlib import PurePath
from zipfile import ZipFile, ZipInfo

from app.corpora.kinds import SUFFIXES
from lm.text.decoding import unreadable
from lm.text.formats.word.package import TEXT_PARTS

#: Takes a message about one file.
Report = Callable[[str], object]

_CLUTTER = re.compile(r"(?:^|[/\\])(?:\.[^./\\]|~\$|__MACOSX|Thumbs\.db$|desktop\.ini$)")


def files(paths: list[str], on_problem: Report) -> dict[str, int]:
    """Each file under `paths` once, with its size. One that is found in a folder, not named, must look like prose."""
    seen: set[object] = set()

    def visit(name: str, named: bool) -> Iterator[tuple[str, int]]:
        try:
            status = os.stat(name)
            identity = (status.st_dev, status.st_ino or os.path.realpath(name))
            if identity in seen:
                return
            if stat.S_ISDIR(status.st_mode):
                seen.add(identity)
                for child in sorted(os.listdir(name)):
                    if not _CLUTTER.match(child):
                        yield from visit(os.path.join(name, child), named=False)
            elif not named and not stat.S_ISREG(status.st_mode):
                on_problem(f"{name} is not an ordinary file.")
            elif named or _is_readable_kind(name, on_problem):
                seen.add(identity)
                yield name, status.st_size if stat.S_ISREG(status.st_mode) else 0
        except OSError as error:
            on_problem(str(unreadable(name, error)))

    return dict(found for path in paths for found in ([(path, 0)] if path == "-" else visit(path, named=True)))


def is_wanted(archive: str, member: str, on_problem: Report) -> bool:
    """Whether a file in an archive is to be read."""
    return not _CLUTTER.search(member) and _is_readable_kind(f"{archive}/{member}", on_problem)


def word_parts(archive: ZipFile) -> list[ZipInfo]:
    """The members that hold a Word document's prose. Any other archive has none."""
    return [member for member in _sorted(archive) if TEXT_PARTS.fullmatch(member.filename)]


def members(archive: ZipFile, name: str, on_problem: Report) -> list[ZipInfo]:
    """The members of an ordinary zip archive that are to be read."""
    wanted = []
    for member in _sorted(archive):
        if not member.is_dir() and is_wanted(name, member.filename, on_problem):
            if member.flag_bits & 1:
                on_problem(f"{name}/{member.filename} is protected by a password. Unpack it first.")
            else:
                wanted.append(member)
    return wanted


def _sorted(archive: ZipFile) -> list[ZipInfo]:
    return sorted(archive.infolist(), key=lambda member: member.filename)


def _is_readable_kind(name: str, on_problem: Report) -> bool:
    suffix = PurePath(name).suffix.lower()
    if suffix in SUFFIXES or suffix == ".arpa" or not suffix[1:].isalnum() or suffix[1:].isdigit():
        return True
    on_problem(f"{name} was left out: {suffix} is not a kind of file that is read. If it is text, load it by itself.")
    return False
