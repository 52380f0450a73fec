"""Working through the list of findings."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.editor.document.sentences import Excerpt
from app.editor.panels.cards import pieces
from app.preferences import SettingsFile

THREE = "Your welcome.\n\nWe did not recieve it.\n\nShe read teh book."
REPEATED = "We did not recieve it.\n\nYour welcome.\n\nThey will recieve a prize, and you will recieve one."
MIXED = "The colour and the flavour and the odour of it.\n\nIt was worth the labor, and the humor helped."


def click_card(panel, row):
    QTest.mouseClick(
        panel.view.viewport(), Qt.MouseButton.LeftButton, pos=panel.view.visualRect(panel.rows.index(row)).center()
    )


def test_a_card_has_its_sentence_without_markup_and_a_click_goes_there(start, tmp_path):
    (path := tmp_path / "a.md").write_text("Your welcome.\n\nIt came. We **did not**\nrecieve [it](x.html). Sad.")
    writer = start(path)
    assert writer.listed == ["Your", "recieve"]
    assert writer.findings.rows.index(1).data() == "recieve, to receive. Spelling: We did not recieve it."
    click_card(writer.findings, 1)
    assert writer.page.place() == (3, 0) and writer.page.hasFocus()


@pytest.mark.parametrize(
    ("text", "fix", "changes"),
    [
        ("where", "were", [("where", "old"), ("were", "new")]),
        ("best", "the best", [("the ", "new")]),
        ("the the", "the", [(" the", "old")]),
        ("so ,", "so,", [("␣", "old")]),
        ("zorp", None, [("zorp", "flagged")]),
    ],
)
def test_a_card_shows_only_what_the_fix_changes(text, fix, changes):
    assert [piece for piece in pieces(Excerpt("A ", text, " b."), fix) if piece[0] and piece[1] != "plain"] == changes


def test_a_card_is_as_tall_as_its_sentence(open_text):
    writer = open_text(
        "Your welcome.\n\n" + "We asked them again, and then once more, but we did not recieve it in time."
    )
    view = writer.findings.view
    assert view.rowHeight(1) > view.rowHeight(0)


def test_the_list_is_worked_through_from_the_keyboard_and_undone(open_text):
    writer = open_text(THREE)
    assert len(writer.listed) == 3
    writer.press("F6", "Return", "Del", "Return")
    assert (writer.text, writer.listed) == ("You're welcome.\n\nWe did not recieve it.\n\nShe read the book.", [])
    for brought_back in ({"teh"}, {"recieve", "teh"}, {"Your", "recieve", "teh"}):
        writer.press("Ctrl+Z")
        assert set(writer.listed) == brought_back
    assert writer.text == THREE


def test_the_page_follows_to_the_next_finding(open_text):
    writer = open_text("Your welcome." + "\n\nIt is fine." * 80 + "\n\nShe read teh book.")
    before = writer.findings.details.fix.mapTo(writer.window, writer.findings.details.fix.rect().center())
    writer.findings.details.fix.click()
    first, last = writer.page.visible_lines()
    assert writer.page.place() == (162, 9) and first < 162 <= last
    assert writer.page.pointed_out.underline.text == "teh"
    assert before == writer.findings.details.fix.mapTo(writer.window, writer.findings.details.fix.rect().center())


def test_a_double_click_on_fix_makes_one_fix(open_text):
    writer = open_text(THREE)
    fix = writer.findings.details.fix
    QTest.mouseClick(fix, Qt.MouseButton.LeftButton)
    QTest.mouseDClick(fix, Qt.MouseButton.LeftButton)
    QTest.mouseRelease(fix, Qt.MouseButton.LeftButton)
    assert writer.text == THREE.replace("Your", "You're")


def test_no_card_moves_under_the_pointer_and_none_is_acted_on_unseen(open_text):
    writer = open_text(THREE)
    panel, table = writer.findings, writer.page.underlines
    panel.setAttribute(Qt.WidgetAttribute.WA_UnderMouse)
    click_card(panel, 1)
    # As a later check does: it adds a finding near the top, and takes back the chosen one.
    (your,) = table.rows[0]
    table.put(0, (your, your._replace(start=5, end=12, text="welcome")))
    table.put(2, ())
    panel.details.fix.click()
    assert writer.text == THREE
    assert [(card.spot.underline.text, card.withdrawn) for card in panel.cards] == [
        ("Your", False),
        ("recieve", True),
        ("teh", False),
        ("welcome", False),
    ]
    panel.setAttribute(Qt.WidgetAttribute.WA_UnderMouse, False)
    panel.refresh()
    assert [card.spot.underline.text for card in panel.cards] == ["Your", "welcome", "teh"]


def test_every_occurrence_is_fixed_or_ignored_as_one_step(open_text, start, path):
    writer = open_text(REPEATED)
    details = writer.findings.details
    assert (details.fix_all.text(), details.ignore_all.text()) == ("Fix all 3", "Ignore all 3")
    details.fix_all.click()
    assert writer.text == REPEATED.replace("recieve", "receive")
    assert writer.findings.chosen().spot.underline.text == "Your"
    writer.press("Ctrl+Z")
    assert writer.text == REPEATED and len(writer.listed) == 4
    click_card(writer.findings, 0)
    details.ignore_all.click()
    assert writer.underlined == ["Your"]
    writer.findings.undo.click()
    assert len(writer.underlined) == len(start(path).underlined) == 4


def test_the_filter_lists_one_kind(open_text):
    writer = open_text(REPEATED)
    box = writer.findings.filter
    assert [box.itemText(row) for row in range(box.count())] == ["Everything (4)", "Spelling (3)", "Confused words (1)"]
    QTest.keyClick(box, Qt.Key.Key_End)
    assert writer.listed == ["Your"]
    writer.findings.details.fix.click()
    assert writer.listed == [] and writer.findings.empty.text() == "None of this kind."


def test_hints_come_last_have_their_own_count_and_agree_in_one_click(open_text):
    writer = open_text(MIXED + "\n\nShe read teh book.")
    assert writer.listed == ["teh", "labor", "humor"]
    writer.until(lambda: writer.window.status.findings.text() == "1 finding, 2 hints")
    click_card(writer.findings, 1)
    assert writer.findings.details.fix_all.text() == "Make all 2 agree"
    writer.findings.details.fix_all.click()
    assert "labour, and the humour" in writer.text and writer.listed == ["teh"]


def test_an_unknown_word_is_added_to_the_dictionary_and_undo_takes_it_out(open_text):
    writer = open_text("We measured the zorbulatrix with care.")
    assert writer.listed == ["zorbulatrix"]
    writer.findings.details.fix.click()
    assert writer.listed == [] and writer.window.profile.words == {"zorbulatrix"}
    writer.press("Ctrl+Z")
    assert writer.listed == ["zorbulatrix"] and not writer.window.profile.words


def test_style_hints_are_one_switch_away(open_text):
    writer = open_text("We left due to the fact that it rained.")
    assert writer.hinted == []
    writer.choose("Writing", "Style Hints")
    assert writer.hinted == ["due to the fact that"] and SettingsFile().load().style


def test_a_fix_that_would_break_a_link_is_refused_with_the_reason(start, tmp_path):
    text = "See [the recieved text].\n\n[the recieved text]: https://example.org\n"
    (path := tmp_path / "a.md").write_text(text)
    writer = start(path)
    writer.findings.details.fix.click()
    assert (writer.text, writer.listed) == (text, ["recieved"]) and "link" in writer.said


def test_a_fix_in_a_title_lengthens_its_underline(start, tmp_path):
    (path := tmp_path / "a.rst").write_text("The goverment\n=============\n\nIt fell.\n")
    writer = start(path)
    writer.findings.details.fix.click()
    assert writer.text == "The government\n==============\n\nIt fell.\n" and writer.page.place() == (0, 14)


def test_at_the_end_of_a_long_list_a_click_moves_no_card(open_text):
    writer = open_text("We did not recieve it.\n\n" * 30 + "Your welcome.\n\nShe ate a apple.")
    panel = writer.findings
    panel.view.choose(31)
    QApplication.processEvents()
    before, height = panel.view.visualRect(panel.rows.index(28)), panel.view.height()
    panel.view.setAttribute(Qt.WidgetAttribute.WA_UnderMouse)
    click_card(panel, 28)
    writer.until(lambda: panel.view.height() != height)
    assert before.top() >= 0 and panel.view.visualRect(panel.rows.index(28)) == before
