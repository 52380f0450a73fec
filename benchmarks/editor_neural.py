"""The editor with the neural model: how soon its findings and suggestions show, and whether keys wait for it."""

import os
import shutil
import statistics
import time
from collections.abc import Iterator

from benchmarks.harness import Bench, Row, measure
from benchmarks.window.screen import virtual_screen
from benchmarks.window.typist import Probed, percentile, prose, within
from lm.text.sentences import ends_sentence, sentences

#: Enough for some thirty sentences. The painting of keys is compared on the first third.
_KEYS = 3600
#: The typing starts when the model is already at work on the rest of the document.
_HEAD_START_SECONDS = 3
#: Keys count as painted as fast within this factor, or within this many milliseconds.
_AS_FAST, _NOISE = 1.2, 1.0


def run(bench: Bench) -> Iterator[Row]:
    from app.neural import store

    os.environ["TRIGRAMMAR_HOME"] = str(bench.cache / "neural")
    if not store.status().installed:
        measure([*bench.trigrammar, "neural", "install"], [0])
    home = bench.folder / "with-neural"
    shutil.copytree(store.folder(), home / store.folder().name)
    text = prose(bench, _KEYS)
    with virtual_screen():
        with Probed("ours", bench.text, bench) as plain:
            plain.seconds_until("checked")
            plain.order("middle")
            plain.type(text[: _KEYS // 3])
        with Probed("ours", bench.text, bench, home) as editor:
            editor.seconds_until("checked")
            editor.ask("neural")
            editor.order("middle")
            time.sleep(_HEAD_START_SECONDS)
            moments = editor.type(text)
            time.sleep(_HEAD_START_SECONDS)
            peak = editor.ask("usage")[1]

    def delays(event: str, keys: list[float]) -> list[float]:
        """A key that never had its answer counts as endlessly late."""
        painted = editor.delays(event)
        return [painted.get(moment, float("inf")) for moment in keys]

    findings = delays("neural-findings", [moments[key] for key in _stops(text)])
    yield within("End of a sentence until its neural findings", findings, 95, 1000)

    silent = editor.delays("no-suggestions")
    spaces = [moment for moment, key in zip(moments, text, strict=True) if key == " " and moment not in silent]
    yield within("Space until neural suggestions are painted", delays("neural-suggestions", spaces), 95, 60)

    without = list(plain.delays("character").values())
    ours = [delay for moment, delay in editor.delays("character").items() if moment < moments[_KEYS // 3]]
    slow, usual = percentile(ours, 99), percentile(without, 99)
    yield Row(
        "Key press until the character is painted, with the neural model (99th percentile)",
        f"{slow:.1f} ms (median {statistics.median(ours):.1f})",
        f"without it: {usual:.1f} ms (median {statistics.median(without):.1f})",
        f"{slow / usual:.2f}×",
        f"≤ {_AS_FAST}×, or {_NOISE:g} ms more",
        slow <= max(_AS_FAST * usual, usual + _NOISE),
    )
    yield Row("Peak memory of the editor with the neural model", f"{peak:.0f} MiB", "", "", "≤ 1,024 MiB", peak <= 1024)


def _stops(text: str) -> Iterator[int]:
    """The number of each key that ends a sentence. Each line is typed as a paragraph."""
    offset = 0
    for line in text.split("\n"):
        yield from (offset + end - 1 for start, end in sentences(line) if ends_sentence(f"{line[start:end]} "))
        offset += len(line) + 1
