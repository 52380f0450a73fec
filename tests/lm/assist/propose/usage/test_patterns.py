"""The language of the usage tables."""

import pytest

from lm.assist.models import builtin
from lm.assist.models.scored import ScoredBatch
from lm.assist.propose.usage import entries
from lm.assist.propose.usage.patterns import OLD, compiled
from lm.assist.propose.usage.tokens import Tokens, definitions
from lm.assist.rules import MARKED, catalogue


def tokens_of(*texts):
    return Tokens(ScoredBatch(builtin.ensemble(), texts))


def found(source, text, label=OLD):
    tokens = tokens_of(text)
    return [" ".join(tokens.folded[slice(*spans[label])]) for _, _, spans in compiled(source).matches(tokens)]


@pytest.mark.parametrize(
    ("source", "text", "parts"),
    [
        ("[bill]", "We gave the bill to Bill.", ["bill"]),
        ("[Bill]", "We gave the bill to Bill.", ["bill", "bill"]),
        ("[go+] home", "She went home, and he goes home.", ["went", "goes"]),
        ("the [cat|dog]", "The cat saw the dog and the bird.", ["cat", "dog"]),
        ("the [NOUN&!cat]", "The cat saw the dog.", ["dog"]),
        ("a [ADJECTIVE*2 NOUN]", "It was a big old house.", ["big old house"]),
        ("[( in front / behind )]", "Stand in front, not behind.", ["in front", "behind"]),
        ("[red] ahead( wine )", "Red cars and red wine.", ["red"]),
        ("[red|white] not( wine )", "White cars and red wine.", ["white"]),
        ("after( the ) [cat|dog]", "A cat saw the dog.", ["dog"]),
        ("notafter( the ) [cat|dog]", "A cat saw the dog.", ["cat"]),
        ("[late] ANY*8 home", "It was late. We went home.", []),
        ("[known]", "It is a well-known fact.", []),
    ],
)
def test_a_pattern_matches_what_it_says(source, text, parts):
    assert found(source, text) == parts


def test_a_label_names_a_part():
    assert found("[since -> for] time=( NUMBER days )", "It has rained since three days.", "time") == ["three days"]


def test_an_unknown_class_is_named():
    with pytest.raises(ValueError, match="FURRY"):
        found("[FURRY]", "The cat sat.")


def test_every_class_can_be_worked_out():
    tokens, known = tokens_of("The cat sat on the mat."), definitions()
    assert {name for name in (*known.words, *known.tests) if tokens[name]} >= {"DETERMINER", "PREP"}


def test_the_index_calls_for_every_row_that_matches_its_example():
    missed = []
    for rule in catalogue().values():
        for table in rule.tables:
            for row in table.rows[::7]:
                tokens = tokens_of(MARKED.sub(r"\1", table.cells(row)["example"]))
                matching = {e.pattern for e in entries.entries(rule, table, row) if any(e.pattern.matches(tokens))}
                missed += [row] * (not matching <= {entry.pattern for entry in entries.called_for(tokens)})
    assert missed == []
