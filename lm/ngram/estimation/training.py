"""Training a model: text is counted once, and any order and smoothing can then be estimated from the counts."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, is_dataclass
from itertools import repeat
from typing import Any

import numpy as np

from lm.arguments import type_checked
from lm.errors import TrigrammarError
from lm.ngram.estimation.counts import count_ngrams
from lm.ngram.estimation.parameters import usual_estimator
from lm.ngram.estimation.probabilities import Tables, estimate_layers
from lm.ngram.estimation.tuning import tune
from lm.ngram.input.normalisation import choose_words
from lm.ngram.input.streams import CUT, Encoded, encode
from lm.ngram.input.texts import Text, sentences_of
from lm.ngram.input.token_ids import UNKNOWN, id_stream, with_markers
from lm.ngram.model import Model
from lm.ngram.settings import NOT_PROBABILITIES, Settings
from lm.ngram.storage.packing import assemble
from lm.ngram.vocabulary import BOS, EOS

#: Places in the stream of tokens are 32-bit.
MAX_TOKENS = 2_000_000_000
#: Tuning reads no more held-out tokens than this; more would only take longer.
_MOST_DEV_TOKENS = 500_000
#: A mean length, in tokens, that prose does not reach.
_LONG_SENTENCE = 100

Step = Callable[[], object]


@dataclass
class Counted:
    """A corpus once it has been counted."""

    tables: Tables
    surfaces: list[str] | None
    meta: dict[str, Any]

    def ids(self, text: Encoded) -> np.ndarray:
        """Another text, as a model of this corpus will read it."""
        return id_stream(self.tables.vocabulary, self.meta, text, text.as_given and not self.meta["folded"])


@type_checked
def train(
    text: Text,
    order: int = 3,
    smoothing: str = "kneser-ney",
    *,
    pretokenized: bool = False,
    fold: bool | None = None,
    boundaries: str = "both",
    k: float | None = None,
    lambdas: Sequence[float] | None = None,
    discount: float | None = None,
    alpha: float | None = None,
    dev: "Text | None" = None,
    min_count: int = 1,
    max_words: int | None = None,
    classes: Sequence[str] = (),
    prune: Sequence[int] = (),
    quantise: bool = False,
    meta: Mapping[str, Any] | None = None,
    progress: Callable[[float], object] | None = None,
) -> Model:
    """Train a model on running text, on `pretokenized` lines, or on lists of tokens.

    Running text is folded to lower case and other tokens are taken as given, unless `fold` says otherwise. `dev` is
    text of the same form, on which the parameters not given are tuned. `progress` gets the share that is done of the
    work after reading; an exception from it cancels the training.
    """
    settings = Settings(order, smoothing, boundaries, k, lambdas, discount, alpha, min_count, max_words, classes, prune)
    held_out = None if dev is None else read(dev, pretokenized, "The text to tune on")
    meter = _Meter(progress)
    counted = count(read(text, pretokenized), settings, fold, meter.stage(0.0, 0.45))
    counted.meta |= meta or {}
    stream = None if held_out is None else counted.ids(held_out)
    model = estimate(counted, settings, stream, quantise, meter.stage(0.45, 1.0))
    if progress:
        progress(1.0)
    return model


def read(text: Text, pretokenized: bool, what: str = "The corpus") -> Encoded:
    """A text that must have some words."""
    encoded = encode(sentences_of(text, pretokenized), pretokenized)
    if not all(map(isinstance, encoded.forms, repeat(str))):
        raise TrigrammarError(f"{what} has a token that is not a string. Give each token as a str.")
    if all(form in (BOS, EOS) for form in encoded.forms):
        raise TrigrammarError(f"{what} has no words. Give a text that has some.")
    return encoded


def count(corpus: Encoded, settings: Settings, fold: bool | None, step: Step) -> Counted:
    """Count a corpus, which is emptied to free its memory."""
    streams, as_given = corpus.streams, corpus.as_given
    folded = not as_given if fold is None else fold
    chosen = choose_words(corpus.forms, streams, folded, settings)
    capitals = _opens_with_capitals(corpus)
    corpus.forms = []
    vocabulary = chosen.vocabulary
    sentences = sum(int(np.count_nonzero(stream == CUT)) for stream in streams)
    tokens = sum(map(len, streams)) - sentences
    if tokens + 3 * sentences > MAX_TOKENS:
        raise TrigrammarError(f"A corpus has at most {MAX_TOKENS:,} tokens. Train on a part of it.")
    whole, size = np.empty(tokens + 3 * sentences, np.int32), 0
    while streams:
        part = with_markers(vocabulary, settings.boundaries, chosen.ids.take(streams.pop()))
        whole[size : size + len(part)] = part
        size += len(part)
    levels = count_ngrams(whole[:size], len(vocabulary), settings.order, step)
    meta = {
        "boundaries": settings.boundaries,
        "capitals": capitals,
        "classes": sorted(set(settings.classes)),
        "folded": folded,
        "pretokenized": as_given and not folded,
        "punctuation": True,
        "sentences": sentences,
        "tokens": tokens,
    }
    return Counted(Tables(vocabulary, levels), chosen.surfaces, meta)


def estimate(counted: Counted, settings: Settings, dev: np.ndarray | None, quantise: bool, step: Step) -> Model:
    """Make the model, tuned on the ids `dev` if there are any. The counts above unigrams are used up."""
    tables, notes = counted.tables, list[str]()
    estimator = usual_estimator(tables, settings, notes)
    tuned = False
    if dev is not None:
        if tuned := is_tunable(settings):
            notes.clear()
            stream = np.where(dev == UNKNOWN, tables.unk, dev)[:_MOST_DEV_TOKENS]
            estimator = tune(tables, estimator, stream, step)
        else:
            notes.append("This model has no parameter left to tune, so the held-out text was not used.")
    if settings.smoothing == "stupid":
        notes.append(NOT_PROBABILITIES)
    if not counted.meta["pretokenized"] and counted.meta["tokens"] > _LONG_SENTENCE * counted.meta["sentences"]:
        notes.append("The text's sentences are very long. If each of its lines is one, train on it as pretokenized.")
    meta = {
        "smoothing": settings.smoothing,
        "rule": estimator.rule,
        "parameters": asdict(estimator) if is_dataclass(estimator) else {},
        "tuned": tuned,
        "notes": notes,
        **counted.meta,
    }
    counts = tables.levels[0].counts
    layers = estimate_layers(tables, estimator, settings.threshold, step)
    packed = assemble(tables.vocabulary, layers, meta, quantise=quantise, surfaces=counted.surfaces, counts=counts)
    return Model(*packed)


def is_tunable(settings: Settings) -> bool:
    if any(value is not None for value in (settings.k, settings.lambdas, settings.discount)):
        return False
    above_unigrams = ("interpolation", "katz", "absolute") if settings.order > 1 else ()
    return settings.smoothing in ("add-k", "kneser-ney", *above_unigrams)


def _opens_with_capitals(corpus: Encoded) -> bool:
    stream = corpus.streams[0]
    openers = [corpus.forms[form] for form in stream[np.append(True, stream[:-1] == CUT)].tolist() if form != CUT]
    return 2 * sum(opener[:1].islower() for opener in openers) <= len(openers)


class _Meter:
    """Turns steps of work, whose number is not known beforehand, into a share that rises and never overshoots."""

    def __init__(self, progress: Callable[[float], object] | None) -> None:
        self._progress = progress

    def stage(self, start: float, end: float) -> Step:
        done = start

        def step() -> None:
            nonlocal done
            done += (end - done) / 40
            if self._progress:
                self._progress(done)

        return step
