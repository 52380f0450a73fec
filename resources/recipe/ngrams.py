"""The small n-gram models, and the tables through which every model sees the lexicon's words."""

from collections.abc import Sequence

import numpy as np

from lm.assist.analysis.batch import EDGE, Batch
from lm.assist.analysis.rescoring import UNSEEN
from lm.assist.english import lexicon as entries
from lm.assist.english.lexicon import Is, Lexicon
from lm.ngram.estimation.training import train
from lm.ngram.model import Model
from lm.ngram.vocabulary import UNK

#: The base model has no digits or signs. These words stand in for them: as the word predicted, and as context.
_SPOKEN = {
    entries.NUMBER: ("five", "five"),
    entries.ONE: ("one", "one"),
    entries.YEAR: ("nineteen", ""),
    entries.ORDINAL: ("third", "third"),
    entries.OWNER: ("", "its"),
    "%": ("percent", "percent"),
    "&": ("and", "and"),
}
_LEAST_COUNT = 3


def base_tables(lexicon: Lexicon, base: Model) -> dict[str, np.ndarray]:
    words, vocabulary = lexicon.vocabulary.words(), base.vocabulary
    own = vocabulary.ids(words)
    # The base model is American, so it knows a British spelling best by its twin.
    own = np.where((lexicon.flags & Is.BRITISH != 0) & (own[lexicon.twin] >= 0), own[lexicon.twin], own)
    share = np.where(
        own >= 0, np.minimum(lexicon.zipf - lexicon.zipf[lexicon.twin], 0) * (lexicon.flags & Is.BRITISH != 0), 0
    )
    predicted, context = own.copy(), own.copy()
    marks = (lexicon.flags & Is.MARK != 0) | (np.arange(len(words)) == lexicon.id(entries.SYMBOL))
    predicted[marks] = UNSEEN
    spoken = _SPOKEN | {word: (word[:2], word[-2:]) for word in words if len(word) > 3 and word[1] == word[-1] == "."}
    for word, (first, last) in spoken.items():
        id = lexicon.id(word)
        predicted[id], context[id] = vocabulary.id(first), vocabulary.id(last)
        if predicted[id] >= 0:
            share[id] = lexicon.zipf[id] - 9 - base.distribution([])[predicted[id]]
    share = np.where(predicted == -1, lexicon.zipf - 9 - base.meta["unknown_log10"], share)
    return {"base.predicted": predicted, "base.context": context, "base.share": share.astype(np.float32)}


def small_models(lexicon: Lexicon, batches: Sequence[Batch]) -> tuple[dict[str, Model], dict[str, np.ndarray]]:
    words = lexicon.vocabulary.words()
    ids = np.concatenate([batch.ids for batch in batches])
    class_ids = np.concatenate([batch.class_ids() for batch in batches])
    edges = np.concatenate([batch.shapes == EDGE for batch in batches])
    common = np.bincount(ids, minlength=len(words)) >= _LEAST_COUNT
    rare = np.where(lexicon.flags & Is.MOSTLY_NAME, entries.NAME, UNK).tolist()
    british = np.where(lexicon.flags & Is.BRITISH, lexicon.twin, np.arange(len(words))).tolist()
    recipes = {
        "prose": ([words[id] if common[id] else rare[id] for id in british], ids, 3, (0, 1)),
        "clusters": (list(map(str, lexicon.cluster.tolist())), class_ids, 3, (0, 1)),
        "sorts": (list(map(str, lexicon.sort.tolist())), class_ids, 5, (0, 0, 2, 3)),
    }
    models: dict[str, Model] = {}
    arrays: dict[str, np.ndarray] = {}
    for name, (labels, stream, order, prune) in recipes.items():
        for id in (lexicon.bos, lexicon.eos, lexicon.gap):
            labels[id] = words[id]
        tokens = np.array(labels, object)[stream[~edges]].tolist()
        cuts = np.cumsum(~edges)[stream == lexicon.eos].tolist()
        sentences = (tokens[start:end] for start, end in zip([0, *cuts], cuts, strict=False))
        models[name] = train(sentences, order, prune=prune, quantise=True)
        predicted = models[name].vocabulary.ids(labels)
        predicted[predicted < 0] = models[name].unk
        predicted[lexicon.gap] = -1
        weights = 10.0**lexicon.zipf
        share = np.log10(weights / np.bincount(predicted + 1, weights)[predicted + 1])
        arrays |= {f"{name}.predicted": predicted, f"{name}.share": share.astype(np.float32)}
    return models, arrays
