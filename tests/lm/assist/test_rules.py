"""Every rule against its own examples, which are model-written."""

import pytest

from lm.assist.assistant import Assistant
from lm.assist.document import HINT_RULES
from lm.assist.propose.usage.validate import PATTERN_SYNTAX
from lm.assist.results import Options
from lm.assist.rules import MARKED, catalogue, contrast

RULES = {id: rule for id, rule in catalogue().items() if id not in HINT_RULES}
#: These need an option or the neural model, and are tested with those.
NEURAL_ONLY = ("unusual-comma", "missing-word", "extra-word", "mistaken-word", "swapped-words")
_NOT_BY_DEFAULT = {"variety", "unusual-wording", *NEURAL_ONLY}


def examples(rule):
    rows = [table.cells(row)["example"] for table in rule.tables for row in table.rows]
    return [example for example in [*rule.examples, *rows] if MARKED.search(example)]


def applied(text, finding):
    return text[: finding.start] + "".join(finding.suggestions[:1]) + text[finding.end :]


@pytest.mark.parametrize("id", RULES)
def test_a_rule_has_examples_and_counter_examples(id):
    rule = RULES[id]
    assert (examples(rule) or id in _NOT_BY_DEFAULT) and rule.counter_examples


@pytest.mark.parametrize("id", [id for id in RULES if id not in _NOT_BY_DEFAULT])
def test_a_rule_mends_each_of_its_examples_and_explains(assistant, id):
    if any(pattern.endswith("@optional") for table in RULES[id].tables for pattern in table.patterns):
        assistant = Assistant(options=Options(learner=True))
    wrongs, rights = ([MARKED.sub(side, example) for example in examples(RULES[id])] for side in (r"\1", r"\2"))
    # One at a time, since a row is read only if the text calls for it, and its neighbours' words could do that.
    found = [assistant.check(wrong) for wrong in wrongs]
    got = [
        [(finding.rule, applied(wrong, finding)) for finding in own] for wrong, own in zip(wrongs, found, strict=True)
    ]
    assert got == [[(id, right)] for right in rights]
    assert all(finding.message and finding.explanation for (finding,) in found)
    shown = [f"{finding.message} {finding.explanation.partition(' Example: ')[0]}" for (finding,) in found]
    odd = [(text, wrong) for text, wrong in zip(shown, wrongs, strict=True) if PATTERN_SYNTAX.search(text)]
    assert [text for text, wrong in odd if any(part not in wrong for part in PATTERN_SYNTAX.findall(text))] == []


@pytest.mark.parametrize("id", RULES)
def test_what_a_rule_mended_or_must_leave_is_not_underlined(assistant, id):
    texts = [MARKED.sub(r"\2", example) for example in examples(RULES[id])] + RULES[id].counter_examples
    assert [text for text, found in zip(texts, assistant.check_paragraphs(texts), strict=True) if found] == []


def test_a_message_quotes_the_writers_word_and_not_the_tables_pattern(assistant):
    (finding,) = assistant.check("You should do an effort.")
    assert finding.message == "With “effort” the verb is “make”."


def test_confused_words_are_told_apart():
    assert contrast("Its", "It’s").startswith("“It's” is short for “it is” or “it has”. “Its” means “belonging to it”.")
    assert contrast("its", "xyzzy") == ""
