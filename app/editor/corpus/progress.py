"""How far the building of a corpus has come, with a way to stop it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QLabel, QProgressBar, QToolButton, QWidget

from app.editor.corpus.corpora import Corpora

_TITLE_WIDTH = 160


class CorpusProgress(QWidget):
    """A label, a bar and Cancel, small enough for a status bar. It shows only while a corpus is being built."""

    def __init__(self, corpora: Corpora, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._corpora = corpora
        self.label = QLabel(textFormat=Qt.TextFormat.PlainText)
        self.label.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.bar = QProgressBar(textVisible=False)
        self.bar.setAccessibleName("Progress of loading the corpus")
        self.bar.setFixedSize(110, 8)
        self.cancel = QToolButton()
        self.cancel.setText("Cancel")
        self.cancel.setAccessibleName("Cancel loading the corpus")
        self.cancel.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.cancel.clicked.connect(corpora.cancel)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.label, 1)
        layout.addWidget(self.bar)
        layout.addWidget(self.cancel)
        corpora.progressed.connect(self._show)
        self._show()

    def _show(self) -> None:
        corpora = self._corpora
        if corpora.job:
            title = self.fontMetrics().elidedText(corpora.job.title, Qt.TextElideMode.ElideMiddle, _TITLE_WIDTH)
            waiting = f" ({len(corpora.waiting)} waiting)" if corpora.waiting else ""
            self.label.setText(f"{title}: {corpora.stage.lower()}…{waiting}")
            self.bar.setValue(round(100 * corpora.share))
        self.setVisible(corpora.busy)
