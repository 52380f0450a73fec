"""Checks the text round the cursor in a short-lived copy of the process, while this one is still loading Qt.

Loading Qt and loading the model each take a good part of the launch, and Python threads cannot do the two at once.
The marks found here only stand in until the worker has checked the same lines.
"""

import json
import os
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from app.editor.assist.marks import Mark

#: How many characters are checked, from a few lines above the cursor.
_SCREENFUL = 2_000
_LINES_ABOVE = 4


class Outcome(NamedTuple):
    path: Path | None
    marks: "dict[int, list[Mark]]"
    #: About damaged files that the copy set aside, which this process can no longer find out for itself.
    problems: list[str]


class HeadStart(NamedTuple):
    process: int
    #: Becomes readable when the outcome is ready.
    pipe: int

    @classmethod
    def begin(cls, files: Sequence[Path]) -> "HeadStart | None":
        """Call before any thread starts. There is none where forking is unsafe, or no core is spare."""
        if sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2:
            return None
        readable, writable = os.pipe()
        try:
            process = os.fork()
        except OSError:
            process = -1
        if process == 0:
            try:
                os.close(readable)
                with open(writable, "w") as pipe:
                    pipe.write(json.dumps(_check(files), default=str))
            finally:
                os._exit(0)
        os.close(writable)
        if process < 0:
            os.close(readable)
            return None
        return cls(process, readable)

    def outcome(self) -> Outcome:
        """Wait for the copy. If it failed there are no marks, and the worker will meet and log the same fault."""
        from app.editor.assist.marks import Mark

        with open(self.pipe) as pipe:
            answer = pipe.read()
        # Giving back its memory takes the copy a while.
        threading.Thread(target=os.waitpid, args=(self.process, 0), daemon=True).start()
        try:
            path, rows, problems = json.loads(answer)
        except ValueError:
            return Outcome(None, {}, [])
        marks = {int(line): [Mark._make([*row[:4], tuple(row[4]), *row[5:]]) for row in rows[line]] for line in rows}
        return Outcome(path and Path(path), marks, problems)


def _check(files: Sequence[Path]) -> Outcome:
    from app.editor.assist.engine import Engine
    from app.editor.document.escapes import to_shown
    from app.editor.document.file import TextFile
    from app.editor.document.lines import Lines, Place
    from app.editor.state.session import Session
    from app.preferences import SettingsFile
    from app.storage.dictionary import Dictionary
    from lm.text import formats

    session, settings, dictionary, engine = Session(), SettingsFile(), Dictionary(), Engine()
    path, marks, problems = None, {}, []
    with suppress(Exception):
        path = Path((files or session.load()["reopen"])[-1])
        if formats.name_for(path) == "docx":  # To read it twice would cost more than it gains.
            return Outcome(None, {}, [*session.problems, *settings.problems, *dictionary.problems])
        lines = Lines(formats.name_for(path))
        lines.replace(0, 1, to_shown(TextFile.open(path).decoded.text).split("\n"))
        line = max(lines.nearest(session.recent().get(path, Place(0, 0))).line - _LINES_ABOVE, 0)
        passages, size = [], 0
        while line < len(lines) and size < _SCREENFUL:
            passages.append(passage := lines.passage(line))
            line, size = passage.first + len(passage.texts), size + sum(len(text) + 1 for text in passage.texts)
        problems = engine.open_models()
        engine.configure(settings.load().options(dictionary.words()))
        steps = engine.check(passages)
        try:
            while True:
                next(steps)
        except StopIteration as end:
            marks = end.value
    return Outcome(path, marks, [*session.problems, *settings.problems, *dictionary.problems, *problems])
