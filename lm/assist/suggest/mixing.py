"""How much each of the writer's corpora counts for the text at hand."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from lm.assist.models.corpus import Corpus, Prior

#: A text is taken to draw on a corpus at one of these multiples of its fitted weight, and these are their chances.
_LEVELS, _CHANCES = np.array([0.003, 0.15, 0.5, 1.0]), np.array([0.45, 0.03, 0.1, 0.42])
#: The tokens that are weighed, and what is left of a word's say with each word after it.
_REACH, _FADING = 120, 0.98
#: The main model always keeps a little.
_MOST = 0.999


def english_mixture(main: Corpus, corpora: Sequence[Corpus], keys: Sequence[str]) -> list[tuple[Corpus, float]]:
    """The main model and the corpora, with weights that sum to one, after some keys. An empty key parts sentences."""
    weights = [float(corpus.weight) for corpus in corpora]
    if adaptive := [number for number, corpus in enumerate(corpora) if isinstance(corpus.weight, Prior)]:
        sentences = [list(run) for solid, run in groupby(keys[-_REACH:], bool) if solid]
        usual = _log10_words(main, sentences)
        for number in adaptive:
            weights[number] = _posterior(weights[number], _log10_words(corpora[number], sentences) - usual)
    scale = _MOST / max(sum(weights), _MOST)
    mixed = [(corpus, weight * scale) for corpus, weight in zip(corpora, weights, strict=True)]
    return [(main, 1 - sum(weight for _, weight in mixed)), *mixed]


def foreign_mixture(corpora: Sequence[Corpus]) -> list[tuple[Corpus, float]]:
    """Corpora in another language share all of the weight."""
    weights = [max(corpus.weight, 0.01) for corpus in corpora]
    return [(corpus, weight / sum(weights)) for corpus, weight in zip(corpora, weights, strict=True)]


def _log10_words(model: Corpus, sentences: Sequence[Sequence[str]]) -> np.ndarray:
    if not sentences:
        return np.zeros(0)
    log10 = model.sentences(sentences)[0]
    return log10[~np.isnan(log10)].astype(np.float64)


def _posterior(prior: float, lead: np.ndarray) -> float:
    """The expected weight, given the log10 by which the corpus finds each word likelier than the main model does."""
    weights = np.minimum(prior * _LEVELS, _MOST)[:, None]
    evidence = np.log(1 - weights + weights * 10**lead) @ _FADING ** np.arange(len(lead))[::-1]
    chances = _CHANCES * np.exp(evidence - evidence.max())
    return float(chances @ weights[:, 0] / chances.sum())
