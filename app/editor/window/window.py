"""A window on one document. It makes the parts and joins them up."""

from pathlib import Path
from typing import Protocol

from PySide6.QtCore import QChildEvent, QEvent, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent
from PySide6.QtWidgets import QApplication, QDialog, QMainWindow, QSplitter, QVBoxLayout, QWidget

from app.editor.assist.checker import Checker
from app.editor.assist.feed import WordCounter
from app.editor.assist.fixer import Fixer
from app.editor.assist.reader import Reader
from app.editor.assist.rewriter import Rewriter
from app.editor.assist.thesaurus import Thesaurus
from app.editor.corpus.menu import CorpusMenu
from app.editor.markdown.commands import MarkdownCommands
from app.editor.panels.find import FindBar
from app.editor.panels.notices import Notices
from app.editor.panels.selection import SelectionCount
from app.editor.panels.side import FINDINGS, SidePanel
from app.editor.panels.status import StatusBar
from app.editor.profile import Profile
from app.editor.project import DocumentSet, Projects
from app.editor.review.menu import ReviewMenu
from app.editor.state.last_run import LastRun
from app.editor.suggestions.suggester import Suggester
from app.editor.throttle import one_shot
from app.editor.view.dialogs import style_dialog
from app.editor.view.page import Page
from app.editor.view.parts import FRAME
from app.editor.window.filing import Filing
from app.session.lines import Place
from app.session.worker import Lane

#: In milliseconds.
_AFTER_A_PAINT = 30
_ONCE = Qt.ConnectionType.SingleShotConnection
#: The size of a first window without its side panel: room for 80 columns in the usual font.
_PAGE = QSize(860, 760)


class Host(Protocol):
    """What a window and its menus ask of the workspace that holds them."""

    profile: Profile
    last_run: LastRun
    projects: Projects

    def new_window(self) -> "Window": ...
    def open(self, path: Path, place: Place | None = None) -> str: ...
    def open_sample(self) -> None: ...
    def offer_drafts(self) -> bool: ...
    def remember(self, window: "Window") -> None: ...
    def files_changed(self) -> None: ...
    def closed(self, window: "Window") -> None: ...
    def quit(self) -> None: ...


class Window(QMainWindow):
    def __init__(self, workspace: Host) -> None:
        super().__init__()
        self.workspace = workspace
        profile = self.profile = workspace.profile
        self._unasked = False
        self._look: object = None

        page = self.page = Page()
        self.notices = Notices(page)
        self.checker = Checker(page, profile.session)
        document = self.checker.document
        channel, self.neural = document.channel, document.neural_channel
        self.documents = DocumentSet(self, document, workspace.open)
        self.filing = Filing(page, self.notices, document)
        self.suggester = Suggester(page, channel, self.neural)
        self.fixer = Fixer(page, self.checker, profile.session)
        self.rewriter = Rewriter(page, channel, self.neural)
        self.reader = Reader(page, channel)
        self.markdown = MarkdownCommands(page, lambda: self.filing.file.path is None)
        self.thesaurus = Thesaurus(page, channel)
        self.find_bar = FindBar(page)
        self.side = SidePanel(page, self.documents, self.fixer, self.reader)
        self.status = StatusBar(page, self.documents, WordCounter(page, channel), profile.corpora)
        self.selection = SelectionCount(page, channel)
        self.status.insertPermanentWidget(0, self.selection)
        self.selection.hide()
        self.corpus_menu = CorpusMenu(profile.corpora, self)
        self.review = ReviewMenu(page, self.notices, profile, self)
        self.status.insertPermanentWidget(0, self.review.indicator)
        self.review.follow_state()

        self._lay_out()
        self._join_up()
        self._show_file()
        self._follow_profile()
        self.checker.restart()
        page.setFocus()

    def focus_next_part(self) -> None:
        """Move the focus round the text, the notice, the find bar and the side panel."""
        self.page.settle()  # The panels follow the cursor first, and not after the writer has begun to use them.
        parts = [part for part in (self.page, self.notices, self.find_bar, self.side) if part.isVisible()]
        focus = QApplication.focusWidget()
        here = next((i for i, part in enumerate(parts) if focus and part.isAncestorOf(focus)), -1)
        parts[(here + 1) % len(parts)].setFocus(Qt.FocusReason.TabFocusReason)

    def close_unasked(self) -> None:
        self._unasked = True
        self.close()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not (self._unasked or self.filing.may_close()):
            event.ignore()
            return
        self.documents.close()
        self.checker.document.close()
        self.filing.journal.close()
        self.workspace.closed(self)
        event.accept()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow() and self.isVisible():
            self.filing.look_at_disk()
            self.profile.read_dictionary()
            self.workspace.projects.refresh()
        super().changeEvent(event)

    def childEvent(self, event: QChildEvent) -> None:
        if event.polished() and isinstance(dialog := event.child(), QDialog) and not dialog.styleSheet():
            style_dialog(dialog, self.profile.theme)
        super().childEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Esc, where nothing else wants it, goes back to the text and from there closes a bar."""
        if event.key() != Qt.Key.Key_Escape:
            super().keyPressEvent(event)
        elif not self.page.hasFocus():
            self.page.setFocus()
        elif self.find_bar.isVisible():
            self.find_bar.dismiss()
        else:
            self.notices.dismiss()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            # Never a move, after which the file manager would delete the file.
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        for url in event.mimeData().urls():
            if url.isLocalFile():
                self.workspace.open(Path(url.toLocalFile()))

    def _lay_out(self) -> None:
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setAcceptDrops(True)
        self.resize(
            self.screen().availableSize().shrunkBy(FRAME).boundedTo(_PAGE + QSize(self.side.sizeHint().width(), 0))
        )
        column = QWidget()
        stack = QVBoxLayout(column)
        stack.setContentsMargins(0, 0, 0, 0)
        stack.setSpacing(0)
        stack.addWidget(self.notices)
        stack.addWidget(self.page, 1)
        stack.addWidget(self.find_bar)
        splitter = QSplitter(handleWidth=1, childrenCollapsible=False)
        splitter.addWidget(column)
        splitter.addWidget(self.side)
        splitter.setStretchFactor(0, 1)
        self.setCentralWidget(splitter)
        self.setStatusBar(self.status)

    def _join_up(self) -> None:
        for speaker in (
            self.filing,
            self.fixer,
            self.suggester,
            self.rewriter,
            self.reader,
            self.thesaurus,
            self.markdown,
            self.review,
            self.find_bar,
        ):
            speaker.said.connect(self.status.say)
        self.checker.changed.connect(one_shot(self, _AFTER_A_PAINT, self._finish_opening).start, _ONCE)
        self.page.modificationChanged.connect(self.setWindowModified)
        self.page.zoomed.connect(self.profile.zoom)
        self.filing.changed.connect(self._show_file)
        self.filing.changed.connect(self.workspace.files_changed)
        self.filing.named.connect(lambda: self.workspace.remember(self))
        self.rewriter.progressed.connect(self.status.showMessage)
        self.page.buffer.listeners.append(self.documents.follow)
        self.documents.outdated.connect(self.workspace.projects.refresh)
        self.suggester.blocking.notify = self.notices.post
        self.profile.neural.changed.connect(self.suggester.follow_neural)
        self.reader.language_found.connect(self.status.language.setText)
        self.status.findings.clicked.connect(lambda: self.side.toggle(FINDINGS))
        self.review.switched.connect(self.filing.journal.flush)
        self.status.corpora.clicked.connect(self.corpus_menu.manage)
        self.profile.changed.connect(self._follow_profile)
        self.checker.document.restarted.append(self._start_over)

    def _finish_opening(self) -> None:
        """Start what could wait for the first underlines."""
        from app.editor.neural.attaching import attach

        self.side.fill()
        self.profile.worker.allow(Lane.REST)
        attach(self.profile, self.neural, self.page, self.checker, self.status)
        self.suggester.follow_neural()

    def _start_over(self) -> None:
        self.reader.refresh()
        self.side.refresh()
        if self.checker.document.excluded:
            self.notices.post("The project's trigrammar.toml excludes this file, so it is not checked.", key=self)
        else:
            self.notices.withdraw(self)

    def _show_file(self) -> None:
        file = self.filing.file
        # Qt shows an asterisk for "[*]" while there are unsaved changes, and reads it doubled as itself.
        self.setWindowTitle(f"{file.name.replace('[*]', '[*][*]')}[*] - Trigrammar")
        self.status.show_encoding(file.decoded)

    def _follow_profile(self) -> None:
        theme, font = look = self.profile.theme, self.profile.font()
        self.suggester.mode = self.profile.preferences.popup
        self.page.set_measure(self.profile.preferences.text_width)
        if look != self._look:
            self._look = look
            self.page.set_look(theme, font)
            sheet = theme.style_sheet()
            # Not the page itself, which paints sooner without one.
            bars = self.menuBar(), self.notices, self.find_bar, self.status, self.page.verticalScrollBar()
            for part in (*bars, self.side, self.corpus_menu, self.review):
                part.setStyleSheet(sheet)
            for dialog in self.findChildren(QDialog, options=Qt.FindChildOption.FindDirectChildrenOnly):
                style_dialog(dialog, theme)
