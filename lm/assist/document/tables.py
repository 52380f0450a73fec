"""Reads the lists of words behind the hints, from `english/usage/hint-words.txt`."""

from functools import cache

from lm.assist.rules import lines


@cache
def listed(name: str) -> frozenset[str]:
    (items,) = (line.partition(": ")[2] for line in lines("hint-words.txt") if line.startswith(f"{name}: "))
    return frozenset(items.split(", "))


@cache
def words(name: str) -> str:
    """A list of single words, as `Batch.among` takes it."""
    return " ".join(sorted(listed(name)))
