"""Works the real window as a writer does: by keys sent to the window, and by clicks."""

from contextlib import contextmanager

from PySide6.QtCore import QEvent, QPoint, Qt, QTimer
from PySide6.QtGui import QInputMethodEvent, QKeyEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMenu, QMessageBox

PATIENCE = 120_000
PLAIN = Qt.KeyboardModifier.NoModifier


class Writer:
    def __init__(self, qtbot, window):
        self.qtbot, self.window, self.page = qtbot, window, window.page
        self.activate()

    def activate(self):
        self.window.activateWindow()
        self.until(self.window.isActiveWindow)

    @property
    def text(self):
        return self.page.buffer.text()

    @property
    def underlined(self):
        """The text of each error."""
        self.settle()
        return [each.text for _, each in self.page.underlines.spots() if each.severity == "error"]

    @property
    def hinted(self):
        self.settle()
        return [each.text for _, each in self.page.underlines.spots() if each.severity == "hint"]

    @property
    def findings(self):
        """The findings panel, up to date."""
        self.until(lambda: self.window.side.findings)
        self.settle()
        self.window.side.findings.refresh()
        QApplication.processEvents()
        return self.window.side.findings

    @property
    def listed(self):
        return [card.spot.underline.text for card in self.findings.cards]

    @property
    def offered(self):
        self.settle()
        return [choice.label for choice in self.page.popup.choices] if self.page.popup.isVisible() else []

    @property
    def notices(self):
        return "\n".join(self.window.notices.messages())

    @property
    def said(self):
        return self.window.status.currentMessage()

    def settle(self):
        """Wait until the worker has answered all that there is to ask."""

        def settled():
            QApplication.processEvents()
            self.page.settle()
            return self.window.documents.finished() and self.window.profile.worker.idle()

        self.until(settled)

    def until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE)

    def type(self, text):
        for character in text:
            if character == "\n":
                self.press("Return")
            elif character.isascii():
                key = Qt.Key(ord(character.upper()))
                QTest.sendKeyEvent(QTest.KeyAction.Click, QApplication.focusWindow(), key, character, PLAIN)
            else:
                # In PySide6 6.8, QTest takes a single character for a C++ char, and sends only its first byte.
                self.strike(Qt.Key.Key_unknown, character)

    def strike(self, key, text, modifiers=PLAIN):
        """Send a key just as some keyboard would report it."""
        for kind in (QEvent.Type.KeyPress, QEvent.Type.KeyRelease):
            QApplication.sendEvent(QApplication.focusWindow(), QKeyEvent(kind, key, modifiers, text))

    def compose(self, preedit="", commit=""):
        """Type by way of an input method."""
        event = QInputMethodEvent(preedit, [])
        event.setCommitString(commit)
        QApplication.sendEvent(self.page, event)

    def press(self, *keys):
        for each in keys:
            combination = QKeySequence(each)[0]
            QTest.keyClick(QApplication.focusWindow(), combination.key(), combination.keyboardModifiers())

    def paste(self, text):
        QApplication.clipboard().setText(text)
        self.press("Ctrl+V")

    def point_at(self, words):
        """The middle of these words, in the page's viewport."""
        self.settle()
        line, text = next((i, text) for i, text in enumerate(self.page.buffer.lines.texts) if words in text)
        cursor = self.page.buffer.cursor(line, text.index(words) + len(words) // 2)
        return self.page.cursorRect(cursor).center() + QPoint(1, 0)

    def click(self, words):
        QTest.mouseClick(self.page.viewport(), Qt.MouseButton.LeftButton, pos=self.point_at(words))

    def choose(self, *titles):
        """Go through the menus to a command, and give it."""
        menu = self.window.menuBar()
        for title in titles:
            if isinstance(menu, QMenu):
                menu.aboutToShow.emit()
            action = next(action for action in menu.actions() if title in action.text().replace("&", ""))
            menu = next((each for each in self.window.findChildren(QMenu) if each.menuAction() is action), None)
        assert action.isEnabled()
        action.trigger()

    def answer_notice(self, label):
        next(each for each in self.window.notices.buttons if each.accessibleName().startswith(label)).click()

    @contextmanager
    def answering(self, *answers):
        """Answer the dialogs that open, each with a button's label or a path. Yields the questions they asked."""
        waiting, asked = list(answers), []

        def answer():
            dialog = QApplication.activeModalWidget()
            if isinstance(dialog, QMessageBox | QFileDialog) and not waiting:
                asked.append("unexpected")
                dialog.reject()
            elif isinstance(dialog, QMessageBox):
                asked.append(dialog.text())
                label = waiting.pop(0)
                next(each for each in dialog.buttons() if each.text().replace("&", "") == label).click()
            elif isinstance(dialog, QFileDialog):
                asked.append(dialog.windowTitle())
                dialog.findChild(QLineEdit, "fileNameEdit").setText(str(waiting.pop(0)))
                dialog.accept()

        timer = QTimer(interval=10, timeout=answer)
        timer.start()
        try:
            yield asked
        finally:
            timer.stop()
        assert not waiting and "unexpected" not in asked
        if self.window in self.window.workspace.windows:
            self.activate()
