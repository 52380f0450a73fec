"""How a Word document is laid out in the real window."""

from PySide6.QtCore import QRect

from tests import word
from tests.word import HEADING, document, p, table

TABLE = table(
    ["Site", "Soil", "Notes"], ["Aldham", p("Sand") + p("Gravel"), "It failed. " * 12], ["Brent", "Clay", "Dry"]
)


def rect(writer, words):
    writer.page.grab()
    return writer.page.cursorRect(writer.page.buffer.cursor(0, writer.text.index(words)))


def item(text, level=0):
    return p(text, properties=f'<w:numPr><w:ilvl w:val="{level}"/><w:numId w:val="1"/></w:numPr>')


def test_paragraphs_stand_apart_and_lists_are_indented_and_numbered(open_text):
    body = p("One"), p("Two"), p("Title", properties=HEADING), item("First"), item("Inner", 1), item("Last")
    writer = open_text(document(*body, numbering=word.NUMBERING))
    one, two, title, first, inner = (rect(writer, each) for each in ("One", "Two", "Title", "First", "Inner"))
    assert title.top() - two.bottom() > two.top() - one.bottom() > one.height() / 3
    assert one.x() < first.x() < inner.x()
    writer.page.go_to(3, 5)
    writer.type("\nNext")
    assert writer.page.buffer.word.labels() == ["", "", "", "1.", "2.", "(a)", "3."]
    assert "1. First\n2. Next\n\n   (a) Inner\n\n3. Last" in writer.page.buffer.word.as_text(markdown=True)


def test_the_cells_of_a_row_stand_side_by_side_and_the_mouse_and_the_arrows_find_them(open_text):
    writer = open_text(document(p("Before"), TABLE, p("After")))
    row = [rect(writer, each) for each in ("Aldham", "Sand", "It failed")]
    assert len({each.y() for each in row}) == 1 and row[0].x() < row[1].x() == rect(writer, "Soil").x() < row[2].x()
    assert rect(writer, "Brent").top() > rect(writer, "Gravel").bottom()
    texts = writer.page.buffer.lines.texts
    for words in ("Gravel", "Aldham", "Dry", "Soil"):
        writer.click(words)
        assert writer.page.place() == (texts.index(words), len(words) // 2)
    visited = []
    for key in ("Down", "Down", "Down", "Up", "Down", "Down"):
        writer.press(key)
        visited.append(texts[writer.page.place().line])
    assert visited == ["Sand", "Gravel", "Clay", "Gravel", "Clay", "After"]


def test_a_click_in_the_row_at_the_top_of_the_page_does_not_scroll(open_text):
    writer = open_text(document(*[p("Before")] * 30, TABLE, *[p("After")] * 30))
    page, line = writer.page, writer.page.buffer.lines.texts.index("Aldham")
    page.go_to(line, 0)
    page.grab()
    page.verticalScrollBar().setValue(page.document().findBlockByNumber(line).firstLineNumber())
    top = rect(writer, "Aldham").top()
    writer.click("Aldham")
    assert page.place() == (line, 3) and rect(writer, "Aldham").top() == top < 20


def test_a_part_of_a_row_is_painted_as_the_whole_page_is(open_text):
    writer = open_text(document(p("Before"), TABLE))
    writer.settle()
    writer.page.setCursorWidth(0)
    view, part = writer.page.viewport(), QRect(0, rect(writer, "Gravel").top(), writer.page.viewport().width(), 30)
    assert view.grab(part).toImage() == view.grab().copy(part).toImage()


def test_scrolling_through_tables_never_goes_back_and_passes_every_row(open_text):
    tall = table(["Left", p("Line") * 30], ["Wide"] * 40)
    writer = open_text(document(TABLE, p("Between"), tall, p("End")))
    page, bar, tops, seen = writer.page, writer.page.verticalScrollBar(), [], set()
    layout = page.document().documentLayout()
    for _ in layout.bands(0, page.blockCount() - 1):
        pass
    writer.until(lambda: bar.maximum() >= page.document().lineCount() - 1)
    for value in range(bar.maximum() + 1):
        bar.setValue(value)
        tops.append((layout.band(page.firstVisibleBlock().blockNumber()).lines[0], -page.contentOffset().y()))
        first, last = page.visible_lines()
        seen.update(range(first, last + 1))
    assert tops == sorted(set(tops)) and len(seen) == page.blockCount()


def test_a_text_file_gets_the_plain_layout_back(open_text, path):
    writer = open_text(document(p("One"), TABLE))
    with writer.answering(path.with_suffix(".txt")):
        writer.press("Ctrl+Shift+S")
    assert rect(writer, "Soil").x() == rect(writer, "Site").x() and not writer.window.review.word_page
    writer.type("word " * 40)
    assert writer.page.document().firstBlock().layout().lineCount() in range(2, 6)
