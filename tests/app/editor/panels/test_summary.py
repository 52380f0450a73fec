"""The Summary panel."""

import pytest
from PySide6.QtWidgets import QToolButton

from app.editor.panels.summary import reading_time

LONG = "We walked " + "on and " * 20 + "on."


def test_it_counts_prose_and_names_the_commonest_mistakes_fixed_ones_too(start, tmp_path):
    text = f"# A title\n\nWe did not recieve teh book. Your welcome.\n\n```\nx = y\n```\n\nIt rained. {LONG}\n"
    (path := tmp_path / "a.md").write_text(text)
    writer = start(path)
    writer.findings.details.fix.click()
    writer.settle()
    writer.press("Ctrl+Shift+C")
    panel = writer.window.side.summary
    writer.until(lambda: panel.totals.text() == "55 words of prose. 4 sentences, of 13 words on average.")
    assert panel.chart.counts == [3, 0, 0, 0, 1]
    assert [each[:3] for each in panel.mistakes] == [("spelling", 1, 1), ("confusion", 1, 0)]
    assert "you are" in panel.mistakes[1].lesson and panel.mistakes[1].examples == ["Your\u00a0→\u00a0You're"]
    panel.longest.click()
    assert writer.page.place() == (8, 11)
    next(each for each in panel.findChildren(QToolButton) if each.text() == "Confused words: 1").click()
    assert writer.listed == ["Your"]


@pytest.mark.parametrize(
    ("words", "time"), [(100, "Under a minute"), (5000, "About 21 minutes"), (15_000, "About 1 hour 2 minutes")]
)
def test_reading_time(words, time):
    assert reading_time(words) == f"{time} to read"
