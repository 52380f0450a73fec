"""The page: its look, the clipboard, and long lines."""

import sys

import pytest
from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QApplication

from app.editor.document.escapes import PIECE
from app.editor.view.markdown import spans


def test_pasting_gives_plain_text(writer):
    data = QMimeData()
    data.setHtml("<h1>One</h1><p>Two</p>")
    data.setText("One\r\nTwo\u00a0\u2029")
    QApplication.clipboard().setMimeData(data)
    writer.press("Ctrl+V")
    assert writer.text == "One\nTwo\u00a0\u2029"
    writer.press("Ctrl+A", "Ctrl+C")
    assert QApplication.clipboard().text() == "One\nTwo\u00a0\u2029"
    QApplication.clipboard().clear()


def test_shift_enter_starts_an_ordinary_line(writer):
    writer.press("Shift+Return")
    assert writer.text == "\n"


@pytest.mark.skipif(sys.platform == "darwin", reason="the Option key types characters")
def test_alt_with_a_key_that_is_no_shortcut_types_nothing(writer):
    writer.press("Alt+R", "Alt+2", "Alt+9")
    assert writer.text == ""


def test_keys_pass_over_the_seams_of_a_long_line(open_text):
    writer = open_text("x" * 20_000)
    writer.page.go_to(0, PIECE - 1)
    writer.press("Right", "Right")
    writer.type("ab")
    writer.press("Backspace", "Backspace", "Backspace", "Del")
    writer.type("y")
    assert writer.text == "x" * (PIECE - 1) + "y" + "x" * (19_999 - PIECE)


def test_the_column_is_centred_and_grows_with_the_zoom(writer):
    writer.window.resize(1600, 700)
    writer.until(lambda: writer.page.width() > 1100)
    margins, width = writer.page.viewportMargins(), writer.page.viewport().width()
    assert abs(margins.left() - margins.right()) <= 1 and margins.left() > 100
    writer.press("Ctrl+=", "Ctrl+=")
    assert writer.page.viewport().width() > 1.1 * width
    writer.press("Ctrl+0")
    assert writer.page.viewport().width() == width


def test_markdown_is_styled_without_becoming_an_edit(open_text):
    writer = open_text("# Title\n\nPlain")
    writer.page.grab()
    document = writer.page.document()
    assert document.firstBlock().layout().formats() and not document.lastBlock().layout().formats()
    assert not document.isModified() and not document.isUndoAvailable()


def test_what_markdown_styles():
    text = "- **b** *i* `c` [l](u) ___ snake_case_name 2 * 3 * 4"
    styled = [(text[start:end], style) for start, end, style in spans(text) if style != "sign"]
    assert styled == [("- ", "bullet"), ("b", "bold"), ("i", "italic"), ("c", "code"), ("l", "link"), ("___", "blank")]
