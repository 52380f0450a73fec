"""A cache model: the words and pairs of words of the open document. It lives in memory only."""

import sys
from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterable, Mapping

from lm.text.tokens import WORD, fold, tokenize

_LONGEST = 60
_MOST_COMPLETIONS = 400


class DocumentCache:
    """Lines may be added and removed in any order."""

    def __init__(self) -> None:
        #: Most words stand only as their key does, inside a sentence, and have no entry here.
        self._odd_forms: dict[str, dict[tuple[str, bool], int]] = {}
        self._followers: dict[str, dict[str, int]] = defaultdict(dict)
        self._counts: dict[str, int] = {}
        self._sorted: list[str] = []
        self.total = 0

    def add(self, line: str) -> None:
        self._count(line, 1)

    def remove(self, line: str) -> None:
        """Forget a line that was added."""
        self._count(line, -1)

    def _count(self, line: str, step: int) -> None:
        previous = ""
        for token in tokenize(line):
            key = sys.intern(fold(token.text))
            if token.kind == WORD and len(key) <= _LONGEST and (step > 0 or key in self._counts):
                if key not in self._counts:
                    insort(self._sorted, key)
                form = sys.intern(token.text), previous[-1:].isalnum() or previous == ","
                if form != (key, True):
                    _step(self._odd_forms.setdefault(key, {}), form, step)
                _step(self._followers[previous], key, step)
                _step(self._counts, key, step)
                self.total += step
                if key not in self._counts:
                    del self._sorted[bisect_left(self._sorted, key)]
                    self._odd_forms.pop(key, None)
                if not self._followers[previous]:
                    del self._followers[previous]
            previous = key

    def count(self, key: str) -> int:
        return self._counts.get(key, 0)

    def followers(self, key: str) -> Mapping[str, int]:
        """How often each word has come after this one."""
        return self._followers.get(key, {})

    def likeliest_after(self, key: str, prefix: str, count: int) -> list[str]:
        """The words that begin so and have most often come after this one."""
        followers = self.followers(key)
        begun: Iterable[str] = followers
        if prefix:
            start, stop = self._range(prefix)
            # After "the" there are far more followers than words that begin with a letter or two.
            begun = self._sorted[start:stop] if stop - start < len(followers) else followers
            begun = [word for word in begun if word in followers and word.startswith(prefix)]
        return sorted(begun, key=followers.__getitem__, reverse=True)[:count]

    def completions(self, prefix: str) -> list[str]:
        """The words that begin so, the commonest first."""
        start, stop = self._range(prefix)
        words = self._sorted[start : min(stop, start + _MOST_COMPLETIONS)]
        return sorted(words, key=self._counts.__getitem__, reverse=True)

    def _range(self, prefix: str) -> tuple[int, int]:
        return bisect_left(self._sorted, prefix), bisect_left(self._sorted, prefix + "\U0010ffff")

    def surface(self, key: str) -> tuple[str, bool] | None:
        """The word as it is mostly written, and whether that was inside a sentence, where its case means something."""
        if not (forms := self._odd_forms.get(key)):
            return (key, True) if key in self._counts else None
        if (plain := self.count(key) - sum(forms.values())) > 0:
            forms = {(key, True): plain, **forms}
        return max(forms, key=lambda form: (form[1], forms[form])) if forms else None


def _step(counts: dict, key: object, step: int) -> None:
    counts[key] = counts.get(key, 0) + step
    if counts[key] <= 0:
        del counts[key]
