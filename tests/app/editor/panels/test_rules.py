"""Explanations, switching rules off and on, and the first-language setting."""

import json

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QPushButton

from app.editor.panels.preferences import PreferencesDialog
from app.editor.panels.rules import RulesDialog
from app.session.worker import Channel, Lane
from lm.assist.rules import catalogue

TEXT = "She ate a apple.\n\nWe did not recieve it.\n\nIt was a egg."


def test_the_explanation_is_in_the_fix_menu_and_whole_in_a_narrow_panel(open_text):
    writer = open_text(TEXT)
    panel, underline = writer.findings, writer.page.underlines.rows[0][0]
    writer.press("Ctrl+End", "F8")
    assert (
        "Example:" in underline.explanation
        and writer.page.popup.heading == f"{underline.message}\n{underline.explanation}"
    )
    writer.window.centralWidget().setSizes([1000, 1])
    writer.settle()
    label = panel.details.explanation
    assert label.text() == underline.explanation and label.isVisible()
    writer.until(lambda: label.height() >= label.heightForWidth(label.width()) > label.fontMetrics().height())


def test_a_rule_is_switched_off_from_a_finding_and_on_again_in_preferences(open_text, start, path):
    writer = open_text(TEXT)
    writer.settle()
    rule = writer.page.underlines.rows[0][0].rule
    writer.press("Ctrl+End", "F8", "Ctrl+.", "Up", "Return")
    assert writer.underlined == ["recieve"] and "Preferences" in writer.said
    writer = start(path)
    assert writer.underlined == ["recieve"]
    writer.choose("Edit", "Preferences")
    button = next(each for each in writer.window.findChildren(QPushButton) if each.text().startswith("1 rule"))
    button.click()
    dialog = writer.window.findChild(RulesDialog)
    assert [id for id, item in dialog.items.items() if not item.isHidden()] == [rule]
    dialog.items[rule].setCheckState(0, Qt.CheckState.Checked)
    assert len(writer.underlined) == 3 and button.text().startswith("All are on")


def test_every_rule_is_listed_and_can_be_found_by_its_words(writer):
    dialog = RulesDialog(writer.window.profile, writer.window)
    assert dialog.items.keys() == catalogue().keys()
    for rule in catalogue().values():
        dialog.tree.setCurrentItem(dialog.items[rule.id])
        assert dialog.explanation.text().startswith(rule.explanation)
    dialog.entry.setText(rule.title.upper())
    assert not dialog.items[rule.id].isHidden() and any(item.isHidden() for item in dialog.items.values())


def test_an_unknown_rule_in_the_settings_does_nothing_and_is_kept(open_text, home):
    settings = home / "settings.json"
    settings.write_text(json.dumps({"version": 1, "disabled_rules": ["from-a-later-version"]}), "utf-8")
    writer = open_text(TEXT)
    assert len(writer.underlined) == 3 and writer.notices == ""
    writer.findings.details.switch_off.click()
    assert writer.underlined == ["recieve"]
    assert "from-a-later-version" in json.loads(settings.read_text("utf-8"))["disabled_rules"]


def test_an_empty_panel_does_not_say_that_the_text_is_right(open_text):
    panel = open_text("We went home.").findings
    assert "can miss errors" in panel.empty.text() and panel.empty.isVisible() and not panel.details.isVisible()


def test_the_first_language_setting_reaches_the_checks(writer):
    dialog = PreferencesDialog(writer.window.profile, writer.window)
    next(box for box in dialog.findChildren(QCheckBox) if "first" in box.text()).click()
    seen = []
    Channel(writer.window.profile.worker).submit(Lane.SUGGEST, "ask", lambda engine: engine.options, seen.append)
    writer.until(lambda: seen)
    assert seen[0].learner
