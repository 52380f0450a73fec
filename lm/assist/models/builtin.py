"""Opens the built-in model. Its files are mapped, not read, so this takes next to no time."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

import numpy as np

from lm import data
from lm.assist.english.lexicon import Lexicon
from lm.assist.models.ensemble import COMPONENTS, Ensemble
from lm.errors import TrigrammarError
from lm.ngram.model import Model
from lm.ngram.storage import container

FOLDER = data.FOLDER / "model"
VERSION = 1
#: What was fitted over the n-gram models. The later files are small, and change more often.
FITTED = ("fitted", "rankers", "costs", "neural", "spelling")


@contextmanager
def _installed() -> Iterator[None]:
    try:
        yield
    except container.TooLittleMemory:
        raise
    except TrigrammarError as error:
        cause = str(error).partition(". ")[0]
        raise TrigrammarError(f"The built-in model cannot be used. {cause}. Install Trigrammar again.") from None


@cache
def _model(name: str) -> Model:
    with _installed():
        return Model.open(FOLDER / f"{name}.model", verify=False)


def base_model() -> Model:
    """The base trigram model: lower case, with no punctuation or digits."""
    return _model(COMPONENTS[0])


@cache
def lexicon() -> Lexicon:
    with _installed():
        return Lexicon(container.read(FOLDER / "lexicon.bin", "lexicon", VERSION, verify=False)[1])


@cache
def structure() -> dict[str, np.ndarray]:
    """The weights of the network that reads sentence structure."""
    with _installed():
        return container.read(FOLDER / "structure.bin", "structure", VERSION, verify=False)[1]


@cache
def ensemble() -> Ensemble:
    arrays: dict[str, np.ndarray] = {}
    with _installed():
        for name in FITTED:
            arrays |= container.read(FOLDER / f"{name}.bin", "fitted", VERSION, verify=False)[1]
    return Ensemble(lexicon(), {name: _model(name) for name in COMPONENTS}, arrays)
