"""The "Why?" panel."""

import pytest

from app.editor.panels.why import chance, comparison
from app.session.underlines import Underline


def test_on_a_finding_it_begins_with_the_odds_of_the_fix(open_text):
    writer = open_text("They where going home.")
    writer.settle()
    writer.press("F8", "Shift+F9")
    odds = writer.window.side.why.odds
    writer.until(odds.isVisible)
    assert "finds “were”" in odds.text() and odds.text().endswith("times likelier than “where”.")
    writer.press("End")
    writer.until(odds.isHidden)


@pytest.mark.parametrize(
    ("fix", "gain", "words"),
    [
        ("b", 3.63, "“b” 4,300 times likelier than “a”."),
        ("b", 0.1, "“a” about as likely as “b”."),
        ("b", -1, "“a” 10 times likelier than “b”. The finding rests on a rule"),
        ("", 12, "over a billion times likelier without “a”."),
    ],
)
def test_the_odds_are_told_truly_whichever_way_they_lie(fix, gain, words):
    assert words in comparison(Underline(0, 1, "grammar", "", (fix,), "a", "", ""), gain)


def test_why_reports_on_the_sentence_at_the_cursor(open_text):
    writer = open_text("It rained. Thank you very kettle.")
    writer.press("End", "Left", "Shift+F9")
    rows = writer.window.side.why.rows
    writer.until(lambda: rows.rowCount() >= 4)
    reports = dict(rows.items)
    assert "rained" not in reports and reports["very"].order == 3
    assert reports["kettle"].log10 < reports["very"].log10
    assert "Likelier: much" in rows.index(3).data()
    assert writer.window.side.why.view.currentIndex().data().startswith("kettle")


@pytest.mark.parametrize(
    ("log10", "words"), [(-0.301, "50%"), (-3.63, "1 in 4,300"), (-7, "1 in 10 million"), (-float("inf"), "almost 0")]
)
def test_a_probability_in_words(log10, words):
    assert chance(log10) == words
