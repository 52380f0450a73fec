"""How probable a model finds a text: by token, by sentence, and as a whole."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lm.errors import TrigrammarError
from lm.ngram.mixing import perplexity
from lm.ngram.model import Model
from lm.ngram.reading import UNKNOWN, id_stream
from lm.ngram.streams import CUT, Sentence, Text, encode, sentences_of


class Score(NamedTuple):
    """One sentence: its log10 probability (-inf for zero), how many tokens were scored, and how many were unknown."""

    text: str
    log10: float
    tokens: int
    oov: int


@dataclass(frozen=True)
class Evaluation:
    """A whole text. Perplexities are over all `tokens`, end markers included; the rates are over its `words`.

    `perplexity_known` leaves unknown words out. `top1` and `top3` say how often the word was among that many of the
    model's likeliest.
    """

    perplexity: float
    perplexity_known: float
    oov_rate: float
    top1: float
    top3: float
    sentences: int
    words: int
    tokens: int


class Scored:
    """A stream of ids under a model. Each array has an item for every place in the stream."""

    def __init__(self, model: Model, stream: np.ndarray) -> None:
        missing = stream == UNKNOWN
        self.ids = np.where(missing, np.int32(model.unk), stream)
        self.log10 = model.lookup_sequence(self.ids)[0]
        self.cuts = stream == CUT
        self.unknown = missing | ((stream == model.unk) & ~self.cuts)
        self.scored = ~self.cuts & (stream != model.bos)
        self.words = self.scored & (stream != model.eos)

    def perplexity(self) -> float:
        return perplexity(self.log10[self.scored])

    def perplexity_known(self) -> float:
        return perplexity(self.log10[self.scored & ~self.unknown])

    def oov_rate(self) -> float:
        return int(np.count_nonzero(self.unknown)) / max(int(np.count_nonzero(self.words)), 1)


def score(model: Model, text: Text, *, pretokenized: bool | None = None) -> list[Score]:
    """Score each sentence. By default the text is read as the model's own corpus was."""
    pretokenized = is_pretokenized(model, pretokenized)
    sentences = list(sentences_of(text, pretokenized))
    if not sentences:
        return []
    scored = Scored(model, read_ids(model, sentences, pretokenized))
    starts = np.append(0, np.flatnonzero(scored.cuts)[:-1] + 1)
    columns = (
        sentences if isinstance(sentences[0], str) else map(" ".join, sentences),
        np.add.reduceat(np.where(scored.scored, scored.log10, 0), starts, dtype=float).tolist(),
        np.add.reduceat(scored.scored, starts, dtype=np.int32).tolist(),
        np.add.reduceat(scored.unknown, starts, dtype=np.int32).tolist(),
    )
    return list(map(Score._make, zip(*columns, strict=True)))


def evaluate(model: Model, text: Text, *, pretokenized: bool | None = None) -> Evaluation:
    """Measure perplexity, the rate of unknown words and next-word accuracy."""
    from lm.ngram.ranking import ranks

    pretokenized = is_pretokenized(model, pretokenized)
    scored = Scored(model, read_ids(model, sentences_of(text, pretokenized), pretokenized))
    if not (words := int(np.count_nonzero(scored.words))):
        raise TrigrammarError("The text has no words to evaluate on. Give one that has some.")
    places = ranks(model, scored.ids, np.flatnonzero(scored.words & ~scored.unknown), 3)
    return Evaluation(
        scored.perplexity(),
        scored.perplexity_known(),
        scored.oov_rate(),
        top1=int(np.count_nonzero(places < 1)) / words,
        top3=int(np.count_nonzero(places < 3)) / words,
        sentences=int(np.count_nonzero(scored.cuts)),
        words=words,
        tokens=int(np.count_nonzero(scored.scored)),
    )


def is_pretokenized(model: Model, asked: bool | None) -> bool:
    return bool(model.meta.get("pretokenized")) if asked is None else asked


def read_ids(
    model: Model, sentences: Iterable[Sentence], pretokenized: bool, boundaries: str | None = None
) -> np.ndarray:
    """The sentences as a stream of the model's ids."""
    text = encode(sentences, pretokenized)
    return id_stream(model.vocabulary, model.meta, text, text.as_given, boundaries)
