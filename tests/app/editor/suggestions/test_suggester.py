"""The pop-up of next words, completions and words for a blank."""

import pytest
from PySide6.QtGui import QInputMethodEvent
from PySide6.QtWidgets import QApplication


def test_tab_takes_the_next_word_and_one_undo_takes_it_back(writer):
    writer.type("Thank you very ")
    assert writer.offered[0] == "much" and writer.page.hasFocus()
    writer.press("Tab")
    assert writer.text == "Thank you very much "
    writer.press("Ctrl+Z")
    assert writer.text == "Thank you very "


def test_tab_straight_after_a_key_takes_the_word_for_that_key(writer):
    writer.settle()
    writer.type("The federal gove")
    writer.press("Tab")
    assert writer.text == "The federal government "


@pytest.mark.parametrize(("then", "end"), [(".", "much."), (" for", "much for"), ("for", "much for"), ("\n", "much\n")])
def test_typing_on_after_a_taken_word_leaves_the_right_spaces(writer, then, end):
    writer.type("Thank you very ")
    writer.settle()
    writer.press("Tab")
    writer.type(then)
    assert writer.text == f"Thank you very {end}"


@pytest.mark.parametrize(("typed", "word"), [("She lives in Lond", "London"), ("Yes, and then ", "I"), ("Go. ", "The")])
def test_words_come_in_their_own_letter_case(writer, typed, word):
    writer.type(typed)
    assert word in writer.offered


@pytest.mark.parametrize("number", [1, 3, 5])
def test_alt_and_a_number_takes_that_word(writer, number):
    writer.press("F9")  # The pop-up shows only as many words as there is room for.
    writer.type("It is a very ")
    word = writer.offered[number - 1]
    writer.press(f"Alt+{number}")
    assert writer.text == f"It is a very {word} "


def test_enter_and_the_arrows_act_on_the_text_while_the_pop_up_shows(writer):
    writer.type("It is a very ")
    assert writer.offered
    writer.press("Return")
    writer.type("It is ")
    assert writer.offered
    writer.press("Up")
    assert (writer.text, writer.page.place().line, writer.offered) == ("It is a very \nIt is ", 0, [])


def test_after_ctrl_space_they_act_on_the_list(writer):
    writer.type("It is a very ")
    third = writer.offered[2]
    writer.press("Ctrl+Space", "Down", "Down", "Down", "Up", "Return")
    assert writer.text == f"It is a very {third} "


def test_a_character_typed_inside_the_list_goes_into_the_text(writer):
    writer.type("It is a very ")
    writer.settle()
    writer.press("Ctrl+Space")
    writer.type("g\n")
    assert writer.text == "It is a very g\n"


def test_esc_closes_the_pop_up_and_tab_is_then_a_tab(writer):
    writer.type("It is a very ")
    writer.press("Esc")
    assert writer.offered == []
    writer.press("Tab")
    assert writer.text == "It is a very \t"


def test_the_words_after_the_cursor_count(open_text):
    writer = open_text("It is than that.")
    writer.press(*["Right"] * len("It is"))
    writer.type(" ")
    assert {"more", "better", "less"} <= set(writer.offered)


def test_a_name_used_once_is_offered_the_next_time(open_text):
    writer = open_text("We met Quenneville at the station.\n\n")
    writer.settle()
    writer.press("Ctrl+End")
    writer.type("Then Quenn")
    assert writer.offered[0] == "Quenneville"


@pytest.mark.parametrize(
    ("mode", "after_space", "inside"), [("inside-words", False, True), ("on-request", False, False)]
)
def test_the_pop_up_comes_only_when_the_preference_says(writer, mode, after_space, inside):
    writer.window.profile.prefer(popup=mode)
    writer.type("Thank you very ")
    assert bool(writer.offered) == after_space
    writer.type("m")
    assert bool(writer.offered) == inside
    writer.press("Ctrl+Space", "Return")
    assert writer.text == "Thank you very much "


def test_a_blank_offers_ranked_words_with_their_shares(open_text):
    writer = open_text("She is interested ___ music.")
    writer.click("___")
    assert writer.offered[0] == "in"
    shares = [choice.probability for choice in writer.page.popup.choices]
    assert shares == sorted(shares, reverse=True) and 0.5 < sum(shares) < 1.001
    writer.press("Tab")
    assert writer.text == "She is interested in music."


def test_a_blank_that_needs_no_word_says_so(open_text):
    writer = open_text("I think that ___ we should go.")
    writer.click("___")
    assert writer.offered[0] == "no word needed"
    writer.press("Tab")
    assert writer.text == "I think that we should go."


def test_the_sentence_is_completed_with_several_words(writer):
    writer.type("Thank you very")
    writer.settle()
    writer.choose("Tools", "Complete the Sentence")
    assert writer.offered
    writer.press("Return")
    assert writer.text.startswith("Thank you very much")


def test_an_input_method_composes_undisturbed(writer):
    writer.type("It is a caf")
    writer.settle()
    QApplication.sendEvent(writer.page, QInputMethodEvent("´", []))
    assert (writer.offered, writer.text) == ([], "It is a caf")
    assert writer.page.textCursor().block().layout().preeditAreaText() == "´"
    commit = QInputMethodEvent()
    commit.setCommitString("é")
    QApplication.sendEvent(writer.page, commit)
    assert (writer.text, writer.underlined) == ("It is a café", [])


def test_a_slip_is_replaced_by_the_word_taken(writer):
    writer.type("I did not recie")
    writer.press("Tab")
    assert writer.text == "I did not receive "


def test_with_no_likely_way_to_go_on_the_status_bar_says_so(writer):
    writer.type("It was a qzxv")
    writer.settle()
    writer.choose("Tools", "Complete the Sentence")
    assert (writer.offered, writer.said) == ([], "No likely way to go on from here.")


@pytest.mark.parametrize(
    ("name", "text", "typed", "first"),
    [
        ("a.md", "", "Thank **you** very ", "much"),
        ("a.md", "```\n", "Thank you very ", None),
        ("a.md", "", "See [this](http://exa", None),
        ("a.tex", "", "Thank \\emph{you} very ", "much"),
        ("a.tex", "", "We use \\textb", None),
        ("a.tex", "\\begin{equation}\n", "the ", None),
        ("a.html", "<p>", "Thank <b>you</b> very ", "much"),
        ("a.html", "<pre>", "Thank you very ", None),
        ("a.rst", "", "Thank *you* very ", "much"),
        ("a.txt", "One scene.\n\n~~~\n\n", "Thank you very ", "much"),
    ],
)
def test_words_go_by_the_prose_and_none_is_offered_in_markup(start, tmp_path, name, text, typed, first):
    (tmp_path / name).write_bytes(text.encode())
    writer = start(tmp_path / name)
    writer.press("Ctrl+End")
    writer.type(typed)
    assert writer.offered[:1] == ([first] if first else [])


def test_they_may_stand_for_a_group_in_the_paragraph_before(open_text):
    writer = open_text("I met some Greeks.\n\n")
    writer.press("Ctrl+End")
    writer.type("They are laz")
    assert "lazy" not in writer.offered
