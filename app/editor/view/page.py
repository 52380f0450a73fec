"""The page's handling of input: keys, the mouse, input methods and the clipboard."""

import unicodedata
from collections.abc import Callable

from PySide6.QtCore import QEvent, QMimeData, QPoint, QRect, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QFont,
    QHelpEvent,
    QInputMethodEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QTextCursor,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip, QWidget

from app.editor.document.buffer import selected, undo_step
from app.editor.document.escapes import ESCAPE, to_plain
from app.editor.throttle import one_shot
from app.editor.view import keys
from app.editor.view.clipboard import Copied
from app.editor.view.column import Column
from app.editor.view.popup import NUMBERED, Choice, Popup
from app.editor.view.theme import Theme
from app.session.lines import Splice

Key = Qt.Key
Modifier = Qt.KeyboardModifier

#: In milliseconds.
_FRAME = 16
#: Punctuation that closes up to the word before it.
_CLOSING = frozenset(".,;:!?)]}…”’。．，、；：！？）،؛؟।")
#: Punctuation that joins two words, unless a space follows it.
_JOINING = "-/"
_STEPS = {Key.Key_Down: 1, Key.Key_Right: 1, Key.Key_Up: -1, Key.Key_Left: -1, Key.Key_Backtab: -1}


def in_word(character: str) -> bool:
    return character.isalnum() or character in "'’" or unicodedata.category(character)[0] == "M"


class Page(Column):
    """The editable text view. A key is painted first, suggestions come next, and other work a frame later."""

    #: The cursor or the text has changed. Sent straight after the paint, and meant for the pop-up alone.
    stirred = Signal()
    #: The cursor or the text has changed. Sent a frame after `stirred`.
    moved = Signal()
    edited = Signal()
    #: A key is about to take a choice, so the pop-up must be for the text as it is now.
    taking = Signal()
    clicked = Signal(QPoint)
    menu_wanted = Signal(QPoint)
    zoomed = Signal(int)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.popup = Popup(self, lambda: self._offered_at == self.buffer.lines.revision)
        self.composing = False
        #: What Enter does first. It returns whether it has broken the line, in a way of its own.
        self.break_line: Callable[[], bool] = lambda: False
        #: What Tab, or with True Shift+Tab, does first. It returns whether the cursor is in a list.
        self.nest: Callable[[bool], bool] = lambda outward: False
        #: What Undo does first. It returns whether it has taken back a choice that was no edit, such as Ignore.
        self.undo_choice: Callable[[], bool] = lambda: False
        self._dismissals = 0
        self._offered_at = -1
        self._edited = False
        self._typed_at: tuple[int, int] | None = None
        self._spaced_at: tuple[int, int] | None = None
        #: The position from which a taken word's space went, for a hyphen or a slash.
        self._joined_at: int | None = None
        self._position = 0
        self._wheel = 0
        self._settling = one_shot(self, 0, self._announce_stir)
        self._housekeeping = one_shot(self, _FRAME, self._announce_move)
        self.setAccessibleName("Document")
        self.buffer.listeners.append(self._follow)
        self.cursorPositionChanged.connect(self._on_cursor)
        self.selectionChanged.connect(self._settling.start)
        self.scrolled.connect(self._on_scroll)

    def set_look(self, theme: Theme, font: QFont) -> None:
        super().set_look(theme, font)
        self.popup.set_look(theme, font)
        self.dismiss()

    @property
    def typed(self) -> bool:
        """Whether the cursor is where typing left it."""
        return self._typed_at == self._here()

    def typed_word(self) -> tuple[int, int] | None:
        """The span, in the cursor's line, of a word that is still being typed."""
        if not self.typed:
            return None
        line, start = self.place()
        text, end = self.buffer.lines.texts[line], start
        if not start or not in_word(text[start - 1]):
            return None
        while start and end - start < 100 and in_word(text[start - 1]):
            start -= 1
        return start, end

    def stop_typing(self) -> None:
        self._typed_at = None
        self._settling.start()

    def go_on_typing(self, cursor: QTextCursor, spaced: bool) -> None:
        """Carry on from a word that was taken. If it brought a space, punctuation may take that back."""
        self.setTextCursor(cursor)
        self._typed_at = self._here()
        self._spaced_at = self._here() if spaced else None

    def stamp(self) -> tuple[int, int, int]:
        """The text's revision, the cursor and the count of dismissals. An answer for an older stamp is stale."""
        return *self._here(), self._dismissals

    def dismiss(self) -> None:
        """Close the pop-up, and keep any that is on its way from opening."""
        self._dismissals += 1
        self.popup.dismiss()

    def settle(self) -> None:
        """Send now whatever signals are due."""
        for timer, announce in ((self._settling, self._announce_stir), (self._housekeeping, self._announce_move)):
            if timer.isActive():
                timer.stop()
                announce()

    def offer(self, choices: list[Choice], line: int, column: int, heading: str = "", enter: bool = False) -> None:
        """Show the pop-up at a place in the text, or close it if there is nothing to choose."""
        anchor = self.cursorRect(self.buffer.cursor(line, column))
        if choices and self.viewport().rect().intersects(anchor):
            self._offered_at = self.buffer.lines.revision
            self.popup.offer(choices, anchor.translated(self.viewport().pos()), heading, enter)
        else:
            self.popup.dismiss()

    def insert(self, text: str) -> None:
        """Put text from elsewhere in place of the selection, as one step of undo."""
        cursor = self.textCursor()
        with undo_step(cursor):
            cursor.insertText(self.buffer.as_shown(text))
        self.setTextCursor(cursor)

    def undo(self) -> None:
        if not self.undo_choice():
            super().undo()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if self._popup_key(event) or (event.matches(QKeySequence.StandardKey.Undo) and self.undo_choice()):
            return
        if keys.is_missed_shortcut(event):
            event.ignore()
            return
        if key in (Key.Key_Tab, Key.Key_Backtab) and not keys.held(event):
            outward = key == Key.Key_Backtab or keys.shifted(event)
            # Left to Qt, Shift+Tab would move the focus to a button, and the next space would press that.
            if self.nest(outward) or outward:
                return
        enter = key in (Key.Key_Return, Key.Key_Enter)
        if self._joined_at is not None and keys.types(event):
            self._part_again(event.text())
        if self._spaced_at and (enter or keys.types(event)) and self._after_taken_word("\n" if enter else event.text()):
            return
        revision = self.buffer.lines.revision
        if enter:
            if keys.shifted(event) or not self.break_line():
                # Qt would put U+2028 for Shift+Enter.
                self.insertPlainText("\n")
                self.ensureCursorVisible()
        else:
            if key in (Key.Key_Backspace, Key.Key_Delete):
                self._cross_seam(forward=key == Key.Key_Delete)
            super().keyPressEvent(event)
        if revision != self.buffer.lines.revision and (key == Key.Key_Backspace or keys.types(event)):
            self._typed_at = self._here()

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        self.composing = bool(event.preeditString())
        if self.composing:
            self.dismiss()
        text = event.commitString()
        if text and not event.replacementLength() and self._after_taken_word(text):
            event.setCommitString("")
        super().inputMethodEvent(event)
        if text:
            self._typed_at = self._here()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.dismiss()
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if event.button() == Qt.MouseButton.LeftButton and not self.textCursor().hasSelection():
            self.clicked.emit(event.position().toPoint())

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        by_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
        self.menu_wanted.emit(event.pos() if by_mouse else self.cursorRect().center())

    def wheelEvent(self, event: QWheelEvent) -> None:
        if not event.modifiers() & Modifier.ControlModifier:
            super().wheelEvent(event)
            return
        self._wheel += event.angleDelta().y()
        if notches := int(self._wheel / 120):
            self._wheel = 0
            self.zoomed.emit(notches)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.dismiss()
        super().focusOutEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent):
            return super().viewportEvent(event)
        spot = self.spot_under(event.pos())
        if spot and not self.popup.heading:
            from html import escape

            box = QRect(event.pos(), event.pos()).adjusted(-20, -10, 20, 10)
            text = "".join(
                f"<p>{escape(part)}</p>" for part in (spot.underline.message, spot.underline.explanation) if part
            )
            QToolTip.showText(event.globalPos(), text, self.viewport(), box)
        else:
            QToolTip.hideText()
        return True

    def canInsertFromMimeData(self, source: QMimeData) -> bool:
        # Dragged files pass on to the window, which opens them.
        return source.hasText() and not any(url.isLocalFile() for url in source.urls())

    def insertFromMimeData(self, source: QMimeData) -> None:
        if text := source.text():
            self.insert(text)

    def createMimeDataFromSelection(self) -> QMimeData:
        return Copied(to_plain(selected(self.textCursor())))

    def _here(self) -> tuple[int, int]:
        return self.buffer.lines.revision, self.textCursor().position()

    def _popup_key(self, event: QKeyEvent) -> bool:
        """Act on a key that belongs to the pop-up. The arrows and Enter do only once the writer has moved into it."""
        key, popup = event.key(), self.popup
        if key == Key.Key_Escape:
            # With no pop-up to close, it passes on to the window.
            event.setAccepted(bool(popup.choices))
            self.settle()
            self.dismiss()
            return True
        if popup.current is not None:
            if key in (Key.Key_Return, Key.Key_Enter, Key.Key_Tab):
                popup.take(popup.current)
                return True
            if key == Key.Key_Delete and keys.shifted(event) and popup.block(popup.current):
                return True
            if key in _STEPS and not keys.held(event):
                popup.step(_STEPS[Key(key)])
                return True
        tab = key == Key.Key_Tab and not keys.held(event) and not keys.shifted(event)
        number = 1 if tab else keys.chosen_number(event)
        if number is None or number > NUMBERED:
            return False
        self.settle()
        self.taking.emit()
        if popup.has_key(number - 1):
            popup.take(number - 1)
            return True
        return False

    def _after_taken_word(self, text: str) -> bool:
        """Take back the space that came with a word if `text`, about to be typed, wants none or brings its own.

        Returns whether `text` is that very space, so that there is nothing left to type.
        """
        spaced_at, self._spaced_at = self._spaced_at, None
        if spaced_at != self._here() or self.textCursor().hasSelection():
            return False
        if text != " " and (text[0] in _CLOSING or text[0] in _JOINING or text[0].isspace()):
            self.textCursor().deletePreviousChar()
            self._joined_at = self.textCursor().position() if text in _JOINING else None
        return text == " "

    def _part_again(self, text: str) -> None:
        """Put a taken word's space back if `text` shows that the hyphen after it was a dash, as in "so - or not"."""
        cursor, at = self.textCursor(), self._joined_at
        if text in _JOINING or at is None:
            return
        self._joined_at = None
        if text == " " and self.typed and 0 < cursor.position() - at <= 3:
            cursor.setPosition(at, QTextCursor.MoveMode.KeepAnchor)
            if not cursor.selectedText().strip(_JOINING):
                cursor.clearSelection()
                cursor.insertText(" ")

    def _cross_seam(self, forward: bool) -> None:
        """Step over the seam in a long line, so that a deleting key deletes a character of the text."""
        cursor, (line, column) = self.textCursor(), self.place()
        texts = self.buffer.lines.texts
        if cursor.hasSelection():
            return
        if forward and texts[line][column:] == ESCAPE:
            self.go_to(line + 1, 0)
        elif not forward and line and not column and texts[line - 1].endswith(ESCAPE):
            self.go_to(line - 1, len(texts[line - 1]) - 1)

    def _on_cursor(self) -> None:
        cursor = self.textCursor()
        position = cursor.position()
        if cursor.atBlockEnd() and not cursor.atEnd() and self.buffer.document.characterAt(position - 1) == ESCAPE:
            # Text typed inside a seam would turn it into a real line break.
            mode = QTextCursor.MoveMode.KeepAnchor if cursor.hasSelection() else QTextCursor.MoveMode.MoveAnchor
            cursor.setPosition(position + (1 if position == self._position + 1 else -1), mode)
            self.setTextCursor(cursor)
        self._position = cursor.position()
        self._settling.start()

    def _on_scroll(self) -> None:
        if not self._settling.isActive():
            self.dismiss()

    def _follow(self, _: Splice) -> None:
        self._edited = True
        self._settling.start()

    def _announce_stir(self) -> None:
        if not self.typed:
            self._typed_at = None
        if not self._housekeeping.isActive():
            self._housekeeping.start()
        self.stirred.emit()

    def _announce_move(self) -> None:
        self.moved.emit()
        if self._edited:
            self._edited = False
            self.edited.emit()
