"""The panel beside the page, with its two tabs."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QFrame, QStackedLayout, QTabBar, QVBoxLayout, QWidget

from app.editor.assist.checker import Checker
from app.editor.assist.fixer import Fixer
from app.editor.assist.reader import Reader
from app.editor.view.page import Page
from app.editor.view.parts import named

if TYPE_CHECKING:
    from app.editor.panels.findings import FindingsPanel
    from app.editor.panels.why import WhyPanel

_FINDINGS, _WHY = range(2)


class SidePanel(QFrame):
    def __init__(self, page: Page, checker: Checker, fixer: Fixer, reader: Reader) -> None:
        super().__init__()
        named(self, "Side panel", "side").setMinimumWidth(240)
        self._page, self._checker, self._fixer, self._reader = page, checker, fixer, reader
        self.findings: FindingsPanel | None = None
        self.why: WhyPanel | None = None
        self._tabs = named(QTabBar(drawBase=False, expanding=False), "Side panel's tabs")
        self._tabs.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._tabs.addTab("Findings")
        self._tabs.addTab("Why?")
        self._tabs.currentChanged.connect(lambda _: self.fill())
        layout = QVBoxLayout(self)
        layout.setContentsMargins(1, 6, 0, 0)
        layout.addWidget(self._tabs, 0, Qt.AlignmentFlag.AlignTop)
        self._stack = QStackedLayout()
        layout.addLayout(self._stack, 1)

    def sizeHint(self) -> QSize:
        return QSize(self.fontMetrics().averageCharWidth() * 44, 0)

    def toggle_findings(self) -> None:
        self._toggle(_FINDINGS)

    def toggle_why(self) -> None:
        self._toggle(_WHY)

    def fill(self) -> None:
        """Show the panel of the current tab. Each is made when first wanted, so that the window opens sooner."""
        panel: QWidget
        if self._tabs.currentIndex() == _WHY:
            from app.editor.panels.why import WhyPanel

            panel = self.why = self.why or WhyPanel(self._page, self._reader)
        else:
            from app.editor.panels.findings import FindingsPanel

            panel = self.findings = self.findings or FindingsPanel(self._page, self._checker, self._fixer)
        if self._stack.indexOf(panel) < 0:
            self._stack.addWidget(panel)
        self._stack.setCurrentWidget(panel)
        self.setFocusProxy(panel)

    def refresh(self) -> None:
        if self.why:
            self.why.refresh()

    def _toggle(self, tab: int) -> None:
        self.setVisible(self.isHidden() or self._tabs.currentIndex() != tab)
        self._tabs.setCurrentIndex(tab)
        if self.isHidden():
            self._page.setFocus()
