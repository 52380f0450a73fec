"""Misspellings in whole sentences, which are model-written."""

import pytest

from lm.assist.rules import MARKED
from lm.assist.spelling import lessons


@pytest.mark.parametrize(
    "text",
    [
        "We flew from [Ukrine|Ukraine] to [Kazakhtan|Kazakhstan] in May.",
        "We moved to [Portgual|Portugal] in the spring.",
        "We moved from [Belguim|Belgium] to the [Phillipines|Philippines] in May.",
        "The treaty was signed in [Brusssels|Brussels] last year.",
        "The [commitee's|committee's] decision was final.",
        "The [orchesta’s|orchestra’s] tour begins in May.",
        "[Wen|When] the bell rings, please leave the building.",
        "Have a [goodnweekend|good weekend] and get some rest.",
        "She wore a [r3d|red] scarf to the match.",
        "Give me [th3|the] book about mp3 files.",
        "She [repayed|repaid] the loan a year early.",
        "Forty people [signuped|signed up] for the class.",
        "They are [checkouting|checking out] of the hotel.",
        "[Irregardless|Regardless] of that, they built the shed [theirselves|themselves].",
        "The square was [crowdy|crowded], and the stalls were [halfhazard|haphazard].",
    ],
)
def test_a_misspelling_is_mended(mended, text):
    assert mended(MARKED.sub(r"\1", text)) == MARKED.sub(r"\2", text)


@pytest.mark.parametrize(
    "text",
    [
        "The function is memoized, so it is quick for nullish values.",
        "The query is debounced, and the code is linted.",
        "The presheaf has a unique sheafification.",
        "The cells were rich in actin and cohesin.",
        "We met Oyelaran and Takemitsu in Piazza della Signoria.",
        "The firm sells b2b software over an i2c link.",
        "He’d’ve come if he had known.",
    ],
)
def test_a_term_or_a_name_is_not_called_wrong(assistant, text):
    assert assistant.check(text) == []


@pytest.mark.parametrize(
    ("written", "meant", "lesson"),
    [
        ("recieve", "receive", "Two letters have changed places: “receive” has “e” before “i”. "),
        ("seperate", "separate", "“separate” has “a” where you wrote “e”. "),
        ("commitee", "committee", "“committee” has a double “t”. "),
        ("untill", "until", "“until” has a single “l” where you wrote two. "),
        ("Prgue", "Prague", "“Prague” has “a” after “pr”. "),
        ("arguement", "argument", "“argument” has no “e” after “argu”. "),
        ("nollij", "knowledge", ""),
    ],
)
def test_a_misspelling_is_explained_by_its_own_letters(written, meant, lesson):
    assert lessons.about(written, meant) == lesson + lessons.IF_RIGHT


def test_no_card_of_the_speller_has_an_unrelated_example(assistant):
    found = assistant.check("We need atleast one seperate room.")
    assert len(found) == 2 and all(one.explanation and "Example" not in one.explanation for one in found)
