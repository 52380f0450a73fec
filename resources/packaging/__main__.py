"""Builds an installer into dist/, or checks that the dependencies have wheels on every supported system."""

import argparse
import shutil
import sys
from importlib import import_module
from pathlib import Path

from lm.errors import TrigrammarError
from resources.packaging.tools import ROOT


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m resources.packaging", description=__doc__)
    parser.add_argument("what", choices=("debian", "windows", "macos", "wheels"))
    parser.add_argument("--fast", action="store_true", help="compress little, for a trial")
    parser.add_argument("--output", type=Path, default=ROOT / "dist", metavar="FOLDER")
    args = parser.parse_args()
    if args.what == "wheels":
        from resources.packaging.systems import check_wheels

        return int(not check_wheels())
    work = ROOT / "build" / "packaging" / args.what
    shutil.rmtree(work, ignore_errors=True)
    for folder in (work, args.output):
        folder.mkdir(parents=True, exist_ok=True)
    built = import_module(f"resources.packaging.{args.what}").build(work, args.output.absolute(), args.fast)
    print(f"{built}: {built.stat().st_size / 2**20:.0f} MiB" if built.is_file() else f"{built} (no image: not a Mac)")
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except ModuleNotFoundError as error:
        sys.exit(f'{error}. Install the tools with: python -m pip install --editable ".[packaging]"')
    except TrigrammarError as error:
        sys.exit(str(error))
