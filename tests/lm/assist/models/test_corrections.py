import numpy as np

from lm.assist.analysis.batch import MARGIN, Batch
from lm.assist.analysis.edits import Edits
from lm.assist.models import builtin


def features(text, place, word):
    ensemble = builtin.ensemble()
    edits = Edits.of(np.array([MARGIN + 1 + place]), 1, ensemble.lexicon.id(word))
    shown = ensemble.corrections.features(Batch(ensemble.lexicon, [text]), edits)
    return {name: values[0] for name, values in shown.items()}


def test_a_change_that_correctors_make_has_a_higher_rate():
    often, never = (features("It is bigger then that.", 3, word)["rate of the change"] for word in ("than", "hen"))
    assert often > never + 2


def test_the_word_before_lifts_a_change():
    lifted, plain = (features(f"It {verb} of them.", 2, "on") for verb in ("depends", "consists"))
    assert lifted["lift from the word before"] > 0.3 > 0 >= plain["lift from the word before"]
