"""Scores the program on the measuring text, and fails if a figure has fallen back from docs/developers/accuracy.md."""

import argparse
import os
import shutil
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from unittest.mock import patch

from app.neural import store
from benchmarks.accuracy import page, predictions, underlines
from benchmarks.accuracy.sets import Sets
from lm.errors import TrigrammarError
from lm.threads import in_order

_JOBS = {
    job.__name__: job
    for job in (
        predictions.suggest,
        underlines.check,
        underlines.hints,
        predictions.fill,
        predictions.case,
        underlines.cases,
    )
}
_NEURAL_JOBS = ("check", "cases", "suggest", "fill")


def measure(sets: Sets, jobs: Sequence[str]) -> dict[str, float]:
    """The figures with none of the user's words or corpora. With the neural model each job takes every core."""
    with tempfile.TemporaryDirectory() as home:
        if sets.neural:
            if not store.status().installed:
                raise TrigrammarError("The neural model is not installed. Run “trigrammar neural install”.")
            shutil.copytree(store.folder(), Path(home, store.folder().name))
        with patch.dict(os.environ, TRIGRAMMAR_HOME=home):
            scored = in_order(lambda job: _JOBS[job](sets), jobs, threads=1 if sets.neural else 2)
            return {key: figure for figures in scored for key, figure in figures.items()}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.accuracy", description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="the measuring text")
    parser.add_argument("jobs", nargs="*", metavar="JOB", help=f"any of {', '.join(_JOBS)} (default: all)")
    parser.add_argument("--record", action="store_true", help="write the figures into the page")
    parser.add_argument("--neural", action="store_true", help="score with the installed neural model, which is slow")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take every Nth sentence or paragraph")
    args = parser.parse_intermixed_args()
    if unknown := set(args.jobs).difference(_JOBS):
        parser.error(f"there is no job called {unknown.pop()}")
    jobs = args.jobs or (_NEURAL_JOBS if args.neural else list(_JOBS))
    now, text = measure(Sets(args.folder, args.neural, args.every), jobs), page.PAGE.read_text("utf-8")
    before = {key: figure for key, figure in page.recorded(text, args.neural).items() if key in now or not args.jobs}
    worse, nan = page.fallen_back(before, now), float("nan")
    for key, name in page.NAMES.items():
        if key in now or key in before:
            verdict = "   FELL BACK" * (key in worse)
            print(f"{name:63}{now.get(key, nan):7.2f}   recorded {before.get(key, nan):6.2f}{verdict}")
    if args.record:
        page.PAGE.write_text(page.with_figures(text, now, args.neural), "utf-8")
    return int(not args.record and (bool(worse) or not before))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except TrigrammarError as error:
        sys.exit(str(error))
