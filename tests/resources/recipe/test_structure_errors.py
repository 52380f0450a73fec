"""The scripted errors that the structure model learns from, on one sentence that is parsed by hand."""

import numpy as np

from lm.assist.analysis.structure import INSERTIONS, REPLACEMENTS, ROLE
from lm.assist.english.inflection import FORMS
from lm.assist.english.tags import TAG
from lm.assist.models import builtin
from resources.recipe.structure.errors import with_errors
from resources.recipe.structure.examples import Examples

WORDS = "the doors of the house need a coat .".split()
TAGS = "dt nns in dt nn vbp dt nn punc".split()
ROLES = "det nsubj prep det pobj ROOT det dobj punct".split()
HEADS, SUBJECTS = [1, 5, 1, 4, 2, 5, 7, 5, 5], [0, 1, 2, 3, 4, 1, 6, 7, 8]


def copies(lexicon, count):
    offsets = np.repeat(np.arange(count) * len(WORDS), len(WORDS))
    columns = (lexicon.ids(" ".join(WORDS)), [0] * 9, np.arange(9) == 0, [*map(TAG.get, TAGS)], [*map(ROLE.get, ROLES)])
    links = (np.tile(column, count) + offsets for column in (HEADS, SUBJECTS))
    return Examples(*(np.tile(column, count) for column in columns), *links, *np.zeros((2, len(offsets)), np.int8))


def test_the_labels_undo_the_errors(monkeypatch):
    monkeypatch.setattr("resources.recipe.structure.errors.RAREST", 4.4)
    lexicon = builtin.lexicon()
    made = with_errors(lexicon, copies(lexicon, 400), np.random.default_rng(0))
    repaired = []
    for id, replacement, insertion in zip(made.ids.tolist(), made.replacements, made.insertions, strict=True):
        word, repair = lexicon.word(id), REPLACEMENTS[replacement]
        repaired += [INSERTIONS[insertion]] * bool(insertion)
        if repair != "nothing":
            repaired.append(word if repair == "keep" else FORMS[repair[1:]](lexicon, word) if ":" in repair else repair)
    assert set(repaired) == set(WORDS)
    # Some sentences are cut short on purpose.
    assert " ".join(repaired).count(" ".join(WORDS)) > 320
    wrong_verbs = made.ids == lexicon.id("needs")
    assert wrong_verbs.sum() > 20
    assert {lexicon.word(id) for id in made.ids[made.subjects[wrong_verbs]].tolist()} <= {"doors", "door"}
