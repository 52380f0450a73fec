"""What benchmarks.window.probe adds to a window: it takes orders, and tells when things are painted."""

import os
import time

from PySide6.QtCore import QEvent, QObject, QSocketNotifier
from PySide6.QtWidgets import QApplication


def tell(event, value=""):
    os.write(1, f"{event} {time.monotonic()} {value}\n".encode())


class Probe(QObject):
    """Watches a window whose text is in `page`."""

    def __init__(self, page):
        super().__init__(page)
        self.page, self.window = page, page.window()
        #: The events that are told once the next frame has been sent to the screen.
        self.unpainted = [("window", "")]
        self._input = b""
        self.window.installEventFilter(self)
        QSocketNotifier(0, QSocketNotifier.Type.Read, self).activated.connect(self._read)

    def eventFilter(self, window, event):
        if event.type() == QEvent.Type.Paint and self.unpainted:  # The first frame comes with no request.
            QApplication.postEvent(window, QEvent(QEvent.Type.UpdateRequest))
        if event.type() != QEvent.Type.UpdateRequest or not window.windowHandle().isExposed():
            return False
        window.event(event)
        while self.unpainted:
            tell(*self.unpainted.pop(0))
        return True

    def _read(self):
        *orders, self._input = (self._input + (os.read(0, 65536) or b"quit\n")).split(b"\n")
        for order in orders:
            name, *arguments = order.decode().split("\t")
            getattr(self, f"on_{name}")(*arguments)

    def on_key(self, character, sent):
        self.unpainted.append(("character", sent))
        self.key_sent = sent
        self._press(self.window.windowHandle(), character)

    def on_middle(self):
        """Start a new paragraph in the middle of the document, ready for keys."""
        from PySide6.QtGui import QTextCursor
        from PySide6.QtTest import QTest

        self._press = QTest.keyClick
        document = self.page.document()
        self.page.setTextCursor(QTextCursor(document.findBlockByNumber(document.blockCount() // 2)))
        self.page.insertPlainText("\n\n\n")
        for _ in range(2):
            self.page.moveCursor(QTextCursor.MoveOperation.PreviousCharacter)
        self.page.centerCursor()

    def on_paragraph(self):
        self.page.insertPlainText("\n\n")

    def on_usage(self):
        with open("/proc/self/status") as status:
            peak = next(int(line.split()[1]) for line in status if line.startswith("VmHWM"))
        tell("usage", f"{time.process_time()} {peak / 1024}")

    def on_quit(self):
        QApplication.exit()


class EditorProbe(Probe):
    """Also tells of suggestions, of new underlines, and of the end of checking."""

    def __init__(self, window):
        super().__init__(window.page)
        self.key_sent = ""
        self._underlined = set()
        offer = self.page.offer

        def watched_offer(*arguments, **options):
            offer(*arguments, **options)
            if self.page.popup.choices:
                self.unpainted.append(("suggestions", self.key_sent))
            else:
                tell("no-suggestions", self.key_sent)

        self.page.offer = watched_offer
        window.checker.changed.connect(self._on_checked)

    def _on_checked(self):
        rows = self.page.underlines.rows
        if self.key_sent:
            new = {" ".join(each.text.split()) for each in rows[self.page.place().line]} - self._underlined
            self.unpainted += [("underline", text) for text in new]
            self._underlined |= new
        elif not self._underlined and rows[0]:
            self._underlined.add(rows[0][0].text)
            self.unpainted.append(("first-underline", ""))
        if not self.key_sent and self.window.checker.finished():
            tell("checked")

    def on_neural(self):
        from benchmarks.window.neural_watch import watch

        watch(self, tell)

    def on_checking(self):
        tell("checking", int(not self.window.checker.finished()))
