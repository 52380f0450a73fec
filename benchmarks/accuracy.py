"""Scores the program on the text in ../shared, and fails if a figure has fallen back from docs/developers/accuracy.md.

python -m benchmarks.accuracy [--record] [--neural [--every N] [JOB...]]
"""

import argparse
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from app.neural import store
from lm.threads import in_order

ROOT = Path(__file__).parents[1]
PAGE = ROOT / "docs" / "developers" / "accuracy.md"
SCORER = ROOT.parent / "shared" / "tools" / "score.py"
_JOBS = ("suggest", "check", "cases", "fill", "case")
_NEURAL, _NEURAL_JOBS = "neural.", ("check", "suggest", "fill")
_ROW = re.compile(r"^\| `(?P<name>[\w.]+)` \| (?P<figure>[\d.]+) \|", re.M)
#: Another processor may round differently and so turn a close call. A figure may be off by this share of itself.
_TOLERANCE = 0.005
_ALARM_TOLERANCE = 0.03


def recorded(page: str) -> dict[str, float]:
    return {row["name"]: float(row["figure"]) for row in _ROW.finditer(page)}


def fallen_back(before: Mapping[str, float], now: Mapping[str, float]) -> list[str]:
    """The figures that are worse than they were, or that are gone."""

    def worse(name: str) -> bool:
        if "alarms" in name:
            return now[name] > before[name] * (1 + _ALARM_TOLERANCE)
        return now[name] < before[name] * (1 - _TOLERANCE * (before[name] < 95)) - 0.02 * (before[name] < 100)

    return [name for name in before if name not in now or worse(name)]


def measure(jobs: Sequence[str], neural: bool, every: int) -> dict[str, float]:
    """With the neural model each job takes every core, and the figures' names begin with "neural."."""
    command = shlex.join([sys.executable, "-m", "app"])
    options = ["--every", str(every), *["--neural"] * neural]
    with tempfile.TemporaryDirectory() as home:
        if neural:
            if not store.status().installed:
                sys.exit("The neural model is not installed. Run “trigrammar neural install”.")
            shutil.copytree(store.folder(), Path(home, store.folder().name))

        def score(job: str) -> dict[str, float]:
            arguments = [sys.executable, str(SCORER), job, "--json", "--command", command, *options]
            environment = {**os.environ, "TRIGRAMMAR_HOME": home}
            return json.loads(
                subprocess.run(arguments, stdout=subprocess.PIPE, check=True, cwd=ROOT, env=environment).stdout
            )

        scored = map(score, jobs) if neural else in_order(score, jobs)
        return {_NEURAL * neural + name: figure for figures in scored for name, figure in figures.items()}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.accuracy", description=__doc__.splitlines()[0])
    parser.add_argument("--record", action="store_true", help="write the figures into docs/developers/accuracy.md")
    parser.add_argument("--neural", action="store_true", help="score the installed neural model, which takes an hour")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take every Nth sentence or paragraph")
    parser.add_argument("jobs", nargs="*", metavar="JOB", help=f"any of {', '.join(_JOBS)} (default: all)")
    args = parser.parse_args()
    record, jobs = args.record, args.jobs or (_NEURAL_JOBS if args.neural else _JOBS)
    if not SCORER.exists():
        parser.error(f"{SCORER} is missing. Put the folder “shared” beside the repository")
    now, page = measure(jobs, args.neural, args.every), PAGE.read_text("utf-8")
    before = {name: figure for name, figure in recorded(page).items() if name.startswith(_NEURAL) == args.neural}
    before = {name: figure for name, figure in before.items() if name in now or not args.jobs}
    worse = fallen_back(before, now)
    for name, figure in before.items():
        print(f"{name:40}{now.get(name, float('nan')):7.2f}   recorded {figure:6.2f}{'   FELL BACK' * (name in worse)}")
    if record:
        figures = recorded(page) | now
        PAGE.write_text(_ROW.sub(lambda row: f"| `{row['name']}` | {figures[row['name']]:.2f} |", page), "utf-8")
    return int(not record and (bool(worse) or not before))


if __name__ == "__main__":
    sys.exit(main())
