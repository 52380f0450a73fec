"""Each kind of hint in whole texts. The sentences are model-written."""

import pytest

from lm.assist.assistant import Assistant
from lm.assist.document import HINT_RULES
from lm.assist.results import Options
from lm.assist.rules import MARKED, catalogue


@pytest.fixture(scope="module")
def hints():
    checker = Assistant(options=Options(hints=True))
    return lambda text, format="text": [found for found in checker.check(text, format) if found.severity == "hint"]


def agreed(text, found):
    for hint in reversed(found):
        text = text[: hint.start] + hint.suggestions[0] + text[hint.end :]
    return text


@pytest.mark.parametrize("id", HINT_RULES)
def test_a_rule_finds_its_examples_and_leaves_its_counter_examples(hints, id):
    rule = catalogue()[id]
    for example in filter(MARKED.search, rule.examples):
        assert [hint.rule for hint in hints(MARKED.sub(r"\1", example))] == [id]
    for text in (*rule.counter_examples, *(MARKED.sub(r"\2", example) for example in rule.examples)):
        assert hints(text) == []


@pytest.mark.parametrize(
    "text",
    [
        "The color of the harbor is gray.\n\n[Colours|Colors] fade, and so does [honour|honor].",
        "We analysed the data and organised it.\n\nThen we [summarized|summarised] it.",
        "The color and the flavor are fine.\n\nWe [realised|realized] that late.",
        "The [co-ordinates|coordinates] are wrong.\n\nCheck the coordinates, and then each coordinate.",
        "Our website is new.\n\nThe website is fast.\n\n[Web sites|Websites] age quickly.",
        "Decision-making is slow.\n\nGood decision-making is rare.\n\nWe studied [decision making|decision-making].",
        "It is a long-term plan with long-term costs.\n\nWe expect [long term|long-term] gains.",
        "The model is non-linear.\n\nA non-linear fit is slow.\n\nWe used a [nonlinear|non-linear] one.",
        "We asked an adviser.\n\nThe adviser was late, so another [advisor|adviser] came.",
        "Müller wrote it.\n\nLater Müller retired.\n\n[Mueller|Müller]'s book is out.",
        "We thank Phillips for the data.\n\nPhillips also read it.\n\nAs [Philips|Phillips] says, it is slow.",
        "Okonkwo led the team.\n\nThen Okonkwo left, and we missed [Okonkow|Okonkwo].",
        "We met Katherine there.\n\nThen Katherine left, and we wrote to [Catherine|Katherine].",
        "We follow Thompson here.\n\nLater, Thompson refined it, as [Thomson|Thompson] says.",
        "The file name is long.\n\nEach file name is unique.\n\nType the [filename|file name] here.",
        "We like machine learning, and machine learning is quick.\n\nWe teach [Machine Learning|machine learning].",
        "The code is on GitHub.\n\nWe like GitHub, though [Github|GitHub] is slow.",
        "See Figure 1 and Figure 2.\n\nThe rest is in [figure|Figure] 3.",
        "We used a support vector machine.\n\nThe [Support Vector Machine|support vector machine] was slow.",
        "We ran a [Latent Class Analysis|latent class analysis].\n\nThe latent class analysis was slow.",
        "We trained a transformer, and the transformer was slow.\n\nThis [Transformer|transformer] failed.",
        'She said "yes" and "no".\n\nHe said [“|"]maybe[”|"].',
        "She said “yes” and “no”.\n\nHe said [‘|“]maybe[’|”] to that.",
        "[In the event that|If] it rains, we stop. She [has the ability to|can] swim.",
        "They [combined together|combined] the two lists, and [the end result|the result] was good.",
    ],
)
def test_taking_each_first_fix_makes_the_text_agree(hints, text):
    before, after = MARKED.sub(r"\1", text), MARKED.sub(r"\2", text)
    assert agreed(before, hints(before)) == after and hints(after) == []


@pytest.mark.parametrize(
    "text",
    [
        "The colour and the flavour were good.\n\nWe organize a party on Labor Day at Pearl Harbor.",
        "The greenhouse is warm.\n\nThey live in a green house.",
        "Everyday tasks take time, and we do them every day.",
        "The login page is slow, so we log in early. The follow-up came, and we follow up on it.",
        "The workout was hard, so we work out less. The tool is high-quality, and of high quality too.",
        "They re-sign the contract each year, unless they resign.",
        "He went from Gambia to Zambia, and stayed in Zambia. Austria is far from Australia.",
        "Francis wrote it, Frances read it, and Francis sent it to the Chicanos and Chicanas. Chicanos liked it.",
        "Korea has Korean food. Daniel met Danielle, and Daniel left.",
        "Random Forest Models\n\nWe trained a random forest. Random forests are quick.",
        "The quiet response time (QRT) was low.\n\nThe QRT rose, and all QRTs fell.",
        "QRT stands for quiet response time.\n\nThe QRT rose.",
        "Results for QRT\n\nThe quiet response time, or QRT, rose.",
        "Henry VIII did NOT agree.",
        "The value lies in [0, 1) and is small :) as hoped.",
        "The students' books and the teachers' desks are from the '90s.",
        "We fed the zorbulator.\n\nThe zorbulators hummed.",
        "Deep learning needs data, deep learning needs time, and deep learning needs care.",
    ],
)
def test_what_is_meant_gets_no_hint(hints, text):
    assert hints(text) == []


def test_code_is_left_alone(hints):
    assert hints('She said “yes” to the colour.\n\nCall `print("color"` and stop.', "markdown") == []


def test_hints_that_are_one_inconsistency_share_a_group(hints):
    found = hints("The colour, flavour and odour of an email.\n\nThe color and labor of an e-mail.")
    assert [hint.group == found[0].group for hint in found] == [True, True, False] and all(h.group for h in found)


def test_only_the_first_use_of_an_abbreviation_gets_the_hint(hints):
    text = "We saw that the QRT fell.\n\nThen the QRT rose."
    assert [(hint.start, hint.message) for hint in hints(text)] == [(text.index("QRT"), "“QRT” is never defined.")]
    (hint,) = hints(text + " It is the quiet response time (QRT).")
    assert "before it is defined" in hint.message


def test_a_bracket_that_was_never_opened(hints):
    assert [hint.message for hint in hints("The weights were fixed, see the table).")] == [
        "This bracket was never opened."
    ]


def test_a_long_sentence_is_underlined_at_its_start(hints):
    clauses = "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen".split()
    text = "They counted " + ", ".join(f"to {number} at" for number in clauses) + " last."
    (hint,) = hints(text)
    assert (hint.rule, text[hint.start : hint.end]) == ("long-sentence", "They counted to one") and "51" in hint.message


def test_an_unknown_word_offers_its_nearest_words_until_it_is_in_the_dictionary(hints):
    text = "The cake was blorfingly good."
    (hint,) = hints(text)
    assert hint.kind == "spelling" and "boringly" in hint.suggestions
    assert Assistant(options=Options(hints=True, dictionary=frozenset({"blorfingly"}))).check(text) == []


def test_a_repeated_word_that_is_a_slip_from_a_common_one_is_still_underlined():
    text = "We met Markket at noon. Then Markket left, and we missed Markket."
    assert [text[f.start : f.end] for f in Assistant(options=Options(hints=True)).check(text)] == ["Markket"] * 3
