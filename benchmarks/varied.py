"""Any amount of English-like text from a sample of prose. A repeated passage would flatter every cache.

The sample comes first. Then walkers copy it from random places. At some words a walker jumps to another use of the
same word, and some rare words are swapped for others of the built-in vocabulary, so new n-grams never stop coming.
That has fewer different n-grams than real prose of millions of words. With `noise`, that share of all plain words is
swapped too, a few for newly coined ones.
"""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

_WALKERS, _STEPS = 2000, 250
_JUMP, _SWAP, _COINED = 0.3, 0.5, 0.04
_RARE = 1e-4  # of the sample's words
_COMMON_WORDS = 1000


def write(path: Path, sample: str, words: int, noise: float) -> None:
    with open(path, "w", encoding="utf-8") as file:
        for paragraph in _paragraphs(sample, noise):
            file.write(f"{paragraph}\n\n")
            words -= paragraph.count(" ") + 1
            if words <= 0:
                return


def _paragraphs(sample: str, noise: float) -> Iterator[str]:
    paragraphs = [line.strip() for line in sample.split("\n") if line.strip()]
    yield from paragraphs
    tokens = np.array([word for paragraph in paragraphs for word in (*paragraph.split(), "\n")], object)
    words, ids, counts = np.unique(tokens, return_inverse=True, return_counts=True)
    uses, first_use = np.argsort(ids, kind="stable"), np.cumsum(counts) - counts
    plain = np.array([word.isalpha() and word.islower() for word in words])
    swappable = plain & (counts < _RARE * len(ids))
    spare, chances = _spare_words()
    random = np.random.default_rng(0)
    at = random.integers(len(ids), size=_WALKERS)
    while True:
        walks = np.empty((_WALKERS, _STEPS), np.int64)
        for step in range(_STEPS):
            here = walks[:, step] = ids[at]
            elsewhere = uses[first_use[here] + random.integers(counts[here])]
            at = (np.where(random.random(_WALKERS) < _JUMP, elsewhere, at) + 1) % len(ids)
        text = words[walks]
        swapped = swappable[walks] & (random.random(walks.shape) < _SWAP)
        text[swapped] = random.choice(spare, swapped.sum(), p=chances)
        noisy = plain[walks] & (random.random(walks.shape) < noise)
        text[noisy] = random.choice(spare, noisy.sum(), p=chances)
        coined = noisy & (random.random(walks.shape) < _COINED)
        text[coined] += random.choice(spare, coined.sum(), p=chances)
        for walk in text.tolist():
            yield from " ".join(walk).split(" \n ")[1:-1]


def _spare_words() -> tuple[np.ndarray, np.ndarray]:
    """The built-in model's words but for the commonest, each with its chance."""
    from lm.assist.models.builtin import base_model

    model = base_model()
    log10 = model.distribution([]).astype(float)
    words = model.vocabulary.words()
    ids = [id for id in np.argsort(-log10, kind="stable")[_COMMON_WORDS:] if words[id].isalpha()]
    chances = 10 ** log10[ids]
    return np.array(words, object)[ids], chances / chances.sum()
