"""The levels of a packed model: a trie in which the children of each node form a small perfect hash table.

Words are known here by their keys, which are their ids plus one. An n-gram is known by its node, a position in its
level's arrays; a unigram's node is its key. Key 0 is no word and node 0 is no n-gram, so a miss needs no branch: it
flows through the next level and comes out as a miss.

A context owns a run of cells in the next level. One hash of a word picks a cell of that run, whose low byte (the
pilot) chooses a second hash; that picks the only cell where the word can be, whose high bytes hold a key to compare.
A search is thus the same few array operations whatever the batch, and a context's continuations lie side by side.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

PILOTS = 256
PILOT_BITS = np.uint32(8)
#: The key of a cell that holds no n-gram.
VACANT = (1 << 24) - 1

_PILOT_MASK = np.uint32(PILOTS - 1)
_HALF = np.uint64(32)
FIRST_MULTIPLIER = np.uint32(0x9E3779B1)
#: The multiplier for each pilot. These are part of the file format.
MULTIPLIERS = np.array([pow(0x2C9277B5, pilot + 1, (1 << 32) - 5) | 1 for pilot in range(PILOTS)], np.uint32)


def scatter(keys: np.ndarray, multipliers: np.ndarray | np.uint32, sizes: np.ndarray) -> np.ndarray:
    """Hash uint32 keys to int64 places below `sizes`, which are uint64."""
    places = (keys * multipliers).astype(np.uint64)
    places *= sizes
    places >>= _HALF
    return places.view(np.int64)


@dataclass(frozen=True)
class NodeValues:
    """A float32 for each node, stored as it is or as a 16-bit index into a codebook."""

    stored: np.ndarray
    codebook: np.ndarray | None = None

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, np.ndarray], name: str) -> "NodeValues":
        return cls(arrays[name], arrays.get(f"{name}.codebook"))

    def arrays(self, name: str) -> dict[str, np.ndarray]:
        return {name: self.stored} | ({} if self.codebook is None else {f"{name}.codebook": self.codebook})

    def take(self, nodes: np.ndarray) -> np.ndarray:
        values = self.stored.take(nodes, mode="clip")
        return values if self.codebook is None else self.codebook.take(values, mode="clip")

    def at(self, node: int) -> float:
        value = self.stored.item(node)
        return value if self.codebook is None else self.codebook.item(value)


class Branches:
    """The edges from one level to the next: `cells[starts[parent]:starts[parent + 1]]` are a node's children."""

    def __init__(self, starts: np.ndarray, cells: np.ndarray) -> None:
        self.starts, self.cells = starts, cells
        self._ends = starts[1:]

    def find(self, parents: np.ndarray, keys: np.ndarray) -> np.ndarray:
        """The node of each parent's child by that key, or 0. Nodes are int64 and keys uint32."""
        first = self.starts.take(parents, mode="clip")
        sizes = (self._ends.take(parents, mode="clip") - first).astype(np.uint64)
        first = first.astype(np.int64)
        places = scatter(keys, FIRST_MULTIPLIER, sizes)
        places += first
        pilots = self.cells.take(places, mode="clip")
        pilots &= _PILOT_MASK
        places = scatter(keys, MULTIPLIERS.take(pilots, mode="clip"), sizes)
        places += first
        stored = self.cells.take(places, mode="clip")
        stored >>= PILOT_BITS
        places *= np.logical_and(stored == keys, sizes)
        return places

    def find_one(self, parent: int, key: int) -> int:
        """As `find`, for one search, without the cost of making arrays."""
        first = self.starts.item(parent)
        size = self._ends.item(parent) - first
        if not size:
            return 0
        pilot = self.cells.item(first + ((key * int(FIRST_MULTIPLIER) & 0xFFFFFFFF) * size >> 32)) % PILOTS
        place = first + ((key * MULTIPLIERS.item(pilot) & 0xFFFFFFFF) * size >> 32)
        return place if self.cells.item(place) // PILOTS == key else 0

    def children(self, parent: int, lo: int = 1, hi: int = VACANT) -> tuple[np.ndarray, np.ndarray]:
        """The nodes and keys of a node's children with keys from `lo` up to `hi`, in no particular order."""
        first = self.starts.item(parent)
        keys = self.cells[first : self._ends.item(parent)] >> PILOT_BITS
        places = ((keys >= lo) & (keys < hi)).nonzero()[0]
        return places + first, keys.take(places).astype(np.int64)

    def parents(self, nodes: np.ndarray) -> np.ndarray:
        return self.starts.searchsorted(nodes.astype(self.starts.dtype), side="right") - 1

    def keys(self, nodes: np.ndarray | slice) -> np.ndarray:
        return self.cells[nodes] >> PILOT_BITS


@dataclass(frozen=True)
class Level:
    """The n-grams of one order. Unigrams have no branches leading to them, and the highest order no backoffs."""

    size: int
    log10: NodeValues
    backoff: NodeValues | None
    branches: Branches | None

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, np.ndarray], n: int, order: int, size: int) -> "Level":
        return cls(
            size,
            NodeValues.from_arrays(arrays, f"{n}.log10"),
            NodeValues.from_arrays(arrays, f"{n}.backoff") if n < order else None,
            Branches(arrays[f"{n}.starts"], arrays[f"{n}.cells"]) if n > 1 else None,
        )

    def arrays(self, n: int) -> dict[str, np.ndarray]:
        arrays = self.log10.arrays(f"{n}.log10")
        if self.backoff:
            arrays |= self.backoff.arrays(f"{n}.backoff")
        if self.branches:
            arrays |= {f"{n}.starts": self.branches.starts, f"{n}.cells": self.branches.cells}
        return arrays
