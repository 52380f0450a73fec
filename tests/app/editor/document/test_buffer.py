"""The Qt document and its copy in Python."""

from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import QObject

from app.editor.document.buffer import Buffer
from app.editor.document.escapes import ESCAPE, LONGEST_LINE, to_plain, to_shown
from app.session.offsets import points, units

AWKWARD = f"ab \n\t😀\u0301\u00a0\u00ad\u2028\u2029\ufeff\ufffc\ufffe\uffff\ufdd0\ufdd1\x0c\x85\u206a\u206b{ESCAPE}"
texts = st.text(AWKWARD, max_size=20)


def blocks(document):
    return [document.findBlockByNumber(number).text() for number in range(document.blockCount())]


@given(texts, st.booleans())
def test_text_comes_back_from_the_form_it_is_shown_in(text, long):
    text = text.replace("\n", "") * (LONGEST_LINE if long else 1) if long else text
    shown = to_shown(text)
    assert to_plain(shown) == text
    assert max(map(len, shown.split("\n"))) <= 2 * LONGEST_LINE


@given(texts, st.integers(0, 20))
def test_offsets_convert_both_ways(text, column):
    column = min(column, len(text))
    assert points(text, units(text, column)) == column


@given(texts, st.lists(texts, max_size=4))
def test_the_copy_follows_every_change_and_its_undoing(qapp, first, later):
    owner = QObject()
    buffer = Buffer(owner)
    buffer.load(first)
    for text in later:
        buffer.become(text)
        assert buffer.text() == text
        assert buffer.lines.texts == blocks(buffer.document)
    while buffer.document.isUndoAvailable():
        buffer.document.undo()
    assert buffer.text() == first
    assert buffer.lines.texts == blocks(buffer.document)
