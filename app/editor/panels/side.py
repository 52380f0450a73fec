"""The panel beside the page, with its tabs."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QFrame, QStackedLayout, QTabBar, QVBoxLayout, QWidget

from app.editor.assist.checker import Checker
from app.editor.assist.fixer import Fixer
from app.editor.assist.reader import Reader
from app.editor.assist.worker import Channel
from app.editor.view.page import Page
from app.editor.view.parts import named

if TYPE_CHECKING:
    from app.editor.panels.findings import FindingsPanel
    from app.editor.panels.outline import OutlinePanel
    from app.editor.panels.why import WhyPanel

_FINDINGS, _OUTLINE, _WHY = range(3)


class SidePanel(QFrame):
    def __init__(self, page: Page, checker: Checker, fixer: Fixer, reader: Reader, worker: Channel) -> None:
        super().__init__()
        named(self, "Side panel", "side").setMinimumWidth(240)
        self._page, self._checker, self._fixer, self._reader = page, checker, fixer, reader
        self._worker = worker
        self.findings: FindingsPanel | None = None
        self.outline: OutlinePanel | None = None
        self.why: WhyPanel | None = None
        self._tabs = named(QTabBar(drawBase=False, expanding=False), "Side panel's tabs")
        self._tabs.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._tabs.addTab("Findings")
        self._tabs.addTab("Outline")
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

    def toggle_outline(self) -> None:
        self._toggle(_OUTLINE)

    def toggle_why(self) -> None:
        self._toggle(_WHY)

    def fill(self) -> None:
        """Show the panel of the current tab. Each is made when first wanted, so that the window opens sooner."""
        panel: QWidget
        if self._tabs.currentIndex() == _WHY:
            from app.editor.panels.why import WhyPanel

            panel = self.why = self.why or WhyPanel(self._page, self._reader)
        elif self._tabs.currentIndex() == _OUTLINE:
            from app.editor.panels.outline import OutlinePanel

            panel = self.outline = self.outline or OutlinePanel(self._page, self._worker)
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
