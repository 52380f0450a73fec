import pickle

import pytest

from lm.assist import pipeline
from lm.assist.analysis.batch import Batch
from lm.assist.analysis.quotations import quotations
from lm.assist.checked import placed_findings
from lm.assist.models import builtin
from lm.assist.models.scored import ScoredBatch
from lm.assist.propose.proposal import Priority, minimal_edit
from lm.assist.propose.review import Review
from lm.assist.results import Options
from lm.text import formats
from lm.text.sentences import paragraph_sentences


@pytest.fixture(scope="module")
def propose():
    """Makes a proposal for words of "He go to the shop now", counted from 0."""
    review = Review(ScoredBatch(builtin.ensemble(), ["He go to the shop now"]), Options())
    first = review.batch.texts.index("He")

    def make(start, stop, fix, rule="subject-verb", priority=Priority.RULE, **keywords):
        spans = {name: (first + at[0], first + at[1]) for name, at in keywords.items() if isinstance(at, tuple)}
        return review.proposal(first + start, first + stop, rule, "", [fix], priority, **keywords | spans)

    return make


def test_of_overlapping_proposals_priority_decides_and_then_margin(propose):
    weak, strong = propose(1, 2, "went", margin=1), propose(1, 2, "goes", margin=2)
    first = propose(0, 2, "Go", priority=Priority.SURE_RULE, margin=0.1)
    assert pipeline.resolve([weak, strong]) == [strong]
    assert pipeline.resolve([weak, strong, first]) == [first]
    assert pipeline.resolve([weak, first._replace(margin=0)]) == [weak]


@pytest.mark.parametrize(("changes", "kept"), [((1, 2), 2), ((2, 3), 1), ((2, 2), 2), ((3, 3), 1), ((5, 6), 2)])
def test_a_proposal_is_dropped_if_a_stronger_one_changes_its_context(propose, changes, kept):
    doubtful = propose(4, 5, "shops", margin=1, context=(2, 5))
    assert len(pipeline.resolve([doubtful, propose(1, 2, "goes", changes=changes)])) == kept


def test_a_disabled_rule_hides_its_own_edit_and_no_other(propose):
    own = propose(1, 2, "goes", changes=(1, 2))
    same = propose(0, 2, "He goes", "unusual-verb-form", margin=2)
    other = propose(1, 2, "went", "unusual-verb-form", margin=1, context=(0, 4))
    assert pipeline.resolve([own, same, other]) == [own]
    assert pipeline.resolve([own, same, other], {"subject-verb"}) == [other]
    assert pipeline.resolve([own, same, other], {"unusual-verb-form"}) == [own]


def test_switching_off_spelling_uncovers_a_missing_capital(assistant):
    text = "teh dog ran across the road."
    without = assistant.with_options(Options(disabled_rules={"misspelling"}))
    assert [[one.rule for one in checker.check(text)] for checker in (assistant, without)] == [
        ["misspelling"],
        ["capital-start"],
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Its possible values are listed below.",
        "Its hard shell protects it.",
        "We need two working examples by Friday.",
        "Your complaint will be dealt with in a week.",
        "She cut a piece off the loaf.",
        "There are two options: a) wait, or b) leave.",
    ],
)
def test_right_text_that_a_trigram_would_change_is_left(assistant, text):
    assert assistant.check(text) == []


def test_the_same_words_are_corrected_where_they_are_wrong(mended):
    wrong = "Its possible that he left. We need two talk about it. A lot off people came."
    assert mended(wrong) == "It's possible that he left. We need to talk about it. A lot of people came."


def test_edits_with_one_result_are_equal():
    text = "in the the end"
    ways = [(3, 10, "the"), (3, 7, ""), (6, 10, ""), (0, 6, "in"), (7, 14, "end")]
    assert len({minimal_edit(text, *way) for way in ways}) == 1
    assert minimal_edit(text, 3, 10, "a") != minimal_edit(text, *ways[0])


@pytest.mark.parametrize(
    ("text", "quoted"),
    [
        ('He said "go" and “stay”.', ['"go"', "“stay”"]),
        ("‘It’s the boys’ own,’ she said, “and I", ["‘It’s the boys’ own,’", "“and I"]),
        ("It's 5\" long, the dogs' bowl.", []),
    ],
)
def test_quotations(text, quoted):
    assert [text[start:end] for start, end in quotations(text)] == quoted


def test_a_sentence_has_the_findings_that_it_has_in_its_paragraph(assistant):
    text = "“We recieve it. It is late. I was thinkin about it. Is it so?” She asked. we don’t know teh way. I dont go."
    by_sentence = [one for span in paragraph_sentences(text) for one in assistant.check_sentence(text, *span)]
    assert len(by_sentence) == 5 and by_sentence == assistant.check(text)


def test_only_a_sentence_and_the_one_before_it_are_read():
    batch = Batch(builtin.lexicon(), ["One. Two. Three. Four."], within=(10, 16))
    assert [text for text in batch.texts if text.isalpha()] == ["Two", "Three"]


def test_hints_come_from_all_the_files_of_a_document_and_hide_no_error(assistant):
    options = Options(hints=True)
    checker = assistant.with_options(options)
    files = ["The colour of my neighbour's house is red.", "We *recieve* the color well."]
    paragraphs = [prose for text in files for prose in formats.named("markdown").prose(text)]
    checked = pickle.loads(pickle.dumps(checker.check_apart([prose.text for prose in paragraphs])))
    first, second = placed_findings(zip(paragraphs, checked, strict=True), options)
    assert first == []
    assert [(files[1][one.start : one.end], one.severity) for one in second] == [
        ("recieve", "error"),
        ("color", "hint"),
    ]
    assert [one.severity for one in assistant.check("\n\n".join(files), "markdown")] == ["error"]
    assert [one.severity for one in checker.check("\n\n".join(files), "markdown")] == ["error", "hint"]
