"""The neural model's reading of a document."""

import shutil
import threading

import pytest

from app.editor.neural.progress import NeuralStatus
from app.neural import store
from lm import Assistant
from lm.neural.errors import NeuralError
from tests.lm.neural.models import installed, installed_path

TEXT = "We did not recieve the letter, and that was very sad for all of us.\n\nIt rained."


def errors_now(writer):
    return tuple(each.text for _, each in writer.page.underlines.spots() if each.severity == "error")


def read_through(writer):
    neural = writer.window.profile.neural
    writer.until(lambda: neural.model)
    writer.settle()
    writer.until(
        lambda: (
            writer.window.checker.document.neural_pass.finished() and writer.window.profile.session.neural.worker.idle()
        )
    )
    return writer.underlined


def test_its_findings_replace_those_of_the_first_pass_which_never_wait_for_it(model, open_text):
    model.go.clear()
    writer = open_text(TEXT)
    writer.until(lambda: model.read)
    assert writer.underlined == ["recieve"]
    writer.press("Ctrl+End")
    writer.type(" Teh end came ")
    assert writer.underlined == ["recieve", "Teh"]
    status = writer.window.findChild(NeuralStatus).button
    model.go.set()
    writer.press("Ctrl+Home")
    writer.until(lambda: writer.underlined == ["very"])
    writer.until(lambda: status.text() == "Neural model: on")


def test_the_cursors_sentence_comes_first_then_the_view_then_the_rest_and_each_is_read_once(model, open_text):
    model.go.clear()
    writer = open_text("".join(f"This is line {n}.\n\n" for n in range(60)) + "This is line 0.")
    writer.until(lambda: model.read)
    writer.page.go_to(80, 5)
    writer.settle()
    first, last = writer.page.visible_lines()
    writer.until(lambda: "% read" in writer.window.findChild(NeuralStatus).button.text())
    model.go.set()
    read_through(writer)
    lines = [2 * int(sentence[13:-1]) for sentence in model.read]
    in_view = [line for line in range(0, 120, 2) if first <= line <= last and line != 80]
    assert lines[: 2 + len(in_view)] == [0, 80, *in_view] and sorted(lines) == list(range(0, 120, 2))


def test_a_sentence_is_read_when_it_is_finished_without_waiting_for_a_pause(model, monkeypatch, open_text):
    monkeypatch.setattr("app.editor.assist.checker.LONG_PAUSE", 600_000)
    writer = open_text("")
    writer.until(lambda: writer.window.neural.ready)
    for words in ("We saw Dr.", " Smith, who is very", " kind.", " He"):
        writer.type(words)
        writer.settle()
    writer.until(lambda: writer.underlined == ["very"])
    assert model.read == ["We saw Dr. Smith, who is very kind."]


def test_an_unfinished_sentence_waits_until_the_writer_moves_away(model, open_text):
    writer = open_text("")
    writer.type("A very short heading ")
    assert read_through(writer) == [] and model.read == []
    writer.press("Home")
    writer.until(lambda: writer.underlined == ["very"])


def test_underlines_hold_still_while_their_sentence_is_edited(model, open_text):
    writer = open_text(TEXT)
    assert read_through(writer) == ["very"]
    model.go.clear()
    seen = set()
    writer.window.checker.changed.connect(lambda: seen.add(errors_now(writer)))
    writer.page.go_to(0, TEXT.index("letter"))
    for key in "long ":
        writer.type(key)
        writer.settle()
    writer.window.profile.prefer(sensitivity="low")
    writer.settle()
    model.go.set()
    read_through(writer)
    assert seen == {("very",)}


def test_its_findings_are_fixed_and_ignored_like_any_other_in_every_window(model, start, tmp_path):
    (tmp_path / "a.md").write_text("It is *very* cold.\n\n> It is\n> very hot.\n\n`very`", "utf-8")
    writer = start(tmp_path / "a.md")
    assert read_through(writer) == ["very", "very"]
    writer.press("F8", "Ctrl+.", "Return", "F8", "Ctrl+.", "Down", "Return")
    assert writer.text.startswith("It is *quite* cold.") and read_through(writer) == []
    other = writer.window.workspace.new_window()
    other.page.insert("That is very far.")
    writer.until(lambda: other.page.underlines.count)


def test_switching_it_off_brings_back_the_first_pass_and_lasts(model, open_text, start, path):
    writer = open_text(TEXT)
    read_through(writer)
    writer.window.profile.prefer(neural=False)
    writer.until(lambda: writer.underlined == ["recieve"])
    assert not writer.window.findChild(NeuralStatus).button.isVisible()
    again = start(path)
    again.until(lambda: again.window.findChild(NeuralStatus))
    assert not again.window.profile.neural.opening and not again.window.neural.ready
    writer.window.profile.prefer(neural=True)
    assert read_through(writer) == ["very"]


@pytest.mark.parametrize(
    ("error", "words"), [(MemoryError(), "not enough memory"), (NeuralError("It cannot run."), "cannot run")]
)
def test_a_failure_is_told_once_and_the_first_pass_carries_on(model, open_text, error, words):
    model.error = error
    writer = open_text(TEXT)
    writer.until(lambda: words in writer.notices)
    writer.type("Teh ")
    assert "recieve" in writer.underlined and not writer.window.neural.ready
    assert len(writer.window.notices.messages()) == 1 and "go on without it" in writer.notices


def test_without_the_model_there_is_no_thread_for_it(open_text):
    before = set(threading.enumerate())
    writer = open_text(TEXT)
    writer.until(lambda: writer.window.findChild(NeuralStatus))
    writer.type("It is late. ")
    writer.settle()
    assert "neural" not in {thread.name for thread in set(threading.enumerate()) - before}


def test_the_real_model_reads_a_document_as_the_library_does(open_text):
    path = installed_path()
    store.folder().mkdir(parents=True)
    shutil.copy(path, store.model_path())
    text = "We did not recieve it. She has a good ideas about there house."
    expected = Assistant(neural=installed()).check(text)
    writer = open_text(text)
    assert read_through(writer) == [text[each.start : each.end] for each in expected] != []
    assert [underline.suggestions for underline in writer.page.underlines.rows[0]] == [
        each.suggestions for each in expected
    ]


def test_a_finished_sentence_gets_its_findings_while_the_next_word_is_still_being_typed(model, monkeypatch, open_text):
    for timer in ("PAUSE", "LONG_PAUSE"):
        monkeypatch.setattr(f"app.editor.assist.checker.{timer}", 600_000)
    writer = open_text("")
    writer.until(lambda: writer.window.neural.ready)
    model.go.clear()
    writer.type("It is very cold.")
    writer.until(lambda: model.read)
    writer.type(" Th")
    writer.page.settle()
    model.go.set()
    writer.until(lambda: errors_now(writer) == ("very",))
