from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QApplication

from app.editor.suggestions.dialog import BlockedDialog
from app.storage.blocked import Blocked


def offered_afresh(writer, text="Thank you very "):
    writer.type(f"\n{text}")
    return writer.offered


def test_shift_delete_blocks_a_word_for_good_and_undo_brings_it_back(writer, start):
    assert offered_afresh(writer)[0] == "much"
    writer.press("Ctrl+Space", "Shift+Del")
    assert (writer.text, writer.offered, Blocked().words()) == ("\nThank you very ", [], {"much"})
    assert "“much” will not be suggested again." in writer.notices
    writer.type("m")
    assert writer.offered and "much" not in writer.offered
    assert "much" not in offered_afresh(start())
    writer.activate()
    writer.answer_notice("Undo")
    assert (offered_afresh(writer)[0], Blocked().words()) == ("much", set())


def test_a_right_click_blocks_a_word(writer):
    second, popup = offered_afresh(writer)[1], writer.page.popup
    point = popup.cells[1].center()
    QApplication.sendEvent(popup, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, popup.mapToGlobal(point)))
    menu = QApplication.activePopupWidget()
    (action,) = menu.actions()
    assert action.text() == f"&Never Suggest “{second}”"
    action.trigger()
    menu.close()
    assert Blocked().words() == {second}


def test_a_way_to_finish_the_sentence_is_blocked_as_a_phrase(writer):
    offered_afresh(writer, "The President of the Unit")
    writer.choose("Tools", "Complete the Sentence")
    assert writer.offered[0] == "…ed States"
    writer.press("Shift+Del")
    assert Blocked().words() == {"united states"}
    writer.choose("Tools", "Complete the Sentence")
    assert "…ed States" not in writer.offered


def test_the_dialog_lists_and_unblocks_what_a_command_has_blocked(writer):
    Blocked().add("much", "well")
    writer.choose("Writing", "Blocked Suggestions")
    dialog = writer.window.findChild(BlockedDialog)
    assert [dialog.words.item(row).text() for row in range(dialog.words.count())] == ["much", "well"]
    dialog.button.click()
    dialog.reject()
    writer.activate()
    offered = offered_afresh(writer)
    assert (Blocked().words(), offered[0], "well" in offered) == ({"well"}, "much", False)


def test_a_list_from_a_newer_version_is_left_as_it_is(writer, home):
    (home / "blocked.json").write_bytes(newer := b'{"version": 99}')
    offered_afresh(writer)
    writer.press("Ctrl+Space", "Shift+Del")
    assert "newer Trigrammar" in writer.notices and "will not be" not in writer.notices
    assert (home / "blocked.json").read_bytes() == newer
