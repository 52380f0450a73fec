"""Runs the editor, or a bare Qt text window, and tells when things are painted.

Usage: python -m benchmarks.window.probe ours|bare FILE. Each line of standard input is an order: a key, with the
moment at which it was sent, or a question. A key's delay counts from that moment, so it takes in any time that the
window spends on other things. Each line of standard output is an event and its moment. Both use the system's
monotonic clock. The peer imports no more than it has to, so that its launch is as quick as can be.
"""

import gc
import sys


def ours(path):
    from app.main import main

    def watch_and_freeze(freeze=gc.freeze):
        from PySide6.QtWidgets import QApplication

        from app.editor.window.window import Window
        from benchmarks.window.watch import EditorProbe

        EditorProbe(next(each for each in QApplication.topLevelWidgets() if isinstance(each, Window)))
        freeze()

    # It is the program's last call before the event loop, so joining in there leaves the launch as it is.
    gc.freeze = watch_and_freeze
    return main([path])


def bare(path):
    from PySide6.QtWidgets import QApplication, QPlainTextEdit

    from benchmarks.window.watch import Probe

    application = QApplication([])
    page = QPlainTextEdit()
    with open(path, encoding="utf-8") as file:
        page.setPlainText(file.read())
    page.resize(1120, 760)
    page.show()
    page.activateWindow()
    Probe(page)
    return application.exec()


if __name__ == "__main__":
    sys.exit({"ours": ours, "bare": bare}[sys.argv[1]](sys.argv[2]))
