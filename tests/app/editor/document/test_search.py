import pytest

from app.editor.document.search import in_case_of, matches, pattern_for
from app.session.lines import Place


@pytest.mark.parametrize(
    ("sought", "options", "text", "found"),
    [
        ("a.b", {}, "a.b axb A.B", ["a.b", "A.B"]),
        ("cat", {"match_case": True}, "Cat cat", ["cat"]),
        ("cat", {"whole_words": True}, "cats Cat concat", ["Cat"]),
        ("café", {}, "café cafe\u0301", ["café", "cafe\u0301"]),
        ("cafe", {}, "cafe\u0301", []),
        ("it's 5 km", {}, "it’s 5\u00a0km", ["it’s 5\u00a0km"]),
    ],
)
def test_what_a_search_finds(sought, options, text, found):
    assert pattern_for(sought, **options).findall(text) == found


def test_matches_wrap_round_both_ways():
    texts, pattern = ["a", "a a", "", "a"], pattern_for("a")
    assert [match[:2] for match in matches(texts, pattern, Place(1, 1), 1)] == [(1, 2), (3, 0), (0, 0), (1, 0)]
    assert [match[:2] for match in matches(texts, pattern, Place(1, 1), -1)] == [(1, 0), (0, 0), (3, 0), (1, 2)]


@pytest.mark.parametrize(
    ("sought", "new", "text", "result"),
    [
        ("flour", "meal", "Flour, flour and FLOUR", "Meal, meal and MEAL"),
        ("London", "the city", "London is big. I like London.", "The city is big. I like the city."),
        ("NASA", "the agency", "Ask NASA.", "Ask the agency."),
        ("phone", "iPhone", "Phone sales", "iPhone sales"),
        ("internet", "internet", "the Internet", "the internet"),
    ],
)
def test_a_replacement_takes_the_capitals_of_its_place(sought, new, text, result):
    assert pattern_for(sought).sub(lambda match: in_case_of(match, sought, new), text) == result
