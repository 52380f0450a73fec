"""Where the writer left off: the window, the recent files and the cursor's place in each."""

from pathlib import Path

from app.editor.document.lines import Place
from app.storage.paths import data_dir
from app.storage.records import Fields, Record

_VERSION = 1
_REMEMBERED = 200
_TYPES = {"recent": list, "reopen": list, "geometry": str, "panel": bool, "welcomed": bool}


class Session:
    """Each call reads the file afresh, so running copies share one list. Messages collect in `problems`."""

    def __init__(self) -> None:
        self._record = Record(data_dir() / "session.json", _VERSION, "The list of recent files", _valid)
        self.problems = self._record.problems

    def load(self) -> Fields:
        """The window's "geometry", whether its "panel" shows, the files to "reopen", and "welcomed" after a run."""
        return {"geometry": "", "panel": True, "reopen": [], "welcomed": False} | self._record.load()

    def save(self, **changes: object) -> None:
        self._record.update(lambda fields: fields.update(changes))

    def recent(self) -> dict[Path, Place]:
        """The files, latest first, each with the place of its cursor."""
        return {Path(path): Place(line, column) for path, line, column in self._record.load().get("recent", ())}

    def remember(self, path: Path, place: Place) -> None:
        def change(fields: Fields) -> None:
            others = [row for row in fields.get("recent", ()) if row[0] != str(path)]
            fields["recent"] = [[str(path), *place], *others][:_REMEMBERED]

        self._record.update(change)


def _valid(fields: Fields) -> bool:
    return (
        all(isinstance(fields[name], kind) for name, kind in _TYPES.items() if name in fields)
        and all(isinstance(path, str) for path in fields.get("reopen", ()))
        and all(
            isinstance(row, list) and list(map(type, row)) == [str, int, int] and min(row[1:]) >= 0
            for row in fields.get("recent", ())
        )
    )
