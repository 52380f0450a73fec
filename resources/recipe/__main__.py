"""Rebuilds the built-in model: `python -m resources.recipe [STAGE...]`. Each stage needs those before it."""

import argparse
import sys
import time

import resources
from lm.errors import TrigrammarError
from resources.recipe import languages, stages

STAGES = {
    "languages": lambda: languages.build(resources.FOLDER),
    "base": stages.base,
    "lexicon": stages.lexicon,
    "models": stages.models,
    "wording": stages.wording,
    "spelling": stages.spelling,
    "blanks": stages.blanks,
    "ahead": stages.words_ahead,
    "pack": stages.pack,
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m resources.recipe", description=__doc__)
    parser.add_argument("stages", nargs="*", metavar="STAGE", help=f"{', '.join(STAGES)} (default: all)")
    chosen = parser.parse_args().stages or list(STAGES)
    if unknown := [name for name in chosen if name not in STAGES]:
        parser.error(f"there is no stage “{unknown[0]}”; choose from {', '.join(STAGES)}")
    for name in filter(chosen.__contains__, STAGES):
        started = time.monotonic()
        try:
            STAGES[name]()
        except TrigrammarError as error:
            print(f"{name}: {error}", file=sys.stderr)
            return 2
        print(f"{name}: {time.monotonic() - started:.0f} s", flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
