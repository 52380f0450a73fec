"""Run by an installer's own Python: opens the editor on a file, and quits once its window is up."""

import sys
from pathlib import Path

from PySide6.QtCore import QTimer

from app.editor.application import start

application, workspace = start([Path(sys.argv[1]).absolute()], None)
QTimer.singleShot(5000, lambda: application.exit(0))
application.exec()
title, has_icon = workspace.current().windowTitle(), not application.windowIcon().pixmap(32).isNull()
workspace.shut_down()
print(title)
sys.exit(not (sys.argv[1] in title and has_icon))
