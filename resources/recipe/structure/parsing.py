"""Parses a sample of correct prose with spaCy. The parses are what the structure model is trained to imitate."""

import lzma
import random
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from lm.errors import TrigrammarError
from lm.ngram.storage import container
from lm.text.sentences import paragraph_sentences
from resources.recipe.sources import work_folder

#: Thousands of words to take from each file of text. Everyday prose counts for more than its size.
_SHARES = {
    "wikipedia": 2000, "wikipedia-simple": 500, "oanc-slate": 1100, "oanc-books": 300, "oanc-papers": 250,
    "papers-elife": 300, "letters-elife": 150, "wikinews": 100, "speeches-australia": 300, "health-nih": 120,
    "gov-us": 350, "gov-uk": 80, "blogs": 500, "handbooks": 200, "tatoeba": 950, "common-voice": 150,
    "dialogue-sgd": 50, "stories": 120, "ebooks": 480,
}  # fmt: skip
#: The sample is dealt into so many shards, of which the first `SHARDS` are parsed and trained on.
_DEALT, SHARDS = 32, 21
_LONGEST = 400


def shard_path(number: int) -> Path:
    (work_folder() / "structure").mkdir(exist_ok=True)
    return work_folder() / "structure" / f"parsed-{number}.bin"


def _sample(folder: Path) -> list[str]:
    """Paragraphs of every file, shuffled. The sample is the same each time."""
    chance, chosen = random.Random(0), []
    for name, share in _SHARES.items():
        path = folder / f"{name}.txt.xz"
        if not path.is_file():
            raise TrigrammarError(f"{path} was not found. Give --text the folder of prose.")
        paragraphs = [line for line in lzma.decompress(path.read_bytes()).decode().split("\n") if line]
        chance.shuffle(paragraphs)
        words = np.cumsum([paragraph.count(" ") + 1 for paragraph in paragraphs])
        chosen += paragraphs[: words.searchsorted(share * 1000)]
    chance.shuffle(chosen)
    return chosen


def _sentences(paragraphs: list[str]) -> Iterator[str]:
    for paragraph in paragraphs:
        yield from (paragraph[start:end] for start, end in paragraph_sentences(paragraph) if end - start <= _LONGEST)


def parse(folder: Path) -> None:
    """Write each shard that is not there yet: its sentences, and the offset, tag, relation and head of each token."""
    missing = [number for number in range(SHARDS) if not shard_path(number).exists()]
    if not missing:
        return
    import spacy

    try:
        parser = spacy.load("en_core_web_sm", exclude=["ner", "lemmatizer", "attribute_ruler", "senter"])
    except OSError:
        raise TrigrammarError(
            "spaCy's English model is missing. Run `python -m spacy download en_core_web_sm`."
        ) from None
    paragraphs = _sample(folder)
    for number in missing:
        sentences = list(_sentences(paragraphs[number::_DEALT]))
        columns = [each.to_array(["IDX", "TAG", "DEP", "HEAD"]) for each in parser.pipe(sentences, batch_size=64)]
        starts, tags, relations, heads = np.concatenate(columns).T
        arrays = {
            "text": np.frombuffer("\n".join(sentences).encode(), np.uint8),
            "lengths": np.array(list(map(len, columns)), np.int16),
            "starts": starts.astype(np.int16),
            "heads": heads.astype(np.int16),
        }
        names = {}
        for name, hashes in (("tags", tags), ("relations", relations)):
            distinct, numbers = np.unique(hashes, return_inverse=True)
            names[name], arrays[name] = [parser.vocab.strings[int(each)] for each in distinct], numbers.astype(np.uint8)
        container.write(shard_path(number), "parses", 1, names, arrays)
        print(f"parsed {number + 1} of {SHARDS}", flush=True)
