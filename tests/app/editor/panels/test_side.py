"""The findings and the "Why?" panel."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from app.editor.panels.why import chance

THREE_SLIPS = "Your welcome.\n\nWe did not recieve it.\n\nShe read teh book."


def listed(writer, rows):
    writer.settle()
    if panel := writer.window.side.findings:
        panel.refresh()
    return [rows.index(row).data() for row in range(rows.rowCount())]


def test_the_findings_are_listed_and_a_click_jumps_to_one(open_text):
    writer = open_text(THREE_SLIPS)
    writer.until(lambda: writer.window.side.findings)
    panel = writer.window.side.findings
    writer.until(lambda: panel.rows.rowCount() == 3)
    assert [row.split(".")[0] for row in listed(writer, panel.rows)] == [
        "Your, to You're",
        "recieve, to receive",
        "teh, to the",
    ]
    QTest.mouseClick(
        panel.view.viewport(), Qt.MouseButton.LeftButton, pos=panel.view.visualRect(panel.rows.index(1)).center()
    )
    assert writer.page.place() == (2, 11) and writer.offered[0] == "receive" and writer.page.hasFocus()


def test_the_list_is_worked_through_from_the_keyboard(open_text):
    writer = open_text(THREE_SLIPS)
    writer.until(lambda: writer.window.side.findings)
    panel = writer.window.side.findings
    assert len(listed(writer, panel.rows)) == 3
    writer.press("F6", "Return", "Del", "Return", "Esc")
    assert writer.text == "You're welcome.\n\nWe did not recieve it.\n\nShe read the book."
    assert listed(writer, panel.rows) == [] and not panel.fix.isEnabled() and writer.page.hasFocus()


def test_why_reports_on_the_sentence_at_the_cursor(open_text):
    writer = open_text("It rained. Thank you very kettle.")
    writer.press("End", "Left", "Shift+F9")
    rows = writer.window.side.why.rows
    writer.until(lambda: rows.rowCount() >= 4)
    reports = dict(rows.items)
    assert "rained" not in reports and reports["very"].order == 3
    assert reports["kettle"].log10 < reports["very"].log10
    assert "Likelier: much" in listed(writer, rows)[3]
    assert writer.window.side.why.view.currentIndex().data().startswith("kettle")


@pytest.mark.parametrize(
    ("log10", "words"), [(-0.301, "50%"), (-3.63, "1 in 4,300"), (-7, "1 in 10 million"), (-float("inf"), "almost 0")]
)
def test_a_probability_in_words(log10, words):
    assert chance(log10) == words
