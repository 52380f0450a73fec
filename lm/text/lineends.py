"""Line ends: reading them all as "\\n", and giving an edited text the ends that its file had."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

_END = re.compile(r"\r\n|\r|\n")


def normalised(text: str) -> str:
    """The text with CRLF and CR read as LF."""
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def ends(text: str) -> list[str]:
    """Each line end of the text, in order."""
    return _END.findall(text)


def commonest(text: str) -> str | None:
    """The line end that the text uses most, if it has any."""
    pairs = text.count("\r\n")
    counts = {"\n": text.count("\n") - pairs, "\r\n": pairs, "\r": text.count("\r") - pairs}
    best = max(counts, key=counts.__getitem__)
    return best if counts[best] else None


def restored(old_text: str, old_ends: list[str], text: str, usual: str) -> Iterator[tuple[str, str, int]]:
    """Each line of `text`, the end that it should have, and the number of the old line that it equals, or -1."""
    old, new = old_text.split("\n"), text.split("\n")
    end = ""
    for number, (line, origin) in enumerate(zip(new, _origins(old, new), strict=True)):
        previous, end = end, old_ends[origin] if 0 <= origin < len(old_ends) else usual
        if number == len(new) - 1:
            end = ""
        elif previous == "\r" and not line and end == "\n":
            end = "\r"  # CR and then LF would read as one line end.
        yield line, end, origin if origin >= 0 and old[origin] == line else -1


def _origins(old: list[str], new: list[str]) -> list[int]:
    """For each new line, the old line that it is or replaced, or -1. Unlike difflib, this is never quadratic."""
    origins = [-1] * len(new)
    for (i, j), (i_end, j_end) in pairwise([(-1, -1), *_anchors(old, new), (len(old), len(new))]):
        if j >= 0:
            origins[j] = i
        i, j = i + 1, j + 1
        while i < i_end and j < j_end and old[i] == new[j]:
            origins[j] = i
            i, j = i + 1, j + 1
        while i < i_end and j < j_end and old[i_end - 1] == new[j_end - 1]:
            i_end, j_end = i_end - 1, j_end - 1
            origins[j_end] = i_end
        replaced = min(i_end - i, j_end - j)
        origins[j : j + replaced] = range(i, i + replaced)
    return origins


def _anchors(old: list[str], new: list[str]) -> list[tuple[int, int]]:
    """The longest series of lines that stand once in each text and in the same order, as pairs of line numbers."""
    in_old, in_new = Counter(old), Counter(new)
    place = {line: i for i, line in enumerate(old) if in_old[line] == 1 == in_new[line]}
    pairs = [(place[line], j) for j, line in enumerate(new) if line in place]
    tails: list[int] = []  # For each length, the pair that ends a series of that length soonest.
    before = []
    for index, (i, _) in enumerate(pairs):
        length = bisect_left(tails, i, key=lambda tail: pairs[tail][0])
        before.append(tails[length - 1] if length else -1)
        tails[length : length + 1] = [index]
    series = []
    index = tails[-1] if tails else -1
    while index >= 0:
        series.append(pairs[index])
        index = before[index]
    return series[::-1]
