"""Rebuilds the built-in model: `python -m resources.recipe --training FOLDER [STAGE...]`.

Each stage needs those before it.
"""

import argparse
import os
import sys
import time

import resources
from lm.errors import TrigrammarError
from resources.recipe import corrected, languages, neural_examples, stages, thesaurus

STAGES = {
    "languages": lambda: languages.build(resources.FOLDER),
    "thesaurus": thesaurus.build,
    "base": stages.base,
    "lexicon": stages.lexicon,
    "models": stages.models,
    "wording": stages.wording,
    "spelling": stages.spelling,
    "blanks": stages.blanks,
    "ahead": stages.words_ahead,
    "costs": stages.costs,
    "neural": stages.neural,
    "pack": stages.pack,
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m resources.recipe", description=__doc__)
    parser.add_argument("stages", nargs="*", metavar="STAGE", help=f"{', '.join(STAGES)} (default: all)")
    parser.add_argument("--training", metavar="FOLDER", help="the folder of sentences that people have corrected")
    arguments = parser.parse_args()
    chosen = arguments.stages or list(STAGES)
    if arguments.training:
        os.environ[corrected.FOLDER] = arguments.training
    if unknown := [name for name in chosen if name not in STAGES]:
        parser.error(f"there is no stage “{unknown[0]}”; choose from {', '.join(STAGES)}")
    try:
        # What is missing is better told now than after half an hour.
        if {"spelling", "costs", "neural"}.intersection(chosen):
            corrected.sentences()
        if "neural" in chosen:
            neural_examples.installed()
    except TrigrammarError as error:
        print(error, file=sys.stderr)
        return 2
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
