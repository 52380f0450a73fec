"""Track Changes in the real window."""

import random

import pytest
from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QDialog, QLineEdit

from app.editor.state.drafts import abandoned
from lm.text.formats.word.document import Document
from lm.text.formats.word.tracking import account_name
from tests import word
from tests.app.editor.window.test_word import saved, select
from tests.lm.text.formats.word.test_tracking import without_mine
from tests.word import BOLD, HEADING, document, found, p, r

ON = "<w:trackRevisions/>"


def changes(data):
    """Each tracked change to text, as its author, + or -, and the text."""
    return [
        (each.get(f"{{{word.W}}}author"), "+" if each.tag.endswith("ins") else "-", "".join(each.itertext()))
        for each in found(data, "//w:p//w:ins[w:r] | //w:p//w:del[w:r]")
    ]


def test_typing_and_fixes_are_tracked_under_the_writers_name_if_the_document_has_it_on(open_text, path):
    writer = open_text(document(p("We did not recieve ", word.inserted("it"), "."), settings=ON))
    assert account_name() in writer.notices and writer.window.review.indicator.isVisible()
    writer.answer_notice("Change Name")
    dialog = writer.window.findChild(QDialog)
    dialog.findChild(QLineEdit).setText("Me")
    dialog.reject()
    writer.activate()
    assert writer.underlined == ["recieve"] and not writer.notices
    (spot,) = writer.page.underlines.spots()
    writer.window.fixer.apply(spot, "receive")
    writer.press("End", "Backspace")
    writer.type(" yet!")
    saved(writer, path)
    mine = [("Me", "-", "recieve"), ("Me", "+", "receive"), ("Me", "-", "."), ("Me", "+", " yet!")]
    assert changes(path.read_bytes()) == [*mine[:2], ("Ann", "+", "it"), *mine[2:]]


def test_the_menu_switches_tracking_and_the_switch_is_saved(open_text, path):
    writer = open_text(document(p("One.")))
    writer.window.profile.prefer(author="Me")
    writer.type("A ")
    writer.choose("Review", "Track Changes")
    writer.type("B ")
    saved(writer, path)
    assert changes(path.read_bytes()) == [("Me", "+", "B ")] and Document.open(path).tracking
    writer.choose("Review", "Track Changes")
    assert writer.window.isWindowModified() and not writer.window.review.indicator.isVisible()
    saved(writer, path)
    assert changes(path.read_bytes()) == [("Me", "+", "B ")] and not Document.open(path).tracking


def test_tracking_that_the_documents_protection_demands_stays_on(open_text):
    writer = open_text(
        document(p("One."), settings='<w:documentProtection w:edit="trackedChanges" w:enforcement="1"/>')
    )
    writer.choose("Review", "Track Changes")
    assert "protected" in writer.said and writer.page.buffer.word.document.tracking


def test_a_draft_keeps_the_switch_and_the_tracked_changes(open_text):
    writer = open_text(document(p("One."), settings=None))
    writer.window.profile.prefer(author="Me")
    writer.choose("Review", "Track Changes")
    writer.press("Del")
    writer.type("N")
    assert writer.window.filing.journal.secure()
    writer.window.filing.journal.leave()
    (draft,) = abandoned(pytest.fail)
    draft.release()
    assert draft.word.tracking and changes(draft.word.data) == [("Me", "-", "O"), ("Me", "+", "N")]


def test_moved_text_keeps_its_formats_as_a_tracked_insertion(open_text, path):
    original = document(p("Title", properties=HEADING), p(r("bold", BOLD), word.link("link")), p("Plain"), settings=ON)
    writer = open_text(original)
    writer.window.profile.prefer(author="Me")
    select(writer, "Title\nboldlink")
    writer.press("Ctrl+X", "Ctrl+End", "Return", "Ctrl+V")
    saved(writer, path)
    assert [line.paragraph.look.heading for line in Document.open(path).lines][-2:] == [1, 0]
    assert found(data := path.read_bytes(), "//w:ins/w:r[w:rPr/w:b]//text() | //w:hyperlink/w:ins//text()") == [
        "bold",
        "link",
    ]
    assert without_mine(data) == without_mine(original)


def test_random_editing_can_be_rejected_and_undone(open_text):
    original, chance = word.with_everything(), random.Random(1)
    writer = open_text(original)
    writer.window.profile.prefer(author="Me")
    page, text = writer.page, writer.page.buffer.word
    text.track(True)
    keys = "Backspace Backspace Del Return Ctrl+Z Ctrl+Y Ctrl+X Ctrl+V Ctrl+Backspace Down Shift+Up".split()
    for _ in range(80):
        if chance.random() < 0.4:
            at = chance.randint(0, len(writer.text))
            page.go_to(0, at, min(at + chance.choice((0, 0, 3, 12)), len(writer.text)))
        page.dismiss()
        writer.type("a😀") if chance.random() < 0.2 else writer.press(chance.choice(keys))
    assert len(changes(text.data())) > 10 and without_mine(text.data()) == without_mine(original)
    while page.document().isUndoAvailable():
        page.undo()
    assert word.body_of(text.data()) == word.body_of(original)


def test_pending_changes_show_and_the_writer_goes_from_one_to_the_next(open_text):
    gone = word.deleted("was &lt;b>")
    writer = open_text(document(p("It is so."), p("It ", gone, "is so."), p("It ", word.inserted("is"), " so.")))
    page = writer.page
    page.grab()
    plain, after_deletion = (page.cursorRect(page.buffer.cursor(line, 3)) for line in (0, 1))
    assert after_deletion.x() - plain.x() >= page.fontMetrics().horizontalAdvance("was <b>")
    said = writer.window.review.word_page.change_under(QPointF(plain.x() + 9, after_deletion.center().y()))
    assert said == "Ann deleted “was <b>” (1 Jan 2024)"
    (inserted,) = page.document().lastBlock().layout().formats()
    assert (inserted.start, inserted.length, inserted.format.fontUnderline()) == (3, 2, True)
    visited = []
    for command in ("Next", "Next", "Next", "Previous"):
        writer.choose("Review", f"{command} Change")
        visited.append(tuple(page.place()))
    assert visited == [(1, 3), (2, 3), (1, 3), (2, 3)] and writer.said.startswith("Ann inserted “is”")


def test_the_menu_is_for_word_documents_only(start):
    writer = start()
    assert not any(action.isEnabled() for action in writer.window.review.actions())
    assert not writer.window.review.indicator.isVisible()
