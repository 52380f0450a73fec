import numpy as np
import pytest

from lm.assist.english.inflection import FORMS, alike, forms_of
from lm.assist.models import builtin


@pytest.mark.parametrize(
    ("word", "form", "want"),
    [
        ("went", "participle", "gone"),
        ("focus", "participle", "focused"),
        ("show", "participle", "shown"),
        ("are", "past", "were"),
        ("don't", "singular_verb", "doesn't"),
        ("child", "plural", "children"),
        ("survivor", "plural", "survivors"),
        ("podcasts", "singular", "podcast"),
        ("cryptocurrencies", "singular", "cryptocurrency"),
        ("happy", "comparative", "happier"),
        ("big", "superlative", "biggest"),
        ("bad", "comparative", "worse"),
        ("simple", "adverb", "simply"),
        ("happily", "adjective", "happy"),
        ("companies", "owner", "company's"),
        ("quickly", "past", ""),
    ],
)
def test_a_word_is_inflected(word, form, want):
    assert FORMS[form](builtin.lexicon(), word) == want


def test_a_verb_takes_each_form_that_another_may_have():
    assert alike(builtin.lexicon(), "take", "made") == ["took", "taken"]


def test_a_verb_that_lacks_a_form_has_none():
    lexicon = builtin.lexicon()
    for id in np.flatnonzero((lexicon.verb >= 0) & (lexicon.verbs[lexicon.verb] < 0).any(axis=1)).tolist():
        forms = [FORMS[form](lexicon, lexicon.word(id)) for form in ("base", "past", "participle", "ing")]
        assert all(not form or lexicon.id(form) >= 0 for form in [*forms, *forms_of(lexicon, id)])


@pytest.mark.parametrize("forms", ["run ran run", "spring sprang sprung", "stay stayed stayed", "bear bore borne"])
def test_the_lexicon_has_the_usual_past_and_participle(forms):
    lexicon = builtin.lexicon()
    ids = lexicon.ids(forms)
    assert lexicon.verbs[lexicon.verb[ids[0]], :3].tolist() == ids.tolist()
