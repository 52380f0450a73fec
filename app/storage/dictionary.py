"""The words that the writer has said are right."""

import unicodedata

from app.storage.paths import data_dir
from app.storage.records import Fields, Record
from lm.errors import TrigrammarError

_VERSION = 1
_LONGEST = 100


class Dictionary:
    """The writer's own words. Each call reads the file afresh, so running copies see each other's changes."""

    def __init__(self) -> None:
        self._record = Record(data_dir() / "dictionary.json", _VERSION, "The dictionary", _valid)
        self.path = self._record.path
        self.problems = self._record.problems

    def words(self) -> frozenset[str]:
        """Every word, in the letter case it was added in."""
        return frozenset(self._record.load().get("words", ()))

    def add(self, *words: str) -> None:
        """Add words for good."""
        added = set(map(checked_word, words))
        self._record.update(lambda fields: fields.update(words=_sorted({*fields.get("words", ()), *added})))

    def remove(self, *words: str) -> list[str]:
        """Remove words, and return those of them that were not there."""
        absent: list[str] = []

        def change(fields: Fields) -> None:
            had = set(fields.get("words", ()))
            absent.extend(word for word in words if not had & {word, normalised(word)})
            fields["words"] = _sorted(had - {*words, *map(normalised, words)})

        self._record.update(change)
        return absent


def checked_word(word: str) -> str:
    """The word as a word list stores it. Anything but one word is refused."""
    word = normalised(word)
    if len(word.split()) != 1 or len(word) > _LONGEST:
        raise TrigrammarError(f"“{word[:_LONGEST]}” is not one word. Add each word by itself.")
    return word


def normalised(word: str) -> str:
    return unicodedata.normalize("NFC", word.strip().replace("\u00ad", "").replace("’", "'"))


def _sorted(words: set[str]) -> list[str]:
    return sorted(words, key=lambda word: (word.casefold(), word))


def _valid(fields: Fields) -> bool:
    words = fields.get("words")
    return isinstance(words, list) and all(isinstance(word, str) for word in words)
