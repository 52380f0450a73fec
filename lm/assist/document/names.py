"""Finds the names in a document that could be two spellings of one."""

import re
import unicodedata
from collections.abc import Collection
from functools import lru_cache

from lm.assist.document.facts import NAME

#: Spellings that names swap without a change of sound.
_SAME_SOUND = [
    (re.compile(pattern), sound)
    for pattern, sound in (
        (r"^mac", "mc"),
        (r"(?<=[aou])e(?=.)|(?<=t)h|(?<=[aeiou])h$|'", ""),
        (r"q[uv]", "kv"),
        (r"ph|v", "f"),
        (r"y", "i"),
        (r"ck|c(?![eih])", "k"),
        (r"z", "s"),
        (r"(?<=...)sen$", "son"),
        (r"(.)\1", r"\1"),
    )
]
#: Endings that make another word of a name: "Korea" and "Korean", "Mario" and "Maria", "Daniel" and "Danielle".
_ENDING = re.compile(r"(?:[aeiouy]|l?l[ae]|t?t[ae]|n?n[ae]|n|ns|e?s|r)?")


@lru_cache(maxsize=4096)
def sound(name: str) -> str:
    """A key that names share when they differ only in accents or in spellings of one sound."""
    key = "".join(letter for letter in unicodedata.normalize("NFD", name.lower()) if not unicodedata.combining(letter))
    for pattern, replacement in _SAME_SOUND:
        key = pattern.sub(replacement, key)
    return key


def _are_similar(first: str, second: str) -> bool:
    if first[-1] == second[-1] == "s":
        first, second = first[:-1], second[:-1]
    head = next(at for at, (a, b) in enumerate(zip(first + "<", second + ">", strict=False)) if a != b)
    first_rest, second_rest = first[head:], second[head:]
    if _ENDING.fullmatch(first_rest) and _ENDING.fullmatch(second_rest):
        return {first_rest, second_rest} in ({"i", "y"}, {"", first[head - 1]}) and head > 5
    if {first[-3:], second[-3:]} == {"man", "men"}:
        return False
    if sound(first) == sound(second):
        return True
    swapped = first_rest[:2] == second_rest[1::-1] and first_rest[2:] == second_rest[2:]
    one_letter = first_rest[1:] in (second_rest, second_rest[1:]) or first_rest == second_rest[1:]
    return head > 0 and min(len(first), len(second)) > 5 - swapped and (swapped or one_letter)


class SimilarNames:
    """The NAME topics of a document. Similar names begin or end alike, so a new one is compared with few others."""

    def __init__(self) -> None:
        self._by_part: dict[str, set[str]] = {}
        self._similar: dict[str, set[str]] = {}

    def like(self, topic: str) -> Collection[str]:
        return sorted(self._similar.get(topic, ()))

    def note(self, topic: str, present: bool) -> set[str]:
        """Record whether the document has a name. Returns the names that are like it."""
        name = topic.removeprefix(NAME)
        groups = [self._by_part.setdefault(part, set()) for part in (sound(name)[:3], "-" + sound(name)[-3:])]
        if present and topic not in groups[0]:
            for other in groups[0] | groups[1]:
                if abs(len(other) - len(topic)) < 3 and _are_similar(name, other.removeprefix(NAME)):
                    self._similar.setdefault(topic, set()).add(other)
                    self._similar.setdefault(other, set()).add(topic)
        for group in groups:
            (group.add if present else group.discard)(topic)
        if present:
            return set(self._similar.get(topic, ()))
        similar = self._similar.pop(topic, set())
        for other in similar:
            self._similar[other].discard(topic)
        return similar
