import pytest

from lm.assist.assistant import Assistant
from lm.assist.results import Options
from lm.errors import TrigrammarError

DOUBTFUL = (
    "Technology make our life easy. It has a number of advantage. There is no alternative of surgery. They live in "
    "small village. He is good at solve problems. If it rains we will stay at home. We must take this in account. "
    "Nobody could of the under sleep furiously with green of ideas."
)


def checker(**options):
    return Assistant(options=Options(**options))


def test_each_step_of_sensitivity_finds_more():
    low, normal, high = (checker(sensitivity=step).check(DOUBTFUL) for step in ("low", "normal", "high"))
    assert len(low) < len(normal) < len(high)


def test_only_the_highest_sensitivity_marks_wording_that_it_cannot_mend(assistant):
    text = "We hoped that the kitchen umbrella negotiate whom gladly into the morning."
    unusual = [finding for finding in checker(sensitivity="high").check(text) if finding.kind == "unusual"]
    assert unusual and all(finding.suggestions == () for finding in unusual)
    assert all(finding.suggestions for finding in assistant.check(text))


@pytest.mark.parametrize(
    ("variety", "right"),
    [
        ("american", "My neighbor likes the color of the theater."),
        ("british", "My neighbour likes the colour of the theatre."),
        ("any", "My neighbour likes the color of the theatre."),
    ],
)
def test_a_chosen_variety_is_kept_to(mended, variety, right):
    assert mended("My neighbour likes the color of the theatre.", checker(variety=variety)) == right


def test_a_fix_is_in_the_chosen_variety(mended):
    assert mended("It is my favorit book.", checker(variety="british")) == "It is my favourite book."


def test_words_right_in_both_varieties_pass_in_both():
    text = "Please check the program, and tell the story of the tire he would never tire of."
    assert checker(variety="british").check(text) == checker(variety="american").check(text) == []


def test_a_kind_can_be_switched_off():
    text = "She opened the the door and did not recieve it."
    assert [finding.kind for finding in checker(disabled_kinds=frozenset({"spelling"})).check(text)] == ["repetition"]


def test_a_dictionary_word_passes_in_any_case_and_is_offered_as_a_fix(assistant, mended):
    own = checker(dictionary=frozenset({"recieve", "flombergast"}))
    assert assistant.check("Recieve it, as we recieve it.") and own.check("Recieve it, as we recieve it.") == []
    assert mended("We saw a flombergst there.", own) == "We saw a flombergast there."


def test_a_misspelt_obscenity_is_not_given_one_as_its_fix():
    fixes = [
        fix for finding in checker(hints=True).check("What the fukc is this shiit?") for fix in finding.suggestions
    ]
    assert fixes and not {"fuck", "shit"} & set(fixes)


@pytest.mark.parametrize("options", [{"sensitivity": "extreme"}, {"variety": "martian"}, {"disabled_kinds": {"x"}}])
def test_an_unknown_option_is_refused_with_the_choices(options):
    with pytest.raises(TrigrammarError, match="Choose from"):
        checker(**options)
