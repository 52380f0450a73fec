"""Samples sentences. The built-in model's words get their usual capitals, and its offensive ones are never drawn."""

from collections.abc import Iterator

import numpy as np

from lm.ngram.model import Model
from lm.ngram.query.generation import sample


def generate(model: Model | None = None, n: int = 1, *, seed: int | None = None, prompt: str = "") -> Iterator[str]:
    """`n` sentences from the model, or with None from the built-in one. The same seed gives the same sentences."""
    if model is not None:
        return sample(model, n, seed, prompt)
    from lm.assist.english.lexicon import Is
    from lm.assist.models import builtin

    base, lexicon = builtin.base_model(), builtin.lexicon()

    def spell(id: int) -> str:
        word = base.vocabulary.word(id)
        return lexicon.usual(known) if (known := lexicon.id(word)) >= 0 else word

    offensive = [lexicon.word(id) for id in np.flatnonzero(lexicon.flags & Is.OFFENSIVE).tolist()]
    return sample(base, n, seed, prompt, offensive, spell)
