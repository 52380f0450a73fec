"""How probable a model finds a text: by token, by sentence, and as a whole."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from lm.arguments import type_checked
from lm.errors import TrigrammarError
from lm.ngram.input.streams import CUT, encode
from lm.ngram.input.texts import Sentence, Text, sentences_of
from lm.ngram.input.token_ids import UNKNOWN, exact_id_stream, id_stream
from lm.ngram.model import Model
from lm.ngram.query.em import perplexity
from lm.threads import in_order

#: So few sentences do not repay the making of a table of the model's words.
_FEW = 50
#: Sentences summed at a time, so that the working arrays stay in the processor's cache.
_BATCH = 2048
#: Lookups mostly wait for memory, and take little of it.
_THREADS = 4


class Score(NamedTuple):
    """One sentence: its log10 probability (-inf for zero), how many tokens were scored, and how many were unknown."""

    text: str
    log10: float
    tokens: int
    oov: int


class Scores(Sequence[Score]):
    """A `Score` for each sentence. `log10`, `tokens` and `oov` hold the same figures as arrays."""

    def __init__(self, sentences: list[Sentence], log10: np.ndarray, tokens: np.ndarray, oov: np.ndarray) -> None:
        self._sentences, self.log10, self.tokens, self.oov = sentences, log10, tokens, oov

    def __len__(self) -> int:
        return len(self._sentences)

    def __getitem__(self, at: Any) -> Any:
        if isinstance(at, slice):
            return Scores(self._sentences[at], self.log10[at], self.tokens[at], self.oov[at])
        return Score(_text(self._sentences[at]), self.log10.item(at), self.tokens.item(at), self.oov.item(at))

    def __iter__(self) -> Iterator[Score]:
        return map(Score, map(_text, self._sentences), self.log10.tolist(), self.tokens.tolist(), self.oov.tolist())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __repr__(self) -> str:
        return repr(list(self))


def _text(sentence: Sentence) -> str:
    return sentence if isinstance(sentence, str) else " ".join(sentence)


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


@type_checked
def score(model: Model, text: Text, *, pretokenized: bool | None = None) -> Scores:
    """Score each sentence. By default the text is read as the model's own corpus was."""
    pretokenized = is_pretokenized(model, pretokenized)
    sentences = list(sentences_of(text, pretokenized))
    stream = read_ids(model, sentences, pretokenized)
    edges = np.append(0, np.flatnonzero(stream == CUT) + 1)
    log10, tokens, oov = (np.empty(len(sentences), kind) for kind in (float, np.int32, np.int32))

    def add_up(at: int) -> None:
        part, starts = slice(at, at + _BATCH), edges[at : at + _BATCH + 1]
        scored, starts = Scored(model, stream[starts[0] : starts[-1]]), starts[:-1] - starts[0]
        scored.log10[~scored.scored] = 0
        log10[part] = np.add.reduceat(scored.log10.astype(float), starts)
        tokens[part] = np.add.reduceat(scored.scored.astype(np.int32), starts)
        oov[part] = np.add.reduceat(scored.unknown.astype(np.int32), starts)

    list(in_order(add_up, range(0, len(sentences), _BATCH), _THREADS))
    return Scores(sentences, log10, tokens, oov)


@type_checked
def evaluate(model: Model, text: Text, *, pretokenized: bool | None = None) -> Evaluation:
    """Measure perplexity, the rate of unknown words and next-word accuracy."""
    from lm.ngram.query.ranking import ranks

    pretokenized = is_pretokenized(model, pretokenized)
    scored = Scored(model, read_ids(model, list(sentences_of(text, pretokenized)), pretokenized))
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


def read_ids(model: Model, sentences: list[Any], pretokenized: bool, boundaries: str | None = None) -> np.ndarray:
    """The sentences as a stream of the model's ids."""
    if pretokenized and len(sentences) > _FEW and isinstance(sentences[0], str) and not model.meta.get("classes"):
        return exact_id_stream(model.vocabulary, model.meta, sentences, boundaries)
    text = encode(sentences, pretokenized)
    return id_stream(model.vocabulary, model.meta, text, text.as_given, boundaries)
