"""Converts between Python's code points and the UTF-16 units that Qt and the servers' clients count."""


def units(text: str, column: int | None = None) -> int:
    """The UTF-16 units in the first `column` code points of `text`, or in all of it."""
    head = text[:column]
    return len(head) if head.isascii() else len(head.encode("utf-16-le", "surrogatepass")) // 2


def points(text: str, count: int) -> int:
    """The whole code points in the first `count` UTF-16 units of `text`."""
    if text.isascii():
        return count
    return len(text.encode("utf-16-le", "replace")[: 2 * count].decode("utf-16-le", "ignore"))
