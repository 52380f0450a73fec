"""Finds the findings of texts, on every core. Small files share a batch, since each batch has a fixed cost."""

import argparse
import os
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby, tee
from typing import TYPE_CHECKING, NamedTuple

from app.commands import assistance, progress
from app.commands.documents import Document
from app.commands.inputs import Text
from app.commands.processes import Batch, Processes
from lm.assist.results import Finding

if TYPE_CHECKING:
    from lm.assist.checked import CheckedParagraph
    from lm.text.formats.prose import Prose


class _Paragraph(NamedTuple):
    text: Text
    document: Document
    prose: "Prose"


class Checker:
    def __init__(self, args: argparse.Namespace, files: list[str]) -> None:
        """The other processes start first, so that they open the models while this one does."""
        self._processes = Processes(args)
        try:
            self._processes.expect(sum(os.path.getsize(file) for file in files if os.path.isfile(file)))
            self.options = assistance.options(args)
            self._assistant = assistance.assistant(args, self.options)
        except BaseException:
            self.close()
            raise

    def findings(self, texts: Iterable[Text]) -> Iterator[tuple[Document, list[Finding]]]:
        """Each file that has prose, with its findings in order."""
        from lm.assist.checked import placed_findings

        for text, checked in groupby(self._checked(texts), key=lambda pair: pair[0].text):
            to_place, to_file = tee(checked)
            placed = placed_findings(((each.prose, result) for each, result in to_place), text.options)
            found: defaultdict[Document, list[Finding]] = defaultdict(list)
            for findings, (paragraph, _) in zip(placed, to_file, strict=True):
                found[paragraph.document] += findings
            for document, findings in found.items():
                yield document, sorted(findings, key=lambda finding: finding.start)

    def close(self) -> None:
        self._processes.close()

    def _checked(self, texts: Iterable[Text]) -> "Iterator[tuple[_Paragraph, CheckedParagraph]]":
        to_check, to_answer = tee(self._groups(texts))
        batches = (Batch(group[0].text.options, [each.prose.text for each in group]) for group in to_check)
        for results, group in zip(self._processes.check(self._assistant, batches), to_answer, strict=True):
            yield from zip(group, results, strict=True)
            _, document, prose = group[-1]
            progress.report(f"Checking {document.name}", min(prose.span(0, len(prose.text))[1] / len(document.text), 1))

    def _groups(self, texts: Iterable[Text]) -> Iterator[list[_Paragraph]]:
        from lm.assist.assistant import batches

        paragraphs = (_Paragraph(text, *pair) for text in texts for pair in text.paragraphs)
        for _, alike in groupby(paragraphs, key=lambda paragraph: paragraph.text.options):
            yield from batches(alike, lambda paragraph: len(paragraph.prose.text), self._assistant.batch_size)
