"""Makes a model that was built elsewhere fit to be mixed in as a corpus."""

import numpy as np

from lm.errors import TrigrammarError
from lm.ngram.model import Model
from lm.ngram.storage.packing import pack
from lm.text.tokens import fold

_SAMPLE_WORDS, _SAMPLE_LINES = 20, 15


def adopt(path: str) -> Model:
    """The model in the file, with its words folded as the assistant looks them up.

    Where it has a word in several letter cases, the likeliest stands for all, and each n-gram keeps its best score.
    """
    model = Model.open(path)
    if model.meta.get("rule", "backoff") != "backoff":
        raise TrigrammarError(f"{path} is not a backoff model, so it cannot be mixed in. Load its text instead.")
    words = model.vocabulary.words()
    keys = list(map(fold, words))
    if keys == words:
        model.meta["folded"] = True
        return model
    places: dict[str, int] = {}
    surfaces: list[str] = []
    folded = np.empty(len(words), np.int32)
    # Speech toolkits write every word in capitals, which says nothing of how it is spelt.
    capitals = sum(map(str.isupper, words)) > len(words) / 2
    for id in np.argsort(-model.distribution([]), kind="stable").tolist():
        folded[id] = places.setdefault(keys[id], len(places))
        if len(surfaces) < len(places):
            surfaces.append(keys[id] if capitals else words[id])
    tables = []
    for n in range(1, model.order + 1):
        rows, log10, backoff = model.ngrams(n)
        best_last = np.argsort(log10, kind="stable")
        tables.append((folded[rows[best_last]], log10[best_last], backoff[best_last]))
    meta = {**model.meta, "folded": True, "cased": not capitals, "pretokenized": False}
    return Model(*pack(list(places), tables, meta, surfaces=surfaces))


def sample(model: Model) -> list[str]:
    """Lines of the model's commonest words, to tell its language by."""
    common = np.argsort(-model.distribution([]), kind="stable")[: _SAMPLE_WORDS * _SAMPLE_LINES].tolist()
    words = [word for word in map(model.vocabulary.word, common) if not word.startswith("<")]
    lines = -(-len(words) // _SAMPLE_WORDS)
    return [" ".join(words[line::lines]) for line in range(lines)]
