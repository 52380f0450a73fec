"""Going to underlines, and fixing or ignoring them."""

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QContextMenuEvent, QHelpEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolTip

from app.main import main

TWO_SLIPS = "Your welcome.\n\nWe did not recieve it."


def test_ctrl_period_and_enter_apply_the_best_fix_and_one_undo_takes_it_back(writer):
    writer.type("Your welcome.")
    writer.press("F8", "Ctrl+.", "Return")
    assert (writer.text, writer.underlined) == ("You're welcome.", [])
    writer.press("Ctrl+Z")
    assert (writer.text, writer.underlined) == ("Your welcome.", ["Your"])


def test_typing_after_a_fix_is_undone_apart_from_it(writer):
    writer.type("We did not recieve")
    writer.press("Ctrl+.", "Return")
    writer.type(" it")
    writer.press("Ctrl+Z")
    assert writer.text == "We did not receive"
    writer.press("Ctrl+Z")
    assert writer.text == "We did not recieve"


def test_f8_goes_round_the_underlines_both_ways(open_text):
    writer = open_text(TWO_SLIPS)
    writer.settle()
    writer.press("Ctrl+End")
    places = []
    for key in ("F8", "F8", "F8", "Shift+F8", "Shift+F8"):
        writer.press(key)
        places.append(tuple(writer.page.place()))
    assert places == [(0, 0), (2, 11), (0, 0), (2, 11), (0, 0)]


def test_f8_from_the_top_stops_at_a_finding_on_the_first_character(open_text):
    writer = open_text(TWO_SLIPS)
    writer.settle()
    writer.press("F8")
    assert writer.page.place() == (0, 0) and writer.offered[0] == "You're"
    writer.press("F8")
    assert writer.page.place() == (2, 11)


def test_hovering_says_why(open_text):
    writer = open_text(TWO_SLIPS)
    point = writer.point_at("Your")
    QApplication.sendEvent(writer.page.viewport(), QHelpEvent(QEvent.Type.ToolTip, point, point))
    assert "You" in QToolTip.text() and len(QToolTip.text().split()) > 2
    QToolTip.hideText()


def test_a_click_offers_the_fixes_and_a_click_applies_one(open_text):
    writer = open_text(TWO_SLIPS)
    writer.click("recieve")
    assert writer.offered[0] == "receive" and writer.offered[-2:] == ["Ignore once", "Add to dictionary"]
    popup = writer.page.popup
    QTest.mouseClick(popup, Qt.MouseButton.LeftButton, pos=popup.cells[0].center())
    assert writer.text == "Your welcome.\n\nWe did not receive it."
    assert writer.page.hasFocus()


def right_click(writer, words):
    point = writer.point_at(words)
    QApplication.sendEvent(writer.page.viewport(), QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, point))
    return QApplication.activePopupWidget()


def test_a_right_click_offers_the_fixes(open_text):
    writer = open_text(TWO_SLIPS)
    menu = right_click(writer, "Your")
    assert menu.defaultAction().text() == "You're"
    menu.defaultAction().trigger()
    menu.close()
    assert writer.text.startswith("You're welcome.")


def test_a_fix_for_text_that_has_changed_is_not_applied(open_text):
    writer = open_text(TWO_SLIPS)
    menu = right_click(writer, "Your")
    writer.page.buffer.apply(0, [(0, 4, "Warm")])
    menu.defaultAction().trigger()
    menu.close()
    assert writer.text.startswith("Warm welcome.") and "not applied" in writer.said


@pytest.mark.parametrize(
    ("text", "fixed"),
    [
        ("We have many problem here.", "We have many problems here."),
        ("She is one of best players in the world.", "She is one of the best players in the world."),
    ],
)
@pytest.mark.parametrize("by_hand", [False, True])
def test_a_fix_that_keeps_its_own_text_is_made_only_once(open_text, text, fixed, by_hand):
    writer = open_text(text)
    writer.settle()
    fixer, (spot,) = writer.window.fixer, writer.page.underlines.spots()
    if by_hand:
        writer.page.buffer.become(fixed)
    # No event is handled in between, so no new check can come to the rescue.
    for _ in range(3):
        for each in [*writer.page.underlines.spots(), spot]:
            fixer.apply(each, each.underline.suggestions[0])
    assert writer.text == fixed


def ignore(writer, words):
    writer.click(words)
    writer.press("Ctrl+.", *["Down"] * writer.offered.index("Ignore once"), "Return")


def test_an_ignored_finding_stays_so_through_edits_and_a_restart(open_text, start, path):
    writer = open_text("We did not recieve it.\n\nThey will recieve a prize.")
    ignore(writer, "recieve")
    writer.press("Ctrl+Home")
    writer.type("A new first line.\n\nSadly enough, ")
    writer.press("Del")
    writer.type("w")
    writer.press("Ctrl+S", "Ctrl+Q")
    writer = start(path)
    assert writer.underlined == ["recieve"] and writer.page.underlines.rows[4]
    writer.choose("Writing", "Show Ignored Findings Again")
    assert writer.underlined == ["recieve", "recieve"]


def test_a_finding_ignored_in_one_document_still_shows_in_another(open_text, start, tmp_path):
    ignore(open_text(TWO_SLIPS), "recieve")
    (tmp_path / "other.txt").write_text(TWO_SLIPS)
    assert start(tmp_path / "other.txt").underlined == ["Your", "recieve"]


def test_a_word_added_to_the_dictionary_passes_here_and_in_check(open_text, path):
    writer = open_text("We did not recieve it.\n\nThey will recieve a prize.")
    assert main(["check", str(path)]) == 1
    writer.click("recieve")
    writer.press("Ctrl+.", "Up", "Return")
    assert writer.underlined == []
    assert main(["check", str(path)]) == 0


def test_a_word_left_out_gets_the_ranking_of_a_blank(open_text):
    writer = open_text("She is one of best players in the world.")
    writer.settle()
    writer.press("F8", "Ctrl+.")
    writer.settle()
    assert writer.page.popup.choices[0].probability > 0.5
    writer.press("Return")
    assert writer.text == "She is one of the best players in the world."
