"""Explains a misspelling by the letters in which it differs from the right word."""

IF_RIGHT = "If the word is right as you wrote it, add it to your dictionary."
#: A difference of more letters than this is no help to spell out.
_MOST_LETTERS = 3


def about(written: str, meant: str) -> str:
    return f"{_difference(written.lower(), meant.lower(), meant)} {IF_RIGHT}".lstrip()


def _shared(first: str, second: str) -> int:
    """How many letters the two begin with alike."""
    return next(at for at, (a, b) in enumerate(zip(first + "<", second + ">", strict=False)) if a != b)


def _difference(written: str, meant: str, shown: str) -> str:
    head = _shared(written, meant)
    tail = _shared(written[head:][::-1], meant[head:][::-1])
    old, new = written[head : len(written) - tail], meant[head : len(meant) - tail]
    if max(len(old), len(new)) > _MOST_LETTERS or " " in old + new or not head + tail:
        return ""
    place = f"after “{meant[:head]}”" if head else "at its start"
    if old + new == meant[head - 1 : head]:
        return f"“{shown}” has a double “{new}”." if new else f"“{shown}” has a single “{old}” where you wrote two."
    if len(old) == 2 and old == new[::-1]:
        return f"Two letters have changed places: “{shown}” has “{new[0]}” before “{new[1]}”."
    if not old:
        return f"“{shown}” has “{new}” {place}."
    if not new:
        return f"“{shown}” has no “{old}” {place}."
    return f"“{shown}” has “{new}” where you wrote “{old}”."
