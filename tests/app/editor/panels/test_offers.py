"""What is offered once."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from app.editor.panels.offers import make_offers
from app.neural.release import GAIN, RELEASE, megabytes
from app.preferences import SettingsFile


def offered(writer):
    make_offers(writer.window.profile, writer.window.notices)
    return writer.window.notices


def test_the_first_language_is_asked_without_stopping_the_typing_and_the_neural_model_comes_next(writer, start, path):
    notices = offered(writer)
    writer.type("Hello")
    assert writer.text == "Hello" and "first language" in notices.label.text()
    writer.answer_notice("English Is Not")
    assert SettingsFile().load().learner
    assert GAIN in notices.label.text() and megabytes(RELEASE.size) in notices.buttons[0].text()
    writer.answer_notice("No")
    assert offered(start(path)).messages() == []


def test_an_offer_that_esc_has_closed_is_made_again_at_the_next_start(writer, start, path):
    offered(writer)
    writer.answer_notice("No")
    writer.press("Esc")
    assert writer.notices == ""
    (message,) = offered(start(path)).messages()
    assert GAIN in message and not SettingsFile().load().learner


def test_offers_wait_behind_other_notices(writer):
    writer.window.notices.post("Unsaved work was found.")
    assert offered(writer).label.text() == "Unsaved work was found."


def test_a_double_click_on_one_offer_does_not_take_up_the_next(writer, monkeypatch):
    monkeypatch.setenv("HF_HUB_OFFLINE", "1")
    notices = offered(writer)
    writer.answer_notice("No")
    QTest.mouseDClick(notices.buttons[0], Qt.MouseButton.LeftButton)
    QTest.mouseRelease(notices.buttons[0], Qt.MouseButton.LeftButton)
    assert GAIN in notices.label.text() and not writer.window.profile.neural.installer.busy
