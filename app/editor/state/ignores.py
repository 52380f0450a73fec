"""The findings that the writer has ignored in a document, known by their words rather than their place."""

from pathlib import Path

from app.editor.assist.marks import Mark
from app.storage.paths import data_dir
from app.storage.records import Fields, Record
from lm.assist.results import KINDS

_VERSION = 1


class Ignores:
    """One document's. Until it has a file, they are kept in memory. Messages collect in `problems`."""

    def __init__(self) -> None:
        self._record = Record(data_dir() / "ignored.json", _VERSION, "The list of ignored findings", _valid)
        self.problems = self._record.problems
        self._path: Path | None = None
        #: For each kind and text, the words that stood before and after it.
        self._contexts: dict[tuple[str, str], set[tuple[str, str]]] = {}

    def __bool__(self) -> bool:
        return bool(self._contexts)

    def __contains__(self, mark: Mark) -> bool:
        """One unchanged side is enough, so that an ignored finding stays so while its sentence is worked on.

        Its kind does not count, since another rule or model may find the same fault by another name.
        """
        contexts = (sides for kind in KINDS for sides in self._contexts.get((kind, mark.text), ()))
        return any(
            (before, after) == (mark.before, mark.after) or "" != before == mark.before or "" != after == mark.after
            for before, after in contexts
        )

    def load(self, path: Path | None) -> None:
        self._path, self._contexts = path and path.resolve(), {}
        for kind, text, before, after in self._record.load().get("documents", {}).get(str(self._path), ()):
            self._contexts.setdefault((kind, text), set()).add((before, after))

    def move_to(self, path: Path) -> None:
        """Keep them for the document under its new name."""
        self._path = path.resolve()
        if self._contexts:
            self._save()

    def add(self, mark: Mark) -> None:
        self._contexts.setdefault((mark.kind, mark.text), set()).add((mark.before, mark.after))
        self._save()

    def clear(self) -> None:
        self._contexts = {}
        if self._path:
            self._record.update(lambda fields: fields.get("documents", {}).pop(str(self._path), None))

    def _save(self) -> None:
        ours = {(*key, *sides) for key, contexts in self._contexts.items() for sides in contexts}

        def merge(fields: Fields) -> None:
            documents = fields.setdefault("documents", {})
            documents[str(self._path)] = sorted(ours.union(map(tuple, documents.get(str(self._path), ()))))

        if self._path:
            self._record.update(merge)


def _valid(fields: Fields) -> bool:
    documents = fields.get("documents", {})
    return isinstance(documents, dict) and all(
        isinstance(rows, list) and all(isinstance(row, list) and list(map(type, row)) == [str] * 4 for row in rows)
        for rows in documents.values()
    )
