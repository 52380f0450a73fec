"""The structure model on model-written sentences."""

import numpy as np
import pytest

from lm.assist.analysis.batch import Batch
from lm.assist.analysis.structure import REPLACEMENTS, ROLES, Structure
from lm.assist.english.tags import TAGS
from lm.assist.models import builtin


def read(*paragraphs):
    batch = Batch(builtin.lexicon(), paragraphs)
    return batch, Structure(builtin.structure(), batch)


@pytest.mark.parametrize(
    ("text", "verb", "subject"),
    [
        ("The price of the tickets has risen.", "has", "price"),
        ("The price of the tickets have risen.", "have", "price"),
        ("The letters that she wrote last year were lost.", "were", "letters"),
        ("We sell machines that make bread.", "make", "machines"),
        ("There are three reasons for this.", "are", "reasons"),
        ("The shop opens at nine and closes at six.", "closes", "shop"),
    ],
)
def test_a_verb_points_at_the_head_of_its_subject(text, verb, subject):
    batch, structure = read(text)
    assert batch.texts[structure.subject(batch.texts.index(verb))] == subject


def test_a_verb_that_does_not_agree_is_still_read_as_the_main_verb():
    batch, structure = read("My brother work in a bank.")
    at = batch.texts.index("work")
    assert TAGS[structure.tags[at]] in ("vbz", "vbd") and ROLES[structure.roles[at]] == "ROOT"
    assert ROLES[structure.roles[at - 1]] == "nsubj"
    assert REPLACEMENTS[structure.replacements[at].argmax()] == ":singular_verb"


def test_a_sentence_reads_the_same_among_many_others():
    text = "The list of names are on the desk."
    alone = read(text)[1].replacements
    others = [f"It {'really ' * (number % 40)}rained." for number in range(300)]
    batch, structure = read(*others[:150], "", text, *others[150:])
    start = batch.texts.index("list") - read(text)[0].texts.index("list")
    words = np.flatnonzero(read(text)[0].is_word)
    assert np.allclose(structure.replacements[start + words], alone[words], atol=1e-4)


@pytest.mark.parametrize("paragraphs", [(), ("",), ("*",), ("Go",), ("word " * 3000,)])
def test_any_text_gives_probabilities_for_every_token(paragraphs):
    batch, structure = read(*paragraphs)
    assert len(structure.replacements) == len(structure.insertions) == len(batch)
    assert np.allclose(structure.replacements.sum(axis=1), 1, atol=1e-4)
