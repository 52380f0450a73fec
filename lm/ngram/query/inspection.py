"""Questions about one context at a time, for looking inside a model."""

import numpy as np

from lm.arguments import type_checked
from lm.errors import TrigrammarError
from lm.ngram.input.texts import Sentence
from lm.ngram.input.token_ids import UNKNOWN
from lm.ngram.model import Model
from lm.ngram.query.scoring import is_pretokenized, read_ids


@type_checked
def probability(model: Model, word: str, context: Sentence = "") -> float:
    """The probability of a word after a context, which is a string or a list of tokens.

    No start marker is added: begin the context with "<s>" to ask about the start of a sentence.
    """
    asked = context_ids(model, word if isinstance(context, str) else [word])
    if len(asked) != 1:
        raise TrigrammarError(f"This model reads “{word}” as {len(asked)} tokens. Ask about one at a time.")
    return 10 ** float(model.lookup(np.array([context_ids(model, context) + asked]))[0][0])


@type_checked
def predict(model: Model, context: Sentence = "", n: int = 5) -> list[tuple[str, float]]:
    """The `n` likeliest tokens after a context, as `probability` takes it, with their probabilities."""
    log10 = model.distribution(context_ids(model, context))
    if model.bos >= 0:
        log10[model.bos] = -np.inf
    best = np.argsort(-log10, kind="stable")[: max(n, 0)].tolist()
    return [(model.surface(id), 10 ** float(log10[id])) for id in best if log10[id] > -np.inf]


def context_ids(model: Model, context: Sentence, boundaries: str = "none") -> list[int]:
    """The ids of the beginning of one sentence."""
    sentence = context.replace("\n", " ") if isinstance(context, str) else context
    ids = read_ids(model, [sentence], is_pretokenized(model, None), boundaries)[:-1]
    return np.where(ids == UNKNOWN, model.unk, ids).tolist()
