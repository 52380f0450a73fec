"""A word's meanings and synonyms in its sentence. In the examples, ^ stands before the word."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lm import Assistant, Options
from lm.assist.thesaurus.lookup import meanings
from lm.text.formats.edits import applied

PIECES = "a An big RAN dogs' dog's it's - . “ \n 😀 é up ___ 3".split(" ")


@pytest.fixture(scope="module")
def look_up():
    assistant = Assistant()

    def look_up(marked, **options):
        return meanings(marked.replace("^", ""), marked.index("^"), assistant.log10_words, Options(**options))

    return look_up


def every_synonym(found):
    return {synonym.text for meaning in found for synonym in meaning.synonyms}


@pytest.mark.parametrize(
    ("marked", "rewritten"),
    [
        ("She ^bought a new car.", "She purchased a new car."),
        ("We are ^using a new method.", "We are employing a new method."),
        ("We ^started the work.", "We began the work."),
        ("We have already ^started the work.", "We have already begun the work."),
        ("It ^shows that we were right.", "It demonstrates that we were right."),
        ("The ^children’s toys were lost.", "The kids’ toys were lost."),
        ("The ^child's toys were lost.", "The kid's toys were lost."),
        ("This one is ^bigger than that.", "This one is larger than that."),
        ("She is ^happier than ever.", "She is more cheerful than ever."),
        ("It was a ^big mistake.", "It was an enormous mistake."),
        ("An ^important point was made.", "A significant point was made."),
        ("It was a “^big” mistake.", "It was an “enormous” mistake."),
        ("IT WAS A ^BIG MISTAKE", "IT WAS AN ENORMOUS MISTAKE"),
        ("^Quickly, she left the room.", "Rapidly, she left the room."),
        ("He ^gave up smoking.", "He stopped smoking."),
        ("He gave\n^up smoking.", "He stopped smoking."),
    ],
)
def test_a_synonym_is_written_to_fit(look_up, marked, rewritten):
    text = marked.replace("^", "")
    assert rewritten in [applied(text, list(each.edits)) for found in look_up(marked) for each in found.synonyms]


@pytest.mark.parametrize(
    ("marked", "lemma", "part", "words"),
    [
        ("Please ^book a table.", "book", "verb", "reserve"),
        ("I read a ^book.", "book", "noun", "written work"),
        ("I ^saw the film.", "see", "verb", "sight"),
        ("The ^mice ran away.", "mouse", "noun", "rodents"),
        ("We sat on the ^bank of the river.", "bank", "noun", "water"),
        ("I put my money in the ^bank.", "bank", "noun", "financial"),
        ("He ^runs a small company.", "run", "verb", "control"),
        ("He ^runs very fast.", "run", "verb", "feet"),
        ("I like ice ^cream.", "ice cream", "noun", "dessert"),
        ("She is a well-^known writer.", "well-known", "adjective", "known"),
        ("We flew to ^China.", "china", "noun", "Asia"),
        ("The cups are made of ^china.", "china", "noun", "porcelain"),
    ],
)
def test_the_likeliest_sense_comes_first(look_up, marked, lemma, part, words):
    first = look_up(marked)[0]
    assert (first.lemma, first.part) == (lemma, part) and words in first.definition


@pytest.mark.parametrize(
    ("marked", "word"),
    [
        ("This ^method works well.", "technique"),
        ("The ^goal of this study is clear.", "aim"),
        ("Prices ^increased last year.", "grew"),
        ("He ^explains the rule.", "clarifies"),
    ],
)
def test_a_narrower_word_is_offered_as_related(look_up, marked, word):
    assert (word, True) in [(each.text, each.related) for each in look_up(marked)[0].synonyms]


def test_a_sort_of_thing_is_not_offered_for_it(look_up):
    assert not {"puppy", "pug", "poodle"} & every_synonym(look_up("We have a ^dog."))
    assert not any("problem" in words for words in every_synonym(look_up("We have a ^problem.")))


def test_the_sentence_orders_the_synonyms(look_up):
    def order(marked):
        found = next(meaning for meaning in look_up(marked) if "size" in meaning.definition)
        return [synonym.text for synonym in found.synonyms if synonym.text in ("vast", "huge")]

    assert order("The ^big majority of people agree.")[0] == "vast"
    assert order("It was a ^big mistake.")[0] == "huge"


@pytest.mark.parametrize("marked", ["It is ^in the box.", "We ^can go.", "^It rains.", "The ^zzqx ran.", "^", "1 ^+ 2"])
def test_grammar_words_and_what_is_no_word_have_no_meaning(look_up, marked):
    assert look_up(marked) == []


def test_a_particle_never_comes_before_a_pronoun(look_up):
    assert "give up" in every_synonym(look_up("They had to ^abandon the plan."))
    assert "give up" not in every_synonym(look_up("They had to ^abandon it."))


def test_the_spelling_is_the_writers_and_a_blocked_word_is_left_out(look_up):
    marked = "We must ^examine the data."
    assert {"analyze", "analyse"} & every_synonym(look_up(marked, variety="british")) == {"analyse"}
    assert {"analyze", "analyse"} & every_synonym(look_up(marked, variety="american")) == {"analyze"}
    assert "study" in every_synonym(look_up(marked)) - every_synonym(look_up(marked, blocked=frozenset({"study"})))


@pytest.mark.parametrize(
    "word", "homosexual lesbian Jew gypsy woman girl prostitute idiot shit bitch retarded urinate buttocks".split()
)
def test_a_rude_word_or_one_for_a_group_is_defined_and_has_no_synonyms(look_up, word):
    found = look_up(f"They wrote the word ^{word} there.")
    assert found and not found[0].synonyms


def test_nothing_offensive_is_volunteered(look_up):
    assert not any("French" in meaning.definition for meaning in look_up("We saw a ^frog."))
    assert not {"evil", "colored", "angry"} & every_synonym(look_up("He is ^black."))
    assert not {"screw", "gyp", "jew", "welsh"} & every_synonym(look_up("They will ^cheat us."))
    assert "rape" not in every_synonym(look_up("They ^attack the town."))
    assert "vicious" in every_synonym(look_up("The storms are ^cruel."))
    assert "vicious" not in every_synonym(look_up("Immigrants are ^cruel."))


@settings(max_examples=60)
@given(st.lists(st.sampled_from(PIECES), max_size=12), st.data())
def test_any_text_gives_edits_that_are_in_order_and_inside_it(look_up, pieces, data):
    text = " ".join(pieces)
    at = data.draw(st.integers(0, len(text)))
    for synonym in (each for meaning in look_up(f"{text[:at]}^{text[at:]}") for each in meaning.synonyms):
        edges = [0, *(edge for start, end, _ in synonym.edits for edge in (start, end)), len(text)]
        assert edges == sorted(edges) and applied(text, list(synonym.edits)) != text
