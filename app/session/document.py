"""An open document: its lines, its options and its ignored findings, and the three passes that find its underlines."""

from collections.abc import Callable, Sequence
from pathlib import Path

from app.project.settings import Project, project_of
from app.session.first_pass import FirstPass
from app.session.hint_pass import HintPass
from app.session.ignores import Ignores
from app.session.lines import Lines, Splice
from app.session.listeners import Listeners
from app.session.neural import NeuralChannel
from app.session.neural_pass import NeuralPass
from app.session.session import Session
from app.session.underlines import Underline, UnderlineTable
from app.session.view import View
from app.session.worker import Channel
from lm.assist.results import Options
from lm.errors import TrigrammarError
from lm.text.formats.format import Format, Passage


class Document:
    """It checks itself in the background, and calls `changed` as results arrive in `underlines`.

    Its text is changed by `set_text` and `replace_lines`. The editor brings `lines` and `underlines` of its own
    instead, and calls `follow` after each edit to them and `resume` when the cursor moves or the writer pauses.
    """

    def __init__(
        self,
        session: Session,
        lines: Lines | None = None,
        underlines: UnderlineTable | None = None,
        view: View | None = None,
    ) -> None:
        self.lines = Lines() if lines is None else lines
        self.underlines = underlines or UnderlineTable(self.lines)
        self.ignores = Ignores()
        self.path: Path | None = None
        self.project: Project | None = None
        #: Whether its project excludes it from checking.
        self.excluded = False
        #: The session's options, with the project's applied and then `adjust`.
        self.options = session.options
        #: Makes a client's own choices. A change to it applies from the next `open` or `Session.refreshed`.
        self.adjust: Callable[[Options], Options] = lambda options: options
        self.changed = Listeners()
        #: Called when its options or the models have changed.
        self.restarted = Listeners()
        self.channel, self.neural_channel = Channel(session.worker), NeuralChannel(session.neural)
        self.channel.options = self.neural_channel.options = self.options
        self._session, self._view = session, view or View()
        self._project_problem = ""
        self._closed = False
        self.first_pass = FirstPass(self.lines, self.underlines, self._view, self.channel, self.ignores, self._received)
        self.neural_pass = NeuralPass(self.lines, self._view, self.neural_channel, self._merge)
        self.hint_pass: HintPass[Document] = HintPass([self])
        self._subscriptions = [
            (self.lines.format_listeners, self.restart),
            (session.refreshed, self._refresh),
            (session.models_changed, self.restart),
            (session.neural.renewed, self.restart),
        ]
        for listeners, listener in self._subscriptions:
            listeners.append(listener)

    def open(self, path: Path | None) -> None:
        """Take up the ignored findings and the project of a file. This does not read the file."""
        self.path = path
        self.ignores.load(path)
        self._session.report(self.ignores.problems)
        self._refresh()

    def move_to(self, path: Path) -> None:
        """The document has been saved under another name. Raises TrigrammarError if its ignores cannot be stored."""
        self.path = path
        self._refresh()
        self.ignores.move_to(path)

    def close(self) -> None:
        if not self._closed:
            self._closed = True
            self.channel.close()
            self.neural_channel.close()
            for listeners, listener in self._subscriptions:
                listeners.remove(listener)
            link([other for other in self.hint_pass.documents if other is not self])

    def set_text(self, text: str, format: str | Format | None = None) -> None:
        """Only the lines that differ are checked again. Lines end in `\\n`."""
        if format is not None:
            self.lines.set_format(format)
        self.replace_lines(0, len(self.lines), text.split("\n"))
        self.resume()

    def replace_lines(self, first: int, count: int, new: list[str]) -> Splice | None:
        """Replace `count` lines. They are checked at the next `resume`."""
        if splice := self.lines.replace(first, count, new):
            self.underlines.follow(splice)
            self.follow(splice)
        return splice

    def follow(self, splice: Splice) -> None:
        self.first_pass.follow(splice)
        self.hint_pass.outdated = True

    @property
    def failed(self) -> bool:
        """Whether some of the text could not be checked, so that having no underlines proves nothing."""
        return self.first_pass.failed

    def finished(self) -> bool:
        """Whether the underlines are up to date, but for what the neural model may yet change."""
        return self.first_pass.finished() and (not self.options.hints or self.hint_pass.finished())

    def progress(self) -> float:
        """The share of the lines that have been checked."""
        return self.first_pass.progress()

    def is_at_rest(self) -> bool:
        """Whether every line is checked and the writer has paused."""
        return self.first_pass.finished() and not self._view.is_typing()

    def resume(self) -> None:
        """Start whatever work is due."""
        if not self._closed:
            self.first_pass.resume()
            self.neural_pass.resume()
            if self.options.hints:
                self.hint_pass.resume()

    def restart(self) -> None:
        """Check everything again. The old underlines stay until their turn comes."""
        self.first_pass.restart(enabled=not self.excluded)
        self.neural_pass.restart(enabled=not self.excluded)
        self.hint_pass.outdated = True
        self.resume()
        self.restarted()
        if self.excluded:
            self.changed()

    def announce(self) -> None:
        """A pass has a result: go on with the work, and tell the listeners."""
        self.resume()
        self.changed()

    def ignore(self, *underlines: Underline) -> None:
        self._store_ignores(lambda: self.ignores.add(*underlines))
        for line in {line for line, underline in self.underlines.spots() if underline in self.ignores}:
            self.first_pass.put(line, tuple(each for each in self.underlines.rows[line] if each not in self.ignores))
        self.changed()

    def unignore(self, *underlines: Underline) -> None:
        self._store_ignores(lambda: self.ignores.remove(*underlines))
        self._recheck_all()

    def stop_ignoring(self) -> None:
        self._store_ignores(self.ignores.clear)
        self._recheck_all()

    def _recheck_all(self) -> None:
        self.first_pass.recheck(0, len(self.lines))
        self.resume()

    def _store_ignores(self, change: Callable[[], None]) -> None:
        try:
            change()
        except TrigrammarError as error:
            self._session.told(f"That choice could not be saved, and lasts only while the document is open. {error}")
        self._session.report(self.ignores.problems)

    def _merge(self, passage: Passage, revision: int) -> None:
        self.first_pass.merge_verdicts(passage, revision)
        self.resume()

    def _received(self, paragraphs_differ: bool) -> None:
        self.hint_pass.outdated |= paragraphs_differ
        self.announce()

    def _refresh(self) -> None:
        """Take up the session's options and the project's as they now are."""
        problem = ""
        try:
            self.project = project_of(self.path)
        except TrigrammarError as error:
            self.project, problem = None, f"{error} Until then, the project's settings are not used."
        if problem and problem != self._project_problem:
            self._session.told(problem)
        self._project_problem = problem
        options = self.project.applied(self._session.options) if self.project else self._session.options
        options = self.adjust(options)
        excluded = bool(self.project and self.path and self.project.excludes(self.path))
        if (options, excluded) != (self.options, self.excluded):
            self.options, self.excluded = options, excluded
            self.channel.options = self.neural_channel.options = options
            self.restart()


def link(documents: Sequence[Document]) -> None:
    """Have the hints treat these documents as one, in this order. Any others that they were linked with stay so."""
    earlier = {document.hint_pass for document in documents}
    if [each.documents for each in earlier] == [list(documents)]:
        return
    groups = [list(documents)]
    for old in earlier:
        groups.append([each for each in old.documents if each not in documents])
        old.documents = []
    for group in groups:
        group = [document for document in group if not document._closed]
        shared = HintPass(group)
        for document in group:
            document.hint_pass = shared
        for document in group:
            document.resume()
