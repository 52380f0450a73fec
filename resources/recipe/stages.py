"""The stages of the recipe. What is half made stays in the work folder, and `pack` puts it into the package."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from lm.assist.analysis.batch import Batch
from lm.assist.english.lexicon import Lexicon
from lm.assist.models import builtin
from lm.assist.models.ensemble import COMPONENTS, Ensemble
from lm.ngram.model import Model
from lm.ngram.storage import container
from resources.recipe import (
    boosting,
    choice_examples,
    logistic,
    ngrams,
    phrases,
    slips,
    spelling_examples,
    sphinx,
    tagging,
    texts,
    wording_examples,
)
from resources.recipe import spelling as speller
from resources.recipe.lexicon import Words, form_arrays, spelling_arrays
from resources.recipe.sources import work_folder

#: A ranker must learn how far to trust the models on text unlike any that they were trained on. So its examples come
#: from the texts of each fold, as seen by models trained without them.
FOLDS = {"first": ("speeches", "manuals", "factbook"), "second": ("encyclopedia", "dialogue", "examples")}
_SHIPPED = "whole"
#: These are single sentences, which have nothing to do with their neighbours.
_LOOSE = ("definitions", "examples")
#: These capitalise in their own ways.
_ODDLY_CASED = ("old speeches", "definitions", "cookbook")
_PARAGRAPHS = 1500


def _path(folder: str, name: str) -> Path:
    (work_folder() / folder).mkdir(exist_ok=True)
    return work_folder() / folder / name


def _write(path: Path, arrays: dict[str, np.ndarray]) -> None:
    container.write(path, "fitted", builtin.VERSION, {}, arrays)


def _read(path: Path) -> dict[str, np.ndarray]:
    return container.read(path, "fitted", builtin.VERSION)[1]


def _paragraphs(name: str) -> list[str]:
    groups = texts.paragraphs_of(name)
    return [sentence for group in groups for sentence in group] if name in _LOOSE else list(map(" ".join, groups))


def base() -> None:
    builtin.FOLDER.mkdir(exist_ok=True)
    sphinx.base_model().save(builtin.FOLDER / "base.model")


def lexicon() -> None:
    spoken = builtin.base_model().vocabulary.words()
    words = Words(spoken)
    arrays = spelling_arrays(words)
    flags = arrays["flags"]
    arrays |= form_arrays(words, flags) | phrases.phrase_arrays(words, flags, spoken) | tagging.tag_arrays(words, flags)
    arrays |= speller.speller_arrays(words, flags) | speller.bloom_arrays(words, flags)
    arrays |= slips.slip_arrays(Lexicon(arrays))
    container.write(builtin.FOLDER / "lexicon.bin", "lexicon", builtin.VERSION, {}, arrays)


def models() -> None:
    words, batches = builtin.lexicon(), {}
    for name in texts.READERS:
        paragraphs = _paragraphs(name)
        batches[name] = [Batch(words, paragraphs[at : at + 5000]) for at in range(0, len(paragraphs), 5000)]

    def without(names: tuple[str, ...]) -> list[Batch]:
        return [batch for name, own in batches.items() if name not in names for batch in own]

    for fold, held_out in {_SHIPPED: (), **FOLDS}.items():
        trained, arrays = ngrams.small_models(words, without(held_out))
        arrays |= ngrams.base_tables(words, builtin.base_model()) | logistic.gap_arrays(without(held_out))
        if fold == _SHIPPED:
            arrays |= logistic.capital_arrays(without(_ODDLY_CASED))
        for name, model in trained.items():
            model.save(_path(fold, f"{name}.model"))
        _write(_path(fold, "fitted.bin"), arrays)


def _held_out() -> Iterator[tuple[Ensemble, list[str], np.random.Generator]]:
    random = np.random.default_rng(0)
    for fold, names in FOLDS.items():
        trained = {name: Model.open(_path(fold, f"{name}.model")) for name in COMPONENTS[1:]}
        arrays = _read(_path(fold, "fitted.bin"))
        ensemble = Ensemble(builtin.lexicon(), {"base": builtin.base_model(), **trained}, arrays)
        paragraphs = [paragraph for name in names for paragraph in _paragraphs(name)]
        for at in range(0, len(paragraphs), _PARAGRAPHS):
            yield ensemble, paragraphs[at : at + _PARAGRAPHS], random


def _fit(name: str, examples: list[boosting.Examples], trees: int) -> None:
    _write(_path("rankers", f"{name}.bin"), boosting.fit(name, examples, trees))


def wording() -> None:
    examples = defaultdict(list)
    for part in _held_out():
        for family, own in wording_examples.examples(*part).items():
            examples[family].append(own)
    for family, parts in examples.items():
        _fit(family, parts, 300)


def spelling() -> None:
    _fit("spelling", [spelling_examples.examples(*part) for part in _held_out()], 400)


def blanks() -> None:
    _fit("blanks", [choice_examples.blanks(*part) for part in _held_out()], 200)


def words_ahead() -> None:
    _fit("words_ahead", [choice_examples.words_ahead(*part) for part in _held_out()], 400)


def pack() -> None:
    arrays = _read(_path(_SHIPPED, "fitted.bin"))
    for path in sorted(_path("rankers", "").iterdir()):
        arrays |= _read(path)
    _write(builtin.FOLDER / "fitted.bin", arrays)
    for name in COMPONENTS[1:]:
        Model.open(_path(_SHIPPED, f"{name}.model")).save(builtin.FOLDER / f"{name}.model")
