"""Checks all the usage tables, and names the file and line of each fault. Run it as a module, or through the tests.

A check of text parses only the rows that its words call for, so it would meet a faulty row late or never.
"""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

from lm.assist import rules
from lm.assist.english.inflection import FORMS
from lm.assist.models import builtin
from lm.assist.models.scored import ScoredBatch
from lm.assist.propose.usage.entries import Entry, entries
from lm.assist.propose.usage.patterns import OLD, Pattern
from lm.assist.propose.usage.tokens import Tokens, definitions
from lm.assist.results import ALL_KINDS
from lm.assist.rules import MARKED, Rule, Table
from lm.errors import TrigrammarError

_PLACEHOLDER = re.compile(r"\{(\w*)\}")
_LABEL = re.compile(r"(?<![^\s(\[])(\w+)=")
#: Only these columns hold sentences, where a semicolon can be punctuation.
_PROSE = ("example", "note")
#: What a writer must never see in a message: operators, placeholders and the names of classes.
PATTERN_SYNTAX = re.compile(r"[+|&~*=\[\]{}<>]|\$\w|\w\(|\b[A-Z]+_[A-Z_]+\b|\b[A-Z]{3,}\b")


def faults() -> list[str]:
    """Each fault as "file:line: what is wrong"."""
    checker = _Checker()
    try:
        checker.check_files()
        for rule in rules.catalogue().values():
            checker.check_rule(rule)
    except TrigrammarError as error:
        checker.faults.append(str(error))
    return list(dict.fromkeys(checker.faults))


class _Checker:
    def __init__(self) -> None:
        self.faults: list[str] = []
        self._tokens = Tokens(ScoredBatch(builtin.ensemble(), ["Any sentence will do."]))

    @contextmanager
    def _line(self, file: str, text: str) -> Iterator[None]:
        """A ValueError raised inside is noted as a fault of the line with this text."""
        try:
            yield
        except ValueError as error:
            self.faults.append(f"{rules.location(file, text)}: {error}")
        except RecursionError:
            self.faults.append(f"{rules.location(file, text)}: A class is defined by means of itself.")

    def check_files(self) -> None:
        names: dict[str, int] = defaultdict(int)
        for line in rules.lines("classes.txt"):
            with self._line("classes.txt", line):
                name, _, body = line.partition(" ")
                names[name.rstrip(":")] += 1
                _require(bool(body) and (name[-1] == ":" or body[:2] == "= "), "Write “NAME: words” or “NAME = test”.")
                _require(names[name.rstrip(":")] == 1, f"{name.rstrip(':')} is defined twice.")
                if name not in definitions().words:
                    self._check_tests(Pattern(name.rstrip(":")))
        for file in ("leave-alone.txt", "blanks.txt"):
            for line in rules.lines(file):
                with self._line(file, line):
                    self._check_pattern(Pattern(line))
        for line in rules.lines("meanings.txt"):
            with self._line("meanings.txt", line):
                _require(line.count(" ; ") == 2, "Write “word ; meaning ; example”.")

    def check_rule(self, rule: Rule) -> None:
        with self._line(rule.file, f"rule: {rule.id}"):
            _require(rule.kind in ALL_KINDS, f"The kind must be one of {', '.join(ALL_KINDS)}.")
            _require(bool(rule.title and rule.advice), "A rule needs a title and advice.")
            _require("{" not in rule.advice, "Nothing is filled in in a rule's own advice.")
        for table in rule.tables:
            for row in table.rows or [""]:
                with self._line(rule.file, f"- {row}" if row else _heading(table)):
                    _check_cells(table, row)
                    made = list(entries(rule, table, row))
                    _require(bool(made), "No pattern applies to this row.")
                    for entry in made:
                        self._check_entry(entry)

    def _check_entry(self, entry: Entry) -> None:
        self._check_pattern(entry.pattern)
        _require(bool(entry.pattern.fixes), "The pattern has no fix. Write it as [old -> new].")
        _require(bool(entry.table.message), "The pattern has no message.")
        labels = {OLD, *_LABEL.findall(entry.pattern.source), *["subject"] * bool(entry.repair)}
        for name in _PLACEHOLDER.findall(entry.table.message + entry.table.advice):
            _require(name in {"new", *labels, *entry.cells}, f"{{{name}}} is no label or column.")
            shown = "" if name in labels else entry.cells.get(name, "").partition("|")[0]
            _require(not PATTERN_SYNTAX.search(shown), f"{{{name}}} would show the pattern “{shown}”. Use a label.")
        for item in (item for _, items in entry.pattern.fixes for item in items if len(item) > 1):
            word, *forms = item.split(":")
            _require(not word.startswith("$") or word[1:] in labels, f"{word} is no label.")
            _require({*FORMS, "alike", "joined"}.issuperset(forms), f"“{item}” names an unknown form.")

    def _check_pattern(self, pattern: Pattern) -> None:
        _require("[" in pattern.source, "The pattern has no part in square brackets.")
        self._check_tests(pattern)

    def _check_tests(self, pattern: Pattern) -> None:
        """Asking for the tokens that pass a test raises ValueError if it names an unknown class."""
        for test in pattern.tests:
            for name in re.findall(r"[^&|!]+", test):
                if name in definitions().tests:
                    self._check_tests(Pattern(definitions().tests[name]))
                if name.isupper() and test not in definitions().phrases:
                    self._tokens[name]


def _heading(table: Table) -> str:
    return f"columns: {' ; '.join(table.columns)}" if table.columns else f"find: {table.patterns[0]}"


def _check_cells(table: Table, row: str) -> None:
    if not row:
        _require(not table.columns, "The table has no rows.")
        _require(bool(table.examples), "The pattern needs a “fix:” line after it.")
        return
    _require(row.count(" ; ") < len(table.columns), "The row has more cells than the table has columns.")
    cells = table.cells(row)
    joined = any(re.search(r"\w;|;\w", cell) for name, cell in cells.items() if name not in _PROSE)
    _require(not joined, "Put a space on both sides of the “;” between cells.")
    _require(bool(MARKED.search(cells.get("example", ""))), "The row needs an example with a [wrong|right] in it.")


def _require(holds: bool, fault: str) -> None:
    if not holds:
        raise ValueError(fault)


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)
