"""Reads `trigrammar.toml` and `trigrammar-words.txt`. They are data only: nothing in them is run or opened."""

import os
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from app.storage.dictionary import checked_word, normalised
from lm.assist.results import SENSITIVITIES, VARIETIES, Options
from lm.errors import TrigrammarError

if TYPE_CHECKING:
    from pathspec import GitIgnoreSpec

    from lm.text.decoding import Decoded

SETTINGS_FILE, WORDS_FILE = "trigrammar.toml", "trigrammar-words.txt"
_VERSION = 1
_KEYS = ("variety", "sensitivity", "learner", "disable", "exclude", "version")


@dataclass(frozen=True)
class Project:
    """The settings of the documents in `folder` and below it. One that is None is left to the writer."""

    folder: Path
    variety: str | None = None
    sensitivity: str | None = None
    learner: bool | None = None
    disable: frozenset[str] = frozenset()
    exclude: tuple[str, ...] = ()
    words: frozenset[str] = frozenset()

    def applied(self, options: Options) -> Options:
        """The options with the project's choices in place of theirs, and with its words and disabled rules added."""
        return replace(
            options,
            variety=self.variety or options.variety,
            sensitivity=self.sensitivity or options.sensitivity,
            learner=options.learner if self.learner is None else self.learner,
            disabled_rules=options.disabled_rules | self.disable,
            dictionary=options.dictionary | self.words,
        )

    def excludes(self, path: str | os.PathLike[str], is_folder: bool = False) -> bool:
        path = Path(os.path.abspath(path))
        if not self.exclude or self.folder not in path.parents:
            return False
        return self._excluded.match_file(path.relative_to(self.folder).as_posix() + "/" * is_folder)

    def add_word(self, word: str) -> None:
        """Append a word to the project's list, which keeps its encoding and its line ends."""
        from lm.files import write_bytes
        from lm.text import decoding

        path, word = self.folder / WORDS_FILE, checked_word(word)
        old = _read(path) if os.path.lexists(path) else decoding.Decoded.blank()
        if word not in _words(old.text):
            separator = "\n" if old.text and not old.text.endswith("\n") else ""
            write_bytes(path, old.encode(f"{old.text}{separator}{word}\n"))

    @cached_property
    def _excluded(self) -> "GitIgnoreSpec":
        from pathspec import GitIgnoreSpec

        return GitIgnoreSpec.from_lines(self.exclude)


def project_of(path: str | os.PathLike[str] | None) -> Project | None:
    """The project of a file or folder: that of the nearest `trigrammar.toml` in it or above it.

    The files are read again only when they have changed, so this is cheap to call for every check.
    """
    if path is None:
        return None
    start = Path(os.path.abspath(path))
    for folder in (start, *start.parents):
        if os.path.isfile(folder / SETTINGS_FILE):
            return _load(folder, _stamp(folder / SETTINGS_FILE), _stamp(folder / WORDS_FILE))
    return None


def start_project(folder: Path) -> Project:
    """Make a folder a project, with no settings yet."""
    from lm.files import write_bytes

    write_bytes(folder / SETTINGS_FILE, f"# Trigrammar's settings for this folder.\nversion = {_VERSION}\n".encode())
    return Project(Path(os.path.abspath(folder)))


def _stamp(path: Path) -> tuple[int, ...]:
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_mtime_ns, status.st_size, status.st_ino


@lru_cache(maxsize=64)
def _load(folder: Path, settings_stamp: tuple[int, ...], words_stamp: tuple[int, ...]) -> Project:
    import tomllib

    path = folder / SETTINGS_FILE
    try:
        settings = tomllib.loads(_read(path).text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise TrigrammarError(
            f'{path} is not valid TOML: {error}. Write each setting on a line of its own, as in variety = "british".'
        ) from None
    for key, value in sorted(settings.items(), key=lambda item: item[0] != "version"):
        if problem := _problem(key, value):
            raise TrigrammarError(f"{path}: “{key}” {problem}")
    return Project(
        folder,
        settings.get("variety"),
        settings.get("sensitivity"),
        settings.get("learner"),
        frozenset(settings.get("disable", ())),
        tuple(map(_pattern, settings.get("exclude", ()))),
        _words(_read(folder / WORDS_FILE).text) if words_stamp else frozenset(),
    )


def _read(path: Path) -> "Decoded":
    from lm.text import decoding

    if not Path(os.path.realpath(path)).is_relative_to(os.path.realpath(path.parent)):
        raise TrigrammarError(f"{path} is a link to a file outside the project. Put a copy of that file in its place.")
    return decoding.read(path)


def _words(text: str) -> frozenset[str]:
    lines = (line.strip() for line in text.split("\n"))
    return frozenset(normalised(word) for line in lines if not line.startswith("#") for word in line.split())


def _pattern(glob: str) -> str:
    """A glob as a line of .gitignore. Windows' backslashes and a leading ./ are what people write."""
    glob = glob.replace("\\", "/")
    return glob[1:] if glob.startswith("./") else glob


def _problem(key: str, value: Any) -> str:
    """What is wrong with one setting, and the remedy, as the end of a sentence about its key."""
    if key not in _KEYS:
        return f"is not a setting.{_nearest(key, _KEYS)} The settings are {', '.join(_KEYS[:-1])}."
    if key == "version":
        return "" if value == _VERSION else f"must be {_VERSION}. If a later Trigrammar wrote it, update Trigrammar."
    if key == "learner":
        return "" if isinstance(value, bool) else "must be true or false, with no quotation marks."
    if key in ("variety", "sensitivity"):
        choices = VARIETIES if key == "variety" else SENSITIVITIES
        return "" if value in choices else f"cannot be “{value}”. Choose from {', '.join(choices)}."
    if not isinstance(value, list) or not all(isinstance(each, str) for each in value):
        example = "a-or-an" if key == "disable" else "drafts/*"
        return f'must be a list of strings, as in {key} = ["{example}"].'
    return next(filter(None, map(_rule_problem if key == "disable" else _glob_problem, value)), "")


def _rule_problem(rule: str) -> str:
    from lm.assist.rules import catalogue

    if rule in catalogue():
        return ""
    return f"names “{rule}”, which is no rule.{_nearest(rule, tuple(catalogue()))} “trigrammar rules” lists them."


def _glob_problem(glob: str) -> str:
    from pathspec import GitIgnoreSpec

    if ".." in _pattern(glob).split("/") or glob.startswith("~/") or glob[1:3] in (":/", ":\\"):
        return f"names “{glob}”, which is outside the project. Give paths from the folder of {SETTINGS_FILE}."
    try:
        GitIgnoreSpec.from_lines([_pattern(glob)])
    except ValueError:
        return f"has “{glob}”, which is not a pattern. Write it like a line of .gitignore, such as drafts/*.md."
    return ""


def _nearest(word: str, known: tuple[str, ...]) -> str:
    from difflib import get_close_matches

    return "".join(f" Did you mean “{near}”?" for near in get_close_matches(word, known, 1))
