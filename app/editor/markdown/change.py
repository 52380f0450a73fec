"""The result of a Markdown command: its edits, and the selection afterwards."""

from typing import NamedTuple


class Change(NamedTuple):
    """Edits in order, and what is selected afterwards. All count from the beginning of one line."""

    edits: list[tuple[int, int, str]]
    start: int
    end: int

    @classmethod
    def to(cls, edits: list[tuple[int, int, str]], cursor: int) -> "Change":
        """A change that leaves nothing selected."""
        return cls(edits, cursor, cursor)
