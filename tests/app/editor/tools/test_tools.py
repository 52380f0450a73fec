"""The tool windows, opened from their menu, running the real commands."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QLineEdit, QMenu, QWidget

import lm
from app.corpora.library import CorpusLibrary
from app.editor.tools.chart import spread, ticks
from app.editor.tools.menu import add_model_tools
from app.editor.tools.window import ToolWindow
from tests.lm.ngram.samples import FIXTURES, SAM, chain, lines


class Editor(QWidget):
    """As much of the editor as the tools know."""

    def __init__(self, qtbot):
        super().__init__()
        self.qtbot, self.text, self.inserted, self.menu = qtbot, "", [], QMenu(self)
        add_model_tools(self.menu, self, lambda: self.text, self.inserted.append, CorpusLibrary())

    def open(self, word):
        next(action for action in self.menu.actions() if word in action.text().replace("&", "")).trigger()
        return self.done(next(tool for tool in self.findChildren(ToolWindow) if word in tool.windowTitle()))

    def done(self, tool):
        self.qtbot.waitUntil(lambda: not tool.command.running, timeout=60_000)
        return tool


@pytest.fixture
def editor(qtbot):
    editor = Editor(qtbot)
    qtbot.addWidget(editor)
    editor.show()
    return editor


def answer(tool, path):
    """Type a path into the file dialog that the tool has open."""
    dialog = next(dialog for dialog in tool.findChildren(QFileDialog) if dialog.isVisible())
    dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
    dialog.accept()


def column(table, number):
    return [table.model().index(row, number).data() for row in range(table.model().rowCount())]


def test_sentences_are_scored_and_sort_by_surprise(editor):
    editor.text = "Thank you very much. Purple of <b>the</b> zqxv. Café 😀 is open."
    table = editor.open("Score").table
    assert column(table, 4) == ["Thank you very much.", "Purple of <b>the</b> zqxv.", "Café 😀 is open."]
    table.sortByColumn(2, Qt.SortOrder.DescendingOrder)
    assert column(table, 0) == ["2", "3", "1"]


def test_an_empty_document_gets_a_message(editor):
    assert "no sentence" in editor.open("Score").message.text()
    assert "no words" in editor.open("Evaluate").message.text()


def test_a_model_file_is_chosen_and_evaluated(editor):
    editor.text = "the café opens"
    tool = editor.open("Evaluate")
    tool.model.activated.emit(tool.model.count() - 1)
    answer(tool, FIXTURES / "tiny.arpa")
    editor.done(tool)
    assert (tool.model.currentText(), tool.figures["perplexity"].text()) == ("tiny.arpa", f"{10 ** (0.92 / 4):.2f}")
    tool.model.choose_paths([__file__])
    assert "is not a model" in editor.done(tool).message.text()
    assert tool.figures["perplexity"].text() == "–"


def test_a_generated_sentence_is_inserted(editor):
    tool = editor.open("Generate")
    tool.prompt.setText("--I think")
    tool.go.click()
    editor.done(tool).sentences.setCurrentRow(1)
    tool.insert.click()
    assert tool.sentences.count() == 5
    assert editor.inserted == [tool.sentences.item(1).text() + "\n"]
    assert editor.inserted[0].startswith("--I think")


def test_tab_goes_from_the_choices_down_to_the_buttons(editor):
    tool = editor.open("Generate")
    for expected in (tool.model, tool.prompt, tool.number, tool.sentences, tool.go):
        assert tool.focusWidget() is expected
        tool.focusNextChild()


def test_a_trained_model_is_offered_and_exported(editor, tmp_path):
    editor.text = SAM
    tool = editor.open("Train")
    tool.pretokenized.click()
    tool.order.setValue(2)
    tool.smoothing.setCurrentText("Katz backoff")
    tool.parameter.setText("0.5")
    tool.go.click()
    answer(tool, tmp_path / "sam")
    assert "sam.model is saved" in editor.done(tool).message.text()

    tool = editor.open("Export")
    tool.model.activated.emit(tool.model.findText("sam.model"))
    tool.go.click()
    answer(tool, tmp_path / "sam")
    assert "is written" in editor.done(tool).message.text()
    assert lm.probability(lm.Model.open(tmp_path / "sam.arpa"), "Sam", "I") == pytest.approx(1 / 21, rel=1e-5)


def test_a_bad_parameter_is_explained(editor, tmp_path):
    tool = editor.open("Train")
    tool.parameter.setText("7")
    tool.train(str(tmp_path / "m"))
    assert editor.done(tool).message.text() == "The discount is above 0 (1e-9 or more) and at most 1, not 7.0."


def test_models_are_compared_in_a_table_and_a_chart(editor):
    editor.text = lines(chain(600))
    tool = editor.open("Compare")
    tool.pretokenized.click()
    tool.go.click()
    editor.done(tool)
    (expected,) = lm.compare(editor.text, [2], ["kneser-ney"], pretokenized=True)
    assert tool.chart.lines["kneser-ney"][2] == pytest.approx(expected.perplexity_known)
    assert list(tool.chart.lines["mle"]) == [1]
    assert (column(tool.table, 2)[0], column(tool.table, 2)[6]) == ("∞", f"{expected.perplexity_known:.2f}")
    with_add_k = tool.chart.grab().toImage()

    tool.methods["add-k"].click()
    tool.copy.click()
    copied = QGuiApplication.clipboard().text().splitlines()
    assert (copied[0], len(copied)) == ("Smoothing\tOrder 1\tOrder 2\tOrder 3", 8)
    assert tool.chart.grab().toImage() != with_add_k
    tool.tune.click()
    assert not tool.chart.lines


@pytest.mark.parametrize("stop", [lambda tool: tool.cancel(), QWidget.close, lambda tool: tool.parent().close()])
def test_stopping_or_closing_ends_the_process(editor, stop):
    editor.text = lines(chain(600))
    tool = editor.open("Compare")
    tool.go.click()
    assert tool.command.running
    stop(tool)
    assert (tool.command.running, tool.message.text()) == (False, "Stopped.")


@pytest.mark.parametrize(("low", "high"), [(0.99, 1.01), (240, 290), (90, 370), (200, 7000), (1, 1e30)])
def test_the_axis_has_a_few_round_marks(low, high):
    marks = ticks(low, high)
    assert 2 <= len(marks) <= 7
    assert low * 0.999 <= marks[0] < marks[-1] <= high * 1.001


def test_labels_do_not_overlap_or_leave_the_chart():
    assert spread([10, 12, 95, 96], 10, 100) == [10, 20, 90, 100]
