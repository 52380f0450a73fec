"""The prose added to and removed from a document, without markup, for the cache model to learn."""

from collections import Counter

from app.session.lines import Lines, Splice


class ProseBacklog:
    """The pending changes. A passage's prose is kept under its first line, to be removed when any line changes."""

    def __init__(self, lines: Lines) -> None:
        self._lines = lines
        self._unread = lines.watch()
        self._booked = [""] * len(lines)
        self._changes: Counter[str] = Counter()
        self._latest = 0

    def __len__(self) -> int:
        """About how many lines are waiting."""
        return len(self._changes) + self._unread.count(1)

    def follow(self, splice: Splice) -> None:
        self._changes.subtract(filter(None, self._booked[splice.replaced]))
        self._booked[splice.replaced] = [""] * len(splice.new)
        self._latest = max(splice.first - 1, 0)

    def take(self, size: int) -> list[tuple[str, int]]:
        """About `size` characters of changes: texts, each with how often it was added, or if negative removed."""
        unread, changes = self._unread, self._changes
        while size > 0 and 1 in unread:
            line = unread.find(1, self._latest)
            passage = self._lines.passage(line if line >= 0 else unread.find(1))
            span = slice(passage.first, passage.first + len(passage.texts))
            text = "\n\n".join(prose.text.strip() for prose in passage.prose())
            changes.subtract(self._booked[span])
            changes[text] += 1
            self._booked[span] = [text, *[""] * (len(passage.texts) - 1)]
            unread[span] = bytes(len(passage.texts))
            size -= sum(map(len, passage.texts)) + 50
        self._changes = Counter()
        return [(text, times) for text, times in changes.items() if text and times]
