"""The panel beside the page, with its two tabs."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QFrame, QStackedLayout, QTabBar, QVBoxLayout

from app.editor.assist.checker import Checker
from app.editor.assist.fixer import Fixer
from app.editor.assist.reader import Reader
from app.editor.panels.findings import FindingsPanel
from app.editor.view.page import Page
from app.editor.view.parts import named

if TYPE_CHECKING:
    from app.editor.panels.why import WhyPanel

_FINDINGS, _WHY = range(2)


class SidePanel(QFrame):
    def __init__(self, page: Page, checker: Checker, fixer: Fixer, reader: Reader) -> None:
        super().__init__()
        named(self, "Side panel", "side").setMinimumWidth(240)
        self._page, self._reader = page, reader
        self.findings = FindingsPanel(page, checker, fixer)
        self.why: WhyPanel | None = None
        self._tabs = named(QTabBar(drawBase=False, expanding=False), "Side panel's tabs")
        self._tabs.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._tabs.addTab("Findings")
        self._tabs.addTab("Why?")
        self._tabs.currentChanged.connect(self._turn_to)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(1, 6, 0, 0)
        layout.addWidget(self._tabs)
        self._stack = QStackedLayout()
        layout.addLayout(self._stack)
        self._stack.addWidget(self.findings)
        self.setFocusProxy(self.findings)

    def sizeHint(self) -> QSize:
        return QSize(self.fontMetrics().averageCharWidth() * 44, 0)

    def toggle_findings(self) -> None:
        self._toggle(_FINDINGS)

    def toggle_why(self) -> None:
        self._toggle(_WHY)

    def refresh(self) -> None:
        if self.why:
            self.why.refresh()

    def _toggle(self, tab: int) -> None:
        self.setVisible(self.isHidden() or self._tabs.currentIndex() != tab)
        self._tabs.setCurrentIndex(tab)
        if self.isHidden():
            self._page.setFocus()

    def _turn_to(self, tab: int) -> None:
        if tab == _WHY and not self.why:
            from app.editor.panels.why import WhyPanel

            self.why = WhyPanel(self._page, self._reader)
            self._stack.addWidget(self.why)
        self._stack.setCurrentIndex(tab)
        self.setFocusProxy(self.why if tab == _WHY and self.why else self.findings)
