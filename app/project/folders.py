"""Finds the documents in a folder, without those that are hidden, ignored by git or excluded by a project."""

import os
import stat
from collections.abc import Callable, Iterator
from pathlib import Path

from pathspec import GitIgnoreSpec

from app.project.settings import WORDS_FILE, project_of
from lm.errors import TrigrammarError
from lm.text import decoding, formats

_ENDINGS = frozenset((".docx", *(ending for endings in formats.ENDINGS.values() for ending in endings)))
#: Word keeps a ~$name.docx beside each document that is open.
_HIDDEN = (".", "~$")
_NOT_WRITING = frozenset((WORDS_FILE, "CMakeLists.txt", "requirements.txt", "robots.txt", "node_modules", "__MACOSX"))

#: The patterns of a .gitignore, with the folder that it is in.
_Ignored = tuple[Path, GitIgnoreSpec]


def documents(folder: str, on_problem: Callable[[str], object], isolated: bool = False) -> Iterator[str]:
    """The paths of the documents, in the order of their names. Links to folders are not followed.

    `on_problem` is told of each folder that cannot be read. With `isolated`, projects exclude nothing.
    """

    def walk(name: str, ignored: list[_Ignored]) -> Iterator[str]:
        here = Path(os.path.abspath(name))
        ignored = ignored + _gitignore(here)
        try:
            project = None if isolated else project_of(here)
            entries = sorted(os.scandir(name), key=lambda entry: entry.name)
        except OSError as error:
            on_problem(str(decoding.unreadable(name, error)))
            return
        except TrigrammarError as error:
            on_problem(str(error))
            return
        for entry in entries:
            path, is_folder = here / entry.name, entry.is_dir(follow_symlinks=False)
            if not (is_folder or (path.suffix.lower() in _ENDINGS and os.path.isfile(path))) or _is_hidden(entry):
                continue
            if not _is_ignored(path, is_folder, ignored) and not (project and project.excludes(path, is_folder)):
                shown = entry.name if name == os.curdir else entry.path
                yield from walk(shown, ignored) if is_folder else [shown]

    return walk(folder, _gitignores_above(Path(os.path.abspath(folder))))


def _is_hidden(entry: os.DirEntry[str]) -> bool:
    attributes = getattr(entry.stat(follow_symlinks=False), "st_file_attributes", 0)  # Windows alone has them.
    return entry.name.startswith(_HIDDEN) or entry.name in _NOT_WRITING or bool(attributes & stat.FILE_ATTRIBUTE_HIDDEN)


def _is_ignored(path: Path, is_folder: bool, ignored: list[_Ignored]) -> bool:
    """The nearest .gitignore that has a pattern for the path decides."""
    for folder, patterns in reversed(ignored):
        verdict = patterns.check_file(path.relative_to(folder).as_posix() + "/" * is_folder).include
        if verdict is not None:
            return verdict
    return False


def _gitignores_above(folder: Path) -> list[_Ignored]:
    """Those of the repository that the folder is in. A folder that is itself ignored was asked for, so none apply."""
    ignored: list[_Ignored] = []
    for each in (folder, *folder.parents):
        ignored[:0] = _gitignore(each) if each != folder else []
        if os.path.lexists(each / ".git"):
            return [] if _is_ignored(folder, True, ignored) else ignored
    return []


def _gitignore(folder: Path) -> list[_Ignored]:
    try:
        lines = decoding.read(folder / ".gitignore").text.split("\n")
    except TrigrammarError:
        return []
    return [(folder, GitIgnoreSpec.from_lines(filter(_is_pattern, lines)))]


def _is_pattern(line: str) -> bool:
    """Git passes over a line that is no pattern."""
    try:
        GitIgnoreSpec.from_lines([line])
    except ValueError:
        return False
    return True
