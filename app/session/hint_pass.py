"""Works out the hints that depend on a whole document, or on several files that are read as one."""

from collections.abc import Sequence
from functools import partial
from itertools import compress, count
from typing import TYPE_CHECKING, Generic, Protocol, TypeVar

from app.session.engine import Engine
from app.session.first_pass import FirstPass
from app.session.passages import Paragraph
from app.session.worker import Channel, Lane, Steps
from lm.assist.results import Options

if TYPE_CHECKING:
    from lm.assist.document import DocumentHints, Facts

#: How many paragraphs are gone through in one step of the job.
_STEP = 100

#: The paragraphs of the passage that begins on each line.
ByLine = list[tuple[Paragraph, ...]]
#: The number of a document, a line, and that line's paragraphs before and after their hints changed.
_Change = tuple[int, int, tuple[Paragraph, ...], tuple[Paragraph, ...]]


class Hinted(Protocol):
    """What this pass needs of a document."""

    channel: Channel
    first_pass: FirstPass

    def is_at_rest(self) -> bool: ...
    def announce(self) -> None: ...


D = TypeVar("D", bound=Hinted)


class HintPass(Generic[D]):
    """Runs once its documents are checked and the writer pauses. Passages whose hints differ are checked again."""

    def __init__(self, documents: Sequence[D]) -> None:
        self.documents = list(documents)
        #: Whether any paragraph has changed since the last run began.
        self.outdated = True
        self._busy = False
        # These belong to the worker's thread.
        self._hints: DocumentHints | None = None
        self._options: Options | None = None

    def finished(self) -> bool:
        return not self.outdated and not self._busy

    def resume(self) -> None:
        if self.outdated and not self._busy and self.documents and all(each.is_at_rest() for each in self.documents):
            self.outdated, self._busy = False, True
            work = partial(self._changes, [document.first_pass.paragraphs.copy() for document in self.documents])
            self.documents[0].channel.submit_steps(Lane.REST, self, work, self._receive)

    def _changes(self, documents: list[ByLine], engine: Engine) -> Steps[list[_Change]]:
        from lm.assist.document import DocumentHints

        passages = [
            (n, line, by_line[line]) for n, by_line in enumerate(documents) for line in compress(count(), by_line)
        ]
        facts: list[Facts] = [paragraph.facts for _, _, paragraphs in passages for paragraph in paragraphs]
        yield
        if self._hints is None or self._options != engine.options:
            self._hints, self._options = DocumentHints(engine.options), engine.options
        hints, numbers, changes = self._hints, count(), []
        # A document that has just been opened is taken in over many steps.
        if len(facts) > 2 * len(hints) + _STEP:
            hints.update([])
            for start in range(0, len(facts), _STEP):
                hints.replace(start, start, facts[start : start + _STEP])
                yield
        hints.update(facts)
        for done, (document, line, old) in enumerate(passages):
            now = [hints.hints(next(numbers)) for _ in old]
            if any(paragraph.hints != found for paragraph, found in zip(old, now, strict=True)):
                new = tuple(paragraph._replace(hints=found) for paragraph, found in zip(old, now, strict=True))
                changes.append((document, line, old, new))
            if done % _STEP == _STEP - 1:
                yield
        return changes

    def _receive(self, changes: list[_Change] | None) -> None:
        self._busy = False
        for number, line, old, new in changes if changes and self.documents else ():
            first_pass = self.documents[number].first_pass
            if first_pass.paragraphs[line : line + 1] == [old]:
                first_pass.paragraphs[line] = new
                first_pass.recheck(line, line + 1)
        for document in self.documents:
            document.announce()
