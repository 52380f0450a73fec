"""The running text that the models learn from: its files, the part of each that is held out, and its tokens."""

import json
import lzma
import os
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from lm.assist.analysis.batch import MIXED, Batch
from lm.assist.english.lexicon import Lexicon
from lm.assist.models import builtin
from lm.errors import TrigrammarError
from lm.files import write_bytes
from lm.ngram.storage import container
from resources.recipe.sources import work_folder

#: The environment variable that names the folder of text. `--text` sets it.
FOLDER = "TRIGRAMMAR_RECIPE_TEXT"
#: Characters tokenised at a time.
_CHUNK = 1_000_000
_STORED = ("ids", "shapes", "paragraph", "first", "last")


class Text(NamedTuple):
    #: The share of the file, at its end, that no model is trained on. The rankers' examples come from it.
    held_out: float
    #: The share of the rest that the networks learn from, which evens out the genres. The n-grams count all of it.
    sampled: float


TEXTS = {
    "blogs": Text(0.2, 1),
    "common-voice": Text(0.15, 1),
    "dialogue-sgd": Text(0.02, 0.4),
    "ebooks": Text(0.05, 0.6),
    "gov-uk": Text(1, 1),
    "gov-us": Text(0, 1),
    "handbooks": Text(0.2, 1),
    "health-nih": Text(0, 0.7),
    "letters-elife": Text(0, 0.4),
    "oanc-books": Text(0.1, 1),
    "oanc-papers": Text(0.07, 0.4),
    "oanc-slate": Text(0.06, 1),
    "papers-elife": Text(0.02, 0.4),
    "speeches-australia": Text(0.02, 0.8),
    "stories": Text(0.15, 1),
    "tatoeba": Text(0.01, 0.8),
    "wikinews": Text(1, 1),
    "wikipedia": Text(0.012, 0.45),
    "wikipedia-simple": Text(0, 0.7),
}


class StoredBatch(Batch):
    """A batch read back from the work folder. It has the tokens' ids and shapes, but not their text or offsets."""

    def __init__(self, lexicon: Lexicon, arrays: Mapping[str, np.ndarray]) -> None:
        self.lexicon = lexicon
        vars(self).update(arrays)
        self.is_word, self.positions = self.shapes <= MIXED, np.arange(len(self.ids))


def source(name: str) -> Path:
    path = Path(os.environ.get(FOLDER, ""), f"{name}.txt.xz")
    if not path.is_file():
        raise TrigrammarError(
            f"{path.name} was not found. Give --text the folder of running text; "
            "docs/developers/builtin-model.md says where it comes from."
        )
    return path


def read(name: str) -> tuple[list[str], list[str]]:
    """A file's distinct paragraphs: those to train on, and those that are held out."""
    try:
        lines = lzma.decompress(source(name).read_bytes()).decode("utf-8-sig").splitlines()
    except (lzma.LZMAError, UnicodeDecodeError) as error:
        raise TrigrammarError(f"{source(name)} is not UTF-8 text compressed with xz ({error}). Replace it.") from None
    paragraphs = list(dict.fromkeys(filter(None, map(str.strip, lines))))
    cut = round(len(paragraphs) * (1 - TEXTS[name].held_out))
    return paragraphs[:cut], paragraphs[cut:]


def _path(name: str, suffix: str) -> Path:
    (work_folder() / "tokens").mkdir(exist_ok=True)
    return work_folder() / "tokens" / f"{name}.{suffix}"


def tokenise(name: str) -> None:
    """Store a text's tokens and its held-out paragraphs, unless an earlier run did."""
    if _path(name, "bin").exists():
        return
    training, held = read(name)
    chunk = np.cumsum([len(paragraph) for paragraph in training], dtype=np.int64) // _CHUNK
    starts, arrays = np.unique(chunk, return_index=True)[1].tolist(), dict[str, np.ndarray]()
    for number, (start, stop) in enumerate(zip(starts, [*starts[1:], len(training)], strict=False)):
        batch = Batch(builtin.lexicon(), training[start:stop])
        arrays |= {f"{number}.{column}": getattr(batch, column).astype(np.int32) for column in _STORED}
    write_bytes(_path(name, "json"), json.dumps(held).encode())
    container.write(_path(name, "bin"), "tokens", builtin.VERSION, {"batches": len(starts)}, arrays)


def _tokenised(name: str, suffix: str) -> Path:
    if not _path(name, "bin").exists():
        raise TrigrammarError(f"The text “{name}” has not been tokenised. Run the stage `tokens` first.")
    return _path(name, suffix)


def batches() -> Iterator[tuple[Batch, float]]:
    """All the training text, each batch with the share of it that the networks learn from."""
    for name, text in TEXTS.items():
        header, arrays = container.read(_tokenised(name, "bin"), "tokens", builtin.VERSION, verify=False)
        for number in range(header["batches"]):
            columns = {column: arrays[f"{number}.{column}"] for column in _STORED}
            yield StoredBatch(builtin.lexicon(), columns), text.sampled


@cache
def held_out() -> list[str]:
    """The paragraphs that no model is trained on, shuffled, so that any slice has every genre."""
    paragraphs = [paragraph for name in TEXTS for paragraph in json.loads(_tokenised(name, "json").read_bytes())]
    return [paragraphs[at] for at in np.random.default_rng(0).permutation(len(paragraphs)).tolist()]
