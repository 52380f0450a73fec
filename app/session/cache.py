"""Remembers what was worked out for a paragraph, by its text and by whatever else it depends on."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Sequence
from typing import Any, TypeVar

T = TypeVar("T")

#: The most characters that are kept, and what each paragraph counts for beyond its own.
_CAPACITY, _OVERHEAD = 3_000_000, 300


class ParagraphCache:
    """Any thread may use it. It is held in memory only, and the least recently used paragraph goes first."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._values: OrderedDict[tuple[Hashable, str], Any] = OrderedDict()
        self._size = 0

    def get(self, key: Hashable, texts: Sequence[str], compute: Callable[[list[str]], Sequence[T]]) -> list[T]:
        """The value of each text under `key`. `compute` is called once, with the texts that have none yet."""
        with self._lock:
            known = {text: self._values[key, text] for text in texts if (key, text) in self._values}
        if new := [text for text in dict.fromkeys(texts) if text not in known]:
            known.update(zip(new, compute(new), strict=True))
        with self._lock:
            for text, value in known.items():
                if self._values.pop((key, text), None) is None:
                    self._size += len(text) + _OVERHEAD
                self._values[key, text] = value
            while self._size > _CAPACITY:
                (_, oldest), _ = self._values.popitem(last=False)
                self._size -= len(oldest) + _OVERHEAD
        return [known[text] for text in texts]
