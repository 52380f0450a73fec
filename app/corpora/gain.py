"""A corpus's weight, and what mixing it in gains, both from text that its model has not seen."""

import random
from collections.abc import Sequence

import numpy as np

from app.corpora.entries import Gain
from lm.assist.assistant import Assistant
from lm.assist.models.corpus import Prior
from lm.ngram.model import Model
from lm.ngram.query.em import fit_weights, perplexity
from lm.text.sentences import sentences
from lm.text.tokens import WORD, fold, tokenize, words

#: A fitted weight stays within these. The writer's own text is never quite like the corpus, nor quite unlike it.
WEIGHTS = (0.05, 0.8)

_TYPED_WORDS = 200
_SUGGESTIONS = 5
_CONTEXT = 300  # characters
_LONGEST_WORD = 30


def weigh(model: Model, held_out: Sequence[str], base: Model | None) -> tuple[float | None, Gain | None]:
    """The weight of `model` beside `base` or the built-in model, and the gain at that weight."""
    text = [words(paragraph[start:end]) for paragraph in held_out for start, end in sentences(paragraph)]
    spots = sample_spots(held_out, _TYPED_WORDS)
    if not spots:
        return None, None
    without = Assistant(base)
    before = alone = Assistant(base, [(model, 1.0)]).log10_words(text)
    if english := model.meta["language"] == "en":
        before = without.log10_words(text)
    if np.isnan(before + alone).all():
        return None, None
    weight = round(float(np.clip(fit_weights([before, alone])[1], *WEIGHTS)), 2) if english else 1.0
    after = Assistant(base, [(model, weight)]).log10_words(text)
    scored = ~np.isnan(before + after)
    return weight, Gain(
        words=sum(len(paragraph.split()) for paragraph in held_out),
        perplexity_before=perplexity(before[scored]) if english else None,
        perplexity_after=perplexity(after[scored]),
        keys_saved_before=keys_saved(without, spots),
        keys_saved_after=keys_saved(Assistant(base, [(model, Prior(weight))]), spots),
    )


def keys_saved(assistant: Assistant, spots: Sequence[tuple[str, str]]) -> float:
    """The share of keys that a typist saves by taking each word as soon as it is offered.

    A spot is the text before a word, and the word. One key takes a suggestion, and one types the space after a word.
    """
    saved = 0
    for before, word in spots:
        for typed in range(len(word)):
            if fold(word) in map(fold, assistant.suggest(before + word[:typed], n=_SUGGESTIONS).words):
                saved += len(word) - typed
                break
    return saved / sum(len(word) + 1 for _, word in spots)


def sample_spots(paragraphs: Sequence[str], count: int) -> list[tuple[str, str]]:
    """Words of the paragraphs, each with the text before it. They are the same each time."""
    spots = [
        (text[max(token.start - _CONTEXT, 0) : token.start], token.text)
        for text in paragraphs
        for token in tokenize(text)
        if token.kind == WORD and len(token.text) <= _LONGEST_WORD and not text[token.start - 1 : token.start].strip()
    ]
    return random.Random(0).sample(spots, min(len(spots), count))
