"""The Markdown keys in the window."""

import pytest


@pytest.fixture
def path(tmp_path):
    return tmp_path / "notes.md"


def test_a_list_is_typed_and_ended(writer):
    writer.type("1. One\nTwo\n\nDone.")
    assert writer.text == "1. One\n2. Two\n\nDone."


def test_shift_enter_and_code_break_the_line_plainly_and_one_undo_takes_an_item_back(open_text):
    writer = open_text("- a\n\n```\n- b")
    writer.press("End", "Return", "Ctrl+Z", "Shift+Return", "Ctrl+End", "Return")
    assert writer.text == "- a\n\n\n```\n- b\n"


def test_bold_italics_and_a_link_are_typed_as_in_a_word_processor(writer):
    for keys, words in (("Ctrl+B", "Bold"), ("Ctrl+B", " and "), ("Ctrl+I", "slanted 😀"), ("Ctrl+I", " here")):
        writer.press(keys)
        writer.type(words)
    writer.press("Ctrl+K")
    writer.type("a.org")
    assert writer.text == "**Bold** and *slanted 😀* [here](a.org)"


def test_other_formats_are_left_alone(start, tmp_path):
    writer = start(tmp_path / "paper.tex")
    writer.type("- a\nb")
    writer.press("Ctrl+B", "Home", "Ctrl+K")
    assert writer.text == "- a\nb" and "Markdown" in writer.said


def test_tab_and_shift_tab_nest_and_unnest_and_the_keys_stay_in_the_text(open_text):
    writer = open_text("Your welcome.\n\n- one")
    writer.press("Ctrl+End", "Return", "Tab")
    writer.type("two\n")
    writer.press("Shift+Tab", "Shift+Tab")
    writer.type("and three\n\n")
    writer.press("Shift+Tab")
    writer.type("The end.")
    assert writer.text == "Your welcome.\n\n- one\n  - two\n- and three\n\nThe end."


def test_a_wrapped_item_hangs_under_its_text(open_text):
    words = "A long item goes on and on. " * 8
    writer = open_text(f"- {words}\n\n{words}")
    writer.type("1")
    writer.press("Delete")
    writer.type(". ")
    writer.press("Delete")
    writer.page.grab()
    item, paragraph = (writer.page.buffer.document.findBlockByNumber(line).layout() for line in (0, 2))
    assert item.lineAt(1).x() == pytest.approx(item.lineAt(0).cursorToX(3)[0], abs=0.1)
    assert paragraph.lineAt(1).x() == paragraph.lineAt(0).x() < item.lineAt(1).x()
