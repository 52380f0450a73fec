"""Find and replace."""


def test_typing_finds_and_enter_goes_round(open_text):
    writer = open_text("😀 A cat.\nA dog.\nA Cat.")
    writer.press("Ctrl+F")
    writer.type("cat")
    assert writer.window.find_bar.count.text() == "2 matches"
    found = [writer.page.textCursor().selectedText()]
    for key in ("Return", "Return", "Shift+Return"):
        writer.press(key)
        found.append(writer.page.textCursor().selectedText())
    assert found == ["cat", "Cat", "cat", "Cat"]
    writer.press("Esc")
    assert writer.page.hasFocus() and writer.window.find_bar.isHidden()


def test_one_match_or_all_are_replaced_by_the_text_as_written(open_text):
    writer = open_text("A cat, 😀 a cat.\nA cat.")
    writer.press("Ctrl+H")
    writer.type("cat")
    writer.press("Tab")
    writer.type("\\1cat\n")
    assert writer.text == "A \\1cat, 😀 a cat.\nA cat."
    writer.press("Ctrl+A")
    writer.type("dog")
    writer.window.find_bar.replace_all()
    assert (writer.text, writer.said) == ("A \\1dog, 😀 a dog.\nA dog.", "Replaced 3 matches.")
    writer.press("Esc", "Ctrl+Z")
    assert writer.text == "A \\1cat, 😀 a cat.\nA cat."


def test_replacing_keeps_capitals_unless_case_is_matched(open_text):
    writer = open_text("Flour is flour. Flour!")
    writer.press("Ctrl+H")
    writer.type("flour")
    writer.press("Tab")
    writer.type("meal\n")
    writer.window.find_bar.replace_all()
    assert writer.text == "Meal is meal. Meal!"
    writer.window.find_bar.match_case.setChecked(True)
    writer.window.find_bar.sought.setText("Meal")
    writer.window.find_bar.replace_all()
    assert writer.text == "meal is meal. meal!"
