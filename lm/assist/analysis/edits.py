"""Small changes to a batch, as arrays."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

NONE = -1


@dataclass
class Edits:
    """Each edit puts up to two words, `first` and `second` or NONE, in place of the tokens from `start` up to `stop`.

    `slip` is the kind of error that it would correct, and `cost` how rare that is, in negated log10.
    """

    start: np.ndarray
    stop: np.ndarray
    first: np.ndarray
    second: np.ndarray
    slip: np.ndarray
    cost: np.ndarray

    @classmethod
    def of(
        cls,
        start: np.ndarray,
        length: np.ndarray | int,
        first: np.ndarray | int = NONE,
        second: np.ndarray | int = NONE,
        slip: np.ndarray | int = 0,
        cost: np.ndarray | float = 0.0,
    ) -> "Edits":
        def column(values: np.ndarray | float, dtype: type) -> np.ndarray:
            return np.full(len(start), values, dtype)

        whole = (column(values, np.int32) for values in (start, start + length, first, second, slip))
        return cls(*whole, column(cost, np.float32))  # type: ignore[call-arg]

    @classmethod
    def joined(cls, parts: Sequence["Edits"]) -> "Edits":
        return cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(cls)))

    def __len__(self) -> int:
        return len(self.start)

    def __getitem__(self, chosen: np.ndarray | slice) -> "Edits":
        index = np.flatnonzero(chosen) if isinstance(chosen, np.ndarray) and chosen.dtype == bool else chosen
        return Edits(*(getattr(self, field.name)[index] for field in fields(self)))

    def identities(self) -> list[tuple[int, int, int, int]]:
        """Each edit's place and new words, by which equal edits are known."""
        return list(zip(*(column.tolist() for column in (self.start, self.stop, self.first, self.second)), strict=True))

    def distinct(self) -> "Edits":
        """The first of each set of equal edits."""
        first: dict[tuple[int, int, int, int], int] = {}
        for number, key in enumerate(self.identities()):
            first.setdefault(key, number)
        return self[np.fromiter(first.values(), np.intp)]

    def without(self, others: "Edits") -> "Edits":
        known = set(others.identities())
        return self[np.array([key not in known for key in self.identities()], bool)]

    def words(self, number: int) -> list[int]:
        return [id for id in (self.first.item(number), self.second.item(number)) if id != NONE]


def runs(starts: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """The numbers from each start on, as many as its count, end to end."""
    return np.repeat(starts - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
