"""The open model."""

import os
from pathlib import Path
from typing import Any

import numpy as np

from lm.arguments import type_checked
from lm.neural.checkpoint import Shape
from lm.neural.conversion import KIND, VERSION
from lm.neural.errors import NeuralError, failure
from lm.neural.reader import Reader
from lm.ngram.storage import container

#: Its name in the folder where it is installed.
FILE = "model.bin"


def read(path: str | os.PathLike[str]) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
    """Map a converted model, or the one in a folder, once its checksum is found right."""
    path = Path(path, FILE) if os.path.isdir(path) else path
    try:
        return container.read(Path(path), KIND, VERSION)
    except container.DamagedFile:
        raise NeuralError(f"The neural model ({path}) is damaged. Install it again.") from None
    except MemoryError as error:
        raise failure(error) from None


class NeuralModel:
    """A converted model, ready to run. Threads may share it, each with a reader of its own. Raises TrigrammarError."""

    @type_checked
    def __init__(self, path: str | os.PathLike[str], threads: int | None = None) -> None:
        meta, arrays = read(path)
        self.name: str = meta["name"]
        try:
            from lm.neural.network import Network
            from lm.neural.tokenizer import Tokenizer

            self.tokenizer = Tokenizer(arrays["tokenizer"].tobytes().decode())
            self._network = Network(Shape(**meta["shape"]), arrays, threads)
        except Exception as error:
            raise failure(error) from None

    def reader(self, urgent: bool = True) -> Reader:
        """One that is not `urgent` gives way to those that are, within a few milliseconds."""
        return Reader(self._network, self.tokenizer, urgent)
