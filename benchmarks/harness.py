"""What the benchmarks share: their text, the measuring of a process, and a row of the results."""

import re
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from lm.errors import TrigrammarError

#: With this noise, varied text has about as many different trigrams as real prose of its length.
TRAINING_NOISE = 0.25

# A process's peak memory starts from that of its parent, so a parent that is known to be small does the measuring.
_STOPWATCH = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ), 0)
print(f"\\n{time.perf_counter() - start} {usage.ru_maxrss} {os.waitstatus_to_exitcode(status)}", end="")
"""
_RSS_PER_MIB = 2**20 if sys.platform == "darwin" else 2**10


class Row(NamedTuple):
    """One line of the results. `met` is None where there is no target."""

    work: str
    ours: str
    peer: str
    ratio: str
    target: str
    met: bool | None


class Usage(NamedTuple):
    seconds: float
    peak_mib: float
    output: str


@dataclass(frozen=True)
class Bench:
    """What a benchmark runs with: English prose, a scratch folder, and a folder that is kept between runs."""

    text: Path
    folder: Path
    cache: Path

    @property
    def trigrammar(self) -> list[str]:
        """The command that starts the program."""
        return [sys.executable, "-m", "app"]

    def varied_text(self, words: int, noise: float = 0.0) -> Path:
        """A file of about this many words, a paragraph a line, in which no passage is repeated."""
        from benchmarks import varied

        path = self.folder / f"varied-{words}-{noise}.txt"
        if not path.exists():
            varied.write(path, self.text.read_text("utf-8"), words, noise)
        return path


def measure(argv: Sequence[str | Path], statuses: Sequence[int] = (0, 1)) -> Usage:
    """The wall time, peak memory and output of a whole process, which must end with one of the `statuses`."""
    command = [sys.executable, "-S", "-c", _STOPWATCH, *map(str, argv)]
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", errors="replace")
    output, _, figures = done.stdout.rpartition("\n")
    # Python exits with 1 on an exception, and so does `check` on a finding.
    if done.returncode or int(figures.split()[2]) not in statuses or "Traceback (most recent" in done.stderr:
        raise TrigrammarError(f"“{' '.join(map(str, argv))}” failed: {done.stderr.strip()[-500:]}")
    seconds, peak, _ = figures.split()
    return Usage(float(seconds), int(peak) / _RSS_PER_MIB, output)


def memory_of_all(argv: Sequence[str | Path]) -> float:
    """The peak memory of a process and its children together, in MiB. A page that they share counts once.

    It is sampled from Linux's proportional set sizes, which slows the run, so time is measured apart.
    """
    if sys.platform != "linux":
        raise TrigrammarError("The memory of several processes is measured only on Linux.")
    peak = 0
    with subprocess.Popen(argv, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with suppress(OSError, TypeError):  # A process has just ended.
                pids = [process.pid, *Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()]
                sizes = (re.search(r"\nPss: +(\d+)", Path(f"/proc/{pid}/smaps_rollup").read_text()) for pid in pids)
                peak = max(peak, sum(int(size[1]) for size in sizes))
            time.sleep(0.01)
    return peak / 2**10


def side_by_side(runs: int, *sides: Callable[[], Usage]) -> list[Usage]:
    """The quickest run of each side. They take turns, so that all have as many runs and meet the same load."""
    return [min(usages) for usages in zip(*([side() for side in sides] for _ in range(runs)), strict=True)]


def growth(work: str, small: Usage, large: Usage, most: float = 10) -> Row:
    """The row that compares a run with one on ten times the text."""
    duration, memory = large.seconds / small.seconds, large.peak_mib / small.peak_mib
    ours = f"{large.seconds:.1f} s, {large.peak_mib:,.0f} MiB"
    ratio = f"{duration:.1f}× the time, {memory:.1f}× the memory"
    return Row(work, ours, "", ratio, f"≤ {most:g}×", max(duration, memory) <= most)
