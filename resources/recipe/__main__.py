"""Rebuilds the built-in model: `python -m resources.recipe --text FOLDER --training FOLDER [STAGE...]`.

Each stage needs those before it. With no stage named, a run resumes at the first that has not been finished.
"""

import argparse
import os
import sys
import time
from collections.abc import Callable
from functools import partial
from itertools import dropwhile
from pathlib import Path

import resources
from lm.errors import TrigrammarError
from resources.recipe import (
    corrected,
    languages,
    neural_examples,
    spelling_model,
    stages,
    structure,
    texts,
    thesaurus,
    work,
)

STAGES: dict[str, Callable[[], object]] = {
    "languages": lambda: languages.build(resources.FOLDER),
    "thesaurus": thesaurus.build,
    "base": stages.base,
    "lexicon": stages.lexicon,
    "tokens": stages.tokens,
    **{name: partial(stages.ngram_model, name) for name in ("prose", "clusters", "pos")},
    **{name: partial(stages.network, name) for name in ("gap_screen", "gaps", "fillers", "next_word")},
    "capitals": stages.capitals,
    "structure": lambda: structure.build(
        Path(os.environ.get(texts.FOLDER, "")), Path(os.environ.get(corrected.FOLDER, ""))
    ),
    "wording": stages.wording,
    "spelling": spelling_model.build,
    "blanks": stages.blanks,
    "ahead": stages.words_ahead,
    "costs": stages.costs,
    "neural": stages.neural,
    "pack": stages.pack,
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m resources.recipe", description=__doc__)
    parser.add_argument("stages", nargs="*", metavar="STAGE", help=f"{', '.join(STAGES)} (default: those left to do)")
    parser.add_argument("--text", metavar="FOLDER", help="the folder of running text")
    parser.add_argument("--training", metavar="FOLDER", help="the folder of sentences that people have corrected")
    arguments = parser.parse_args()
    chosen = arguments.stages or list(dropwhile(lambda name: work.path("finished", name).exists(), STAGES))
    for variable, folder in ((texts.FOLDER, arguments.text), (corrected.FOLDER, arguments.training)):
        if folder:
            os.environ[variable] = folder
    if unknown := [name for name in chosen if name not in STAGES]:
        parser.error(f"there is no stage “{unknown[0]}”; choose from {', '.join(STAGES)}")
    if not chosen:
        print("Every stage is finished. Name those to run again.")
    try:
        # What is missing is better told now than after half an hour.
        if {"tokens", "capitals", "structure", "spelling"}.intersection(chosen):
            for name in texts.TEXTS:
                texts.source(name)
        if {"structure", "spelling", "costs", "neural"}.intersection(chosen):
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
        work.path("finished", name).touch()
        print(f"{name}: {time.monotonic() - started:.0f} s", flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
