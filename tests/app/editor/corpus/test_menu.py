"""The menu, the manager and the real training process."""

import os
import subprocess
import sys

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QFileDialog, QInputDialog, QLineEdit, QMessageBox, QWidget

from app.corpora.library import CorpusLibrary
from app.editor.corpus.menu import Corpora, CorpusMenu, CorpusProgress
from tests.field import arpa, field_text

PATIENCE = 120_000
# The constructor that replaces it is not in the oldest Qt that we run on.
pytestmark = pytest.mark.filterwarnings("ignore:.*QDragEnterEvent:DeprecationWarning")
needs_pipes = pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="a named pipe holds the build still")


@pytest.fixture
def corpora(qapp):
    corpora = Corpora()
    corpora.messages = []
    corpora.said.connect(corpora.messages.append)
    yield corpora
    corpora.shutdown()


@pytest.fixture
def menu(qtbot, corpora):
    qtbot.addWidget(window := QWidget())
    window.show()
    yield CorpusMenu(corpora, window)


@pytest.fixture
def notes(tmp_path):
    (tmp_path / "notes").mkdir()
    (tmp_path / "notes" / "a.txt").write_text(field_text())
    return tmp_path / "notes"


@pytest.fixture
def cells(trigrammar, notes, corpora):
    (notes / "a.txt").write_text(field_text(3))
    trigrammar("corpus", "add", notes, "--name", "R&D <b>cells</b>")
    corpora.refresh()
    return corpora.entries[0]


@pytest.fixture
def stuck(qtbot, corpora, cells, tmp_path):
    """A build that has begun and will never end, beside a corpus that is whole."""
    os.mkfifo(tmp_path / "pipe")
    corpora.load([str(tmp_path / "pipe")])
    qtbot.waitUntil(lambda: corpora.stage == "Reading", timeout=PATIENCE)
    assert any(corpora.library.folder.glob("*.building"))


def finish(qtbot, corpora):
    assert corpora.busy
    qtbot.waitUntil(lambda: not corpora.busy, timeout=PATIENCE)


def action(menu, text):
    menu.aboutToShow.emit()
    return next(action for action in menu.actions() if action.text() == text)


def drop(widget, url):
    data = QMimeData()
    data.setUrls([url])
    rest = Qt.DropAction.MoveAction | Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier(0)
    QApplication.sendEvent(widget, entering := QDragEnterEvent(QPoint(9, 9), *rest))
    if entering.isAccepted():
        QApplication.sendEvent(widget, dropping := QDropEvent(QPointF(9, 9), *rest))
        assert dropping.dropAction() == Qt.DropAction.CopyAction


def test_load_trains_in_the_background_and_says_what_was_gained(qtbot, corpora, menu, notes):
    progress = CorpusProgress(corpora, menu.parent())
    action(menu, "&Load…").trigger()
    name = menu.parent().findChild(QFileDialog).findChild(QLineEdit, "fileNameEdit")
    name.setText(str(notes / "a.txt"))
    qtbot.keyClick(name, Qt.Key.Key_Return)
    assert progress.isVisible()
    with qtbot.waitSignal(corpora.changed, timeout=PATIENCE):
        finish(qtbot, corpora)
    assert not progress.isVisible()
    assert "“a” is loaded" in corpora.messages[0] and "keys saved" in corpora.messages[0]
    assert len(CorpusLibrary().active()) == 1


def test_a_drop_loads_text_and_models_and_names_what_it_cannot(qtbot, corpora, menu, notes, tmp_path):
    (notes / "b.pdf").write_text("Not found")
    (tmp_path / "law.arpa").write_text(arpa("the tort is void"))
    manager = menu.manage()
    drop(manager.list.viewport(), QUrl("mailto:someone"))
    assert not corpora.busy
    for path in (tmp_path / "law.arpa", notes):
        drop(manager.list.viewport(), QUrl.fromLocalFile(path))
    finish(qtbot, corpora)
    assert [manager.list.topLevelItem(row).text(0) for row in range(2)] == ["law", "notes"]
    assert manager.details.perplexity.text() == corpora.entries[1].facts.gain.perplexities
    assert "b.pdf is not a PDF" in manager.details.files.toPlainText()
    assert "b.pdf is not a PDF" in corpora.messages[-1]


def test_loading_the_same_files_again_brings_their_corpus_up_to_date(qtbot, corpora, cells, notes):
    (notes / "b.txt").write_text("Three more words.")
    corpora.load([str(notes)])
    finish(qtbot, corpora)
    assert [(entry.name, entry.words) for entry in corpora.entries] == [(cells.name, cells.words + 3)]


def test_the_menu_switches_a_corpus(qtbot, corpora, menu, cells):
    with qtbot.waitSignal(corpora.changed):
        action(menu, "R&&D <b>cells</b>").trigger()
    assert CorpusLibrary().active() == []
    assert not action(menu, "R&&D <b>cells</b>").isChecked()


def test_the_manager_works_from_the_keyboard(qtbot, corpora, menu, cells):
    manager = menu.manage()
    qtbot.keyClick(manager.list, Qt.Key.Key_Space)
    assert not corpora.entries[0].enabled
    with qtbot.waitSignal(corpora.changed):
        qtbot.keyClick(manager.details.slider, Qt.Key.Key_PageDown)
    assert corpora.entries[0].weight == pytest.approx(cells.weight - 0.1)
    qtbot.keyClick(manager.details.reset, Qt.Key.Key_Space)
    assert (corpora.entries[0].weight, manager.details.slider.value()) == (cells.weight, round(100 * cells.weight))


def test_rename_rebuild_and_remove(qtbot, corpora, menu, cells):
    manager = menu.manage()
    rename, rebuild, remove = manager.changing
    for name, refused in ((" ", True), ("Biology", False)):
        rename.click()
        dialog = manager.findChildren(QInputDialog)[-1]
        dialog.setTextValue(name)
        dialog.accept()
        assert manager.message.isVisible() == refused
    rebuild.click()
    finish(qtbot, corpora)
    assert [(entry.name, entry.folder == cells.folder) for entry in corpora.entries] == [("Biology", False)]
    remove.click()
    next(button for button in manager.findChild(QMessageBox).buttons() if button.text() == "&Remove").click()
    assert (corpora.entries, manager.list.topLevelItemCount(), remove.isEnabled()) == ([], 0, False)


def test_a_change_by_another_copy_is_noticed(qtbot, corpora, cells):
    with qtbot.waitSignal(corpora.changed, timeout=PATIENCE):
        CorpusLibrary().set_enabled(cells.name, False)
    assert not corpora.entries[0].enabled


@needs_pipes
@pytest.mark.parametrize("end", ["cancel", "crash", "quit"])
def test_a_build_that_ends_early_leaves_the_earlier_state_and_no_litter(qtbot, corpora, menu, cells, stuck, end):
    if end == "quit":
        corpora.shutdown()
    else:
        progress = CorpusProgress(corpora, menu.parent())
        progress.cancel.click() if end == "cancel" else corpora._process.kill()
        finish(qtbot, corpora)
    assert (corpora.busy, CorpusLibrary().list()) == (False, [cells])
    assert {path.name for path in corpora.library.folder.iterdir()} == {"library.lock", cells.folder.parent.name}
    assert ["stopped unexpectedly" in message for message in corpora.messages] == [True] * (end == "crash")


@needs_pipes
def test_training_does_not_outlive_an_editor_that_was_killed(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    command = [sys.executable, "-m", "app.corpora.process"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        print(f'{{"load": ["{tmp_path}/pipe"], "model": null}}', file=process.stdin, flush=True)
        assert "Reading" in process.stdout.readline()
        process.stdin.close()
        assert process.wait(60) == 1


def test_a_damaged_record_is_set_aside_with_a_message_at_the_start(qtbot, cells, corpora):
    corpora.shutdown()
    (cells.folder.parent / "corpus.json").write_text("{")
    started = Corpora()
    with qtbot.waitSignal(started.said, timeout=PATIENCE) as said:
        assert started.entries == []
    assert "set aside" in said.args[0]
    started.shutdown()
