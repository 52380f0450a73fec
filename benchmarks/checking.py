"""`trigrammar check` beside Harper's WebAssembly build: whole processes on the same files."""

import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import Bench, Row, Usage, growth, measure, memory_of_all, side_by_side
from lm.errors import TrigrammarError

HARPER_VERSION = "2.10.0"
HARPER = "Harper (WebAssembly)"

_LONG_RUNS, _SHORT_RUNS = 3, 7
_HARPER_ENDS = [-9]  # It kills itself once its output is written.
_SENTENCE = "Their is a error in this sentense, and I was tired two.\n"


def run(bench: Bench) -> Iterator[Row]:
    check = [*bench.trigrammar, "check", "--json"]
    words = len(bench.text.read_text("utf-8").split())
    ours, harper = side_by_side(_LONG_RUNS, lambda: measure([*check, bench.text]), lambda: by_harper(bench, bench.text))
    speed = harper.seconds / ours.seconds
    rates = f"{words / ours.seconds:,.0f} words/s", f"{HARPER}: {words / harper.seconds:,.0f} words/s"
    yield Row(f"`check`, {words:,} words", *rates, f"{speed:.1f}×", "≥ 12×", speed >= 12)
    together = memory_of_all([*check, bench.text])
    peaks, memory = (f"{together:.0f} MiB", f"{HARPER}: {harper.peak_mib:.0f} MiB"), together / harper.peak_mib
    yield Row("Peak memory of all its processes together", *peaks, f"{memory:.2f}×", "≤ 0.6×", memory <= 0.6)
    (alone,) = side_by_side(_LONG_RUNS, lambda: measure(["taskset", "--cpu-list", "0", *check, bench.text]))
    yield Row(
        "The same on one core",
        f"{words / alone.seconds:,.0f} words/s",
        rates[1],
        f"{harper.seconds / alone.seconds:.1f}×",
        "",
        None,
    )

    sentence = bench.folder / "sentence.txt"
    sentence.write_text(_SENTENCE, "utf-8")
    short, harper = side_by_side(_SHORT_RUNS, lambda: measure([*check, sentence]), lambda: by_harper(bench, sentence))
    share = short.seconds / harper.seconds
    times = f"{short.seconds:.2f} s", f"{HARPER}: {harper.seconds:.2f} s"
    yield Row("`check`, one sentence", *times, f"{share:.2f}×", "≤ 0.2×", share <= 0.2)

    # The generated text has more errors than prose does, so it is compared with a tenth of itself.
    large, tenth = bench.varied_text(10 * words), bench.folder / "tenth.txt"
    tenth.write_text("\n\n".join(large.read_text("utf-8").split("\n\n")[::10]), "utf-8")
    yield growth(f"`check`, {10 * words:,} words", measure([*check, tenth]), measure([*check, large]))


def by_harper(bench: Bench, file: Path) -> Usage:
    return measure([*_harper(bench), file], _HARPER_ENDS)


def _harper(bench: Bench) -> list[str | Path]:
    """The command that checks a file with Harper, which is installed from npm on first use."""
    folder = bench.cache / f"harper-{HARPER_VERSION}"
    if not (shutil.which("node") and shutil.which("npm")):
        raise TrigrammarError("Harper needs Node.js and npm. Install them.")
    if not (folder / "node_modules" / "harper.js").exists():
        install = ["npm", "install", "--prefix", str(folder), "--no-save", f"harper.js@{HARPER_VERSION}"]
        done = subprocess.run(install, capture_output=True, text=True)
        if done.returncode:
            raise TrigrammarError(f"npm could not install harper.js: {done.stderr.strip()[-300:]}")
    return ["node", shutil.copy(Path(__file__).with_name("harper.mjs"), folder)]
