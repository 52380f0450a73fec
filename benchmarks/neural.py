"""Checking with the neural model, beside the same rescoring with the same model in `transformers`."""

import json
import os
import subprocess
import sys
from collections.abc import Iterator

import numpy as np

from benchmarks.harness import Bench, Row, Usage, measure
from lm.errors import TrigrammarError

#: The variable that names a Python with torch, transformers and numpy. They are too large to install unasked.
PEER = "TRIGRAMMAR_REFERENCE_PYTHON"
_WORDS, _RUNS, _THREADS = 1500, 2, 2


def run(bench: Bench) -> Iterator[Row]:
    peer = os.environ.get(PEER, sys.executable)
    if subprocess.run([peer, "-c", "import torch, transformers"], capture_output=True).returncode:
        raise TrigrammarError(f"Set {PEER} to a Python that has torch and transformers.")
    os.environ["TRIGRAMMAR_HOME"] = str(bench.cache / "neural")
    measure([*bench.trigrammar, "neural", "install"], [0])

    paragraphs = [line for line in bench.text.read_text("utf-8").split("\n") if line.strip()]
    paragraphs = paragraphs[:: max(1, len(" ".join(paragraphs).split()) // _WORDS)]
    words = sum(len(paragraph.split()) for paragraph in paragraphs)
    sample = bench.folder / "neural.txt"
    sample.write_text("\n\n".join(paragraphs), "utf-8")

    def side(python: str, name: str) -> Usage:
        return measure([python, "-m", "benchmarks.neural_peer", name, sample, str(_THREADS)], [0])

    rounds = [(side(sys.executable, "ours"), side(peer, "transformers")) for _ in range(_RUNS)]
    ours, theirs = (min(usages, key=lambda usage: sum(_seconds(usage))) for usages in zip(*rounds, strict=True))
    rate, their_rate = (words / sum(_seconds(usage)) for usage in (ours, theirs))
    rates, speed = (f"{rate:.0f} words/s", f"transformers {their_rate:.0f} words/s"), rate / their_rate
    yield Row(
        f"Checking {words:,} words with the neural model, once it is open", *rates, f"{speed:.1f}×", "≥ 2×", speed >= 2
    )
    peaks = f"{ours.peak_mib:,.0f} MiB", f"transformers {theirs.peak_mib:,.0f} MiB"
    share = f"{ours.peak_mib / theirs.peak_mib:.2f}×"
    yield Row("Peak memory of that run", *peaks, share, "≤ 1 GiB", ours.peak_mib <= 1024)
    wait, their_wait = (float(np.percentile(_seconds(usage), 95)) for usage in (ours, theirs))
    waits = f"{wait:.2f} s", f"transformers {their_wait:.2f} s"
    yield Row("One sentence of it, 95th percentile", *waits, f"{wait / their_wait:.2f}×", "≤ 1 s", wait <= 1)


def _seconds(usage: Usage) -> list[float]:
    return json.loads(usage.output)["seconds"]
