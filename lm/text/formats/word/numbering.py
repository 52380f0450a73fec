"""Works out the bullets and numbers that Word shows before list items and numbered headings."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from lm.text.formats.word.model import Line
from lm.text.formats.word.tree import Node, is_on

BULLETS = "•◦▪"

_COUNTER = re.compile(r"%([1-9])")
_ROMAN = tuple(
    zip((1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1), "m cm d cd c xc l xl x ix v iv i".split(), strict=True)
)
#: Larger numbers are written in digits, whatever the list's format.
_LARGEST_IN_LETTERS = 780


class _Level(NamedTuple):
    format: str = "bullet"
    #: The label, with "%1" for the counter of the first level and so on.
    pattern: str = ""
    start: int = 1
    #: Whether an item of a higher level sets its counter back.
    restarts: bool = True
    #: Whether all the counters in its label are written in digits.
    legal: bool = False


class _List(NamedTuple):
    #: The id of its abstract numbering. Lists with the same one share their counters.
    scheme: str
    levels: dict[int, _Level]
    #: The levels whose counters it sets back when it is first used.
    restarted: frozenset[int]


class Numbering:
    """The lists that numbering.xml defines."""

    def __init__(self, root: Node | None) -> None:
        nodes = root.children if root else []
        schemes = {node.get("abstractNumId"): node for node in nodes if node.name == "abstractNum"}
        by_style = {node.value("styleLink"): node for node in schemes.values() if node.find("styleLink")}
        self._lists: dict[str, _List] = {}
        for node in nodes:
            if node.name == "num" and (scheme := schemes.get(node.value("abstractNumId"))):
                self._lists[node.get("numId")] = _list(node, by_style.get(scheme.value("numStyleLink"), scheme))

    def labels(self, lines: Sequence[Line]) -> list[str]:
        """The label of each line, or "" if it has none."""
        labels = [""] * len(lines)
        counters: dict[str, dict[int, int]] = {}
        begun: set[tuple[str, int]] = set()
        for index, line in enumerate(lines):
            if not (look := line.paragraph.look).numbering:
                continue
            scheme, levels, restarted = self._lists.get(look.numbering) or _List("", {}, frozenset())
            level, counts = levels.get(look.level, _Level()), counters.setdefault(scheme, {})
            if look.level in restarted and (look.numbering, look.level) not in begun:
                begun.add((look.numbering, look.level))
                counts.pop(look.level, None)
            counts[look.level] = counts.get(look.level, level.start - 1) + 1
            for depth, other in levels.items():
                if depth < look.level:
                    counts.setdefault(depth, other.start)
                elif depth > look.level and other.restarts:
                    counts.pop(depth, None)
            is_bullet = level.format == "bullet"
            labels[index] = BULLETS[look.level % len(BULLETS)] if is_bullet else _label(level, levels, counts)
        return labels


def _list(node: Node, scheme: Node) -> _List:
    levels = {child.number("ilvl"): _level(child) for child in scheme.children if child.name == "lvl"}
    restarted = set()
    for override in node.children:
        depth = override.number("ilvl")
        if own := override.find("lvl"):
            levels[depth] = _level(own)
        if (start := override.find("startOverride")) and depth in levels:
            levels[depth] = levels[depth]._replace(start=start.number("val"))
            restarted.add(depth)
    return _List(scheme.get("abstractNumId"), levels, frozenset(restarted))


def _level(node: Node) -> _Level:
    start, legal = node.find("start"), node.find("isLgl")
    return _Level(
        node.value("numFmt"),
        node.value("lvlText")[:100],
        start.number("val") if start else 0,
        node.value("lvlRestart") != "0",
        legal is not None and is_on(legal.get("val")),
    )


def _label(level: _Level, levels: dict[int, _Level], counts: dict[int, int]) -> str:
    def counter(match: re.Match[str]) -> str:
        depth = int(match[1]) - 1
        own = levels.get(depth, _Level())
        return _written(counts.get(depth, own.start), "decimal" if level.legal else own.format)

    return " ".join(_COUNTER.sub(counter, level.pattern).split())


def _written(number: int, format: str) -> str:
    """A number in one of Word's formats. Those of other scripts are written in digits."""
    if format in ("none", "bullet"):
        return ""
    if not format.endswith(("Letter", "Roman")) or not 0 < number <= _LARGEST_IN_LETTERS:
        return f"{number:02}" if format == "decimalZero" else str(number)
    if format.endswith("Letter"):  # After z come aa, bb and cc.
        text = chr(ord("a") + (number - 1) % 26) * ((number + 25) // 26)
    else:
        text = ""
        for value, letters in _ROMAN:
            count, number = divmod(number, value)
            text += letters * count
    return text.upper() if format.startswith("upper") else text
