"""The words and phrases that the writer never wants suggested."""

import unicodedata

from app.storage.paths import data_dir
from app.storage.records import Fields, Record
from lm.errors import TrigrammarError

_VERSION = 1
_LONGEST = 200


class Blocked:
    """They are kept in lower case. Each call reads the file afresh, so running copies see each other's changes."""

    def __init__(self) -> None:
        self._record = Record(data_dir() / "blocked.json", _VERSION, "The list of blocked suggestions", _valid)
        self.path = self._record.path
        self.problems = self._record.problems

    def words(self) -> frozenset[str]:
        return frozenset(self._record.load().get("words", ()))

    def add(self, *words: str) -> None:
        """Block words or phrases for good."""
        added = set(map(_clean, words))
        for word in added:
            if not any(map(str.isalpha, word)) or len(word) > _LONGEST:
                raise TrigrammarError(
                    f"“{word[:_LONGEST]}” cannot be blocked. Give a word, or a phrase of up to {_LONGEST} characters."
                )
        self._record.update(lambda fields: fields.update(words=sorted({*fields.get("words", ()), *added})))

    def remove(self, *words: str) -> list[str]:
        """Unblock words or phrases, and return those of them that were not blocked."""
        absent: list[str] = []

        def change(fields: Fields) -> None:
            had = set(fields.get("words", ()))
            absent.extend(word for word in words if not had & {word, _clean(word)})
            fields["words"] = sorted(had - {*words, *map(_clean, words)})

        self._record.update(change)
        return absent


def _clean(word: str) -> str:
    return unicodedata.normalize("NFC", " ".join(word.replace("\u00ad", "").replace("’", "'").lower().split()))


def _valid(fields: Fields) -> bool:
    words = fields.get("words")
    return isinstance(words, list) and all(isinstance(word, str) for word in words)
