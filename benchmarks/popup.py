"""Key press until the suggestions are painted, in this version and in a released one that is taken from git."""

import compileall
import io
import math
import statistics
import subprocess
import tarfile
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import Bench, Row
from benchmarks.window.screen import ROOT, virtual_screen
from benchmarks.window.typist import Probed, percentile, prose
from lm.errors import TrigrammarError

RELEASE = "a9ca187"
_KEYS, _ROUNDS, _TARGET = 500, 3, 0.8


def run(bench: Bench) -> Iterator[Row]:
    """The two versions take turns at typing the same keys at the same pace, so both meet the same load."""
    delays: dict[Path, list[float]] = {ROOT: [], released(bench.cache): []}
    for root in delays:
        for package in ("app", "lm", "benchmarks"):
            compileall.compile_dir(root / package, quiet=1)  # As an installation does.
    text = prose(bench, _KEYS * _ROUNDS)
    with virtual_screen():
        for first in range(0, len(text), _KEYS):
            for root, found in delays.items():
                found += _delays(bench, root, text[first : first + _KEYS], first)
    ours, theirs = (percentile(found, 99) for found in delays.values())
    if math.isinf(theirs):
        raise TrigrammarError("The release left over one key in 100 unanswered. Run them on a quiet machine.")
    usual = [f"(median {statistics.median(found):.1f}, of {len(found)})" for found in delays.values()]
    yield Row(
        "Key press until the suggestions are painted (99th percentile)",
        f"{ours:.1f} ms {usual[0]}",
        f"release {RELEASE}: {theirs:.1f} ms {usual[1]}",
        f"{ours / theirs:.2f}×",
        f"≤ {_TARGET}×",
        ours <= _TARGET * theirs,
    )


def _delays(bench: Bench, root: Path, text: str, seed: int) -> list[float]:
    """In milliseconds. A key that should have had suggestions, and had none before the next key, never had any."""
    with Probed("ours", bench.text, bench, root=root) as editor:
        editor.seconds_until("checked")
        editor.order("middle")
        moments = editor.type(text, seed)
    painted, empty = editor.delays("suggestions"), editor.delays("no-suggestions")
    wanted = [moment for moment, key in zip(moments, text, strict=True) if key.isalpha() or key == " "]
    return [painted.get(moment, float("inf")) for moment in wanted if moment not in empty]


def released(cache: Path) -> Path:
    """The folder of the release's files, which are unpacked on first use."""
    folder = cache / f"trigrammar-{RELEASE}"
    if not folder.exists():
        try:
            archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True).stdout
        except (OSError, subprocess.CalledProcessError):
            raise TrigrammarError(f"They need git, and a clone whose history has the commit {RELEASE}.") from None
        with tempfile.TemporaryDirectory(dir=cache) as scratch, tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(Path(scratch, "files"), filter="data")
            Path(scratch, "files").rename(folder)
    return folder
