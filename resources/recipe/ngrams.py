"""The n-gram models of the running text, and the tables through which every model sees the lexicon's words."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from lm.assist.analysis.batch import EDGE, Batch
from lm.assist.analysis.rescoring import UNSEEN
from lm.assist.english import lexicon as entries
from lm.assist.english.lexicon import Is, Lexicon
from lm.ngram.estimation import training
from lm.ngram.input.streams import CUT, Encoded
from lm.ngram.model import Model
from lm.ngram.settings import Settings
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
#: A word that is seen less often is counted as an unknown word or name.
_LEAST_COUNT = 5
#: In tokens. Short sentences such as "Thank you." recur in any text.
_SHORT_SENTENCE = 8
#: The most n-grams that each model keeps of each order, from bigrams up. These set the size of its file.
_MOST_NGRAMS = {
    "prose": (1_900_000, 2_500_000),
    "clusters": (500_000, 1_200_000),
    "pos": (50_000, 220_000, 270_000, 330_000),
}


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


def train(name: str, lexicon: Lexicon, batches: Iterable[Batch]) -> tuple[Model, dict[str, np.ndarray]]:
    """A Kneser-Ney model of words, clusters or part-of-speech classes, and the tables that map the lexicon to it."""
    stream = _distinct_sentences(lexicon, batches, by_class=name != "prose")
    labels = _labels(name, lexicon, stream)
    forms, numbers = np.unique(labels, return_inverse=True)
    numbers[lexicon.gap] = CUT
    settings = Settings(len(_MOST_NGRAMS[name]) + 1)
    text = Encoded(forms.tolist(), [numbers.astype(np.int32)[stream]], as_given=True)
    counted = training.count(text, settings, False, lambda: None)
    limits = zip(counted.tables.levels[1:], _MOST_NGRAMS[name], strict=True)
    prune = np.maximum.accumulate([_threshold(level.counts, most) for level, most in limits]).tolist()
    model = training.estimate(counted, replace(settings, prune=prune), None, True, lambda: None)
    print(f"  {name}: n-grams seen more often than {prune} are kept, {model.sizes}", flush=True)
    predicted = model.vocabulary.ids(labels)
    predicted[predicted < 0] = model.unk
    predicted[lexicon.gap] = -1
    weights = 10.0**lexicon.zipf
    share = np.log10(weights / np.bincount(predicted + 1, weights)[predicted + 1])
    return model, {f"{name}.predicted": predicted, f"{name}.share": share.astype(np.float32)}


def _distinct_sentences(lexicon: Lexicon, batches: Iterable[Batch], by_class: bool) -> np.ndarray:
    """The ids of the sentences, with one gap after each. A long sentence that recurs is boilerplate and counts once."""
    stream = np.concatenate(
        [
            (batch.class_ids() if by_class else batch.ids)[(batch.shapes != EDGE) | (batch.ids == lexicon.eos)]
            for batch in batches
        ]
    ).astype(np.int32)
    lengths = np.diff(np.flatnonzero(stream == lexicon.eos), prepend=-1)
    random = np.random.default_rng(0).integers(1 << 63, size=len(lexicon), dtype=np.uint64)
    kept = lengths <= _SHORT_SENTENCE
    kept[np.unique(np.add.reduceat(random[stream], lengths.cumsum() - lengths), return_index=True)[1]] = True
    stream[stream == lexicon.eos] = lexicon.gap
    return stream[kept.repeat(lengths)]


def _labels(name: str, lexicon: Lexicon, stream: np.ndarray) -> list[str]:
    """What each word of the lexicon is counted as."""
    words = lexicon.vocabulary.words()
    if name == "prose":
        american = np.where(lexicon.flags & Is.BRITISH, lexicon.twin, np.arange(len(words)))
        common = np.bincount(american[stream], minlength=len(words)) >= _LEAST_COUNT
        rare = np.where(lexicon.flags & Is.MOSTLY_NAME, entries.NAME, UNK).tolist()
        labels = [words[id] if common[id] else rare[id] for id in american.tolist()]
    else:
        labels = list(map(str, (lexicon.cluster if name == "clusters" else lexicon.pos_class).tolist()))
    for id in (lexicon.bos, lexicon.eos, lexicon.gap):
        labels[id] = words[id]
    return labels


def _threshold(counts: np.ndarray, most: int) -> int:
    """The least count for which at most so many n-grams were seen more often."""
    return int(np.argmax(len(counts) - np.bincount(counts).cumsum() <= most))
