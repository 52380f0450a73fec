"""Samples sentences. The built-in model's words get their usual capitals, and nothing offensive is drawn from it."""

from collections.abc import Iterator, Sequence

import numpy as np

from lm.arguments import type_checked
from lm.ngram.model import Model
from lm.ngram.query.generation import sample
from lm.text.tokens import STAND_IN, fold, words


@type_checked
def generate(model: Model | None = None, n: int = 1, *, seed: int | None = None, prompt: str = "") -> Iterator[str]:
    """`n` sentences from the model, or with None from the built-in one. The same seed gives the same sentences."""
    if model is not None:
        return sample(model, n, seed, prompt, [STAND_IN])
    from lm.assist.english.lexicon import Is
    from lm.assist.models import builtin
    from lm.assist.suggest.insults.guard import InsultGuard, mixes_badly

    base, lexicon = builtin.base_model(), builtin.lexicon()
    opening = [fold(word) for word in words(prompt)]

    def spell(id: int) -> str:
        word = base.vocabulary.word(id)
        return lexicon.usual(known) if (known := lexicon.id(word)) >= 0 else word

    def insults(drawn: Sequence[str], word: str) -> bool:
        before = [*opening, *drawn]
        return word in InsultGuard(before) or mixes_badly(before, word)

    offensive = [lexicon.word(id) for id in np.flatnonzero(lexicon.flags & Is.OFFENSIVE).tolist()]
    return sample(base, n, seed, prompt, offensive, spell, insults)
