"""A Word document in the real window."""

import io
import json
import random
import shutil
from pathlib import Path

import docx
import pytest
from PySide6.QtCore import QMimeData
from PySide6.QtGui import QInputMethodEvent, QTextCursor
from PySide6.QtWidgets import QApplication

from app.editor.state import originals
from app.editor.state.drafts import abandoned
from lm.text.formats.word.document import Document
from tests import word
from tests.word import BOLD, HEADING, NOTE, body_of, document, p, r, table

FIXTURES = Path(__file__).parents[3] / "fixtures"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "essay.docx"


def select(writer, words):
    at = writer.text.index(words)
    writer.page.go_to(0, at, at + len(words))


def saved(writer, path):
    writer.press("Ctrl+S")
    assert not writer.window.isWindowModified(), writer.notices
    return body_of(path.read_bytes())


def die(writer):
    workspace = writer.window.workspace
    workspace.shut_down()
    workspace.windows.pop().deleteLater()


def drag(writer, words, to):
    """What Qt does when the selection is dropped in its own page."""
    select(writer, words)
    data, target = QMimeData(), writer.page.buffer.cursor(0, to)
    data.setText(words)
    target.beginEditBlock()
    writer.page.textCursor().removeSelectedText()
    writer.page.setTextCursor(target)
    writer.page.insertFromMimeData(data)
    target.endEditBlock()


def commit(writer, text):
    event = QInputMethodEvent()
    event.setCommitString(text)
    QApplication.sendEvent(writer.page, event)


def test_fixes_are_taken_and_saved_and_the_original_is_kept(open_text, path):
    writer = open_text(word.BY_LIBREOFFICE)
    assert writer.underlined == ["recieve", "Febuary", "seperate", "becuase"]
    saved(writer, path)
    for spot in list(writer.page.underlines.spots()):
        writer.window.fixer.apply(spot, spot.underline.suggestions[0])
    for _ in range(2):
        saved(writer, path)
        writer.type(" ")
    assert docx.Document(str(path)).paragraphs[1].text == "We did not receive the results from the station in time."
    assert [copy.read_bytes() for copy in originals.folder().iterdir()] == [word.BY_LIBREOFFICE]


def test_typing_splitting_joining_and_pasting_are_saved(open_text, path):
    writer = open_text(
        document(p("Title", properties=HEADING), p("One ", r("bold", BOLD)), table(["<w:p/>", "<w:p/>"]))
    )
    writer.press("End")
    writer.type("s\nNew ")
    writer.press("Del", "Ctrl+End")
    writer.paste("a\r\nb\x07\ufeff")
    normal = '<w:pStyle w:val="Normal"/>'
    wanted = p("Titles", properties=HEADING), p("New ", "One ", r("bold", BOLD), properties=normal)
    assert saved(writer, path) == "".join(wanted) + table(["<w:p/>", p("a") + p("b")])


def test_the_cursor_tells_which_of_two_like_paragraphs_went(open_text, path):
    writer = open_text(document(p("Same", properties=HEADING), p("Same"), p("End")))
    writer.press("Shift+Down")
    writer.page.insert("")
    assert saved(writer, path) == p("Same") + p("End")


def test_a_drag_moves_the_selection_and_not_what_it_passes(open_text, path):
    writer = open_text(document(p("Many words come first. ", r("B", BOLD), NOTE)))
    drag(writer, "Many words come first. ", len("Many words come first. B[1]"))
    assert writer.text.startswith("B[1]Many words come first. \n")
    assert saved(writer, path).startswith(f"<w:p>{r('B', BOLD)}{NOTE}")


def test_text_that_is_moved_or_copied_keeps_its_formats(open_text, path):
    title, line = p("Title", properties=HEADING), p("A ", r("bold", BOLD), " ", word.link("link"))
    writer = open_text(document(title, line, p("Plain"), p("End")))
    select(writer, "Title\nA bold link\n")
    writer.press("Ctrl+X", "Down", "Ctrl+V")
    assert saved(writer, path) == p("Plain") + title + line + p("End")
    drag(writer, "bold", 2)
    assert saved(writer, path).startswith(p("Pl", r("bold", BOLD), "ain"))


ROUTES = {
    "typing": lambda writer: writer.type("x"),
    "enter": lambda writer: writer.type("\n"),
    "backspace": lambda writer: writer.press("Backspace"),
    "delete": lambda writer: writer.press("Del"),
    "cut": lambda writer: writer.press("Ctrl+X"),
    "paste": lambda writer: writer.paste("x"),
    "input method": lambda writer: commit(writer, "語"),
    "drag": lambda writer: drag(writer, "n[1", 0),
    "fix": lambda writer: writer.page.buffer.apply(0, [(2, 5, "x")]),
    "any cursor": lambda writer: QTextCursor(writer.page.textCursor()).insertText("x"),
}


def test_no_route_gets_past_a_protected_mark(open_text):
    writer = open_text(document(p("Ann", NOTE, " came.")))
    text = writer.text
    for name, route in ROUTES.items():
        writer.window.status.clearMessage()
        select(writer, "n[1")
        route(writer)
        assert (writer.text, writer.page.toPlainText()) == (text, text) and "number of a note" in writer.said, name
        assert not writer.window.isWindowModified() and not writer.page.document().isRedoAvailable(), name
        assert name in ("paste", "drag") or writer.page.textCursor().selectedText() == "n[1", name


def test_backspace_stops_at_a_mark_and_keeps_what_it_did_before(open_text, path):
    writer = open_text(document(p("Ann", NOTE, " came")))
    writer.press("End", *["Backspace"] * 7)
    writer.type("!")
    assert saved(writer, path) == p("Ann", NOTE, "!")
    writer.press("Ctrl+Z", "Ctrl+Z")
    assert saved(writer, path) == p("Ann", NOTE, " came")


def test_replace_all_leaves_what_is_protected(open_text, path):
    writer = open_text(document(p("Lee ", word.field("CITATION", "Lee")), table([p(r("Lee", BOLD))])))
    bar = writer.window.find_bar
    bar.open(replace=True)
    bar.sought.setText("Lee")
    bar.replacement.setText("Li")
    bar.replace_all()
    assert writer.page.buffer.declined == 1
    assert saved(writer, path) == p("Li ", word.field("CITATION", "Lee")) + table([p(r("Li", BOLD))])


@pytest.mark.parametrize("seed", range(3))
def test_undo_and_redo_bring_back_the_very_file_after_random_edits(open_text, seed):
    original, chance = word.with_everything(), random.Random(seed)
    writer = open_text(original)
    page, buffer = writer.page, writer.page.buffer
    keys = ["Backspace"] * 3 + ["Del", "Return", "Ctrl+Z", "Ctrl+Z", "Ctrl+Y", "Ctrl+X", "Ctrl+V", "Ctrl+Backspace"]
    acts = [lambda: writer.type("ab"), lambda: writer.paste("c\nd 😀"), lambda: commit(writer, "語\n語")]
    acts += [lambda key=key: writer.press(key) for key in keys]
    for _ in range(150):
        if chance.random() < 0.4:
            at = chance.randint(0, len(writer.text))
            page.go_to(0, at, min(at + chance.choice((0, 0, 3, 12)), len(writer.text)))
        page.dismiss()
        chance.choice(acts)()
        assert buffer.word.text() == writer.text
    while buffer.document.isRedoAvailable():
        page.redo()
    edited = buffer.word.data()
    while buffer.document.isUndoAvailable():
        page.undo()
    assert buffer.word.data() == original != edited
    while buffer.document.isRedoAvailable():
        page.redo()
    assert buffer.word.data() == edited


def test_a_change_by_another_program_is_followed_and_can_be_undone(open_text, path):
    writer = open_text(document(p("One.")))
    path.write_bytes(document(p(r("One.", BOLD))))
    writer.until(lambda: "Reloaded" in writer.said)
    writer.type("A ")
    assert saved(writer, path) == p(r("A One.", BOLD))
    writer.press("Ctrl+Z", "Ctrl+Z")
    assert saved(writer, path) == p("One.")


@pytest.mark.parametrize("meanwhile", [None, document(p("Other.")), b"damaged", "gone"], ids=["same", *"123"])
def test_unsaved_work_comes_back_whole_whatever_became_of_the_file(open_text, start, path, meanwhile):
    writer = open_text(document(p(r("Old", BOLD), NOTE), table(["Cell"])))
    for words in ("Very ", "new "):
        writer.type(words)
        assert writer.window.filing.journal.secure()
    die(writer)
    if meanwhile:
        path.unlink() if meanwhile == "gone" else path.write_bytes(meanwhile)
    writer = start()
    writer.answer_notice("Restore")
    (window,) = (each for each in writer.window.workspace.windows if each.isWindowModified())
    assert body_of(window.page.buffer.word.data()) == p(r("Very new Old", BOLD), NOTE) + table(["Cell"])
    kept = {None: path.name, "gone": path.name, b"damaged": "Untitled"}
    assert window.filing.file.name == kept.get(meanwhile, "essay (recovered).docx")
    window.filing.journal.leave()
    (draft,) = abandoned(pytest.fail)
    draft.release()
    assert draft.text.startswith("Very new Old[1]")


def test_a_stored_draft_opens_though_its_last_record_is_cut_short(home):
    shutil.copytree(FIXTURES / "editor" / "v2" / "drafts", home / "drafts")
    (draft,) = abandoned(pytest.fail)
    draft.release()
    assert body_of(draft.word.data) == p(r("Very new Old", BOLD), NOTE) + table(["Cell"])


def test_a_draft_of_text_under_a_word_name_comes_back_untitled(start, path, home):
    path.write_bytes(word.BY_LIBREOFFICE)
    (home / "drafts").mkdir(parents=True)
    header = json.dumps({"version": 1, "path": str(path)})
    (home / "drafts" / "a.jsonl").write_text(f'{header}\n[0, 0, ["Mere text."]]\n', "utf-8")
    writer = start()
    writer.answer_notice("Restore")
    assert (writer.text, writer.window.filing.file.path) == ("Mere text.", None)


def test_save_as_goes_from_word_to_text_and_back(open_text, path):
    original = document(p("Title", properties=HEADING), p("It is ", r("bold", BOLD)))
    writer = open_text(original)
    with writer.answering(markdown := path.with_suffix(".md")):
        writer.press("Ctrl+Shift+S")
    assert (
        markdown.read_text("utf-8") == writer.text == "# Title\n\nIt is **bold**\n" and "text alone" in writer.notices
    )
    with writer.answering(again := path.with_name("again.docx")):
        writer.press("Ctrl+Shift+S")
    writer.type("A ")
    saved(writer, again)
    heading, body = docx.Document(str(again)).paragraphs
    assert (heading.style.name, heading.text, body.runs[-1].bold) == ("Heading 1", "A Title", True)
    assert path.read_bytes() == original


@pytest.mark.parametrize(("typed", "name"), [("copy", "copy.docx"), ("copy.doc", "copy.docx"), ("v1.2", "v1.2.docx")])
def test_a_word_document_keeps_its_ending(open_text, path, typed, name):
    writer = open_text(word.BY_LIBREOFFICE)
    with writer.answering(path.with_name(typed)):
        writer.press("Ctrl+Shift+S")
    assert path.with_name(name).read_bytes() == word.BY_LIBREOFFICE and writer.window.filing.file.name == name


def test_export_leaves_the_window_with_its_own_file(start, path):
    path.with_name("dot.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>', "utf-8")
    (source := path.with_suffix(".md")).write_text("# Title\n\n![](dot.svg) ![](none.png)", "utf-8")
    writer = start(source)
    with writer.answering(path):
        writer.window.filing.export_word()
    assert len(docx.Document(io.BytesIO(path.read_bytes())).inline_shapes) == 1 and "none.png" in writer.notices
    assert writer.window.filing.file.path == source and Document.open(path).text.startswith("Title\n")


def test_a_file_that_cannot_be_opened_or_is_partly_read_says_why(open_text, path):
    writer = open_text(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1")
    assert "old .doc format" in writer.notices
    path.write_bytes(document(p("Text."), "<w:altChunk/>", settings="<w:trackRevisions/>"))
    writer.window.workspace.open(path)
    assert "altChunk" in writer.notices
