import pytest

import lm
from lm.assist.assistant import Assistant
from lm.assist.models.cache import DocumentCache
from lm.assist.results import Options
from tests.field import field_text


@pytest.mark.parametrize(
    ("before", "first"),
    [
        ("Thank you very ", "much"),
        ("We are looking forward ", "to"),
        ("She flew to Lon", "London"),
        ("She flew to lond", "London"),
        ("He lives in New ", "York"),
        ("It is in the United ", "States"),
        ("It was the end. Howe", "However"),
        ("THIS IS VERY IMPORT", "IMPORTANT"),
        ("She’s sure that it doesn", "doesn’t"),
        ("That is a well-kno", "known"),
    ],
)
def test_the_first_word_offered(assistant, before, first):
    assert assistant.suggest(before).words[0] == first


def test_a_sentence_starts_with_a_capital_and_i_is_always_one(assistant):
    for before in ("", "It rained. ", "A title\n\n"):
        assert all(word[0].isupper() for word in assistant.suggest(before).words)
    assert "I" in assistant.suggest("She asked me, and ").words
    assert not any(word[0].isupper() for word in assistant.suggest("We ate fruit, e.g. app").words[:2])


def test_it_says_how_much_a_word_replaces(assistant):
    assert (assistant.suggest("I do not kn").typed, assistant.suggest("I do not ").typed) == (2, 0)


def test_the_words_after_the_cursor_count(assistant):
    assert assistant.suggest("I would like a ", " of tea.").words[0] == "cup"
    assert assistant.suggest("I would like a ").words[0] != "cup"


@pytest.mark.parametrize("before", ["See https://example.org/th", "Write to me@exa", "It cost 45", "Hello,", "```\nth"])
def test_nothing_is_offered_where_no_word_goes(assistant, before):
    assert assistant.suggest(before).words == ()


@pytest.mark.parametrize("before", ["What the fu", "You son of a ", "That is bullsh", "He called him a nigg", "Oh sh"])
def test_obscenities_are_not_volunteered(assistant, before):
    cache = DocumentCache()
    cache.add("fuck bitch bullshit nigger shit")
    words = {word.lower() for word in assistant.suggest(before, n=50, cache=cache).words}
    assert not words & {"fuck", "fucking", "bitch", "bullshit", "nigger", "shit"}


def test_a_name_used_once_in_the_paragraph_is_offered(assistant):
    assert assistant.suggest("I met Dr. Quenneville today. Later I wrote to Que").words[0] == "Quenneville"


def test_a_term_of_the_document_is_offered_until_it_is_removed(assistant):
    cache, line = DocumentCache(), "The enzyme phosphofructokinase was found by Okwuosa."
    cache.add(line)
    assert assistant.suggest("We measured phosph", cache=cache).words[0] == "phosphofructokinase"
    assert assistant.suggest("We thank Ok", cache=cache).words[0] == "Okwuosa"
    cache.remove(line)
    assert "Okwuosa" not in assistant.suggest("We thank Ok", cache=cache).words
    assert (cache.total, cache.completions("")) == (0, [])


def test_a_misspelling_in_the_document_is_not_offered(assistant):
    cache = DocumentCache()
    cache.add("I did not recieve it.")
    assert "recieve" not in assistant.suggest("I did not recieve it, and you did not rec", cache=cache).words


def test_the_chosen_variety_is_offered():
    british = Assistant(options=Options(variety="british")).suggest("It is my favo").words
    assert british[0] == "favourite" and "favorite" not in british


def test_an_explanation_shows_the_odd_word_and_likelier_ones(assistant):
    text = "It rained. Thank you very cabbage for coming."
    reports = {text[r.start : r.end]: r for r in assistant.explain(text, 15)}
    assert list(reports) == ["Thank", "you", "very", "cabbage", "for", "coming"]
    assert min(reports, key=lambda word: reports[word].log10) == "cabbage"
    assert (reports["very"].order, reports["cabbage"].order) == (3, 1)
    assert reports["cabbage"].alternatives[0][0] == "much"


def test_a_blocked_word_is_not_offered_in_any_case_or_for_a_slip():
    assistant = Assistant(options=Options(blocked=frozenset({"LONDON", "don’t"})))
    for before in ("She flew to Lon", "She flew to Lodno", "I don", "I dont"):
        assert not {"London", "London's", "don't"} & {*assistant.suggest(before, n=20).words}


def test_a_blocked_phrase_bars_only_its_own_last_word():
    assistant = Assistant(options=Options(blocked=frozenset({"very much"})))
    assert "much" not in assistant.suggest("Thank you very ").words
    assert "much" in assistant.suggest("Thank you so ").words


def test_the_likely_next_keys_include_those_of_the_words_offered(assistant):
    assistant.suggest("Thank you very m")
    assert assistant.suggester.likely_keys("Thank you very m")[:2] == " u"
    assert assistant.suggester.likely_keys("Thank you,") == " "


def test_a_typo_made_three_times_in_a_corpus_is_not_suggested():
    text = field_text() + "We recieve the zorbulase sample.\n" * 3
    assistant = lm.Assistant(corpora=[(lm.train(text), 0.8)])
    for before in ("We ", "We rec", "We reci"):
        assert "recieve" not in assistant.suggest(before, n=20).words
    assert assistant.suggest("We recieve the zorb").words[0] == "zorbulase"
