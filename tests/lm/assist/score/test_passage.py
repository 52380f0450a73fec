"""The bookkeeping of the neural pass, with a tiny model whose scores mean nothing."""

import math

import numpy as np
import pytest

from lm.assist.analysis.batch import MARGIN, Batch
from lm.assist.analysis.edits import Edits
from lm.assist.models import builtin
from lm.assist.propose.proposal import Replacement
from lm.assist.score.passage import NeuralPassage, spans

FIRST = MARGIN + 1


def passage_of(reader, text, mended=None):
    batch = Batch(builtin.lexicon(), [text])
    return NeuralPassage(reader, batch, next(spans(batch)), mended or {})


def log10(reader, text):
    return reader.token_scores([], [reader.tokenizer.encode(text)])[0].sum() / math.log(10)


@pytest.mark.parametrize(
    ("change", "edited"),
    [
        (Replacement(FIRST + 2, FIRST + 3, "at"), "We sat at it."),
        (Replacement(FIRST + 2, FIRST + 4, "it"), "We sat it."),
        (Replacement(FIRST + 3, FIRST + 4, "all it"), "We sat on all it."),
        (Replacement(FIRST + 2, FIRST + 3, "on,"), "We sat on, it."),
    ],
)
def test_a_gain_is_the_change_in_the_whole_sentence(tiny, change, edited):
    reader, text = tiny.reader(), "We sat on it."
    gain = passage_of(reader, text).gains([change]).whole[0]
    assert gain == pytest.approx(log10(reader, edited) - log10(reader, text), abs=1e-3)


def test_a_misspelling_is_read_as_mended(tiny):
    change = [Replacement(FIRST + 2, FIRST + 3, "at")]
    mended = passage_of(tiny.reader(), "We sta on it.", {FIRST + 1: (FIRST + 2, "sat")})
    assert mended.gains(change).whole == pytest.approx(passage_of(tiny.reader(), "We sat on it.").gains(change).whole)


def test_a_change_in_another_sentence_has_no_gain(tiny):
    assert np.isnan(
        passage_of(tiny.reader(), "We sat. It rained.").gains([Replacement(FIRST + 6, FIRST + 7, "He")]).whole[0]
    )


def test_the_first_pieces_need_nothing_but_the_sentence(tiny):
    reader, text = tiny.reader(), "We sat on it."
    shown = passage_of(reader, text).first_pieces(Edits.of(np.array([FIRST + 2]), 1, builtin.lexicon().id("at")))
    assert reader.tokens_read == len(text)
    assert shown["old pieces"][0] == pytest.approx(log10(reader, "We sat on") - log10(reader, "We sat"), abs=1e-3)


def test_a_long_sentence_is_cut_into_even_parts():
    lengths = [len(span) for span in spans(Batch(builtin.lexicon(), ["word " * 150]))]
    assert lengths == [50, 50, 50]
