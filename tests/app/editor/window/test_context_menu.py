"""The menu of a right-click, and the meanings and synonyms in it."""

import threading

import pytest
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QMenu, QWidgetAction

from app.session.worker import Channel, Lane
from lm.assist.thesaurus import wordnet


@pytest.fixture(autouse=True)
def close_menus(start):
    yield
    while menu := QApplication.activePopupWidget():
        menu.close()


def right_click(writer, point):
    QApplication.sendEvent(writer.page.viewport(), QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, point))
    return QApplication.activePopupWidget()


def menu_on(writer, words):
    menu = right_click(writer, writer.point_at(words))
    writer.settle()
    return menu


def items(menu):
    return {action.text().partition("\t")[0]: action for action in menu.actions() if not action.isSeparator()}


def notes(menu):
    return [action.text() for action in menu.actions() if isinstance(action, QWidgetAction)]


def test_a_synonym_mends_its_article_keeps_the_markup_and_is_one_step_of_undo(start, tmp_path):
    text = "# Title\n\nThe 😀 trip was a\n*big* mistake."
    (tmp_path / "trip.md").write_text(text, "utf-8")
    writer = start(tmp_path / "trip.md")
    menu = menu_on(writer, "big")
    assert notes(menu)[0].startswith("big (adjective) above average in size")
    items(menu)["an enormous"].trigger()
    menu.close()
    assert writer.text == "# Title\n\nThe 😀 trip was an\n*enormous* mistake."
    writer.page.undo()
    assert writer.text == text


def test_a_sense_with_no_synonyms_is_followed_by_one_that_has_some(open_text):
    menu = menu_on(open_text("There is a big problem with the data."), "problem")
    first, second = notes(menu)
    order = list(items(menu))
    assert "difficulty" in first and order[:3] == [first, second, "question"]


def test_the_explanation_and_fixes_come_above_the_meaning_and_nothing_is_clipped(open_text):
    writer = open_text("She have a new car.")
    menu = menu_on(writer, "have")
    (mark,) = writer.page.underlines.rows[0]
    finding, meaning = notes(menu)
    assert mark.explanation in finding and "Example:" in finding and meaning.startswith("have (verb)")
    order = list(items(menu))
    assert order.index("has") < order.index(meaning) < order.index("&Undo")
    for label in menu.findChildren(QLabel):
        assert label.height() >= label.heightForWidth(label.width()) and label.textFormat().name == "PlainText"


def test_every_other_sense_is_in_a_submenu(open_text):
    writer = open_text("We sat on the bank of the river.")
    submenus = {each.title(): each for each in menu_on(writer, "bank").findChildren(QMenu)}
    money = next(each for title, each in submenus.items() if title.startswith("noun: a financial institution"))
    items(money)["financial institution"].trigger()
    assert writer.text == "We sat on the financial institution of the river."


def test_shift_f7_and_enter_take_the_best_synonym(open_text):
    writer = open_text("We bought")
    writer.settle()
    writer.press("End", "Shift+F7")
    writer.until(QApplication.activePopupWidget)
    menu = QApplication.activePopupWidget()
    best = menu.activeAction().text().partition("\t")[0]
    QTest.keyClick(menu, "\r")
    assert best in ("purchased", "got", "acquired") and writer.text == f"We {best}"


def test_code_and_empty_paper_have_no_meaning(start, tmp_path):
    (tmp_path / "code.md").write_text("Call `print` on the house\n", "utf-8")
    writer = start(tmp_path / "code.md")
    menu = menu_on(writer, "print")
    assert not notes(menu)
    menu.close()
    beyond = writer.point_at("house")
    beyond.setX(writer.page.viewport().width() - 5)
    menu = right_click(writer, beyond)
    writer.settle()
    assert not notes(menu)


def test_shift_f7_says_so_when_there_is_no_meaning(open_text):
    writer = open_text("The house.")
    writer.press("Shift+F7")
    writer.until(lambda: "no meaning" in writer.said)


def test_the_menu_opens_while_the_worker_is_busy_and_the_meaning_follows(open_text, patient):
    writer, go = open_text("She bought a new car."), threading.Event()
    point = writer.point_at("bought")
    patient.waits = False
    Channel(writer.window.profile.worker).submit(Lane.OPEN, "hold", lambda _: go.wait(60), lambda _: None)
    menu = right_click(writer, point)
    assert menu.isVisible() and not notes(menu)
    go.set()
    writer.until(lambda: "purchased" in items(menu))


def test_a_synonym_for_text_that_has_changed_is_not_put_in(open_text):
    writer = open_text("She bought a new car.")
    menu = menu_on(writer, "bought")
    writer.page.buffer.apply(0, [(0, 3, "They")])
    items(menu)["purchased"].trigger()
    assert writer.text == "They bought a new car." and "not replaced" in writer.said


def test_a_missing_thesaurus_is_told_of(open_text, monkeypatch, tmp_path):
    monkeypatch.setattr(wordnet, "PATH", tmp_path / "missing.bin")
    monkeypatch.setattr(wordnet, "builtin", wordnet.builtin.__wrapped__)
    writer = open_text("She bought a new car.")
    assert not notes(menu_on(writer, "bought")) and "thesaurus cannot be used" in writer.said
