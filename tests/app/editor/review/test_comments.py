"""Comments in the margin of the real window."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests import word
from tests.word import commented, document, p, r

THREADS = word.comments(
    ("Ann", "&lt;b>Why?", None), ("Bo", "These.", 0), ("Ann", "Long. " * 60, None), ("Cy", "Far", None)
)
BODY = (
    p("Start."),
    p("Some ", commented(r("results"), 0, 1), " came ", commented(r("late"), 2), "."),
    *[p("More.")] * 80,
    p("The ", commented(r("end"), 3), "."),
)


def cards(writer):
    writer.page.viewport().grab()
    return writer.window.review.word_page.comments.cards


def test_a_card_stands_beside_its_text_with_its_author_and_replies(open_text):
    writer = open_text(document(*BODY, **THREADS))
    page, margin = writer.page, writer.window.review.word_page.comments
    first, second = cards(writer)
    assert [row.text for row in first.rows] == ["Ann", "<b>Why?", "Bo", "These."]
    assert abs(first.box.top() - page.cursorRect(page.buffer.cursor(1, 5)).top()) < 10
    assert second.box.top() > first.box.bottom() and margin.x() > page.viewport().geometry().right()
    QTest.mouseClick(margin, Qt.MouseButton.LeftButton, pos=second.box.center())
    assert page.place() == (1, len("Some results came ")) and len(cards(writer)[1].rows) > len(second.rows)


def test_the_writer_goes_through_the_comments_as_the_text_changes(open_text):
    writer = open_text(document(*BODY, **THREADS))
    writer.type("New\n")
    visited = []
    for command in ("Next", "Next", "Next", "Next", "Previous"):
        writer.choose("Review", f"{command} Comment")
        visited.append(tuple(writer.page.place()))
    assert visited == [(2, 5), (2, 18), (83, 4), (2, 5), (83, 4)] and writer.said == "Comment 3 of 3."
    assert [card.placed.comment.text for card in cards(writer)] == ["Far"]


def test_the_margin_takes_room_only_while_there_are_comments_to_show(open_text, path):
    writer = open_text(document(*BODY, **THREADS))
    assert writer.page.reserved()
    writer.choose("Review", "Show Comments")
    assert not writer.page.reserved()
    writer.choose("Review", "Next Comment")
    assert writer.page.reserved()
    path.write_bytes(document(p("None.")))
    writer.until(lambda: "Reloaded" in writer.said)
    writer.choose("Review", "Next Comment")
    assert not writer.page.reserved() and "no comments" in writer.said
