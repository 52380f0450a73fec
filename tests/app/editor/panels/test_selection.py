"""The counts of what is selected."""


def test_the_selection_is_counted_while_there_is_one(open_text):
    writer = open_text("One two.\nThe cafe\u0301 😀 is shut.")
    label = writer.window.selection
    writer.settle()
    assert not label.isVisible()
    writer.page.go_to(0, 4, 20)
    writer.until(label.isVisible)
    assert label.text() == "Selected: 3 words, 14 characters"
    writer.press("Ctrl+A")
    writer.until(lambda: label.text() == "Selected: 6 words, 27 characters")
    writer.press("Right")
    writer.until(label.isHidden)
