"""A writer's own short names for formulae and environments, such as \\be and \\ee round an equation."""

import re
from functools import lru_cache

#: Pairs of a name and what it stands for. The name is a command's, or an environment's in braces. What it stands for
#: is markup that opens or closes something, or FORMULA, or for an environment the name of another.
Shorthands = tuple[tuple[str, str], ...]
#: A command that sets its arguments as a formula.
FORMULA = "formula"

#: Names so common that they hold where the definition is in another file.
_USUAL = {
    f"{letter}{name}": f"\\{edge}{{{environment}}}"
    for letter, edge in (("b", "begin"), ("e", "end"))
    for environment, names in {
        "equation": "e eq equ eqn",
        "eqnarray": "ea eas eqa eqar eqna eqnarray eqs ear a en",
        "align": "al eal ali",
        "itemize": "i it",
    }.items()
    for name in names.split()
}
_MOST = 200
_EDGE = r"\\(?:begin|end) ?\{[A-Za-z]+\*?\}|\\[\[\]]|\$\$"
_BODY = r"(?:\[[^\]]{0,40}\]){0,2}[\s%]*\{(?P<body>(?:[^{}]|\{(?:[^{}]|\{[^{}]{0,80}\}){0,80}\}){0,300}+)"
_DEFINITION = re.compile(
    r"(?:\\(?:(?:re)?newcommand|providecommand|DeclareRobustCommand|[gex]?def)\*?\s*\{?\s*\\(?P<command>[A-Za-z]+)\s*\}?"
    r"(?:#1\\(?P<closer>[A-Za-z]+)|(?:#\d)*)"
    rf"|\\(?:re)?newenvironment\*?\s*\{{(?P<environment>[A-Za-z]+)\*?\}})\s*{_BODY}"
    r"|\\(?:lstnewenvironment|DefineVerbatimEnvironment|newtcblisting)\s*\{(?P<listing>[A-Za-z]+)\}"
    r"|\\let\s*\\(?P<alias>[A-Za-z]+)\s*=?\s*\\(?P<end>end)?(?P<original>equation|eqnarray|displaymath)\b"
    r"|\\.|%.*"
)
_MAY_DEFINE = re.compile(r"\\(?:[a-z]*new[cet]|provide|De[cf]|[gex]?def|let)")


def learned(known: Shorthands, line: str, following: str) -> Shorthands:
    """`known`, with those that a line defines. A definition may go on in the following line."""
    if not _MAY_DEFINE.search(line):
        return known
    found = dict(known)
    for match in _DEFINITION.finditer(f"{line}\n{following}"):
        if match.start() >= len(line):
            break
        body = match["body"] or ""
        edges = [edge.replace(" ", "").replace("*", "") for edge in re.findall(_EDGE, body.replace("\\\\", ""))]
        if match["alias"]:
            found[match["alias"]] = f"\\{match['end'] or 'begin'}{{{match['original']}}}"
        elif match["listing"]:
            found[f"{{{match['listing']}}}"] = "verbatim"
        elif match["environment"] and edges:
            found[f"{{{match['environment']}}}"] = edges[-1][7:-1] if _opens(edges[-1], True) else "displaymath"
        elif match["closer"] and len(edges) > 1:
            found |= {match["command"]: edges[0], match["closer"]: edges[-1]}
        elif (name := match["command"]) and ((meaning := _meaning(body, edges)) or name in _USUAL or name in found):
            found[name] = meaning
    return tuple(found.items())[:_MOST]


def _opens(edge: str, or_closes: bool = False) -> bool:
    return edge.startswith(("\\begin", "\\end") if or_closes else ("\\begin", "\\["))


def _meaning(body: str, edges: list[str]) -> str:
    opening = sum(map(_opens, edges))
    if edges and opening in (0, len(edges)) and edges.count("$$") < 2:
        # Of several environments, one inside another, the outermost counts.
        return edges[0] if opening else edges[-1]
    is_formula = re.match(r"[\s%]*(?:\$|\\[\[(]|\\ensuremath|\\begin ?\{(?:equation|eqnarray|align|gather|mult))", body)
    return FORMULA if is_formula and "#" in body else ""


@lru_cache(maxsize=16)
def meanings(known: Shorthands) -> dict[str, str]:
    return _USUAL | dict(known)


@lru_cache(maxsize=64)
def closers(known: Shorthands, until: str) -> re.Pattern[str]:
    """A pattern whose first group is the markup `until`, or a shorthand for it. Escapes and comments match without."""
    names = [name for name, meaning in meanings(known).items() if meaning in (until, until + "}")]
    short = "".join(rf"|\\{name}(?![A-Za-z])" for name in names)
    return re.compile(rf"({re.escape(until)}(?:(?<=[a-z])\*?\}}|(?<![a-z])){short})|\\.|%.*")
