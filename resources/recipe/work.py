"""What the stages hand on to each other: files in the work folder, and text that the models have not seen."""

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

#: So many paragraphs are worked on at a time.
PARAGRAPHS = 1500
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
    """All the arrays that the stages so far have put into a folder."""
    return {name: array for file in sorted(path(folder, "").glob("*.bin")) for name, array in read(file).items()}


def ensemble(*arrays: Arrays) -> Ensemble:
    """The models in the work folder. Of arrays with one name, those given count first, and the package's last."""
    trained = {name: Model.open(path("ngrams", f"{name}.model"), verify=False) for name in COMPONENTS[1:]}
    packed = [file for name in builtin.FITTED if (file := builtin.FOLDER / f"{name}.bin").exists()]
    every = ChainMap(*arrays, fitted("ngrams"), fitted("networks"), *map(read, packed))
    return Ensemble(builtin.lexicon(), {"base": builtin.base_model(), **trained}, every)


def held_out(*arrays: Arrays) -> Iterator[tuple[Ensemble, list[str], np.random.Generator]]:
    """A ranker must learn how far to trust the models on new text, so its examples come from these paragraphs."""
    models, paragraphs, random = ensemble(*arrays), texts.held_out(), np.random.default_rng(0)
    for at in range(0, len(paragraphs), PARAGRAPHS):
        yield models, paragraphs[at : at + PARAGRAPHS], random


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
        models = ensemble(count_arrays(builtin.lexicon(), list(compress(rows, parts != part))), *arrays)
        own = list(compress(rows, parts == part))
        for at in range(0, len(own), PARAGRAPHS):
            if own[at : at + PARAGRAPHS][chosen]:
                yield models, own[at : at + PARAGRAPHS][chosen]
