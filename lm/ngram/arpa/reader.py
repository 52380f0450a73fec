"""Reads ARPA files as other toolkits write them. Every error names the line."""

import re
from io import BufferedReader
from typing import Any

import numpy as np

from lm.ngram.arpa import remark
from lm.ngram.arpa.decimals import decimals
from lm.ngram.arpa.lines import ArpaLines
from lm.ngram.input.interning import RunTable, fields
from lm.ngram.storage.container import DamagedFile
from lm.ngram.storage.packing import MISSING_UNKNOWN, Packed, pack
from lm.ngram.vocabulary import BOS, EOS, UNK
from lm.text.decoding import Unreadable

_COUNT = re.compile(r"ngram\s+([0-9]{1,4})\s*=\s*([0-9]{1,18})(?:\s*#.*)?", re.IGNORECASE)
_SECTION = re.compile(r"\\([0-9]{1,4})-grams:?", re.IGNORECASE)
_MAX_ORDER = 32
_MOST_LINES_BEFORE_DATA = 10_000
#: IRSTLM's rounding leaves some log probabilities just above zero.
_ROUNDING = 1e-3
#: Logarithms further from zero than this are no toolkit's, and their sums would overflow.
_LARGEST = 1e30
_AGAIN = "Get or export the file again."
_MEND = "Correct the line, or get the file again."
_OTHER_FORMS = {
    b"mmap lm ": "a KenLM binary",
    b"Trie Language Model": "a Sphinx binary",
    b"SRILM_BINARY": "an SRILM binary",
    b"blmt": "an IRSTLM binary",
    b"Qblmt": "an IRSTLM binary",
    b"iARPA": "IRSTLM's intermediate form",
    b"qARPA": "IRSTLM's quantised form",
}

#: Rows of words, their log10 and their backoff weights.
_Entries = tuple[np.ndarray, np.ndarray, np.ndarray]


def read_arpa(file: BufferedReader, name: str) -> Packed:
    """Read and pack an ARPA file, which may be compressed with gzip, bzip2 or xz."""
    _refuse_other_forms(file.peek(), name)
    return _Reader(ArpaLines(file, name)).model()


def _refuse_other_forms(head: bytes, name: str) -> None:
    for magic, form in _OTHER_FORMS.items():
        if head.startswith(magic):
            raise DamagedFile(f"{name} is {form}, not an ARPA file. Have its toolkit write the model as ARPA text.")


class _Reader:
    def __init__(self, lines: ArpaLines) -> None:
        self._lines, self._words = lines, RunTable()
        self._tables: list[_Entries] = []

    def model(self) -> Packed:
        remarks = self._preamble()
        try:
            self._sections()
            self._lines.finish()
        except Unreadable:
            raise self._lines.error("after this line, the file is no longer text", _AGAIN) from None
        if self._lines.packing_failed:
            raise self._cut_short()
        words, tables = self._words.runs(), self._tables
        if UNK not in words:
            words = [UNK if word == UNK.upper() else word for word in words]
        # An empty section says nothing, unless the order below has weights for it.
        while len(tables) > 1 and not len(tables[-1][0]) and not np.any(tables[-2][2]):
            tables.pop()
        return pack(words, tables, {**_conventions(words), **remarks, "notes": self._lines.notes})

    def _preamble(self) -> dict[str, Any]:
        lines, remarks = self._lines, dict[str, Any]()
        try:
            while lines.number < _MOST_LINES_BEFORE_DATA and (line := lines.line()) is not None:
                if line.lower() == "\\data\\":
                    return remarks
                _refuse_other_forms(line.encode(), lines.name)
                remarks |= remark.read(line)
        except Unreadable:
            pass
        if lines.packing_failed:
            raise self._cut_short()
        raise DamagedFile(
            f"{lines.name} is not a model: it is no Trigrammar file, and has no “\\data\\” line as an ARPA file does. "
            "Choose a file written by “trigrammar train” or by another toolkit."
        )

    def _sections(self) -> None:
        lines, declared = self._lines, list[tuple[int, int]]()
        while match := _COUNT.fullmatch(line := self._next()):
            if int(match[1]) != len(declared) + 1:
                raise self._unexpected(line, f"“ngram {len(declared) + 1}=…”")
            if len(declared) == _MAX_ORDER:
                raise lines.error(f"the order is above {_MAX_ORDER}", "Use a model of a lower order.")
            declared.append((int(match[2]), lines.number))
        if not declared:
            raise self._unexpected(line, "“ngram 1=…”")
        if not declared[0][0]:
            raise lines.error("the model has no words", _AGAIN, declared[0][1])
        for n, (size, declared_at) in enumerate(declared, 1):
            if not (match := _SECTION.fullmatch(line)) or int(match[1]) != n:
                if size:
                    raise self._unexpected(line, f"“\\{n}-grams:”")
                self._tables.append(self._entries(n, 0, b""))  # Some leave an empty section out.
                continue
            parts = [self._entries(n, first, body) for first, body in lines.bodies()]
            line = self._next()
            if (found := sum(len(part[0]) for part in parts)) != size:
                problem = f"the {n}-grams end here after {found:,} entries, but line {declared_at} declares {size:,}"
                raise lines.error(problem, "Correct the count if the file was edited; otherwise get it again.")
            self._tables.append(_joined(parts))
        if line.lower() != "\\end\\":
            raise self._unexpected(line, "“\\end\\”")

    def _entries(self, n: int, first: int, body: bytes) -> _Entries:
        """The entries in some lines of a section, the first of which has that number."""
        data, starts, ends, firsts, widths = fields(body)
        numbers = first + np.flatnonzero(widths)
        firsts, widths = firsts[widths > 0], widths[widths > 0]
        if len(wrong := np.flatnonzero((widths <= n) | (widths > n + 2))):
            shape = f"a log probability, {n} word{'s' * (n > 1)} and perhaps a backoff weight"
            raise self._fault(f"an entry here has {shape}, but this has {widths[wrong[0]]} fields", numbers[wrong[0]])
        log10 = self._floats(data, starts[firsts], ends[firsts], numbers, _ROUNDING, "a log probability")
        weighted = widths == n + 2
        backoff, at = np.zeros(len(firsts), np.float32), firsts[weighted] + n + 1
        backoff[weighted] = self._floats(data, starts[at], ends[at], numbers[weighted], _LARGEST, "a backoff weight")
        known, at = len(self._words), (firsts[:, None] + np.arange(1, n + 1)).ravel()
        rows = self._words.numbers(data, starts[at], ends[at]).reshape(-1, n)
        if n > 1 and len(self._words) > known:
            self._admit_unknown_word(known, rows, numbers)
        return rows - 1, np.minimum(log10, 0), backoff

    def _floats(
        self, data: bytes, starts: np.ndarray, ends: np.ndarray, numbers: np.ndarray, most: float, what: str
    ) -> np.ndarray:
        values = decimals(data, starts, ends)
        if len(wrong := np.flatnonzero(~(values <= most))):
            shown = _shown(data[starts[wrong[0]] : ends[wrong[0]]].decode("utf-8", "replace"))
            raise self._fault(f"{shown} cannot be {what}", numbers[wrong[0]])
        return np.where(values < -_LARGEST, -np.inf, values).astype(np.float32)

    def _admit_unknown_word(self, known: int, rows: np.ndarray, numbers: np.ndarray) -> None:
        """As in KenLM, the unknown word alone may be in an n-gram without being among the unigrams."""
        new = self._words.runs(known)
        strays = [known + at for at, word in enumerate(new) if word not in (UNK, UNK.upper())]
        if strays:
            row, column = np.argwhere(np.isin(rows, strays))[0]
            raise self._fault(f"{_shown(new[rows[row, column] - known])} is not among the 1-grams", numbers[row])
        added = np.arange(known - 1, len(self._words) - 1)
        more = (added[:, None], np.full(len(added), MISSING_UNKNOWN), np.zeros(len(added)))
        self._tables[0] = _joined([self._tables[0], more])

    def _next(self) -> str:
        if (line := self._lines.line()) is None:
            raise self._cut_short()
        return line

    def _unexpected(self, line: str, expected: str) -> DamagedFile:
        return self._fault(f"{_shown(line)} stands where {expected} should", self._lines.number)

    def _fault(self, problem: str, line: int) -> DamagedFile:
        if self._lines.ends_abruptly and line == self._lines.number:
            return self._cut_short()
        return self._lines.error(problem, _MEND, int(line))

    def _cut_short(self) -> DamagedFile:
        if self._lines.packing_failed:
            return self._lines.error("the compressed file is cut short or damaged here", _AGAIN)
        return self._lines.error("the file ends here, before “\\end\\”, so it was cut short", _AGAIN)


def _joined(parts: list[_Entries]) -> _Entries:
    rows, log10, backoff = zip(*parts, strict=True)
    return np.concatenate(rows), np.concatenate(log10), np.concatenate(backoff)


def _conventions(words: list[str]) -> dict[str, Any]:
    """How the model's text seems to have been prepared."""
    present = {BOS, EOS, ".", ","}.intersection(words)
    text = " ".join(words)
    return {
        "smoothing": "backoff",
        "boundaries": "none" if BOS not in present else "both" if EOS in present else "start",
        "folded": text == text.lower(),
        "capitals": False,
        "punctuation": not present.isdisjoint(".,"),
    }


def _shown(text: str) -> str:
    text = "".join(c if c.isprintable() else " " for c in text[:41])
    return f"“{text[:40]}{'…' * (len(text) > 40)}”"
