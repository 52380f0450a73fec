"""Runs the benchmarks beside their peers, and prints one Markdown table."""

import argparse
import compileall
import os
import sys
import tempfile
from importlib import import_module
from pathlib import Path

from benchmarks import record
from benchmarks.harness import Bench
from lm.errors import TrigrammarError

ROOT = Path(__file__).resolve().parents[1]
GROUPS = (
    "checking",
    "editor",
    "popup",
    "hints",
    "servers",
    "modelling",
    "corpora",
    "languages",
    "neural",
    "editor_neural",
)
_PAGE = ROOT / "docs" / "developers" / "performance.md"


def main(argv: list[str] | None = None) -> int:
    """Returns 0 if every limit is met, 1 if one is missed, and 2 if a group could not run."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=f"any of {', '.join(GROUPS)} (default: all)")
    parser.add_argument(
        "--text",
        type=Path,
        default=ROOT / "benchmarks" / "snapshot" / "alice.txt",
        help="edited English prose in UTF-8, a paragraph a line (default: %(default)s)",
    )
    parser.add_argument("--record", action="store_true", help="write the tables into docs/developers/performance.md")
    args = parser.parse_args(argv)
    if unknown := set(args.groups) - set(GROUPS):
        parser.error(f"there is no group called {', '.join(sorted(unknown))}")
    if not args.text.is_file():
        parser.error(f"{args.text} does not exist. Give --text a file of about 80,000 words")
    for package in ("app", "lm"):
        compileall.compile_dir(ROOT / package, quiet=1)  # As in an installed copy.
    cache = ROOT / "build" / "peers"
    cache.mkdir(parents=True, exist_ok=True)
    print(f"{record.machine()}, with {args.text.name}\n\n{record.HEADER}")
    status = 0
    with tempfile.TemporaryDirectory(prefix="trigrammar-benchmarks-") as folder:
        bench = Bench(args.text.resolve(), Path(folder), cache)
        for group in args.groups or GROUPS:
            os.environ["TRIGRAMMAR_HOME"] = str(bench.folder / f"home-{group}")
            rows = []
            try:
                for row in import_module(f"benchmarks.{group}").run(bench):
                    print(record.line(row), flush=True)
                    rows.append(row)
                    status = max(status, row.met is not None and not row.met)
                if args.record:
                    record.write(_PAGE, group, rows, args.text)
            except TrigrammarError as error:
                print(f"The {group} benchmarks stopped. {error}", file=sys.stderr)
                status = 2
    return int(status)


if __name__ == "__main__":
    sys.exit(main())
