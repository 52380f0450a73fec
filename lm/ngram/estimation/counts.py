"""Counting n-grams, by sorting.

An n-gram is a pair of (n-1)-grams that overlap: its context and its suffix. So each order is counted from the ranks
of the order below alone, and the pairs sort in the order of their words.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from lm.ngram.input.streams import CUT, spans
from lm.ngram.storage.packing import rank_keys
from lm.threads import in_order

#: The text is counted in up to this many parts, by context, which bounds the memory that sorting takes.
_PARTS = 40
_SMALLEST_PART = 1 << 20
_BLOCK = 1 << 20
#: An offset into this many places fits in 16 bits.
_STRETCH = 1 << 16


@dataclass
class Counts:
    """The n-grams of one order, sorted. Unigrams are all the words, and extend one empty context."""

    #: For each n-gram of the order below, how many of these extend it.
    fanout: np.ndarray
    #: The rank of each n-gram's last n - 1 words in the order below; for a unigram, its id.
    suffix: np.ndarray
    counts: np.ndarray


def count_ngrams(stream: np.ndarray, words: int, order: int, step: Callable[[], object]) -> list[Counts]:
    """The counts of each order in a stream of ids that ends with CUT. The stream is overwritten."""
    seen = tally(stream, words)
    levels = [Counts(np.array([words]), np.arange(words, dtype=np.int32), seen)]
    spare = np.empty_like(stream) if order > 2 else None
    for n in range(2, order + 1):
        ranks = spare if n < order else None
        levels.append(_count_pairs(stream, levels[-1].counts, ranks, step))
        if ranks is not None:
            stream, spare = ranks, stream
    return levels


def tally(values: np.ndarray, size: int) -> np.ndarray:
    """How often each value below `size` occurs; CUT is passed over."""
    counts = np.zeros(size + 1, np.int32)
    for at in range(0, len(values), _BLOCK):
        np.add.at(counts, values[at : at + _BLOCK], np.int32(1))
    return counts[:-1]


def _count_pairs(lower: np.ndarray, seen: np.ndarray, ranks: np.ndarray | None, step: Callable[[], object]) -> Counts:
    """Count neighbouring pairs in `lower`, whose values occur `seen` times, and put each place's pair in `ranks`."""
    bits = len(seen).bit_length()
    fanout = np.zeros(len(seen), np.int32)
    # Pages that are never written take no memory, so these cost only what is used.
    suffix, counts = np.empty(len(lower), np.int32), np.empty(len(lower), np.int32)
    if ranks is not None:
        ranks.fill(CUT)

    def sort(part: tuple[int, int, np.ndarray]) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray | None]:
        """The part's places, its different pairs, their counts, and if wanted each place's rank among them."""
        first, last, places = part
        keys = np.subtract(lower[places], first, dtype=np.int64)
        keys <<= bits
        keys |= lower[1:][places]
        if ranks is None:
            keys.sort()
            starts = np.append(True, keys[1:] != keys[:-1]).nonzero()[0][: len(keys)]
            keys, repeats, local = keys[starts], np.diff(starts, append=len(keys)), None
        else:
            keys, local = rank_keys(keys)
            repeats = np.bincount(local)
        fanout[first:last] = np.bincount(keys >> bits, minlength=last - first)
        return places, keys, repeats, local

    size = 0
    for places, keys, repeats, local in in_order(sort, _parts(lower, seen)):
        if ranks is not None and local is not None:
            ranks[places] = local + size
        suffix[size : size + len(keys)] = keys & (1 << bits) - 1
        counts[size : size + len(keys)] = repeats
        size += len(keys)
        step()
    return Counts(fanout, suffix[:size], counts[:size])


def _parts(lower: np.ndarray, seen: np.ndarray) -> Iterator[tuple[int, int, np.ndarray]]:
    """Runs of contexts that occur about equally often, each with the places where they begin a pair."""
    share = max(len(lower) // _PARTS, _SMALLEST_PART)
    reached = seen.cumsum(dtype=np.int32)
    inner = reached.searchsorted(np.arange(share, len(lower), share, dtype=np.int32))
    edges = sorted({0, *inner.tolist(), len(seen)})
    del reached
    count = len(edges) - 1
    part_of = np.append(np.arange(count, dtype=np.uint8).repeat(np.diff(edges)), np.uint8(count))
    # Each stretch of the text has its places sorted by part, so the text is read once however many parts there are.
    stretches = np.arange(0, len(lower) - 1, _STRETCH)
    offsets, sizes = np.empty(len(lower) - 1, np.uint16), np.empty((len(stretches), count + 1), np.int64)
    for number, at in enumerate(stretches.tolist()):
        stretch = lower[at : at + _STRETCH + 1]
        parts = np.where(stretch[1:] == CUT, np.uint8(count), part_of[stretch[:-1]])
        offsets[at : at + _STRETCH] = parts.argsort(kind="stable")
        sizes[number] = np.bincount(parts, minlength=count + 1)
    ends = sizes.cumsum(axis=1) + stretches[:, None]
    for part in range(count):
        places = stretches.repeat(sizes[:, part])
        places += offsets.take(spans(ends[:, part] - sizes[:, part], ends[:, part]))
        yield edges[part], edges[part + 1], places
