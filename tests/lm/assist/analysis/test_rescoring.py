import numpy as np
import pytest

from lm.assist.analysis.batch import Batch
from lm.assist.analysis.edits import NONE, Edits
from lm.assist.analysis.rescoring import Rescorer
from lm.assist.models import builtin


@pytest.mark.parametrize(
    ("start", "length", "words"), [(1, 1, "a"), (3, 0, "very"), (2, 2, "cat"), (4, 1, "sat down"), (5, 1, "")]
)
def test_the_gain_of_an_edit_is_the_change_in_the_whole_sentence(start, length, words):
    ensemble, tokens = builtin.ensemble(), ["", "the", "old", "dog", "slept", "there", "."]
    edited = [*tokens[:start], *words.split(), *tokens[start + length :]]
    before, after = (Batch(ensemble.lexicon, [" ".join(t).strip()]) for t in (tokens, edited))
    first, second = [*ensemble.lexicon.ids(words), NONE, NONE][:2]

    def whole(component, batch):
        ids = batch.ids[batch.first[-1] : batch.last[batch.first[-1]] + 1]
        ids = ids[component.predicted[ids] != -2]
        return sum(component.next(ids[:n], ids[n : n + 1])[0][0] for n in range(1, len(ids)))

    for component in ensemble.components:
        gain = Rescorer(component, before).gain(Edits.of(np.array([before.first[-1] + start]), length, first, second))
        assert gain[0] == pytest.approx(whole(component, after) - whole(component, before), abs=1e-4)
