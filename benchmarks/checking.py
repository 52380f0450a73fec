"""`trigrammar check` beside Harper: whole processes on the same files, with nothing kept between runs."""

import shutil
import subprocess
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from benchmarks.harness import Bench, Row, Usage, growth, measure
from lm.errors import TrigrammarError

HARPER_VERSION = "2.10.0"

_HARPER_ENDS = [-9]  # It kills itself once its output is written.
_SENTENCE = "Their is a error in this sentense, and I was tired two.\n"


def run(bench: Bench) -> Iterator[Row]:
    check = [*bench.trigrammar, "check", "--json"]
    words = len(bench.text.read_text("utf-8").split())
    ours, harper = measure([*check, bench.text], repeat=3), harper_on_text(bench)
    speed, memory = harper.seconds / ours.seconds, ours.peak_mib / harper.peak_mib
    rates = f"{words / ours.seconds:,.0f} words/s", f"Harper {words / harper.seconds:,.0f} words/s"
    yield Row(f"`check`, {words:,} words", *rates, f"{speed:.1f}×", "≥ 10×", speed >= 10)
    peaks = f"{ours.peak_mib:.0f} MiB", f"Harper {harper.peak_mib:.0f} MiB"
    yield Row("Peak memory of that run", *peaks, f"{memory:.2f}×", "≤ 0.5×", memory <= 0.5)

    sentence = bench.folder / "sentence.txt"
    sentence.write_text(_SENTENCE, "utf-8")
    short, harper = measure([*check, sentence], repeat=7), measure([*_harper(bench), sentence], 3, _HARPER_ENDS)
    share = short.seconds / harper.seconds
    times = f"{short.seconds:.2f} s", f"Harper {harper.seconds:.2f} s"
    yield Row("`check`, one sentence", *times, f"{share:.2f}×", "≤ 0.2×", share <= 0.2)

    # The generated text has more errors than prose does, so it is compared with a tenth of itself.
    large, tenth = bench.varied_text(10 * words), bench.folder / "tenth.txt"
    tenth.write_text("\n\n".join(large.read_text("utf-8").split("\n\n")[::10]), "utf-8")
    yield growth(f"`check`, {10 * words:,} words", measure([*check, tenth]), measure([*check, large]))


@cache
def harper_on_text(bench: Bench) -> Usage:
    """Harper's run on the benchmark's text, which takes a minute and so is made once."""
    return measure([*_harper(bench), bench.text], statuses=_HARPER_ENDS)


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
