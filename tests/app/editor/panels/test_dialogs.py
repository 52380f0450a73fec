"""Preferences, the dictionary and the help."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QApplication, QCheckBox, QComboBox, QDialog, QWidget

from app.editor.view.theme import DARK


def opened(writer, *titles):
    writer.choose(*titles)
    dialog = writer.window.findChildren(QDialog)[-1]
    dialog.activateWindow()
    writer.until(dialog.isActiveWindow)
    return dialog


def test_preferences_apply_at_once_and_come_back_after_a_restart(open_text, start, path):
    writer = open_text("Your welcome.\n\nWe did not recieve it.")
    dialog = opened(writer, "Edit", "Preferences")
    boxes = {box.accessibleName(): box for box in dialog.findChildren(QComboBox)}
    boxes["Theme"].setCurrentText("Dark")
    boxes["Suggestions"].setCurrentText("Inside words only")
    next(box for box in dialog.findChildren(QCheckBox) if box.text() == "Spelling").click()
    dialog.close()
    for each in (writer, start(path)):
        assert (each.underlined, each.page.theme, each.window.suggester.mode) == (["Your"], DARK, "inside-words")
    assert QApplication.palette().window().color().name() == DARK.panel


def test_the_spelling_variety_decides_what_is_underlined(open_text):
    writer = open_text("The colour is nice.\n\nThe color is nice.")
    for variety, underlined in (("any", []), ("american", ["colour"]), ("british", ["color"])):
        writer.window.profile.prefer(variety=variety)
        assert writer.underlined == underlined


def test_words_are_added_to_the_dictionary_seen_and_removed(open_text):
    writer = open_text("We did not recieve it.")
    dialog = opened(writer, "Writing", "Dictionary")
    writer.type("recieve\n")
    assert dialog.words.item(0).text() == "recieve" and writer.underlined == []
    dialog.words.setFocus()
    dialog.words.setCurrentRow(0)
    writer.press("Del")
    assert dialog.words.count() == 0 and writer.underlined == ["recieve"]


@pytest.mark.parametrize(
    "command", [("Edit", "Preferences"), ("Writing", "Dictionary"), ("Help", "Keys"), ("Help", "About")]
)
def test_all_that_takes_the_focus_has_an_accessible_name(writer, command):
    writer.press("Ctrl+H", "Shift+F9")
    writer.window.notices.post("A notice.", [("&Answer", print)])
    opened(writer, *command)
    focusable = [
        widget
        for widget in writer.window.findChildren(QWidget)
        if widget.isVisible() and widget.focusPolicy() & Qt.FocusPolicy.TabFocus and not widget.focusProxy()
    ]
    assert len(focusable) > 12
    assert [w for w in focusable if not (w.accessibleName() or (isinstance(w, QAbstractButton) and w.text()))] == []
