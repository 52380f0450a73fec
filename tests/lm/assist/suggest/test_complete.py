import pytest

import lm
from tests.field import field_text

OPENINGS = [
    "The results of the ",
    "I am writing to ",
    "The cat sat on the ",
    "It is important to ",
    "On the other ",
    "She opened the ",
    "Once upon a ",
    "We look forward",
    "Please let me ",
    "He said that he said ",
]


@pytest.mark.parametrize("before", OPENINGS)
def test_no_offer_loops_dangles_or_is_a_filler_of_speech(assistant, before):
    for ending in assistant.complete(before, 5):
        said, added = before.lower().split(), ending.lower().split()
        triples = list(zip(*((said + added)[skip:] for skip in range(3)), strict=False))
        assert len(set(triples)) == len(triples)
        assert not {"results", "cat", "important", "open"} & {*added}
        assert added[-1] not in ("the", "a", "of", "to", "and", "is", "your") and "you know" not in ending


@pytest.mark.parametrize(
    ("before", "ending"),
    [
        ("Thank you very", " much"),
        ("We look forward", " to seeing you"),
        ("Once upon a ", "time"),
        ("The President of the Unit", "ed States"),
        ("There is no ", "doubt"),
    ],
)
def test_a_well_worn_phrase_is_finished(assistant, before, ending):
    assert ending in assistant.complete(before)


@pytest.mark.parametrize("before", ["The results of the ", "One of the ", "At the end of ", "We met at the ", "It is "])
def test_short_phrases_are_offered_where_many_words_could_follow(assistant, before):
    endings = assistant.complete(before)
    assert 2 <= len(endings) <= 3 and all(len(ending.split()) <= 5 for ending in endings)
    assert not any(assistant.check(f"{before}{ending}.") for ending in endings)


def test_the_noun_before_of_the_chooses_the_noun_after_it(assistant):
    assert {"election", "test"} & {*assistant.complete("The results of the ")}
    assert {"company", "university", "association"} & {*assistant.complete("She is the president of the ")}


@pytest.mark.parametrize("before", ["It was a qzxv", "See https://example.org/th"])
def test_nothing_is_offered_where_the_model_could_only_guess(assistant, before):
    assert assistant.complete(before) == []


@pytest.mark.parametrize(
    ("before", "ending"),
    [
        ("One of the most ", "important thing"),
        ("One of the ", "first time"),
        ("We met in the ", "United States"),
        ("As you can see, ", "it"),
        ("She opened the door and ", "then"),
        ("I graduate in ", "two thousand"),
        ("Attached are the ", "most important"),
    ],
)
def test_no_offer_is_an_error_or_breaks_off(assistant, before, ending):
    assert ending not in assistant.complete(before, 10)


def test_a_corpus_finishes_its_own_sentences():
    text = field_text()
    endings = lm.Assistant(corpora=[(lm.train(text), 0.8)]).complete("The mutant binds the flimbertin ")
    assert len(endings) == 3 and all(f"flimbertin {ending}." in text for ending in endings)


def test_a_corpus_of_little_weight_still_has_a_phrase_among_the_offers():
    assistant = lm.Assistant(corpora=[(lm.train(field_text()), 0.001)])
    usual, *others = assistant.complete("We had tea after the ")
    assert "second wash" in others and usual != "second wash"


def test_a_blocked_phrase_is_left_out():
    assistant = lm.Assistant(options=lm.Options(blocked=frozenset({"to seeing you"})))
    endings = assistant.complete("We look forward")
    assert endings and not any("to seeing you" in ending for ending in endings)


def test_a_model_that_knows_no_ends_still_goes_on():
    model = lm.train("how to boil rice\nhow to boil eggs", pretokenized=True, boundaries="none")
    assert "boil rice" in " ".join(lm.Assistant(model).complete("how to "))
