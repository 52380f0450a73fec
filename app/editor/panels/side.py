"""The panel beside the page, with its tabs."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QFrame, QStackedLayout, QTabBar, QVBoxLayout, QWidget

from app.editor.assist.fixer import Fixer
from app.editor.assist.reader import Reader
from app.editor.project import DocumentSet
from app.editor.view.page import Page
from app.editor.view.parts import named

if TYPE_CHECKING:
    from app.editor.panels.findings import FindingsPanel
    from app.editor.panels.outline import OutlinePanel
    from app.editor.panels.summary import SummaryPanel
    from app.editor.panels.why import WhyPanel

FINDINGS, OUTLINE, SUMMARY, WHY = _TABS = "Findings", "Outline", "Summary", "Why?"


class SidePanel(QFrame):
    def __init__(self, page: Page, documents: DocumentSet, fixer: Fixer, reader: Reader) -> None:
        super().__init__()
        named(self, "Side panel", "side")
        self._page, self._documents, self._fixer, self._reader = page, documents, fixer, reader
        self.findings: FindingsPanel | None = None
        self.outline: OutlinePanel | None = None
        self.summary: SummaryPanel | None = None
        self.why: WhyPanel | None = None
        self._tabs = named(QTabBar(drawBase=False, expanding=False), "Side panel's tabs")
        self._tabs.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        for name in _TABS:
            self._tabs.addTab(name)
        self._tabs.currentChanged.connect(lambda _: self.fill())
        self.setMinimumWidth(self.fontMetrics().averageCharWidth() * 48)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(1, 6, 0, 0)
        layout.addWidget(self._tabs, 0, Qt.AlignmentFlag.AlignTop)
        self._stack = QStackedLayout()
        layout.addLayout(self._stack, 1)

    def sizeHint(self) -> QSize:
        return QSize(self.fontMetrics().averageCharWidth() * 54, 0)

    def toggle(self, tab: str) -> None:
        """Show a tab, or hide the panel if that tab is showing."""
        self.setVisible(self.isHidden() or _TABS[self._tabs.currentIndex()] != tab)
        self._tabs.setCurrentIndex(_TABS.index(tab))
        if self.isHidden():
            self._page.setFocus()

    def fill(self) -> None:
        """Show the panel of the current tab. Each is made when first wanted, so that the window opens sooner."""
        panel: QWidget
        tab = _TABS[self._tabs.currentIndex()]
        if tab == WHY:
            from app.editor.panels.why import WhyPanel

            panel = self.why = self.why or WhyPanel(self._page, self._documents, self._reader)
        elif tab == OUTLINE:
            from app.editor.panels.outline import OutlinePanel

            panel = self.outline = self.outline or OutlinePanel(self._page, self._documents)
        elif tab == SUMMARY:
            from app.editor.panels.summary import SummaryPanel

            if not self.summary:
                self.summary = SummaryPanel(self._page, self._documents, self._fixer)
                self.summary.kind_chosen.connect(self._list_kind)
            panel = self.summary
        else:
            from app.editor.panels.findings import FindingsPanel

            panel = self.findings = self.findings or FindingsPanel(self._page, self._documents, self._fixer)
        if self._stack.indexOf(panel) < 0:
            self._stack.addWidget(panel)
        self._stack.setCurrentWidget(panel)
        self.setFocusProxy(panel)

    def refresh(self) -> None:
        if self.why:
            self.why.refresh()

    def _list_kind(self, kind: str) -> None:
        self.toggle(FINDINGS)
        if self.findings:
            self.findings.show_only(kind)
