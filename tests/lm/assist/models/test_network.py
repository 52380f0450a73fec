import numpy as np
import pytest

from lm.assist.analysis.batch import Batch
from lm.assist.models import builtin, gaps, next_word


def _gap_inputs(text, word, present):
    """The inputs for the gap that holds the word, or else for the gap before it."""
    batch = Batch(builtin.lexicon(), [text])
    at = np.array([batch.texts.index(word)])
    return gaps.features(batch, at - 1, at + present, across_sentences=False)


@pytest.mark.parametrize("filler", ["on", "the", ","])
def test_the_inputs_of_a_gap_do_not_tell_what_is_in_it(filler):
    filled = _gap_inputs(f"They depend very much {filler} good weather in June.", filler, True)
    assert (filled == _gap_inputs("They depend very much good weather in June.", "good", False)).all()


def test_the_gap_network_sees_a_verb_that_a_trigram_cannot():
    network = builtin.ensemble().gaps
    for verb, preposition in (("depends", "on"), ("differs", "from")):
        log10 = network.log10(_gap_inputs(f"The price {verb} very much the weather.", "the", False))[0]
        assert gaps.OUTCOMES[gaps.FIRST_WORD + log10[gaps.FIRST_WORD :].argmax()] == preposition
        assert (10**log10).sum() == pytest.approx(1, abs=1e-4)


def test_the_next_word_network_reads_neither_ahead_nor_an_earlier_paragraph():
    def inputs(*paragraphs):
        batch = Batch(builtin.lexicon(), paragraphs)
        return next_word.inputs(batch, next_word.Histories.of(batch, np.array([batch.texts.index("saw") + 1])))

    assert (inputs("We saw it") == inputs("I told you, please.", "We saw London, and you went home.")).all()
    assert (inputs("We saw it") != inputs("They saw it")).any()
