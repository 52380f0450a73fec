"""The Review menu: Track Changes, the writer's name, and going from one comment or tracked change to the next."""

from collections.abc import Callable
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFormLayout, QLineEdit, QMenu, QWidget

from app.editor.panels.notices import Notices
from app.editor.profile import Profile
from app.editor.view.page import Page
from app.editor.view.parts import button, named, plain_label

if TYPE_CHECKING:  # What shows a Word document is imported only once one is opened.
    from app.editor.document.word import Revision
    from app.editor.review.page import WordPage


class ReviewMenu(QMenu):
    #: A message for the status bar.
    said = Signal(str)
    #: Track Changes has been switched, which is an unsaved change.
    switched = Signal()

    def __init__(self, page: Page, notices: Notices, profile: Profile, parent: QWidget) -> None:
        super().__init__("Rev&iew", parent)
        self._page, self._notices, self._profile = page, notices, profile
        self.word_page: WordPage | None = None
        self._tracking = self._add("&Track Changes", self._switch, "Ctrl+Shift+E")
        self._add("Your &Name…", self._ask_for_name)
        self.addSeparator()
        self._add("Next &Change", partial(self._go_to_change, 1), "Ctrl+]")
        self._add("Previous C&hange", partial(self._go_to_change, -1), "Ctrl+[")
        self.addSeparator()
        self._add("Next C&omment", partial(self._go_to_comment, 1), "F4")
        self._add("&Previous Comment", partial(self._go_to_comment, -1), "Shift+F4")
        self._showing = self._add("&Show Comments", self._show_comments)
        for action in (self._tracking, self._showing):
            action.setCheckable(True)
        #: For the status bar. It shows while Track Changes is on.
        self.indicator = button("Tracking changes", "Change the name on your tracked changes", self._ask_for_name)
        page.buffer.loaded.connect(self._follow_document)
        profile.changed.connect(self.follow_state)

    def follow_state(self) -> None:
        """Bring the menu and the indicator in line with the document and the preferences."""
        word = self._page.buffer.word
        if word:
            word.author = self._profile.preferences.author
        for action in self.actions():
            action.setEnabled(bool(word))
        self._tracking.setChecked(on := bool(word and word.document.tracking))
        self.indicator.setVisible(on)

    def _add(self, text: str, command: Callable[[], object], key: str = "") -> QAction:
        action = self.addAction(text)
        action.setShortcut(key)
        action.triggered.connect(lambda: command())
        return action

    def _follow_document(self) -> None:
        if self.word_page:
            self.word_page.remove()
        self.word_page = None
        if word := self._page.buffer.word:
            from app.editor.review.page import WordPage

            self.word_page = WordPage(self._page, word)
            self._showing.setChecked(True)
            word.listeners.append(self._follow_revision)
        self.follow_state()
        self._tell_name()

    def _follow_revision(self, revision: "Revision") -> None:
        if revision.was is not revision.now:
            self.follow_state()

    def _switch(self) -> None:
        word = self._page.buffer.word
        assert word
        if word.document.tracking_locked:
            self.said.emit("This document is protected so that all changes are tracked. Only Word can lift that.")
        else:
            word.track(not word.document.tracking)
            self._page.document().setModified(True)
            self.switched.emit()
            self.said.emit(f"Track Changes is {'on' if word.document.tracking else 'off'}.")
            self._tell_name()
        self.follow_state()

    def _tell_name(self) -> None:
        """A writer who has chosen no name should know which one will go into the document."""
        word = self._page.buffer.word
        if word and word.document.tracking and not self._profile.preferences.author:
            from lm.text.formats.word.tracking import account_name

            message = f"Track Changes is on. Your changes are recorded under the name “{account_name()}”."
            self._notices.post(message, [("Change &Name…", self._ask_for_name)], key=self)
        else:
            self._notices.withdraw(self)

    def _ask_for_name(self) -> None:
        from app.editor.panels.dialog import Dialog
        from lm.text.formats.word.tracking import account_name

        dialog, form = Dialog("Your Name", self._page.window()), QFormLayout()
        field = named(QLineEdit(self._profile.preferences.author, dialog), "Your name")
        field.setPlaceholderText(account_name())
        form.addRow("&Name", field)
        form.addRow(plain_label("Readers of the document see this name on the changes that you track.", "muted"))
        dialog.fill(form)
        dialog.finished.connect(lambda: self._profile.prefer(author=field.text().strip()))
        dialog.finished.connect(self._tell_name)
        dialog.open()

    def _show_comments(self) -> None:
        assert self.word_page
        self.word_page.comments.set_shown(self._showing.isChecked())

    def _go_to_comment(self, step: int) -> None:
        assert self.word_page
        self._showing.setChecked(True)
        self._show_comments()
        self._page.setFocus()
        self.said.emit(self.word_page.comments.go(step))

    def _go_to_change(self, step: int) -> None:
        from app.editor.review.changes import described

        assert self.word_page and self._page.buffer.word
        lines, (here, column) = self._page.buffer.word.lines, self._page.place()
        # The cursor's own line comes first for what lies ahead in it, and again last for the rest.
        order = (
            chain(range(here, len(lines)), range(here + 1))
            if step > 0
            else chain(range(here, -1, -1), range(len(lines) - 1, here - 1, -1))
        )
        for turn, number in enumerate(order):
            pending = self.word_page.changes.pending(lines[number])
            if starts := [each.start for each in pending[::step] if turn or (each.start - column) * step > 0]:
                self._page.setFocus()
                self._page.reveal(number, starts[0])
                self.said.emit("; ".join(described(each, lines[number]) for each in pending if each.start == starts[0]))
                return
        self.said.emit("This document has no tracked changes.")
