"""Narrows a replacement to what it really changes, so that the words that it leaves keep their formats."""

import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import accumulate, compress, count
from operator import ne
from typing import NamedTuple

_TOKEN = re.compile(r"\w+|.", re.DOTALL)
#: Up to this many tokens, a replacement is taken for a rewording however little it keeps.
_FEW = 12
#: A longer one that keeps less than this share of its characters is new text.
_LEAST_KEPT = 0.5
#: Matching takes time with the square of the length, so more lines or tokens than this are matched roughly.
_MANY = 1500


class Change(NamedTuple):
    start: int
    end: int
    text: str
    #: Whether the text is the old words reworded, and so takes their formats in turn rather than the first's alone.
    reworded: bool = False


def common_ends(old: Sequence[object], new: Sequence[object]) -> tuple[int, int]:
    """How many items two sequences share at the start, and how many more at the end."""
    most = min(len(old), len(new))
    head = next(compress(count(), map(ne, old, new)), most)
    return head, min(next(compress(count(), map(ne, reversed(old), reversed(new))), most), most - head)


def changes(old: str, new: str, whole_words: bool = False) -> list[Change]:
    """The changes that turn `old` into `new`, in order. They are of single letters unless `whole_words` is set."""
    found = _in_lines(old, new)
    return found if whole_words else [_in_letters(old, each) if each.reworded else each for each in found]


def _in_lines(old: str, new: str) -> list[Change]:
    if not old or not new:
        return [Change(0, len(old), new)] if old != new else []
    old_lines, new_lines = old.split("\n"), new.split("\n")
    if len(old_lines) == 1 or len(new_lines) == 1:
        return list(_in_words(old, new, 0))
    starts = [0, *accumulate(len(line) + 1 for line in old_lines)]
    found: list[Change] = []
    for first, last, lines in _unlike_lines(old_lines, new_lines):
        start, end = starts[first], starts[last] - 1
        if last - first == len(lines):
            for at, line in enumerate(lines, first):
                found += _in_words(old_lines[at], line, starts[at])
        elif last > first and lines:
            found += _in_words(old[start:end], "\n".join(lines), start)
        elif first:
            found.append(Change(start - 1, end, "".join(f"\n{line}" for line in lines)))
        else:
            found.append(Change(0, end + 1, "".join(f"{line}\n" for line in lines)))
    return found


def _unlike_lines(old: list[str], new: list[str]) -> Iterator[tuple[int, int, list[str]]]:
    """Each range of the old lines that differs, with the new lines in its place."""
    if len(old) == len(new):
        yield 0, len(old), new
        return
    for tag, first, last, start, end in SequenceMatcher(None, old, new, autojunk=len(new) > _MANY).get_opcodes():
        if tag != "equal":
            yield first, last, new[start:end]


def _in_words(old: str, new: str, origin: int) -> Iterator[Change]:
    if old == new:
        return
    before, after = _TOKEN.findall(old), _TOKEN.findall(new)
    head, tail = common_ends(before, after)
    origin += sum(map(len, before[:head]))
    before, after = before[head : len(before) - tail], after[head : len(after) - tail]
    starts = list(accumulate(map(len, before), initial=origin))
    steps = SequenceMatcher(None, before, after, autojunk=False).get_opcodes() if len(before + after) < _MANY else []
    kept = sum(starts[last] - starts[first] for tag, first, last, _, _ in steps if tag == "equal")
    if not steps or (len(before) > _FEW and kept < _LEAST_KEPT * (starts[-1] - origin)):
        yield Change(origin, starts[-1], "".join(after))
        return
    for tag, first, last, start, end in steps:
        if tag != "equal":
            yield Change(starts[first], starts[last], "".join(after[start:end]), reworded=True)


def _in_letters(text: str, change: Change) -> Change:
    origin, old, new = change.start, text[change.start : change.end], change.text
    head, tail = common_ends(old, new)
    if old and head + tail == len(old):  # One letter is left to replace, so that new ones take the word's format.
        head, tail = (head - 1, tail) if head else (0, tail - 1)
    return Change(origin + head, origin + len(old) - tail, new[head : len(new) - tail], reworded=True)
