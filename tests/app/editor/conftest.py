"""The real editor, with the built-in model and the worker, and a writer to work it."""

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from app.editor.workspace import Workspace
from app.session.log import log_path
from tests.app.editor.writer import Writer


@pytest.fixture
def start(qtbot):
    """Starts the editor on some files, as a new run of the program would."""
    QApplication.setStyle("Fusion")
    workspaces = []

    def start(*paths, model=None):
        workspaces.append(Workspace(model))
        workspaces[-1].start(paths)
        return Writer(qtbot, workspaces[-1].windows[-1])

    yield start
    for workspace in workspaces:
        for window in workspace.windows.copy():
            window.close_unasked()
        workspace.shut_down()
        workspace.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert not log_path().exists(), log_path().read_text()


@pytest.fixture
def path(tmp_path):
    return tmp_path / "essay.txt"


@pytest.fixture
def open_text(start, path):
    """Starts the editor on a file with this text or these bytes."""

    def open_text(content):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return start(path)

    return open_text


@pytest.fixture
def writer(open_text):
    return open_text("")
