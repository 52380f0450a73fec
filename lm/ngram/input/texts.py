"""The forms in which a text may be given, and its sentences."""

import io
import os
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, repeat
from operator import contains
from typing import TypeAlias

from lm.errors import TrigrammarError

#: A string, the path of a text file, an open text file, pieces of text that end at line ends, or lists of tokens.
Text: TypeAlias = "str | os.PathLike[str] | Iterable[str] | Iterable[Sequence[str]]"
Sentence: TypeAlias = str | Sequence[str]

#: The file reader ends a piece inside a line only if the line is at least this long.
_CUT_LINE = 1 << 17
_SPACES = " \n\t\r\f\v"


def sentences_of(text: Text, pretokenized: bool) -> Iterator[Sentence]:
    """Each sentence, as a string or as the list of tokens that was given. Blank lines and empty lists are none."""
    if pretokenized and isinstance(text, list) and all(map(isinstance, text, repeat(str))):
        lines = list(map(str.strip, text, repeat(_SPACES)))
        if not any(map(contains, lines, repeat("\n"))):
            return filter(None, lines)
    return chain.from_iterable(_grouped(text, pretokenized))


def _grouped(text: Text, pretokenized: bool) -> Iterator[Iterable[Sentence]]:
    kinds, held = set(), []
    for item in _items(text):
        kinds.add(isinstance(item, str))
        if len(kinds) > 1 or isinstance(item, bytes) or not isinstance(item, Sequence):
            raise TrigrammarError("Give a text as strings alone, or as lists of tokens alone.")
        if not isinstance(item, str):
            yield [item] if item else []
        elif not pretokenized:
            from lm.text.sentences import sentences

            yield (item[start:end] for start, end in sentences(item))
        else:
            held.append(item)
            if not (item.endswith(" ") and len(item) - item.rfind("\n") > _CUT_LINE):
                yield _lines(held)
    yield _lines(held)


def _lines(pieces: list[str]) -> Iterable[str]:
    lines = "".join(pieces).split("\n")
    pieces.clear()
    return filter(None, map(str.strip, lines, repeat(_SPACES)))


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
