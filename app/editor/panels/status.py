"""The status bar: words, findings, language, encoding and corpora."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QStatusBar, QToolButton

from app.editor.assist.feed import WordCounter
from app.editor.corpus.menu import Corpora, CorpusProgress
from app.editor.project import DocumentSet
from app.editor.throttle import Throttle
from app.editor.view.page import Page
from app.editor.view.parts import announce, button, named, plain_label
from app.editor.wording import counted, menu_text
from lm.text.decoding import Decoded

_MESSAGE_MILLISECONDS = 6000
_CORPORA_WIDTH = 220
#: A shorter document is checked too soon for its progress to be worth showing.
_LONG_LINES = 300


class StatusBar(QStatusBar):
    def __init__(self, page: Page, documents: DocumentSet, counter: WordCounter, corpora: Corpora) -> None:
        super().__init__(sizeGripEnabled=False)
        named(self, "Status")
        self._documents, self._counter, self._corpora = documents, counter, corpora
        self.words, self.language = plain_label(), plain_label()
        self.language.setToolTip("The language of the paragraph at the cursor")
        self.findings = button("", "Show or hide the findings (F9)")
        self.corpora = button("", "Manage corpora")
        self.encoding = button("", "Reopen with another encoding")
        self.encoding.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        for part in (
            CorpusProgress(corpora, self),
            self.language,
            self.encoding,
            self.corpora,
            self.words,
            self.findings,
        ):
            self.addPermanentWidget(part)
        recount = Throttle(self, 150, self._show_counts)
        for signal in (page.edited, documents.changed, counter.changed):
            signal.connect(recount.poke)
        corpora.changed.connect(self._show_corpora)
        self._show_counts()
        self._show_corpora()

    def say(self, message: str) -> None:
        self.showMessage(message, _MESSAGE_MILLISECONDS)
        announce(self, message)

    def show_encoding(self, decoded: Decoded) -> None:
        """Show the file's encoding, unless it is known to be UTF-8."""
        _relabel(self.encoding, f"{decoded.label} (guessed)" if decoded.guessed else decoded.label)
        self.encoding.setVisible(decoded.guessed or decoded.encoding != "utf-8")

    def _show_counts(self) -> None:
        self.words.setText(counted(self._counter.words, "word"))
        documents = self._documents.documents
        count, hints = (
            sum(each.underlines.count for each in documents),
            sum(each.underlines.hint_count for each in documents),
        )
        lines = sum(len(each.lines) for each in documents)
        text = counted(count, "finding") if count else "No findings"
        text += f", {counted(hints, 'hint')}" * bool(hints) + f" in {len(documents)} files" * (len(documents) > 1)
        if self._documents.own.excluded:
            text = "Excluded from checking"
        elif self._documents.failed() or self._documents.problem:
            text = f"{text}, not all checked"
        elif (
            lines > _LONG_LINES
            and (progress := sum(each.progress() * len(each.lines) for each in documents) / lines) < 0.99
        ):
            text = f"{text}, {progress:.0%} checked"
        _relabel(self.findings, text)

    def _show_corpora(self) -> None:
        active = [entry.name for entry in self._corpora.entries if entry.enabled and not entry.damaged]
        text = f"{'Corpus' if len(active) == 1 else 'Corpora'}: {', '.join(active)}" if active else "No corpus"
        _relabel(self.corpora, self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, _CORPORA_WIDTH))


def _relabel(part: QToolButton, text: str) -> None:
    part.setText(menu_text(text))
    part.setAccessibleName(text)
