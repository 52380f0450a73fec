"""Every rule that can give a finding, read from the tables in `english/usage` (see docs/developers/rules.md).

Nothing here needs numpy, so menus and help can import it. Rows stay unsplit lines until a text calls for them.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from itertools import chain
from pathlib import Path

from lm.errors import TrigrammarError

FOLDER = Path(__file__).parent / "english" / "usage"
#: In an example, [wrong|right] marks the error.
MARKED = re.compile(r"\[([^\[\]|]*)\|([^\[\]|]*)\]")
_BETWEEN_CELLS = " ; "
_CONTINUATION = re.compile(r"\n[ \t]+(?=\S)")


@dataclass
class Table:
    """Patterns that are tried with the cells of each row put in. Without columns there is just the one pattern."""

    message: str
    advice: str
    columns: tuple[str, ...] = ()
    patterns: list[str] = field(default_factory=list)
    rows: list[str] = field(default_factory=list)
    examples: list[str] = field(default_factory=list)

    def cells(self, row: str) -> dict[str, str]:
        """A row by its columns' names. Cells that it leaves out are empty."""
        values = [cell.strip() for cell in row.split(_BETWEEN_CELLS)]
        return dict(zip(self.columns, values + [""] * (len(self.columns) - len(values)), strict=True))


@dataclass
class Rule:
    """Its `id` never changes, since writers store it to switch the rule off."""

    id: str
    file: str = ""
    kind: str = ""
    title: str = ""
    message: str = ""
    advice: str = ""
    #: Sentences in which it must correct the marked error, and sentences that it must leave alone.
    examples: list[str] = field(default_factory=list)
    counter_examples: list[str] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)

    @property
    def explanation(self) -> str:
        """The rule's general explanation. A finding may have a more specific one."""
        in_rows = (table.cells(row)["example"] for table in self.tables for row in table.rows)
        return explained(self.advice, next(chain(self.examples, in_rows)))


def explained(advice: str, example: str) -> str:
    right = MARKED.sub(r"\2", example)
    return f"{advice} Example: {right}"


@cache
def catalogue() -> Mapping[str, Rule]:
    found: dict[str, Rule] = {}
    for rule in chain.from_iterable(map(_read, sorted(FOLDER.glob("*.rules")))):
        if found.setdefault(rule.id, rule) is not rule:
            raise TrigrammarError(f"{location(rule.file, f'rule: {rule.id}')}: Two rules have this id.")
    return found


def _read(path: Path) -> Iterator[Rule]:
    rule, table = Rule(""), None
    for line in lines(path.name):
        if line[0] == "-" and table and table.columns:
            table.rows.append(line[2:])
            continue
        name, _, value = line.partition(": ")
        if name == "rule":
            if rule.id:
                yield rule
            rule, table = Rule(value, path.name), None
        elif name == "columns":
            rule.tables.append(table := Table(rule.message, rule.advice, tuple(value.split(_BETWEEN_CELLS))))
        elif name == "find":
            if not (table and table.columns) or table.rows:
                rule.tables.append(table := Table(rule.message, rule.advice))
            table.patterns.append(value)
        elif name == "fix":
            rule.examples.append(value)
            if table:
                table.examples.append(value)
        elif name == "leave":
            rule.counter_examples.append(value)
        elif name in ("kind", "title", "message", "advice"):
            setattr(table or rule, name, value)
        else:
            raise TrigrammarError(f"{location(path.name, line)}: This line is not understood: {line[:60]}")
    yield rule


@cache
def lines(name: str) -> list[str]:
    """The lines of a file of the folder, without comments. An indented line goes on with the one before."""
    text = _CONTINUATION.sub(" ", (FOLDER / name).read_text("utf-8-sig").replace(" \n", "\n"))
    return [line for line in map(str.rstrip, text.split("\n")) if line and line[0] != "#"]


def location(name: str, line: str) -> str:
    """The file's name and the number of one of its `lines`, for a message."""
    text = (FOLDER / name).read_text("utf-8-sig")
    start = re.search(r"(?m)^" + r"\s+".join(map(re.escape, line.split())) + r"[ \t]*$", text)
    return f"{name}:{text.count(chr(10), 0, start.start()) + 1}" if start else name


@cache
def _meanings() -> Mapping[str, str]:
    return {word: rest for word, _, rest in (line.partition(_BETWEEN_CELLS) for line in lines("meanings.txt"))}


def contrast(written: str, meant: str) -> str:
    """What two words that are confused mean, with an example of the one meant; "" if that one is not listed."""
    old, new = (word.lower().replace("’", "'") for word in (written, meant))
    if new not in _meanings():
        return ""
    meaning, _, example = _meanings()[new].partition(_BETWEEN_CELLS)
    if old in _meanings():
        meaning += f". “{old.capitalize()}” {_meanings()[old].partition(_BETWEEN_CELLS)[0]}"
    return explained(f"“{new.capitalize()}” {meaning}.", example)
