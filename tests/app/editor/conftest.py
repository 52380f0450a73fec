"""The real editor, with the built-in model and the worker, and a writer to work it."""

from types import SimpleNamespace

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from app.editor.assist import checker
from app.editor.panels import status
from app.editor.workspace import Workspace
from app.session.log import log_path
from app.session.worker import Worker
from tests.app.editor.writer import PATIENCE, Writer


@pytest.fixture
def patient(monkeypatch):
    """A key waits only moments for the worker, and a message shows for seconds. No test may depend on such times.

    A test that holds the worker while a key waits for it sets `patient.waits` to False.
    """
    catch_up, setting = Worker.catch_up, SimpleNamespace(waits=True)

    def wait_for_the_answer(worker, lane, timeout):
        catch_up(worker, lane, PATIENCE / 1000 if setting.waits and worker._thread.name == "assistant" else timeout)

    monkeypatch.setattr(Worker, "catch_up", wait_for_the_answer)
    monkeypatch.setattr(checker, "_PATIENCE", PATIENCE / 1000)
    monkeypatch.setattr(status, "_MESSAGE_MILLISECONDS", 0)
    return setting


@pytest.fixture
def start(qtbot, patient):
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
