"""Text as streams of numbers: each token is the number of its written form, and CUT follows each sentence."""

import io
import os
import re
from array import array
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import count, islice
from typing import Any, TypeAlias

import numpy as np

from lm.errors import TrigrammarError

#: A string, the path of a text file, an open text file, pieces of text that end at line ends, or lists of tokens.
Text: TypeAlias = "str | os.PathLike[str] | Iterable[str] | Iterable[Sequence[str]]"

CUT = -1

_BATCH_CHARACTERS = 1 << 20
_BATCH_TOKENS = 1 << 18
_REMEMBERED_RUNS = 1 << 20
#: Stands for a line end among UTF-8 tokens, none of which can hold this byte.
_LINE_END = b"\xff"
#: What may begin a token that holds a space, or that depends on the word after it.
_LOOKS_AHEAD = re.compile(r"[`<\]$\\.](?:(?<![.$])|(?<=\.)\s|(?<=\$)(?![\s\d]))")


class Numbering:
    """Numbers keys as they come. The key that stands for a sentence's end is CUT."""

    def __init__(self, cut: Hashable = None) -> None:
        self._numbers: defaultdict[Any, int] = defaultdict(count().__next__, {cut: CUT})
        self.number = self._numbers.__getitem__

    def __len__(self) -> int:
        return len(self._numbers) - 1

    def numbers(self, keys: Sequence[Any]) -> np.ndarray:
        return np.fromiter(map(self.number, keys), np.int32, len(keys))

    def since(self, number: int) -> list[Any]:
        """The keys from that number on."""
        return list(islice(reversed(self._numbers), len(self) - number))[::-1]


class Encoder:
    """Turns text into streams. `forms()` gives the token that each number stands for."""

    def __init__(self, pretokenized: bool) -> None:
        #: Whether the tokens are the caller's own. Reading lists of tokens turns this on.
        self.as_given = pretokenized
        self._forms = Numbering(_LINE_END if pretokenized else None)
        self._pretokenized = pretokenized
        self._forget_runs()

    def forms(self) -> list[str]:
        forms = self._forms.since(0)
        return [str(form, "utf-8", "surrogatepass") for form in forms] if self._pretokenized else forms

    def read(self, text: Text) -> Iterator[np.ndarray]:
        """Streams of whole sentences, each short enough to work on in the processor's cache."""
        tokens: list[Any] = []
        unfinished: list[np.ndarray] = []
        for item in _items(text):
            if not isinstance(item, str):
                tokens += self._listed(item)
            elif self._pretokenized:
                for part, ends_line in _parts(item):
                    unfinished.append(self._split(part + "\n" if ends_line else part))
                    if ends_line:
                        yield np.concatenate(unfinished)
                        unfinished.clear()
            else:
                sentences = sentences_of(item, False)
                while batch := list(islice(sentences, _BATCH_TOKENS // 32)):
                    yield self.sentences(batch)
            if len(tokens) >= _BATCH_TOKENS:
                yield self._forms.numbers(tokens)
                tokens.clear()
        if unfinished:
            yield np.concatenate([*unfinished, self._split("\n")])
        if tokens:
            yield self._forms.numbers(tokens)

    def sentences(self, sentences: Sequence[str]) -> np.ndarray:
        """The stream of sentences that are already apart."""
        if self._pretokenized:
            return self._split("\n".join([*sentences, ""]))
        from lm.text.tokens import words

        # The tokeniser is slow, so it sees each different run between spaces only once.
        runs: list[Any] = []
        for sentence in sentences:
            runs += zip(words(sentence)) if _LOOKS_AHEAD.search(sentence) else sentence.split()
            runs.append(None)
        if len(self._runs) > _REMEMBERED_RUNS:
            self._forget_runs()
        known = len(self._runs)
        numbers = self._runs.numbers(runs) + 1
        for run in self._runs.since(known):
            if isinstance(run, tuple):
                self._run_forms.append(self._forms.number(run[0]))
            elif run.isascii() and run.isalpha():
                self._run_forms.append(self._forms.number(run))
            else:
                self._run_forms.extend(map(self._forms.number, words(run)))
            self._run_starts.append(len(self._run_forms))
        starts = np.frombuffer(self._run_starts, np.int64)
        return np.frombuffer(self._run_forms, np.int32)[spans(starts[numbers], starts[numbers + 1])]

    def _forget_runs(self) -> None:
        self._runs = Numbering()
        self._run_forms, self._run_starts = array("i", [CUT]), array("q", [0, 1])

    def _split(self, lines: str) -> np.ndarray:
        # Bytes split at ASCII spaces alone, as in other toolkits: a no-break space stays inside its token.
        encoded = lines.encode("utf-8", "surrogatepass")
        return self._forms.numbers(encoded.replace(b"\n", b" " + _LINE_END + b" ").split())

    def _listed(self, tokens: Sequence[str]) -> list[Any]:
        self.as_given = True
        if self._pretokenized:
            return [*(token.encode("utf-8", "surrogatepass") for token in tokens), _LINE_END]
        return [*tokens, None]


def sentences_of(text: str, pretokenized: bool) -> Iterator[str]:
    """Each sentence of the text. Pretokenized text has one on each line that is not blank."""
    if pretokenized:
        return filter(None, (line.strip(" \t\r\f\v") for line in text.split("\n")))
    from lm.text.sentences import sentences

    return (text[start:end] for start, end in sentences(text))


def spans(starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """The numbers from each start up to its end, one run after another."""
    lengths = ends - starts
    reached = lengths.cumsum()
    return (ends - reached).repeat(lengths) + np.arange(reached[-1] if len(reached) else 0)


def framed(stream: np.ndarray, bos: int, eos: int, start: bool, end: bool) -> np.ndarray:
    """A stream of ids with the sentence markers that are asked for. Those already written are not doubled."""
    opens = np.append(True, stream[:-1] == CUT)
    starts = opens.nonzero()[0][: len(stream)]
    marked = stream[starts] == bos
    if (written := stream == bos).any():
        # A start marker is never predicted, so it can stand nowhere but first.
        stream = stream[~written]
        starts = np.append(0, np.flatnonzero(stream == CUT)[:-1] + 1)
    ends = np.append(starts[1:], len(stream))[: len(starts)] - 1
    before = starts if start else starts[marked]
    after = ends[stream[ends - 1] != eos] if end else ends[:0]
    markers = np.repeat(np.array([bos, eos], stream.dtype), [len(before), len(after)])
    return np.insert(stream, np.concatenate([before, after]), markers)


def _items(text: Text) -> Iterator[str | Sequence[str]]:
    if isinstance(text, str):
        yield text
    elif isinstance(text, io.TextIOBase):
        yield text.read()
    elif isinstance(text, os.PathLike):
        from lm.text import decoding

        try:
            with open(text, "rb") as file:
                yield from decoding.stream(file, os.fspath(text))
        except OSError as error:
            raise decoding.unreadable(os.fspath(text), error) from None
    elif isinstance(text, bytes) or not isinstance(text, Iterable):
        raise TrigrammarError(f"Text cannot be given as {type(text).__name__}. Give a str, a Path or lists of tokens.")
    else:
        yield from text


def _parts(piece: str) -> Iterator[tuple[str, bool]]:
    """A piece in parts of a handy size, and whether each ends a line."""
    start = 0
    while (cut := piece.find("\n", start + _BATCH_CHARACTERS)) >= 0:
        yield piece[start:cut], True
        start = cut + 1
    # The file reader ends a long piece at a space only where a line is too long to fit.
    yield piece[start:], not (piece.endswith(" ") and len(piece) - piece.rfind("\n") > _BATCH_CHARACTERS // 16)
