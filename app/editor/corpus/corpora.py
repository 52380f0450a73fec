"""The corpora as all the windows see them: what the library holds, and what is being built."""

import json
import os
import sys
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QFileSystemWatcher, QObject, QProcess, Signal

import app
from app.corpora.entries import Entry
from app.corpora.library import CorpusLibrary
from app.editor.throttle import one_shot
from app.editor.wording import counted
from lm.errors import TrigrammarError
from lm.files import make_private

_NOTES_SAID = 2
_CRASHED = "Training stopped unexpectedly, perhaps for lack of memory. Try again, or load a part of the text."


class Job(NamedTuple):
    title: str
    order: dict[str, object]  # as app.corpora.process takes it


class Corpora(QObject):
    """The corpus library, shared by all windows. It builds one corpus at a time, in another process."""

    #: The library has changed, here or in another running copy.
    changed = Signal()
    #: Plain text for the writer: what a corpus gained, or what went wrong.
    said = Signal(str)
    #: `job`, `stage` or `share` has changed.
    progressed = Signal()
    #: The name of a corpus that has just been built.
    built = Signal(str)

    def __init__(self, parent: QObject | None = None, model_path: str | None = None) -> None:
        super().__init__(parent)
        self.library = CorpusLibrary()
        self.job: Job | None = None
        self.waiting: deque[Job] = deque()
        self.stage, self.share = "", 0.0
        self._model_path = model_path and os.path.abspath(model_path)
        self._cancelled = False
        self._process = QProcess(self)
        # With -m, Python looks in the working folder first, and the writer's may hold some other package called "app".
        self._process.setWorkingDirectory(str(Path(app.__file__).parents[1]))
        self._process.setStandardErrorFile(QProcess.nullDevice())
        self._process.readyReadStandardOutput.connect(self._listen)
        self._process.finished.connect(self._finish)
        self._process.errorOccurred.connect(self._fail_to_start)
        self._settled = one_shot(self, 200, self.refresh)
        self._watcher = QFileSystemWatcher(self)
        self._watcher.directoryChanged.connect(lambda _: self._settled.start())
        self._seen = self._look()
        self._problems_said = 0
        if self.library.problems:
            self._settled.start()  # Nobody is listening yet.

    @property
    def entries(self) -> list[Entry]:
        return [entry for entry, _ in self._seen]

    @property
    def busy(self) -> bool:
        return self.job is not None

    def load(self, paths: Sequence[str]) -> None:
        """Make a corpus of these files and folders, and one of each ready model among them."""
        if paths := [os.path.abspath(path) for path in paths]:
            title = os.path.basename(paths[0]) if len(paths) == 1 else counted(len(paths), "file")
            self._queue(Job(title, {"load": paths}))

    def rebuild(self, name: str) -> None:
        self._queue(Job(name, {"rebuild": name}))

    def change(self, action: Callable[[CorpusLibrary], object]) -> None:
        """Do something to the library, and tell the writer if it is refused."""
        try:
            action(self.library)
        except TrigrammarError as error:
            self.said.emit(str(error))
        self.refresh()

    def cancel(self) -> None:
        """Stop the build, and drop those that wait."""
        self.waiting.clear()
        self._cancelled = True
        self._process.kill()

    def shutdown(self) -> None:
        """Cancel quietly, and wait for the process to go."""
        self.blockSignals(True)
        self.cancel()
        self._process.waitForFinished(3000)
        self._settled.stop()

    def refresh(self) -> None:
        seen = self._look()
        if seen != self._seen:
            self._seen = seen
            self.changed.emit()
        for problem in self.library.problems[self._problems_said :]:
            self._problems_said += 1
            self.said.emit(problem)

    def _look(self) -> list[tuple[Entry, bool]]:
        entries = self.library.list()
        with suppress(OSError):
            make_private(self.library.folder)
        folders = {self.library.folder, *(folder for e in entries for folder in (e.folder, e.folder.parent))}
        if new := set(map(str, filter(Path.is_dir, folders))) - set(self._watcher.directories()):
            self._watcher.addPaths(list(new))
        return [(entry, entry.damaged) for entry in entries]

    def _queue(self, job: Job) -> None:
        if job not in self.waiting and (job != self.job or self._cancelled):
            self.waiting.append(job)
        if not self.busy:
            self._start_next()
        self.progressed.emit()

    def _start_next(self) -> None:
        self.job = job = self.waiting.popleft() if self.waiting else None
        self.stage, self.share, self._cancelled = "Starting", 0.0, False
        if job:
            self._process.start(sys.executable, ["-m", "app.corpora.process"])
            if self._process.isOpen():
                self._process.write(json.dumps({**job.order, "model": self._model_path}).encode() + b"\n")

    def _listen(self) -> None:
        while self._process.canReadLine():
            match json.loads(bytes(self._process.readLine().data())):
                case ["progress", stage, share]:
                    self.stage, self.share = stage, share
                    self.progressed.emit()
                case ["failed", message]:
                    self.said.emit(message)
                case ["built", name]:
                    self.refresh()
                    if entry := self.library.find(name):
                        self.said.emit(_announcement(entry))
                        self.built.emit(name)

    def _finish(self, code: int, status: QProcess.ExitStatus) -> None:
        self._listen()
        if code or status != QProcess.ExitStatus.NormalExit:
            with suppress(TrigrammarError):
                self.library.tidy()
            if not self._cancelled:
                self.said.emit(_CRASHED)
        self.refresh()
        self._start_next()
        self.progressed.emit()

    def _fail_to_start(self, error: QProcess.ProcessError) -> None:
        if error == QProcess.ProcessError.FailedToStart:
            self.job = None
            self.waiting.clear()
            self.said.emit(f"Training cannot start: {self._process.errorString()}. Restart the editor and try again.")
            self.progressed.emit()


def _announcement(entry: Entry) -> str:
    notes = entry.facts.notes
    if len(notes) > _NOTES_SAID + 1:
        notes = [*notes[:_NOTES_SAID], "Corpus > Manage has more such messages."]
    return "\n".join([f"“{entry.name}” is loaded: {entry.size}. {entry.outcome}", *notes])
