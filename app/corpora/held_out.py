"""Holding a random sample of paragraphs out of a text that is read only once."""

import heapq
import re
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np

from lm.text.paragraphs import MAX_LENGTH, paragraphs
from lm.text.tokens import STAND_IN

_MOST_CHARACTERS = 30_000
_MOST_SHARE = 0.2
_FEWEST_WORDS = 50
# Where a paragraph surely ends. Finding these is many times quicker than finding all that do.
_SURE_END = re.compile(r"\n(?<=[\n.!?।。]\n)")
_OTHER_SPACES = re.compile("[\x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]")


class HeldOut:
    """The paragraphs with the lowest hashes. All copies of one fall on the same side, so repeats flatter nothing."""

    def __init__(self) -> None:
        #: How many words the whole text has.
        self.words = 0
        #: Paragraphs from all over the text, even one that is too short to hold any out.
        self.sample: list[str] = []
        self._heap: list[tuple[int, str]] = []  # The highest hash is at the top.
        self._copies: Counter[str] = Counter()
        self._size = 0
        self._bar = 1 << 32

    @property
    def paragraphs(self) -> list[str]:
        """Those that are held out, in no order."""
        return [text for _, text in sorted(self._heap)]

    def sieve(self, pieces: Iterable[str]) -> Iterator[str]:
        """The text that is left to train on."""
        total = 0
        for piece in pieces:
            total += len(piece)
            self.words += _count_words(piece)
            passed = [text for text in _paragraphs(piece) if not self._hold(text)]
            while self._size > _MOST_CHARACTERS:
                passed += self._release()
            yield "\n\n".join([*passed, ""])
        self.sample = self.paragraphs
        passed = []
        held = sum(len(text) * copies for text, copies in self._copies.items())
        while held > _MOST_SHARE * total or (self._heap and self._held_words() < _FEWEST_WORDS):
            released = self._release()
            held -= sum(map(len, released))
            passed += released
        yield "\n\n".join([*passed, ""])

    def _hold(self, text: str) -> bool:
        key = zlib.crc32(text.encode("utf-8", "replace")) * 0x9E3779B1 & 0xFFFFFFFF
        if key >= self._bar and text not in self._copies:
            return False
        if text not in self._copies:
            heapq.heappush(self._heap, (-key, text))
            self._size += len(text)
        self._copies[text] += 1
        return True

    def _release(self) -> list[str]:
        """Every copy of the held paragraph with the highest hash."""
        key, text = heapq.heappop(self._heap)
        self._bar = -key
        self._size -= len(text)
        return [text] * self._copies.pop(text)

    def _held_words(self) -> int:
        return sum(len(text.split()) for text in self._copies)


def _count_words(piece: str) -> int:
    """The runs between spaces, as `wc -w` counts them, less the marks that stand for code."""
    if not piece.isascii():
        piece = _OTHER_SPACES.sub(" ", piece.replace(STAND_IN, ""))
    solid = np.frombuffer(f" {piece}".encode("utf-8", "replace"), np.uint8) > ord(" ")
    return int(np.count_nonzero(solid[1:] > solid[:-1]))


def _paragraphs(piece: str) -> Iterator[str]:
    for block in _SURE_END.split(piece):
        if len(block) > MAX_LENGTH:
            yield from (block[start:end] for start, end in paragraphs(block))
        elif block := block.strip():
            yield block
