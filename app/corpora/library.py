"""The store of corpora, which running copies share.

Each corpus has a folder with a record, and a folder inside that for its build. A build is made elsewhere and moved
in, and counts only once the record names it. So a crash at any moment leaves the old corpus or the new one.

Windows will not remove a model that is mapped, nor rename a folder above it. So a corpus is removed by deleting its
record, and whatever no record names is swept away as soon as it can be.
"""

import builtins
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

from app.corpora.entries import MODEL_FILE, TEXT_FILE, Entry, Facts
from app.storage.locking import locked, try_lock
from app.storage.paths import data_dir
from app.storage.records import Fields, Record, set_aside
from lm.errors import TrigrammarError
from lm.files import WriteError, make_private, patiently, rename, sync

if TYPE_CHECKING:
    from lm.ngram.model import Model

_VERSION = 1
_RECORD = "corpus.json"
_ID = re.compile(r"[0-9a-f]{12}")
_LONGEST_NAME = 80


class CorpusLibrary:
    """The writer's corpora. Each call reads the store afresh. Messages for the user collect in `problems`."""

    def __init__(self) -> None:
        self.folder = data_dir() / "corpora"
        self.problems: list[str] = []

    def list(self) -> builtins.list[Entry]:
        """Every corpus that this version can use, by name."""
        entries = (self._load(folder) for folder in _children(self.folder) if _ID.fullmatch(folder.name))
        return sorted((entry for entry in entries if entry), key=lambda entry: entry.name.casefold())

    def find(self, name: str) -> Entry | None:
        """The corpus of that name, in any letter case."""
        return next((entry for entry in self.list() if entry.name.casefold() == _spaced(name).casefold()), None)

    def made_from(self, sources: builtins.list[str]) -> Entry | None:
        return next((entry for entry in self.list() if _same_paths(entry.facts.sources, sources)), None)

    def get(self, name: str) -> Entry:
        if entry := self.find(name):
            return entry
        names = ", ".join(f"“{entry.name}”" for entry in self.list())
        raise TrigrammarError(
            f"No corpus is called “{name}”. " + (f"There is: {names}." if names else "Load it first.")
        )

    def active(self) -> "builtins.list[tuple[Model, float]]":
        """The model of each enabled corpus, and its share of the mix.

        A weight is fitted with the corpus alone beside the built-in model, so weights do not add up. The corpora of a
        language share out the largest of theirs, and the built-in model keeps the rest. A share is only a prior,
        unless the writer chose the weight.
        """
        from lm.assist.models.corpus import Prior

        entries = self.list()
        if self._unrecorded(entries):  # They were in use when they were given up.
            with suppress(TrigrammarError):
                if lock := try_lock(self.folder / "library"):
                    with lock:
                        self._sweep()
        by_language: dict[str | None, builtins.list[tuple[Model, Entry]]] = {}
        for entry in entries:
            if entry.enabled and entry.weight > 0 and not entry.damaged:
                try:
                    model = self._open(entry)
                    by_language.setdefault(entry.facts.language, []).append((model, entry))
                except TrigrammarError as error:
                    self._report(str(error))
        shares = []
        for corpora in by_language.values():
            weights = [entry.weight for _, entry in corpora]
            for model, entry in corpora:
                share = entry.weight * (max(weights) / sum(weights))
                shares.append((model, Prior(share) if entry.chosen_weight is None else share))
        return shares

    def model(self, name: str) -> "Model":
        return self._open(self.get(name))

    def text(self, name: str) -> Iterator[str]:
        """The text that the corpus was trained on, in pieces that end at line ends."""
        from app.corpora import stored_text

        entry = self.get(name)
        if entry.words is None:
            raise TrigrammarError(f"“{entry.name}” is a ready model and has no text. Choose a corpus made from text.")
        return stored_text.read(entry.folder / TEXT_FILE)

    def free_name(self, name: str, own: Entry | None = None) -> str:
        """`name`, tidied, if a corpus may take it: no other than `own` has it."""
        name = _spaced(name)
        if not name or len(name) > _LONGEST_NAME or re.search("[\0-\x1f\ud800-\udfff]", name):
            raise TrigrammarError(f"A corpus needs a name of 1 to {_LONGEST_NAME} printable characters.")
        other = self.find(name)
        if other and not (own and own.folder.parent == other.folder.parent):
            raise TrigrammarError(f"There is already a corpus called “{other.name}”. Choose another name.")
        return name

    def name_for(self, paths: builtins.list[str]) -> str:
        """A free name for a corpus of these files: that of the one file, or of the folder they are in."""
        first = Path(os.path.abspath(paths[0]))
        stem = first.parent.name if len(paths) > 1 else first.name if first.is_dir() else first.name.split(".")[0]
        stem = _spaced("".join(c for c in stem if c.isprintable()))[: _LONGEST_NAME - 5].strip("- ") or "Corpus"
        used = {entry.name.casefold() for entry in self.list()}
        names = (stem, *(f"{stem} {number}" for number in range(2, len(used) + 2)))
        return next(name for name in names if name.casefold() not in used)

    def set_enabled(self, name: str, enabled: bool) -> None:
        with self._changing():
            self._update(self.get(name).folder.parent, enabled=enabled)

    def set_weight(self, name: str, weight: float | None) -> None:
        """Override the fitted weight, or with None go back to it."""
        if weight is not None and not 0 <= weight <= 1:
            raise TrigrammarError(f"A weight lies between 0 and 1, and {weight:g} does not.")
        with self._changing():
            self._update(self.get(name).folder.parent, weight=weight)

    def rename(self, name: str, new_name: str) -> None:
        with self._changing():
            entry = self.get(name)
            self._update(entry.folder.parent, name=self.free_name(new_name, entry))

    def remove(self, name: str) -> None:
        """Remove the corpus, its model and its copy of the text. The writer's own files stay."""
        with self._changing():
            home = self.get(name).folder.parent
            patiently((home / _RECORD).unlink)
            sync(home)
            _delete(home)

    def tidy(self) -> None:
        """Remove what a build that was killed has left. Every change does this too."""
        with locked(self.folder / "library"):
            self._sweep()

    @contextmanager
    def workspace(self) -> Iterator[Path]:
        """An empty folder to build in. It is removed afterwards, or after a crash by the next change, unless kept."""
        folder = self.folder / f"{_new_id()}.building"
        with self._changing():
            lock = try_lock(folder)
            make_private(folder)
        try:
            yield folder
        finally:
            _delete(folder)
            if lock:
                lock.close()
            _delete(Path(f"{folder}.lock"))

    def keep(self, workspace: Path, facts: Facts, name: str, replacing: Entry | None = None) -> Entry:
        """Make the build in `workspace` a new corpus, or the new build of the one that it is `replacing`."""
        with self._changing():
            changes: Fields = {"build": workspace.stem, "facts": asdict(facts)}
            if replacing is None:
                home = self.folder / _new_id()
                changes = {"name": self.free_name(name), "enabled": True, "weight": None, **changes}
            elif not self._load(home := replacing.folder.parent):
                raise TrigrammarError(f"“{replacing.name}” was removed while it was being rebuilt. Load it again.")
            rename(workspace, make_private(home) / workspace.stem)
            sync(home)
            entry = _entry(home, self._update(home, **changes))
            sync(self.folder)
            self._sweep()
        return entry

    @contextmanager
    def _changing(self) -> Iterator[None]:
        with locked(self.folder / "library"):
            try:
                self._sweep()
                yield
            except OSError as error:
                raise WriteError(self.folder, error) from None

    def _sweep(self) -> None:
        """Remove old builds, and what crashes left. Call with the library's lock held."""
        for path in _children(self.folder):
            if path.suffix == ".building" and (lock := try_lock(path)):
                lock.close()
                _delete(path)
        for path in self.folder.glob("*.building.lock"):
            if not path.with_suffix("").exists():
                _delete(path)
        for path in self._unrecorded(self.list()):
            _delete(path)

    def _unrecorded(self, entries: builtins.list[Entry]) -> builtins.list[Path]:
        """The folders of removed corpora and of old builds. Version 0.1 gave the former the ending ".removed"."""
        homes = [path for path in _children(self.folder) if path.suffix == ".removed" or _has_no_record(path)]
        builds = [path for entry in entries for path in _children(entry.folder.parent) if path != entry.folder]
        return homes + [path for path in builds if _ID.fullmatch(path.name)]

    def _record(self, home: Path) -> Record:
        return Record(home / _RECORD, _VERSION, "The record of a corpus", _valid)

    def _load(self, home: Path) -> Entry | None:
        record = self._record(home)
        fields = record.load()
        for problem in record.problems:
            self._report(problem)
        return _entry(home, fields) if fields else None

    def _update(self, home: Path, **changes: object) -> Fields:
        return self._record(home).update(lambda fields: fields.update(changes))

    def _open(self, entry: Entry) -> "Model":
        from lm.ngram.model import Model
        from lm.ngram.storage.container import MAGIC, DamagedFile, unreadable

        remedy = "Rebuild it, in Corpus > Manage or with “trigrammar corpus rebuild”."
        if entry.damaged:
            raise TrigrammarError(f"The corpus “{entry.name}” has lost its model. {remedy}")
        path = entry.folder / MODEL_FILE
        try:
            with suppress(DamagedFile), open(path, "rb") as file:
                if file.read(len(MAGIC)) == MAGIC:  # Anything else would be taken for ARPA.
                    return Model.open(path)
        except OSError as error:
            raise unreadable(path, error) from None
        set_aside(path)
        raise TrigrammarError(f"The corpus “{entry.name}” was damaged and has been set aside. {remedy}")

    def _report(self, message: str) -> None:
        if message not in self.problems:
            self.problems.append(message)


def _entry(home: Path, fields: Fields) -> Entry:
    if not _ID.fullmatch(fields["build"]):
        raise ValueError(fields["build"])
    facts = Facts.from_json(fields["facts"])
    return Entry(fields["name"], fields["enabled"], fields["weight"], facts, home / fields["build"])


def _valid(fields: Fields) -> bool:
    try:
        _entry(Path(), fields)
    except (KeyError, TypeError, ValueError):
        return False
    return True


def _has_no_record(home: Path) -> bool:
    """A record that was set aside counts, so that the text of a damaged corpus is not lost with it."""
    if not _ID.fullmatch(home.name):
        return False
    try:
        return not any(name == _RECORD or name.endswith(".damaged") for name in os.listdir(home))
    except OSError:
        return False


def _same_paths(these: list[str], those: list[str]) -> bool:
    return set(map(os.path.normcase, these)) == set(map(os.path.normcase, those))


def _spaced(name: str) -> str:
    return " ".join(name.split())


def _new_id() -> str:
    return os.urandom(6).hex()


def _children(folder: Path) -> list[Path]:
    try:
        return [folder / name for name in os.listdir(folder)]
    except OSError:
        return []


def _delete(path: Path) -> None:
    """What cannot be removed now is left for a later sweep."""
    import shutil

    shutil.rmtree(path, ignore_errors=True)
    with suppress(OSError):
        path.unlink()
