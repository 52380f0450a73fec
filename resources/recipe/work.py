"""What the stages hand on to each other: files in the work folder, and texts with models that have not seen them."""

from collections import ChainMap
from collections.abc import Iterator
from itertools import compress
from pathlib import Path

import numpy as np

from lm.assist.models import builtin
from lm.assist.models.ensemble import COMPONENTS, Ensemble
from lm.ngram.model import Model
from lm.ngram.storage import container
from resources.recipe import corrected, texts
from resources.recipe.boosting import Arrays
from resources.recipe.corrected import Corrected
from resources.recipe.correction_counts import count_arrays
from resources.recipe.sources import work_folder
from resources.recipe.wording_examples import with_native_slips

#: A ranker must learn how far to trust the models on text unlike any that they were trained on. So its examples come
#: from the texts of each fold, as seen by models trained without them.
FOLDS = {"first": ("speeches", "manuals", "factbook"), "second": ("encyclopedia", "dialogue", "examples")}
SHIPPED = "whole"
#: So many paragraphs are worked on at a time.
PARAGRAPHS = 1500
#: These are single sentences, which have nothing to do with their neighbours.
_LOOSE = ("definitions", "examples")
#: The corrected sentences are dealt into so many parts, in runs that keep most of an essay together.
_PARTS, _NEIGHBOURS = 5, 200


def path(folder: str, name: str) -> Path:
    (work_folder() / folder).mkdir(exist_ok=True)
    return work_folder() / folder / name


def write(file: Path, arrays: Arrays) -> None:
    container.write(file, "fitted", builtin.VERSION, {}, arrays)


def read(file: Path) -> Arrays:
    return container.read(file, "fitted", builtin.VERSION)[1]


def fitted(folder: str) -> Arrays:
    """All that the stages so far have put into a folder."""
    return {name: array for file in sorted(path(folder, "").iterdir()) for name, array in read(file).items()}


def paragraphs(name: str) -> list[str]:
    groups = texts.paragraphs_of(name)
    return [sentence for group in groups for sentence in group] if name in _LOOSE else list(map(" ".join, groups))


def ensemble(fold: str, *arrays: Arrays) -> Ensemble:
    """A fold's models, with more arrays. Where two have one name, the earlier counts."""
    trained = {name: Model.open(path(fold, f"{name}.model")) for name in COMPONENTS[1:]}
    # Only the shipped fold has a model of capitals.
    every = ChainMap(*arrays, *(read(path(folder, "fitted.bin")) for folder in (fold, SHIPPED)))
    return Ensemble(builtin.lexicon(), {"base": builtin.base_model(), **trained}, every)


def held_out(*arrays: Arrays) -> Iterator[tuple[Ensemble, list[str], np.random.Generator]]:
    random = np.random.default_rng(0)
    for fold, names in FOLDS.items():
        models, own = ensemble(fold, *arrays), [paragraph for name in names for paragraph in paragraphs(name)]
        for at in range(0, len(own), PARAGRAPHS):
            yield models, own[at : at + PARAGRAPHS], random


def clean(chosen: slice, *arrays: Arrays) -> Iterator[tuple[Ensemble, list[Corrected]]]:
    """Some of the held-out paragraphs, as a careful writer's text: right but for some slips that were put in."""
    for models, own, random in held_out(*arrays):
        if own[chosen]:
            yield models, with_native_slips(models.lexicon, own[chosen], random)


def real(chosen: slice, *arrays: Arrays) -> Iterator[tuple[Ensemble, list[Corrected]]]:
    """Some of the corrected sentences, each with models whose counts of corrections come from other essays."""
    rows = corrected.sentences()
    parts = np.arange(len(rows)) // _NEIGHBOURS % _PARTS
    for part in range(_PARTS):
        models = ensemble(SHIPPED, count_arrays(builtin.lexicon(), list(compress(rows, parts != part))), *arrays)
        own = list(compress(rows, parts == part))
        for at in range(0, len(own), PARAGRAPHS):
            if own[at : at + PARAGRAPHS][chosen]:
                yield models, own[at : at + PARAGRAPHS][chosen]
