"""The bar for finding and replacing."""

import re
from functools import partial
from itertools import islice

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QFrame, QGridLayout, QHBoxLayout, QLineEdit, QWidget

from app.editor.document.buffer import selected
from app.editor.document.search import in_case_of, matches, pattern_for
from app.editor.throttle import one_shot
from app.editor.view.page import Page
from app.editor.view.parts import button, named, plain_label
from app.editor.wording import counted
from app.session.lines import Place

_MOST_COUNTED = 1000
_LONGEST_SOUGHT = 500


class FindBar(QFrame):
    #: A message for the status bar.
    said = Signal(str)

    def __init__(self, page: Page) -> None:
        super().__init__()
        named(self, "Find and replace", "find")
        self._page = page
        self.hide()

    def open(self, replace: bool = False) -> None:
        if not self.layout():
            self._build()
        selection = selected(self._page.textCursor())
        if selection and "\n" not in selection:
            self.sought.setText(selection)
        self.replacement.setVisible(replace)
        self._replacing.setVisible(replace)
        self.show()
        self.sought.setFocus()
        self.sought.selectAll()
        self._search()

    def dismiss(self) -> None:
        self._page.highlight(None)
        self._page.setFocus()
        self.hide()

    def step(self, step: int) -> None:
        """Select the next match, or with a step of -1 the previous."""
        if pattern := self._pattern():
            start, end = self._page.selection()
            self._select(pattern, end if step > 0 else start, step)
        else:
            self.open()

    def replace(self) -> None:
        """Replace the selection if it is a match, and go on to the next."""
        pattern, (start, end) = self._pattern(), self._page.selection()
        text = self._page.buffer.lines.texts[start.line]
        if pattern and start.line == end.line and (match := pattern.fullmatch(text, start.column, end.column)):
            self._page.insert(self._replacement_for(match))
        self.step(1)

    def replace_all(self) -> None:
        if pattern := self._pattern():
            buffer = self._page.buffer
            found = pattern.finditer(buffer.shown_text())
            edits = [(*match.span(), buffer.as_shown(self._replacement_for(match))) for match in found]
            with self._page.keeping_view():
                buffer.apply(0, edits)
            left = f" {buffer.declined:,} could not be changed here." if buffer.declined else ""
            self.said.emit(f"Replaced {counted(len(edits) - buffer.declined, 'match')}.{left}")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.dismiss()
        elif event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif self.replacement.hasFocus():
            self.replace()
        else:
            self.step(-1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1)

    def _build(self) -> None:
        """Make the bar's widgets. This waits until the bar is first opened, so that the window opens sooner."""
        self.sought = named(QLineEdit(placeholderText="Find", maxLength=_LONGEST_SOUGHT), "Find")
        self.replacement = named(QLineEdit(placeholderText="Replace with"), "Replace with")
        self.match_case, self.whole_words = QCheckBox("&Match case"), QCheckBox("Wh&ole words")
        self.count = plain_label(style="muted")
        close = button("×", "Close (Esc)", self.dismiss)
        close.setObjectName("flat")
        finding = _row(
            button("↑", "Previous match (Shift+Enter)", partial(self.step, -1)),
            button("↓", "Next match (Enter)", partial(self.step, 1)),
            self.match_case,
            self.whole_words,
            self.count,
        )
        self._replacing = _row(
            button("Re&place", "Replace this match", self.replace),
            button("Replace A&ll", "Replace every match", self.replace_all),
        )
        grid = QGridLayout(self)
        grid.setContentsMargins(16, 8, 8, 8)
        for part, row, column in (
            (self.sought, 0, 0),
            (self.replacement, 1, 0),
            (finding, 0, 1),
            (self._replacing, 1, 1),
            (close, 0, 2),
        ):
            grid.addWidget(part, row, column)
        grid.setColumnStretch(0, 2)
        grid.setColumnStretch(1, 3)
        self.setTabOrder(self.sought, self.replacement)
        self.setFocusProxy(self.sought)
        self._recount = one_shot(self, 400, self._count)
        self._page.edited.connect(self._recount.start)
        for signal in (self.sought.textEdited, self.match_case.toggled, self.whole_words.toggled):
            signal.connect(lambda _: self._search())

    def _replacement_for(self, match: re.Match[str]) -> str:
        text = self.replacement.text()
        return text if self.match_case.isChecked() else in_case_of(match, self.sought.text(), text)

    def _pattern(self) -> re.Pattern[str] | None:
        if not self.layout():
            return None
        return pattern_for(self.sought.text(), self.match_case.isChecked(), self.whole_words.isChecked())

    def _search(self) -> None:
        """Select the first match from the start of the selection, so that it grows as the text sought is typed."""
        pattern = self._pattern()
        self._page.highlight(pattern)
        if pattern:
            self._select(pattern, self._page.selection()[0], 1)
        self._count()

    def _select(self, pattern: re.Pattern[str], place: Place, step: int) -> None:
        if match := next(matches(self._page.buffer.lines.texts, pattern, place, step), None):
            self._page.go_to(*match)
        elif self.isHidden():
            self.said.emit(f"“{self.sought.text()}” is not in the text.")

    def _count(self) -> None:
        pattern = self._pattern()
        if not pattern or self.isHidden():
            self.count.clear()
            return
        found = len(list(islice(matches(self._page.buffer.lines.texts, pattern, Place(0, 0), 1), _MOST_COUNTED + 1)))
        self.count.setText(
            f"Over {_MOST_COUNTED:,}" if found > _MOST_COUNTED else counted(found, "match") if found else "No match"
        )


def _row(*parts: QWidget) -> QWidget:
    row = QWidget()
    layout = QHBoxLayout(row)
    layout.setContentsMargins(0, 0, 0, 0)
    for part in parts:
        layout.addWidget(part)
    layout.addStretch()
    return row
