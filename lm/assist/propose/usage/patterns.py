"""The language in which rules describe a run of words, as docs/developers/rules.md gives it, and its matcher.

A set of places in a batch is one Python integer, with a bit for each. So a pattern is tried everywhere at once, by a
few shifts and ands for each of its words. Only where it is known to match is it walked, to find its parts.
Every repeat is bounded, so that no text takes long.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from lm.assist.propose.usage.tokens import Tokens, definitions

#: Where each labelled part of a match starts and stops.
Spans = dict[str, tuple[int, int]]
#: The label of the part in square brackets.
OLD = "old"

_PIECE = re.compile(r"(?:\w+=|not|notafter|ahead|after)?\(|\)(?:\?|\*\d*)?|[\[\]]|[^\s()\[\]]+")
_REPEAT = re.compile(r"(.+?)(\?|\*\d*)?")
_USUAL_REPEAT = 3


class Node:
    def step(self, tokens: Tokens, places: int, forwards: bool) -> int:
        """Where matches that start at these places stop; or, backwards, where those that stop there start."""
        raise NotImplementedError

    def walk(self, tokens: Tokens, at: int, spans: Spans) -> Iterator[int]:
        """Each place at which a match from `at` can stop, longest first, with `spans` filled in for it."""
        raise NotImplementedError


@dataclass(eq=False, slots=True)
class _Token(Node):
    test: str

    def step(self, tokens: Tokens, places: int, forwards: bool) -> int:
        return (places & tokens[self.test]) << 1 if forwards else places >> 1 & tokens[self.test]

    def walk(self, tokens: Tokens, at: int, spans: Spans) -> Iterator[int]:
        if tokens[self.test] >> at & 1:
            yield at + 1


@dataclass(eq=False, slots=True)
class _Sequence(Node):
    parts: Sequence[Node]

    def step(self, tokens: Tokens, places: int, forwards: bool) -> int:
        for part in self.parts if forwards else reversed(self.parts):
            if not (places := part.step(tokens, places, forwards)):
                break
        return places

    def walk(self, tokens: Tokens, at: int, spans: Spans, done: int = 0) -> Iterator[int]:
        if done == len(self.parts):
            yield at
        else:
            for stop in self.parts[done].walk(tokens, at, spans):
                yield from self.walk(tokens, stop, spans, done + 1)


@dataclass(eq=False, slots=True)
class _Choice(Node):
    options: Sequence[Node]

    def step(self, tokens: Tokens, places: int, forwards: bool) -> int:
        reached = 0
        for option in self.options:
            reached |= option.step(tokens, places, forwards)
        return reached

    def walk(self, tokens: Tokens, at: int, spans: Spans) -> Iterator[int]:
        for option in self.options:
            yield from option.walk(tokens, at, spans)


@dataclass(eq=False, slots=True)
class _Repeat(Node):
    part: Node
    most: int

    def step(self, tokens: Tokens, places: int, forwards: bool) -> int:
        reached = places
        for _ in range(self.most):
            if not (places := self.part.step(tokens, places, forwards)):
                break
            reached |= places
        return reached

    def walk(self, tokens: Tokens, at: int, spans: Spans) -> Iterator[int]:
        places = self.step(tokens, 1 << at, True)
        while places:
            yield (stop := places.bit_length() - 1)
            places ^= 1 << stop


@dataclass(eq=False, slots=True)
class _Labelled(Node):
    label: str
    part: Node

    def step(self, tokens: Tokens, places: int, forwards: bool) -> int:
        return self.part.step(tokens, places, forwards)

    def walk(self, tokens: Tokens, at: int, spans: Spans) -> Iterator[int]:
        for stop in self.part.walk(tokens, at, spans):
            spans[self.label] = at, stop
            yield stop
        spans.pop(self.label, None)


@dataclass(eq=False, slots=True)
class _Look(Node):
    """A test of what comes before or after a place, which takes up no token."""

    part: Node
    behind: bool
    wanted: bool

    def step(self, tokens: Tokens, places: int, forwards: bool) -> int:
        beside = self.part.step(tokens, tokens.everywhere, self.behind)
        return places & (beside if self.wanted else ~beside)

    def walk(self, tokens: Tokens, at: int, spans: Spans) -> Iterator[int]:
        if bool(self.part.step(tokens, 1 << at, not self.behind)) == self.wanted:
            yield at


_LOOKS = {"ahead(": (False, True), "not(": (False, False), "after(": (True, True), "notafter(": (True, False)}


class Pattern:
    """`fixes` are the replacements for the part in square brackets, each as its separator and its words."""

    def __init__(self, source: str) -> None:
        self.fixes: list[tuple[str, list[str]]] = []
        #: The words, classes and phrases that it names.
        self.tests: list[str] = []
        self.source, self._pieces = source, _PIECE.findall(source)[::-1]
        self.root = self._choice()
        if self._pieces:
            raise ValueError(f"“{self._pieces[-1]}” is out of place in the pattern “{source}”.")

    def matches(self, tokens: Tokens) -> Iterator[tuple[int, int, Spans]]:
        """The start, stop and parts of the longest match from each place that has one."""
        stops = self.root.step(tokens, tokens.everywhere, True)
        starts = stops and self.root.step(tokens, stops, False)
        while starts:
            start = (starts & -starts).bit_length() - 1
            starts ^= 1 << start
            spans: Spans = {}
            walker = self.root.walk(tokens, start, spans)
            yield start, next(walker), dict(spans)

    def _choice(self) -> Node:
        options = [self._sequence()]
        while self._pieces[-1:] == ["/"]:
            self._pieces.pop()
            options.append(self._sequence())
        return options[0] if len(options) == 1 else _Choice(options)

    def _sequence(self) -> Node:
        parts = []
        while self._pieces and self._pieces[-1] not in ("/", "->", "]") and self._pieces[-1][0] != ")":
            piece = self._pieces.pop()
            if piece == "[" or piece[-1] == "(":
                parts.append(self._edit() if piece == "[" else self._group(piece))
            else:
                test, node = _item(piece)
                self.tests.append(test)
                parts.append(node)
        return parts[0] if len(parts) == 1 else _Sequence(parts)

    def _group(self, opening: str) -> Node:
        part = _repeated(self._choice(), self._next()[1:])
        if opening in _LOOKS:
            return _Look(part, *_LOOKS[opening])
        return _Labelled(opening[:-2], part) if "=" in opening else part

    def _edit(self) -> Node:
        part = self._choice()
        while (piece := self._next()) != "]":
            if piece in ("->", "/", "//"):
                self.fixes.append((piece, []))
            else:
                self.fixes[-1][1].append(piece)
        return _Labelled(OLD, part)

    def _next(self) -> str:
        if not self._pieces:
            raise ValueError(f"A bracket is not closed in the pattern “{self.source}”.")
        return self._pieces.pop()


@cache
def _item(piece: str) -> tuple[str, Node]:
    """The test that a word of a pattern names, and its node."""
    label, _, rest = piece.rpartition("=")
    test, repeat = _REPEAT.fullmatch(rest).groups("")  # type: ignore[union-attr]
    phrase = definitions().phrases.get(test)
    part = _repeated(compiled(phrase).root if phrase else _Token(test), repeat)
    return test, _Labelled(label, part) if label else part


def _repeated(part: Node, repeat: str) -> Node:
    return _Repeat(part, 1 if repeat == "?" else int(repeat[1:] or _USUAL_REPEAT)) if repeat else part


@lru_cache(maxsize=6_000)
def compiled(source: str) -> Pattern:
    return Pattern(source)
