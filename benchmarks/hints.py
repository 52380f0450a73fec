"""What an edit costs the hints in a document of 4 MB, beside the same edit in one of 40 kB."""

import random
import time
import tracemalloc
from collections.abc import Iterator

import numpy as np

from benchmarks.harness import Bench, Row
from lm.assist.document import DocumentHints, Facts
from lm.assist.document.gather import gather

_SMALL_WORDS, _LARGE_WORDS = 7_000, 700_000
#: So many paragraphs are edited, and this is typed into each, a key at a time. It changes the document's habits.
_PARAGRAPHS, _TYPED = 12, ' The color of Kowalczyk\'s "data set" (QRT) is in an e-mail.'
#: The most that an edit may cost in the large document, as a multiple of its cost in the small one.
_LIMITS = {50: 1.5, 99: 3.0}


def run(bench: Bench) -> Iterator[Row]:
    texts = bench.varied_text(_LARGE_WORDS).read_text("utf-8").strip().split("\n\n")
    few = int(np.cumsum([text.count(" ") + 1 for text in texts]).searchsorted(_SMALL_WORDS))
    facts = gather(texts)
    small, large = _indexed(facts[:few]), _indexed(facts)
    seconds: list[list[float]] = [[], []]
    for number in random.Random(0).sample(range(few), _PARAGRAPHS):
        for length in range(len(_TYPED) + 1):
            text = texts[number] + _TYPED[:length]
            gather([text])  # Both sides then find the caches of words as warm.
            for own, document in zip(seconds, (small, large), strict=True):
                own.append(_edit(document, number, text))
    for percentile, limit in _LIMITS.items():
        peer, ours = (1000 * float(np.percentile(own, percentile)) for own in seconds)
        work = f"Hints after a key in a 4 MB file, {percentile}th percentile"
        yield Row(
            work,
            f"{ours:.1f} ms",
            f"40 kB: {peer:.1f} ms",
            f"{ours / peer:.2f}×",
            f"≤ {limit:g}×",
            ours <= limit * peer,
        )
    yield Row(
        "Memory of the facts and their index, for each MB of text", _memory(texts[: len(texts) // 4]), "", "", "", None
    )


def _indexed(facts: list[Facts]) -> DocumentHints:
    document = DocumentHints()
    document.update(facts)
    return document


def _edit(document: DocumentHints, number: int, text: str) -> float:
    """The seconds taken to gather a paragraph's facts and to work out every hint that they change."""
    start = time.perf_counter()
    for changed in document.replace(number, number + 1, gather([text])):
        document.hints(changed)
    return time.perf_counter() - start


def _memory(texts: list[str]) -> str:
    tracemalloc.start()
    try:
        document = _indexed(gather(texts))
        held = tracemalloc.get_traced_memory()[0]
        del document
    finally:
        tracemalloc.stop()
    return f"{held / 2**20 / (sum(map(len, texts)) / 1e6):.0f} MiB"
