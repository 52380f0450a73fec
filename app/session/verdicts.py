"""The one merge of the two passes: what the neural model changed in each sentence, applied to the first pass."""

import threading
from collections import OrderedDict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from app.session.moving import carried_over, shifted, unchanged
from lm.assist.results import Finding, Options

_REMEMBERED_SENTENCES = 30_000
#: A sentence keeps its verdicts for this many sets of options, since it may be open in several projects.
_REMEMBERED_OPTIONS = 8
#: An edited sentence is recognised by so many characters at its start or its end.
_END = 16


class Verdict(NamedTuple):
    """How the neural pass differs from the first in one sentence. Offsets count from the sentence's start."""

    sentence: str
    options: Options
    #: The `Models.generation` that it was reached with.
    generation: int
    added: tuple[Finding, ...]
    rejected: tuple[Finding, ...]

    @classmethod
    def comparing(
        cls, sentence: str, options: Options, generation: int, first: Sequence[Finding], neural: Sequence[Finding]
    ) -> "Verdict":
        added = tuple(finding for finding in neural if finding not in first)
        return cls(sentence, options, generation, added, tuple(finding for finding in first if finding not in neural))

    def holds(self, options: Options, generation: int) -> bool:
        """Whether the sentence need not be read again: the models are the same, and the options find no more."""
        if generation != self.generation or options == self.options:
            return generation == self.generation
        names = ("disabled_kinds", "disabled_rules", "dictionary")
        narrower = all(getattr(self.options, name) <= getattr(options, name) for name in names)
        return narrower and replace(self.options, **{name: getattr(options, name) for name in names}) == options


class Verdicts:
    """The neural model's thread adds verdicts, and the first worker merges them.

    After an edit or a change of options the old verdict still applies until there is a new one, so that underlines
    hold still. It removes only the very findings that the model rejected, and so never hides a new error.
    """

    def __init__(self) -> None:
        self._lock = threading.Lock()
        #: For each sentence, the newest first.
        self._verdicts: OrderedDict[str, tuple[Verdict, ...]] = OrderedDict()
        self._by_opening: dict[str, str] = {}
        self._by_ending: dict[str, str] = {}

    def clear(self) -> None:
        with self._lock:
            for table in (self._verdicts, self._by_opening, self._by_ending):
                table.clear()

    def has(self, sentence: str, options: Options, generation: int) -> bool:
        return any(verdict.holds(options, generation) for verdict in self._verdicts.get(sentence, ()))

    def add(self, verdict: Verdict) -> None:
        sentence = verdict.sentence
        with self._lock:
            self._verdicts[sentence] = (verdict, *self._verdicts.pop(sentence, ()))[:_REMEMBERED_OPTIONS]
            self._by_opening[sentence[:_END]] = self._by_ending[sentence[-_END:]] = sentence
            if len(self._verdicts) > _REMEMBERED_SENTENCES:
                oldest, _ = self._verdicts.popitem(last=False)
                self._by_opening.pop(oldest[:_END], None)
                self._by_ending.pop(oldest[-_END:], None)

    def merged(self, paragraph: str, first_pass: Sequence[Finding], options: Options, generation: int) -> list[Finding]:
        """The paragraph's findings: those of the first pass, less what the model rejected, plus what it added."""
        if not self._verdicts:
            return list(first_pass)
        from lm.text.sentences import paragraph_sentences

        added: list[Finding] = []
        rejected: list[Finding] = []
        for start, end in paragraph_sentences(paragraph):
            sentence = paragraph[start:end]
            if verdict := self._nearest(sentence, options, generation):
                added += shifted(carried_over(verdict.added, verdict.sentence, sentence), start)
                rejected += shifted(carried_over(verdict.rejected, verdict.sentence, sentence), start)
        unwanted = set(map(_edit, rejected))
        found = [finding for finding in first_pass if _edit(finding) not in unwanted]
        for finding in added:
            free = all(finding.end <= other.start or other.end <= finding.start for other in found)
            if free and finding.end <= len(paragraph) and _is_wanted(finding, paragraph, options):
                found.append(finding)
        return sorted(found, key=lambda finding: finding.start)

    def _nearest(self, sentence: str, options: Options, generation: int) -> Verdict | None:
        """The verdict on this sentence, or else on the one that it was most likely edited from."""
        with self._lock:
            verdicts = self._verdicts.get(sentence)
            if not verdicts:
                similar = (self._by_opening.get(sentence[:_END]), self._by_ending.get(sentence[-_END:]))
                earlier = [text for text in similar if text and text in self._verdicts]
                if not earlier:
                    return None
                verdicts = self._verdicts[max(earlier, key=lambda text: sum(unchanged(text, sentence)))]
        return next((verdict for verdict in verdicts if verdict.holds(options, generation)), verdicts[0])


def _edit(finding: Finding) -> tuple[int, int, tuple[str, ...]]:
    """A finding's span and best fix. Its other fixes may change with the words around it."""
    return finding.start, finding.end, finding.suggestions[:1]


def _is_wanted(finding: Finding, paragraph: str, options: Options) -> bool:
    word = paragraph[finding.start : finding.end]
    known = finding.kind == "spelling" and not options.dictionary.isdisjoint((word, word.lower()))
    return not (known or finding.kind in options.disabled_kinds or finding.rule in options.disabled_rules)
