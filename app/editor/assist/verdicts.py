"""What the neural model has found in each sentence. Its thread writes these, and the worker lays them over its own."""

import threading
from collections import OrderedDict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from lm.assist.results import Finding, Options

_REMEMBERED_SENTENCES = 30_000
#: An edited sentence is known again by so many characters at one end.
_END = 16
#: A finding outlasts an edit that stays this many characters away from it.
_CLEARANCE = 2


class _Verdict(NamedTuple):
    sentence: str
    #: Counted from the start of the sentence.
    findings: tuple[Finding, ...]
    #: That of the options which it was reached with.
    edition: int


class Verdicts:
    """A verdict stands in for an edited sentence, or after a change of options, until there is a new one.

    So no underline that the model has added goes, and none that it has vetoed comes back, while it is catching up.
    """

    def __init__(self) -> None:
        #: Goes up whenever the options or the corpora change so that the model may find more.
        self.edition = 0
        self._options = Options()
        self._lock = threading.Lock()
        self._verdicts: OrderedDict[str, _Verdict] = OrderedDict()
        self._by_opening: dict[str, str] = {}
        self._by_ending: dict[str, str] = {}

    def __bool__(self) -> bool:
        return bool(self._verdicts)

    def clear(self) -> None:
        with self._lock:
            for table in (self._verdicts, self._by_opening, self._by_ending):
                table.clear()

    def follow(self, options: Options) -> None:
        """Take up new options. If they only switch more off, every verdict still holds for what is left."""
        old, self._options = self._options, options
        names = ("disabled_kinds", "disabled_rules", "dictionary")
        widened = replace(old, **{name: getattr(old, name) | getattr(options, name) for name in names})
        if widened != options:
            self.outdate()

    def outdate(self) -> None:
        self.edition += 1

    def has(self, sentence: str, edition: int) -> bool:
        verdict = self._verdicts.get(sentence)
        return verdict is not None and verdict.edition == edition

    def add(self, paragraph: str, start: int, end: int, findings: Iterable[Finding], edition: int) -> None:
        sentence = paragraph[start:end]
        with self._lock:
            self._verdicts[sentence] = _Verdict(sentence, tuple(_moved(findings, -start)), edition)
            self._verdicts.move_to_end(sentence)
            self._by_opening[sentence[:_END]] = self._by_ending[sentence[-_END:]] = sentence
            if len(self._verdicts) > _REMEMBERED_SENTENCES:
                oldest, _ = self._verdicts.popitem(last=False)
                self._by_opening.pop(oldest[:_END], None)
                self._by_ending.pop(oldest[-_END:], None)

    def over(self, paragraph: str, first_pass: Sequence[Finding]) -> list[Finding]:
        """The paragraph's findings: the model's where it has read the text, and those of the first pass elsewhere."""
        from lm.text.sentences import paragraph_sentences

        theirs: list[Finding] = []
        rest = list(first_pass)
        for start, end in paragraph_sentences(paragraph):
            for verdict, shift, first, last in self._stretches(paragraph[start:end]):
                first, last = start + first, start + last
                # What is found in a whole sentence may reach beyond it, as a doubled space after it does.
                reach = len(paragraph) if last == end else last
                own = (one for one in _moved(verdict.findings, start + shift) if self._wanted(one, paragraph))
                theirs += [one for one in own if first <= one.start and one.end <= reach]
                rest = [one for one in rest if not (first <= one.start < last and one.end <= reach)]
        rest = [one for one in rest if all(one.end <= other.start or other.end <= one.start for other in theirs)]
        return sorted(theirs + rest, key=lambda finding: finding.start)

    def _stretches(self, sentence: str) -> Iterator[tuple[_Verdict, int, int, int]]:
        """The parts of a sentence that a verdict speaks for: the verdict, how far it has moved, and the span."""
        with self._lock:
            verdict = self._verdicts.get(sentence)
            kin = (self._by_opening.get(sentence[:_END]), self._by_ending.get(sentence[-_END:]))
            earlier = [self._verdicts[text] for text in kin if text and text in self._verdicts]
        if verdict:
            yield verdict, 0, 0, len(sentence)
        elif earlier:
            verdict = max(earlier, key=lambda each: sum(_unchanged(each.sentence, sentence)))
            head, tail = _unchanged(verdict.sentence, sentence)
            if head > _CLEARANCE:
                yield verdict, 0, 0, head - _CLEARANCE
            if tail > _CLEARANCE:
                yield verdict, len(sentence) - len(verdict.sentence), len(sentence) - tail + _CLEARANCE, len(sentence)

    def _wanted(self, finding: Finding, paragraph: str) -> bool:
        options, word = self._options, paragraph[finding.start : finding.end]
        kept = finding.kind == "spelling" and not options.dictionary.isdisjoint((word, word.lower()))
        return not (kept or finding.kind in options.disabled_kinds or finding.rule in options.disabled_rules)


def _unchanged(old: str, new: str) -> tuple[int, int]:
    """How many characters two texts share at their start, and beyond those at their end."""
    most = min(len(old), len(new))
    head = next((at for at in range(most) if old[at] != new[at]), most)
    return head, next((at for at in range(most - head) if old[~at] != new[~at]), most - head)


def _moved(findings: Iterable[Finding], by: int) -> Iterator[Finding]:
    return (replace(finding, start=finding.start + by, end=finding.end + by) for finding in findings)
