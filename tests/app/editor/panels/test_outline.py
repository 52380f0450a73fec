"""The outline of headings."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

DOCUMENTS = {
    "a.md": "# One\n\n```\n# code\n```\n\nTwo *words*\n---\n\nText.\n\n# Three\n",
    "a.tex": "\\section{One}\n% \\section{Not}\n\nText.\n\n\n\\subsection*{Two \\emph{words}}\n\n\\section{Three}\n",
    "a.rst": "One\n===\n\nText\nand more.\n\nTwo *words*\n-----------\n\nThree\n=====\n",
}
ITEMS = [(0, "One", ""), (1, "Two words", ""), (0, "Three", "")]


@pytest.fixture
def outlined(start, tmp_path):
    def outlined(name):
        (tmp_path / name).write_text(DOCUMENTS[name], "utf-8")
        writer = start(tmp_path / name)
        writer.press("Ctrl+Shift+O")
        writer.until(lambda: writer.window.side.outline.rows.items)
        return writer, writer.window.side.outline

    return outlined


@pytest.mark.parametrize("name", DOCUMENTS)
def test_a_click_on_a_heading_goes_to_it(outlined, name):
    writer, outline = outlined(name)
    assert outline.rows.items == ITEMS
    point = outline.view.visualRect(outline.rows.index(1)).center()
    QTest.mouseClick(outline.view.viewport(), Qt.MouseButton.LeftButton, pos=point)
    assert writer.page.place() == (6, 0) and writer.page.hasFocus()


def test_the_outline_follows_the_text_and_the_cursor_and_works_by_keys(outlined):
    writer, outline = outlined("a.md")
    writer.press("Down", "Return", "Return", "Ctrl+Home", "F6", "Down", "Return")
    assert writer.page.place() == (8, 0)
    writer.press("Ctrl+End")
    writer.type("## Four")
    writer.until(lambda: outline.rows.items == [*ITEMS, (1, "Four", "")])
    writer.until(lambda: outline.view.currentIndex().row() == 3)


def test_a_hidden_outline_reads_nothing_and_catches_up_when_shown(outlined):
    writer, outline = outlined("a.md")
    writer.press("Ctrl+Shift+O", "Ctrl+A", "Del")
    writer.qtbot.wait(400)
    assert outline.rows.items == ITEMS
    writer.press("Ctrl+Shift+O")
    writer.until(lambda: not outline.rows.items)
