"""Text as streams of numbers: each token is the number of its written form, and CUT follows each sentence."""

import re
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, count, islice
from typing import Any

import numpy as np

from lm.ngram.input.interning import LINE_END, RunTable
from lm.ngram.input.texts import Sentence

CUT = LINE_END - 1

_BATCH_SENTENCES = 1 << 11
_BATCH_BYTES = 1 << 19
_SPACE = re.compile(rb"\s")
#: A run that needs no tokeniser.
_PLAIN = re.compile("[A-Za-z]+,?")
#: What may begin a token that holds a space, or that depends on the word after it.
_LOOKS_AHEAD = re.compile(r"[`<\]\\$./](?:(?<![$./])|(?<=[./])\s|(?<=\$)(?![\s\d]))")


@dataclass
class Encoded:
    """A text as streams of whole sentences, each stream short enough to work on in the processor's cache."""

    #: The token that each number stands for.
    forms: list[str]
    streams: list[np.ndarray]
    #: Whether the tokens are the caller's own, rather than cut from running text.
    as_given: bool


def encode(sentences: Iterable[Sentence], pretokenized: bool) -> Encoded:
    """Number the tokens of what `sentences_of` gives."""
    batches = batches_of(sentences)
    first = next(batches, [])
    batches = chain([first] if first else [], batches)
    if first and not isinstance(first[0], str):
        return _encode_lists(batches)
    forms = RunTable()
    streams = list(map(partial(_split, forms) if pretokenized else _Tokeniser(forms), batches))
    return Encoded(forms.runs(), streams, pretokenized)


def _encode_lists(batches: Iterable[list[Sequence[str]]]) -> Encoded:
    numbers: defaultdict[str | None, int] = defaultdict(count().__next__, {None: CUT})
    streams = []
    for batch in batches:
        tokens: list[str | None] = []
        for sentence in batch:
            tokens += sentence
            tokens.append(None)
        streams.append(np.fromiter(map(numbers.__getitem__, tokens), np.int32, len(tokens)))
    return Encoded([form for form in numbers if form is not None], streams, True)


def batches_of(sentences: Iterable[Sentence]) -> Iterator[list[Any]]:
    waiting = iter(sentences)
    return iter(lambda: list(islice(waiting, _BATCH_SENTENCES)), [])


def numbered(lines: list[str], number: Callable[[bytes], np.ndarray]) -> np.ndarray:
    """What `number` makes of the lines, which it gets as UTF-8, in parts of a handy size that end at spaces."""
    data, start, parts = "\n".join([*lines, ""]).encode("utf-8", "surrogatepass"), 0, []
    while gap := _SPACE.search(data, start + _BATCH_BYTES):
        parts.append(number(data[start : gap.start()]))
        start = gap.start()
    return np.concatenate([*parts, number(data[start:])])


def _split(table: RunTable, lines: list[str]) -> np.ndarray:
    """The stream of the lines' runs. As in other toolkits, a no-break space does not part them."""
    return numbered(lines, table.split) - 1


class _Tokeniser:
    """The real tokeniser is slow, so it sees each different run once, and only sentences that need it as a whole."""

    def __init__(self, forms: RunTable) -> None:
        self._forms, self._runs = forms, RunTable()
        # The forms in each run, one run after another, and where each run's begin. A line end is the first run.
        self._run_forms, self._run_starts = array("i", [CUT]), array("q", [0, 1])

    def __call__(self, sentences: list[str]) -> np.ndarray:
        from lm.text.tokens import words

        whole = {at: words(sentence) for at, sentence in enumerate(sentences) if _LOOKS_AHEAD.search(sentence)}
        known = len(self._runs)
        lines = ["" if at in whole else sentence.replace("\n", " ") for at, sentence in enumerate(sentences)]
        runs = _split(self._runs, lines) + 1
        new = [
            run.replace(",", " ,") if _PLAIN.fullmatch(run) else " ".join(words(run)) for run in self._runs.runs(known)
        ]
        forms, lengths = self._numbered(new)
        self._run_starts.frombytes((len(self._run_forms) + lengths.cumsum(dtype=np.int64)).tobytes())
        self._run_forms.frombytes(forms.tobytes())
        starts = np.frombuffer(self._run_starts, np.int64)
        stream = np.frombuffer(self._run_forms, np.int32).take(spans(starts.take(runs), starts[1:].take(runs)))
        forms, lengths = self._numbered(list(map(_unbroken, whole.values())))
        return np.insert(stream, np.flatnonzero(stream == CUT)[list(whole)].repeat(lengths), forms)

    def _numbered(self, lines: list[str]) -> tuple[np.ndarray, np.ndarray]:
        """The forms in these lines of tokens, and how many each line has."""
        stream = _split(self._forms, lines)
        return stream[stream != CUT], np.diff(np.flatnonzero(stream == CUT), prepend=-1) - 1


def _unbroken(tokens: list[str]) -> str:
    """The tokens as a line. A piece of code may hold spaces or a line end, which no word of an ARPA file can."""
    if len("".join(tokens).split()) > 1:
        tokens = ["\u00a0".join(token.split()) for token in tokens]
    return " ".join(tokens)


def spans(starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """The numbers from each start up to its end, one run after another."""
    lengths = ends - starts
    reached = lengths.cumsum()
    return (ends - reached).repeat(lengths) + np.arange(reached[-1] if len(reached) else 0)
