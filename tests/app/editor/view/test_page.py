"""The page: its look, the clipboard, and long lines."""

import sys

import pytest
from PySide6.QtCore import QMimeData, Qt
from PySide6.QtGui import QDragEnterEvent, QDropEvent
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


@pytest.mark.parametrize(
    ("text", "edit", "undone", "redone"),
    [
        ("We hope you recieve it.", (12, 19, "receive"), "We hope you recieveX it.", "We hope you receiveX it."),
        ("Cat sat.", (0, 0, "The "), "XCat sat.", "The XCat sat."),
        ("The the end.", (3, 7, ""), "The theX end.", "TheX end."),
    ],
)
def test_undo_and_redo_leave_the_cursor_at_the_change(open_text, text, edit, undone, redone):
    writer = open_text(f"First.\n{text}\nLast.")
    for keys, wanted in ((["Ctrl+Z"], undone), (["Ctrl+Z", "Ctrl+Y"], redone)):
        writer.page.buffer.load(f"First.\n{text}\nLast.")
        writer.page.buffer.apply(1, [edit])
        writer.press("Ctrl+End", *keys)
        writer.type("X")
        assert writer.text == f"First.\n{wanted}\nLast."


def rows_of(page, line):
    page.grab()
    layout = page.document().findBlockByNumber(line).layout()
    return [layout.lineAt(row) for row in range(layout.lineCount())]


def test_lines_of_80_columns_fit_until_the_text_is_made_narrower(open_text):
    line = "When members of the committee met on Monday, a number of them spoke about wages."
    writer = open_text(line)
    writer.window.resize(1500, 600)
    writer.until(lambda: writer.page.width() > 1000)
    assert len(line) == 80 and len(rows_of(writer.page, 0)) == 1
    writer.window.profile.prefer(text_width=60)
    assert len(rows_of(writer.page, 0)) == 2


def test_a_right_to_left_paragraph_stands_at_the_right_and_no_line_is_stretched(open_text):
    page = open_text("שלום עולם\n" + "Some extraordinarily incomprehensible words. " * 6).page
    (hebrew,), english = rows_of(page, 0), rows_of(page, 1)
    assert hebrew.cursorToX(0)[0] == pytest.approx(hebrew.x() + hebrew.width(), abs=2)
    for row in english[:-1]:
        end = row.cursorToX(row.textStart() + row.textLength() - 1)[0]
        assert row.cursorToX(row.textStart())[0] == row.x()
        assert end == pytest.approx(row.x() + row.naturalTextWidth(), abs=2)
    assert min(row.naturalTextWidth() for row in english[:-1]) < english[0].width() - 10


@pytest.mark.filterwarnings("ignore:.*QDragEnterEvent:DeprecationWarning")
def test_text_can_be_dropped_on_the_page(open_text):
    writer, data = open_text("One three."), QMimeData()
    data.setText("two ")
    point = writer.page.viewport().mapTo(
        writer.window, writer.page.cursorRect(writer.page.buffer.cursor(0, 4)).center()
    )
    drag = Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    QApplication.sendEvent(writer.window.windowHandle(), QDragEnterEvent(point, *drag))
    QApplication.sendEvent(writer.window.windowHandle(), QDropEvent(point.toPointF(), *drag))
    assert writer.text == "One two three."


@pytest.mark.parametrize(
    ("name", "line"), [("a.md", "- An *item* of"), ("a.rst", "A line of"), ("a.tex", "A \\emph{line} of")]
)
def test_a_key_among_styled_lines_has_none_of_them_styled_again(start, tmp_path, name, line, monkeypatch):
    (tmp_path / name).write_text(f"{line}\n" * 12, "utf-8")
    writer = start(tmp_path / name)
    writer.page.go_to(5, len(line))
    writer.settle()
    writer.page.repaint()
    dirtied = []
    monkeypatch.setattr(writer.page.buffer.document, "markContentsDirty", lambda *span: dirtied.append(span))
    writer.type(" words")
    writer.page.repaint()
    assert not dirtied
    writer.type(" $x$ ``code``")
    assert dirtied


def test_markdown_comments_are_greyed(start, tmp_path):
    (tmp_path / "a.md").write_text("One <!-- *two* --> three.\n\n<!--\nFour.\n-->\n\nFive.", "utf-8")
    page = start(tmp_path / "a.md").page
    page.repaint()
    rows = [page.buffer.document.findBlockByNumber(line).layout().formats() for line in (0, 3, 6)]
    assert [[(each.start, each.length) for each in row] for row in rows] == [[(4, 14)], [(0, 5)], []]
    assert {each.format.foreground().color().name() for row in rows for each in row} == {page.theme.muted}


@pytest.mark.parametrize(
    ("then", "text"), [("-seq is", "ChIP-seq is"), ("/MS", "ChIP/MS"), ("- or", "ChIP - or"), ("-- or", "ChIP -- or")]
)
def test_a_hyphen_joins_a_taken_word_but_a_dash_stands_apart(writer, then, text):
    writer.page.go_on_typing(writer.page.buffer.apply(0, [(0, 0, "ChIP ")]), spaced=True)
    writer.type(then)
    assert writer.text == text
