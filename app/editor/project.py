"""LaTeX projects in the editor: the files that a window's document includes, or is included with."""

import os
import re
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from app.editor.document.escapes import to_plain, to_shown
from app.editor.throttle import PAUSE, one_shot
from app.session.document import Document, link
from app.session.engine import Engine
from app.session.lines import Place, Splice
from app.session.session import Session
from app.session.worker import Channel, Lane, Steps
from lm.errors import TrigrammarError

if TYPE_CHECKING:
    from lm.text.formats.latex.project import LatexProject, Problem

_NAMES_A_FILE = re.compile(r"(?i)\\(?:in(?:put|clude)|subfile|(?:sub)?import|documentclass|end\{document)|TeX root")
#: With more unread files than this, a message gives only their names.
_MOST_REASONS = 2


class DocumentSet(QObject):
    """The documents that a window's panels report on: its own, and any others of its LaTeX project."""

    #: The documents or their underlines have changed.
    changed = Signal()
    #: An edit may have changed which files are included, or where.
    outdated = Signal()

    def __init__(self, parent: QObject, own: Document, open_at: Callable[[Path, Place], object]) -> None:
        super().__init__(parent)
        self.own, self._open_at = own, open_at
        #: In reading order. The first is the main file.
        self.documents: list[Document] = []
        #: For each included document, the document and the line that include it.
        self.included_at: dict[Document, tuple[Document, int]] = {}
        #: A message that names the included files that could not be read.
        self.problem = ""
        self._announce = self.changed.emit
        self.become([own], {}, "")

    def become(
        self, documents: list[Document], included_at: dict[Document, tuple[Document, int]], problem: str
    ) -> None:
        if (documents, included_at, problem) == (self.documents, self.included_at, self.problem):
            return
        self.close()
        self.documents, self.included_at, self.problem = documents, included_at, problem
        for document in documents:
            document.changed.append(self._announce)
        self.changed.emit()

    def close(self) -> None:
        for document in self.documents:
            document.changed.remove(self._announce)
        self.documents = []

    def follow(self, splice: Splice) -> None:
        if self.own.lines.format.name != "latex":
            return
        moves_lines = len(splice.old) != len(splice.new) and bool(self.included_at)
        if moves_lines or any(map(_NAMES_A_FILE.search, (*splice.old, *splice.new))):
            self.outdated.emit()

    def open(self, document: Document, place: Place) -> None:
        """Bring up another document's window at a place."""
        if document.path:
            self._open_at(document.path, place)

    def finished(self) -> bool:
        return all(document.finished() for document in self.documents)

    def failed(self) -> bool:
        return any(document.failed for document in self.documents)


class Projects(QObject):
    """Follows the inclusions of every open LaTeX file. A file with no window is checked as a document of its own."""

    def __init__(self, parent: QObject, session: Session, sets: Callable[[], Sequence[DocumentSet]]) -> None:
        super().__init__(parent)
        self._session, self._sets = session, sets
        self._channel = Channel(session.worker)
        self._unopened: dict[str, Document] = {}
        self._timer = one_shot(self, PAUSE, self._follow)

    def refresh(self) -> None:
        """Look again soon, as a window, a file or an inclusion has changed."""
        self._timer.start()

    def close(self) -> None:
        self._timer.stop()
        self._channel.close()
        while self._unopened:
            self._unopened.popitem()[1].close()

    def _open_documents(self) -> dict[Path, Document]:
        documents = (each.own for each in self._sets())
        return {each.path.absolute(): each for each in documents if each.path and each.lines.format.name == "latex"}

    def _follow(self) -> None:
        texts = {path: to_plain("\n".join(each.lines.texts)) for path, each in self._open_documents().items()}
        if texts:
            self._channel.submit_steps(Lane.STATUS, self, partial(_projects, texts), self._receive)
        else:
            self._receive([])

    def _receive(self, projects: "list[LatexProject] | None") -> None:
        opened = {os.path.realpath(path): document for path, document in self._open_documents().items()}
        earlier, self._unopened = self._unopened, {}
        alone = {each.own: each for each in self._sets()}
        for project in projects or ():
            documents: dict[Path, Document] = {}
            for file in project.files:
                real = os.path.realpath(file.path)
                if not (document := opened.get(real) or self._unopened.get(real)):
                    document = earlier.pop(real) if real in earlier else Document(self._session)
                    self._unopened[real] = document
                    if not document.path:
                        document.open(file.path)
                    document.set_text(to_shown(file.text), "latex")
                documents[file.path] = document
            places = {file.path: place for file in project.files if (place := file.included_at)}
            included_at = {documents[path]: (documents[place.path], place.line) for path, place in places.items()}
            link(list(documents.values()))
            for document in documents.values():
                if document in alone:
                    problem = _message(project.problems, project.files[0].path.parent)
                    alone.pop(document).become(list(documents.values()), included_at, problem)
        for document, each in alone.items():
            link([document])
            each.become([document], {}, "")
        for document in earlier.values():
            document.close()


def _projects(texts: dict[Path, str], _: Engine) -> "Steps[list[LatexProject]]":
    """The projects of the open files, with their unsaved `texts`. A chapter joins the largest that includes it."""
    from lm.text.formats.latex.project import follow, main_file, read_text

    unsaved = {os.path.realpath(path): text for path, text in texts.items()}

    def read(path: Path) -> str:
        text = unsaved.get(os.path.realpath(path))
        return read_text(path) if text is None else text

    found = []
    for main in dict.fromkeys([*filter(None, map(main_file, texts, texts.values())), *texts]):
        try:
            found.append(follow(main, read))
        except TrigrammarError:  # A main file that cannot be read leaves its chapter on its own.
            continue
        yield
    projects, covered = [], set[str]()
    for project in sorted(found, key=lambda project: -len(project.files)):
        if os.path.realpath(project.files[0].path) not in covered:
            projects.append(project)
            covered.update(os.path.realpath(file.path) for file in project.files)
    return projects


def _message(problems: "list[Problem]", folder: Path) -> str:
    if len(problems) > _MOST_REASONS:
        return f"These included files are missing or were not read: {', '.join(each.name for each in problems)}."
    return "\n".join(each.message.replace(f"{folder}{os.sep}", "") for each in problems)
