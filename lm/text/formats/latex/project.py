"""Follows the commands by which a LaTeX document includes other files, within the folder of its main file."""

import os
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from lm.errors import TrigrammarError
from lm.text import decoding
from lm.text.formats import ENDINGS
from lm.text.formats.format import Heading
from lm.text.formats.latex import FORMAT
from lm.text.formats.latex.walker import Inclusion, LatexContext, LatexWalker

#: TeX itself gives up at 15 open files.
_DEEPEST = 40
#: Files that come with TeX, and so are in no project's folder.
_PART_OF_TEX = frozenset("glyphtounicode epsf epsf.sty psfig xy xypic amssym amssym.def pdfcolor insbox random".split())
#: Included files with these endings hold drawings, definitions or references, and no prose.
_NO_PROSE = frozenset(".tikz .pgf .pdf_tex .pdf_t .eps_tex .pstex_t .bbl .sty .def .cfg .cls .aux .csv .dat".split())
_NAMES_MAIN = re.compile(
    r"(?im)^[ \t]*(?:%+ ?! ?TeX root ?= ?(?P<root>.+)|\\documentclass\[(?P<main>[^\]]+)\]\{subfiles\})"
)


class InclusionSite(NamedTuple):
    """The command that includes a file: the file that it is in, its line counted from 0, and its span in the text."""

    path: Path
    line: int
    start: int
    end: int


class SourceFile(NamedTuple):
    """A file of a project. Only the main file has no place of inclusion."""

    path: Path
    text: str
    included_at: InclusionSite | None


class Problem(NamedTuple):
    """A file that was not read: its name as written, where, and a message for the writer that says why."""

    name: str
    place: InclusionSite
    message: str


class LatexProject(NamedTuple):
    #: Each file once, in the order in which they begin. The first is the main file.
    files: list[SourceFile]
    problems: list[Problem]

    def stretches(self, file: SourceFile | None = None) -> Iterator[tuple[SourceFile, int, int]]:
        """The whole text in reading order, as spans of its files. A file's text is cut where it includes another."""
        file, at = file or self.files[0], 0
        for other in self.files:
            if (place := other.included_at) and place.path == file.path:
                yield file, at, place.end
                yield from self.stretches(other)
                at = place.end
        yield file, at, len(file.text)

    def headings(self) -> list[tuple[Path, Heading]]:
        """The headings of all the files, in reading order."""
        waiting = {file.path: list(FORMAT.headings(file.text.split("\n")))[::-1] for file in self.files}
        found = []
        for file, _, end in self.stretches():
            last_line, rest = file.text.count("\n", 0, end), waiting[file.path]
            while rest and rest[-1].line <= last_line:
                found.append((file.path, rest.pop()))
        return found


def read_text(path: Path) -> str:
    return decoding.read(path).text


def follow(main: str | os.PathLike[str], read: Callable[[Path], str] = read_text) -> LatexProject:
    """The main file and all that it includes, directly or not. The paths are relative if `main` is.

    `read` gives a file's text, and may give one that is not yet saved. A TrigrammarError from it is raised for the
    main file, and becomes a Problem for any other.
    """
    follower = _Follower(Path(main).parent, read)
    follower.take(SourceFile(Path(main), read(Path(main)), None), Path(main).parent, 0)
    return follower.project


def main_file(path: Path, text: str) -> Path | None:
    """The main file that a chapter names by `% !TEX root` or as a subfile, if it is in the same folder or one above."""
    if match := _NAMES_MAIN.search(text, 0, 4000):
        main = _candidates(path.parent, (match["root"] or match["main"]).strip())[0]
        if _real(path).is_relative_to(_real(main).parent) and _real(main) != _real(path) and os.path.isfile(main):
            return main
    return None


class _Follower:
    def __init__(self, folder: Path, read: Callable[[Path], str]) -> None:
        self._folder, self._read = folder, read
        self._seen: set[Path] = set()
        self.project = LatexProject([], [])

    def take(self, file: SourceFile, base: Path, depth: int) -> None:
        """Add a file and those that it includes. Their names are looked for in `base` first."""
        self._seen.add(_real(file.path))
        self.project.files.append(file)
        for line, inclusion in _inclusions(file.text):
            place = InclusionSite(file.path, line, inclusion.start, inclusion.end)
            try:
                path = self._find(inclusion.name, (base, self._folder, file.path.parent))
                if path is None or _real(path) in self._seen:
                    continue
                if depth >= _DEEPEST:
                    raise TrigrammarError(f"“{inclusion.name}” was not read: the files are nested too deeply.")
                included = SourceFile(path, self._read(path), place)
            except TrigrammarError as error:
                self.project.problems.append(Problem(inclusion.name, place, str(error)))
            else:
                self.take(included, path.parent if inclusion.changes_folder else base, depth + 1)

    def _find(self, name: str, folders: tuple[Path, ...]) -> Path | None:
        """The file that a name stands for, or None if it holds no prose."""
        if Path(name).suffix.lower() in _NO_PROSE:
            return None
        if "\\" in name or "#" in name:
            raise TrigrammarError(f"“{name}” was not read, as a command makes its name. Check that file by itself.")
        root = _real(self._folder)
        paths = [path for folder in folders for path in _candidates(folder, name)]
        # A network path is ruled out by its name, as even asking where it leads would contact that server.
        inside = [] if name.startswith("//") else [path for path in paths if _real(path).is_relative_to(root)]
        if found := next(filter(os.path.isfile, inside), None):
            return found
        if name.removesuffix(".tex") in _PART_OF_TEX:
            return None
        if paths[0] not in inside:
            raise TrigrammarError(f"“{name}” was not read, as it is outside the project's folder. Check it by itself.")
        raise TrigrammarError(f"The included file {paths[0]} is missing. Check its name and its folder.")


def _inclusions(text: str) -> Iterator[tuple[int, Inclusion]]:
    """Each command that includes a file, with its line."""
    if not re.search(r"\\(?:in(?:put|clude)|subfile|(?:sub)?import)", text):
        return
    walker, at = LatexWalker(text, LatexContext()), 0
    for number, line in enumerate(text.split("\n")):
        if line.strip():
            walker.walk(at, at + len(line))
        else:
            walker = LatexWalker(text, walker.open.after_blank_line())
        while walker.inclusions:
            yield number, walker.inclusions.pop(0)
        if line.lstrip().startswith(("\\end{document}", "\\endinput")) and not walker.open.until:
            return
        at += len(line) + 1


def _candidates(folder: Path, name: str) -> list[Path]:
    """TeX tries a name with ".tex" added before it tries it as it is."""
    names = [name] if name.lower().endswith(ENDINGS["latex"]) else [f"{name}.tex", name]
    return [Path(os.path.normpath(folder / one.replace("\0", ""))) for one in names]


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))
