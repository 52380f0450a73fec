"""Trains the model of sentence structure. Only this package needs torch and spaCy."""

from pathlib import Path

from lm.assist.models import builtin
from lm.ngram.storage import container
from resources.recipe.structure import parsing


def build(text: Path, corrections: Path) -> None:
    """Parse the prose, train, and write `structure.bin`. If it is stopped, it goes on from where it was."""
    from resources.recipe.structure import training

    parsing.parse(text)
    arrays = training.train(builtin.lexicon(), corrections)
    container.write(builtin.FOLDER / "structure.bin", "structure", builtin.VERSION, {}, arrays)
