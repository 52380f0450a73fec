"""The index of a document's facts, as paragraphs come and go."""

import pickle
import random

import pytest

from lm.assist.document import DocumentHints, Facts, index, with_hints
from lm.assist.document.gather import gather
from lm.assist.results import Finding, Options

TEXTS = [
    "The colour of the dataset changed.",
    "The color of the data set changed, as Kowalczyk said.",
    "Kowalczik sent an e-mail about the QRT.",
    "The quiet response time (QRT) was in the email.",
    "She called it “simple”, and it’s a random forest.",
    'He called it "slow", and it\'s a Random Forest.',
    "The zorbulator was slow, as Kowalczyk said.",
    "Nothing is wrong here.",
]


@pytest.fixture(scope="module")
def facts():
    return gather(TEXTS)


def all_hints(document):
    return [document.hints(number) for number in range(len(document))]


def afresh(facts, options=Options()):  # noqa: B008
    document = DocumentHints(options)
    document.update(facts)
    return all_hints(document)


@pytest.mark.parametrize("seed", range(4))
def test_any_edits_give_the_hints_of_a_fresh_document_and_name_what_changed(facts, seed):
    chance, document, now, shown = random.Random(seed), DocumentHints(), [], []
    for _ in range(150):
        start = chance.randint(0, len(now))
        stop = chance.randint(start, min(start + 3, len(now)))
        new = chance.choices([*facts, Facts()], k=chance.randint(0, 3 if len(now) < 7 else 1))
        now[start:stop], shown[start:stop] = new, [None] * len(new)
        for number in document.replace(start, stop, new):
            shown[number] = document.hints(number)
        assert shown == afresh(now)


def test_the_whole_list_can_be_given_each_time(facts):
    chance, document, now = random.Random(0), DocumentHints(), []
    for _ in range(200):
        now = [chance.choice(facts) if chance.random() < 0.2 else own for own in now]
        start = chance.randint(0, len(now))
        now[start : start + chance.randint(0, 2)] = chance.choices(facts, k=chance.randint(0, 2))
        document.update(now)
        assert all_hints(document) == afresh(now)


def test_order_is_kept_when_paragraphs_go_in_at_one_place_again_and_again(facts):
    document, now = DocumentHints(), [facts[7], facts[3]]
    document.update(now)
    for number in range(60):
        now.insert(1, facts[number % 3])
        document.replace(1, 1, now[1:2])
    assert all_hints(document) == afresh(now)


def test_typing_that_changes_no_habit_judges_nothing(facts, monkeypatch):
    document = DocumentHints()
    document.update(facts * 50)
    monkeypatch.setattr(index.verdicts, "judge", lambda *_: pytest.fail("A topic was judged."))
    assert document.replace(1, 2, gather(["So " + TEXTS[1].replace("The", "the")])) == {1}
    assert document.hints(1)[0].start == len("So the ")


def test_facts_survive_pickling(facts):
    assert afresh(pickle.loads(pickle.dumps(facts))) == afresh(facts) != [()] * len(facts)


def test_a_place_outside_the_document_is_refused():
    with pytest.raises(IndexError, match="not in a document of 0"):
        DocumentHints().replace(1, 1, [Facts()])


def test_kinds_and_rules_can_be_switched_off(facts):
    def rules(**options):
        return {hint.rule for own in afresh(facts, Options(**options)) for hint in own}

    assert rules(disabled_kinds=frozenset({"consistency"})) == {"unknown-word"}
    assert rules() - rules(disabled_rules=frozenset({"mixed-quotes"})) == {"mixed-quotes"}
    assert rules() - rules(variety="british") == {"mixed-variety"}


def test_a_hint_never_hides_an_error():
    error, over, beside = (Finding(*span, "spelling", "", ()) for span in ((4, 8), (0, 5), (8, 9)))
    assert with_hints([error], [beside, over]) == [error, beside]
