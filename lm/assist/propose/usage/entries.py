"""The usage tables as patterns, and which of them a text calls for."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from lm.assist.propose.usage.patterns import Pattern, compiled
from lm.assist.propose.usage.repairs import INSERTED, REPLACED
from lm.assist.propose.usage.tokens import Tokens
from lm.assist.rules import Rule, Table, catalogue

#: For each degree of confidence that a pattern can state, the gain in log10 that its fix needs from the models.
NEEDED = {"sure": -np.inf, "likely": -0.8, "possible": 0.3, "doubtful": 0.8, "rare": 1.7}
#: This one reports what careful writers may do by choice. It is sure for learners and at the highest sensitivity.
_OPTIONAL = "optional"
_USUAL = "likely"
#: A pattern that rests on the structure model ends with this, its threshold, and the weight of the n-grams' gain.
_STRUCTURE = re.compile(r"structure (-?[\d.]+) ([\d.]+)")
_REPAIR = re.compile(r"<[^<>\s]+>")

_FIX = re.compile(r"->[^\]]*")
_GROUP = re.compile(rf"\w*\([^()]*\)\S*|{_FIX.pattern}")
_NEEDED_WORDS = re.compile(r"(?<![^\s\[=])([A-Z]?[a-z']++\+?(?:\|[A-Z]?[a-z']++\+?)*+)(?:&[^\s?*]*)?(?=\s|$)")


class Entry(NamedTuple):
    """One pattern of a table, with the cells of a row put in."""

    pattern: Pattern
    needed: float
    optional: bool
    rule: Rule
    table: Table
    cells: dict[str, str]
    #: The repair whose odds, by the structure model, count towards `needed`; and the weight of the n-grams' gain.
    repair: str = ""
    gain_weight: float = 1.0


def entries(rule: Rule, table: Table, row: str = "") -> Iterator[Entry]:
    """A pattern that names a cell which the row leaves empty is not for that row."""
    cells = table.cells(row) if row else {}
    empty = [f"{{{name}}}" for name, cell in cells.items() if not cell]
    for source in table.patterns:
        if not any(name in source for name in empty):
            try:
                source, _, confidence = source.format(**cells).partition(" @")
                if numbers := _STRUCTURE.fullmatch(confidence):
                    needed, weight = map(float, numbers.groups())
                    yield Entry(compiled(source), needed, False, rule, table, cells, _repair(source), weight)
                    continue
                optional = confidence == _OPTIONAL
                needed = NEEDED["sure" if optional else confidence or _USUAL]
            except KeyError as error:
                raise ValueError(f"{error} is no column of the table, and no degree of confidence.") from None
            yield Entry(compiled(source), needed, optional, rule, table, cells)


def _repair(source: str) -> str:
    named = _REPAIR.findall(source)
    if not named or not {*REPLACED, *INSERTED}.issuperset(named):
        raise ValueError("A pattern that ends in @structure must name a known repair, such as <:plural> or <+it>.")
    return named[0]


def _triggers(source: str) -> list[str]:
    """Words of which one must be in a text for the pattern to match; just "" if there are none."""
    count = source.count("(") + source.count("[")
    while count:
        source, count = _GROUP.subn("", source)
    needed = [] if " / " in source else _NEEDED_WORDS.findall(source)
    choices = [words.lower().replace("+", "").split("|") for words in needed]
    return max(choices, key=lambda words: min(map(len, words)), default=[""])


def _key_columns(table: Table) -> set[int]:
    """For each pattern, the first column that it looks for in the text."""
    sought = (_FIX.sub("", pattern) for pattern in table.patterns)
    return {min(at for at, name in enumerate(table.columns) if f"{{{name}}}" in pattern) for pattern in sought}


@cache
def _index() -> tuple[list[tuple[Rule, Table, str]], dict[str, list[int]]]:
    """Every row, and the rows that each word calls for. Most of them never need to be parsed."""
    rows: list[tuple[Rule, Table, str]] = []
    called = defaultdict(list)
    for rule in catalogue().values():
        for table in rule.tables:
            columns = _key_columns(table) if table.rows else {0}
            for row in table.rows or [""]:
                cells = row.split(" ; ") if row else table.patterns
                for word in {word for at in columns for word in _triggers(cells[at])}:
                    called[word].append(len(rows))
                rows.append((rule, table, row))
    return rows, called


@lru_cache(maxsize=3_000)
def _entries(number: int) -> list[Entry]:
    return list(entries(*_index()[0][number]))


def called_for(tokens: Tokens) -> Iterator[Entry]:
    """The entries that could match, in the tables' order."""
    called = _index()[1]
    for number in sorted({number for word in ("", *(called.keys() & tokens.vocabulary)) for number in called[word]}):
        yield from _entries(number)
