"""The findings that the writer has ignored in a document, known by their words rather than their place."""

from collections.abc import Iterable
from pathlib import Path

from app.session.underlines import Underline
from app.storage.paths import data_dir
from app.storage.records import Fields, Record

_VERSION = 1

#: An ignored finding as it is stored: its kind, its text, and the words before and after it.
_Row = tuple[str, str, str, str]


class Ignores:
    """One document's ignored findings. Until it has a file, they are kept in memory. Messages collect in `problems`."""

    def __init__(self) -> None:
        self._record = Record(data_dir() / "ignored.json", _VERSION, "The list of ignored findings", _valid)
        self.problems = self._record.problems
        self._path: Path | None = None
        self._by_text: dict[str, set[_Row]] = {}

    def __bool__(self) -> bool:
        return any(self._by_text.values())

    def __contains__(self, underline: Underline) -> bool:
        """One unchanged side is enough, so that an ignored finding stays so while its sentence is worked on.

        Its kind does not count, since another rule or model may find the same fault by another name.
        """
        return any(
            (before, after) == (underline.before, underline.after)
            or "" != before == underline.before
            or "" != after == underline.after
            for _, _, before, after in self._by_text.get(underline.text, ())
        )

    def load(self, path: Path | None) -> None:
        self._path, self._by_text = path and path.resolve(), {}
        self._keep(map(tuple, self._record.load().get("documents", {}).get(str(self._path), ())))

    def move_to(self, path: Path) -> None:
        """Keep them for the document under its new name."""
        self._path = path.resolve()
        if self:
            self._save()

    def add(self, *underlines: Underline) -> None:
        self._keep(map(_row, underlines))
        self._save()

    def remove(self, *underlines: Underline) -> None:
        for underline in underlines:
            self._by_text.get(underline.text, set()).discard(_row(underline))
        self._save(without=map(_row, underlines))

    def clear(self) -> None:
        self._by_text = {}
        if self._path:
            self._record.update(lambda fields: fields.get("documents", {}).pop(str(self._path), None))

    def _keep(self, rows: Iterable[_Row]) -> None:
        for row in rows:
            self._by_text.setdefault(row[1], set()).add(row)

    def _save(self, without: Iterable[_Row] = ()) -> None:
        """Write these beside any that another running copy has stored for the same document."""

        def merge(fields: Fields) -> None:
            documents = fields.setdefault("documents", {})
            stored = set(map(tuple, documents.get(str(self._path), ())))
            documents[str(self._path)] = sorted(stored.union(*self._by_text.values()).difference(without))

        if self._path:
            self._record.update(merge)


def _row(underline: Underline) -> _Row:
    return underline.kind, underline.text, underline.before, underline.after


def _valid(fields: Fields) -> bool:
    documents = fields.get("documents", {})
    return isinstance(documents, dict) and all(
        isinstance(rows, list) and all(isinstance(row, list) and list(map(type, row)) == [str] * 4 for row in rows)
        for rows in documents.values()
    )
