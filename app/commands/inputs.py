"""What `check` is given: files, folders and LaTeX projects, each with the options of its trigrammar.toml."""

import argparse
import os
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from app.commands import assistance, common, documents
from app.commands.documents import Document
from app.project.settings import SETTINGS_FILE, Project, project_of
from lm.assist.results import Options
from lm.errors import TrigrammarError
from lm.text import formats

if TYPE_CHECKING:
    from lm.text.formats.prose import Prose

_MAIN_FILE = re.compile(rb"\\documentclass(?![^{]*\{subfiles\})")


@dataclass(frozen=True, eq=False)
class Text:
    """What is checked as a whole, so that its hints agree: one file, or a LaTeX file with all that it includes."""

    options: Options
    #: Each paragraph with its file, in reading order.
    paragraphs: "Iterator[tuple[Document, Prose]]"


class Inputs:
    """Reads the files as they are wanted. One that cannot be read is named on standard error, and sets `failed`."""

    def __init__(self, args: argparse.Namespace, options: Options) -> None:
        self._args, self._options = args, options
        self._followed: set[str] = set()
        self._said: set[str] = set()
        self.failed = False

    def texts(self) -> Iterator[Text]:
        for file in self._files():
            try:
                if os.path.realpath(file) not in self._followed and not self.is_excluded(file):
                    yield self.text(documents.read(file, self._args), file)
            except TrigrammarError as error:
                self._fail(str(error))

    def text(self, document: Document, file: str) -> Text:
        project = self._project(file)
        options = replace(project.applied(self._options), **assistance.flags(self._args)) if project else self._options
        if getattr(self._args, "follow", False) and document.format == "latex" and file != "-":
            return Text(options, self._follow(document))
        return Text(options, ((document, prose) for prose in formats.named(document.format).prose(document.text)))

    def is_excluded(self, file: str) -> bool:
        """A project's exclusions also hold for a file that is named, as pre-commit names them all."""
        project = self._project(file)
        if project and project.excludes(file):
            common.warn(f"{file} is excluded by {project.folder / SETTINGS_FILE}. To take it anyway, give --isolated.")
            return True
        return False

    def _files(self) -> Iterator[str]:
        for name in self._args.files:
            if name == "-" or not os.path.isdir(name):
                yield name
                continue
            from app.project.folders import documents as documents_in

            found = list(documents_in(name, self._fail, self._args.isolated))
            if not found and not self.failed:
                common.warn(f"{name} has no documents to check. Hidden, ignored and excluded files are left out.")
            # A main file goes first, so that its chapters are checked as parts of it, and once.
            yield from sorted(found, key=lambda file: not _is_main_file(file)) if self._args.follow else found

    def _project(self, file: str) -> Project | None:
        return None if self._args.isolated or file == "-" else project_of(file)

    def _follow(self, main: Document) -> "Iterator[tuple[Document, Prose]]":
        from lm.text.formats.latex.project import follow

        read = {Path(main.name): main}

        def text_of(path: Path) -> str:
            if path not in read:
                read[path] = documents.TextDocument(
                    str(path), "latex", common.read_input(str(path), self._args.encoding)
                )
            return read[path].text

        whole, project = follow(main.name, text_of), self._project(main.name)
        for problem in whole.problems:
            self._fail(f"{read[problem.place.path].where(problem.place.start)}: {problem.message}")
        unread = {}
        for file in whole.files:
            wanted = os.path.realpath(file.path) not in self._followed and not (project and project.excludes(file.path))
            unread[file.path] = list(formats.named("latex").prose(file.text))[::-1] if wanted else []
            self._followed.add(os.path.realpath(file.path))
        for file, _, end in whole.stretches():
            rest = unread[file.path]
            while rest and rest[-1].pieces[0].start < end:
                yield read[file.path], rest.pop()

    def _fail(self, message: str) -> None:
        """A mistake in a project's settings is told once, not for each of its files."""
        if message not in self._said:
            common.warn(message)
        self._said.add(message)
        self.failed = True


def _is_main_file(file: str) -> bool:
    with suppress(OSError):
        return formats.name_for(file) == "latex" and _MAIN_FILE.search(Path(file).read_bytes()) is not None
    return False
