"""The tagger's tables, and the two ways of classing words."""

import re
from collections import Counter, defaultdict

import numpy as np

from lm.assist.english import lexicon as entries
from lm.assist.english.lexicon import Is
from lm.assist.english.tags import TAG, TAGS
from resources.recipe import wordlists
from resources.recipe.lexicon import Words
from resources.recipe.sources import unpacked

_CHOICES = 5
#: How many of the commonest words are a part-of-speech class, and a cluster, of their own.
_OWN_POS_CLASS, _OWN_CLUSTER = 170, 600
_CONTRACTION = re.compile(r"(.+?)(n't|'(?:s|re|ve|ll|d|m))")
_IRREGULAR_STEMS = {"ca": "can", "wo": "will", "sha": "shall", "ai": "is"}
_FORM_TAGS = {"noun": ("nn", "nns"), "verb": ("vb vbp", "vbd", "vbn", "vbg", "vbz"), "adj": ("jj", "jjr", "jjs")}
#: The newspaper writes these in digits, so it has few counts of them or none.
_NUMBERS = (
    "thirteen fourteen fifteen sixteen seventeen eighteen nineteen thirty forty fifty sixty seventy eighty ninety"
)
_FIXED = {
    **dict.fromkeys((*entries.MARKS, entries.GAP, entries.SYMBOL, "<s>", "</s>"), "punc"),
    **dict.fromkeys((entries.NUMBER, entries.ONE, entries.YEAR, *_NUMBERS.split()), "cd"),
    entries.NAME: "nnp",
    entries.ORDINAL: "jj",
    "<unk>": "nn nn jj vb",
    "<unk-s>": "nns nns nns vbz",
    "<unk-ing>": "vbg vbg nn jj",
    "<unk-ed>": "vbn vbd jj",
    "<unk-ly>": "rb",
    "%": "nn",
    "&": "cc",
    "$": "cd",
    "'": "pos",
    "i": "prp",
    "cannot": "md",
    "please": "uh uh vb",
}
_ENDINGS = {"ly": "rb", "ing": "vbg nn", "ed": "vbn vbd jj", "ss": "nn", "us": "jj nn", "s": "nns", "": "nn jj"}


def tag_arrays(words: Words, flags: np.ndarray) -> dict[str, np.ndarray]:
    trigrams = _tag_trigrams()
    totals = trigrams.sum(axis=(0, 1))
    shares = _shares(words, flags, totals)
    best = np.argsort(-shares, axis=1, kind="stable")[:, :_CHOICES]
    kept = np.take_along_axis(shares, best, 1)
    emissions = np.where(kept > 0, np.log10(np.maximum(kept, 1e-9) / (totals[best] / totals.sum())), -30)
    stems, clitics = _contractions(words)
    pos_classes = _pos_classes(words, flags, best, kept, stems, clitics)
    return {
        "tags": best.astype(np.uint8),
        "tag_log10": emissions.astype(np.float16),
        "transitions": _transitions(trigrams),
        "stem": stems,
        "clitic": clitics,
        "pos_class": pos_classes,
        "cluster": _clusters(words, flags, best[:, 0], pos_classes, clitics),
    }


def _tag_trigrams() -> np.ndarray:
    """Festival's counts: big-endian doubles, where -n stands for the number before it, n times in all."""
    data = (unpacked("festlex-poslex") / "usr/share/festival/dicts/wsj.wp39.tri.ngrambin").read_bytes()
    _, names, _, body = data.split(b"\n", 3)
    counts: list[float] = []
    for value in np.frombuffer(body, ">f8").tolist():
        counts += [value] if value >= 0 else [counts[-1]] * (int(-value) - 1)
    theirs = names.decode().split()
    ours = [theirs.index(tag) for tag in TAGS]
    return np.array(counts).reshape((len(theirs),) * 3)[np.ix_(ours, ours, ours)]


def _transitions(trigrams: np.ndarray) -> np.ndarray:
    """log10 of a tag after two others, each order smoothed by the one below."""
    lower = trigrams.sum(axis=(0, 1)) / trigrams.sum()
    for counts in (trigrams.sum(axis=0), trigrams):
        lower = (counts + 10 * lower) / (counts.sum(axis=-1, keepdims=True) + 10)
    return np.log10(lower).astype(np.float32)


def _shares(words: Words, flags: np.ndarray, totals: np.ndarray) -> np.ndarray:
    """The probability of each tag given each word: newspaper counts, then the word's cluster, then its inflections."""
    allowed: dict[str, set[int]] = defaultdict(set)
    for (lemma, part), forms in wordlists.inflections().items():
        for spellings, names in zip([[lemma], *forms], _FORM_TAGS.get(part, ("rb",)), strict=False):
            for word in spellings:
                allowed[word].update(TAG[tag] for tag in names.split() if word != lemma or tag != "nns")
    counts = np.zeros((len(words.all), len(TAGS)))
    for id, word in enumerate(words.all):
        for tag, log in wordlists.tagged().get(word, {}).items():
            if tag in TAG and tag not in ("nnp", "nnps", "fw"):
                counts[id, TAG[tag]] = np.exp(log) * totals[TAG[tag]]
    clusters = np.unique([wordlists.brown_clusters().get(word, 0) for word in words.all], return_inverse=True)[1]
    by_cluster = np.zeros((clusters.max() + 1, len(TAGS)))
    np.add.at(by_cluster, clusters, counts / (counts.sum(axis=1, keepdims=True) + 1))
    by_cluster[0] = 1
    by_cluster /= by_cluster.sum(axis=1, keepdims=True) + 1e-9
    counted = set(words.regular_plurals.values())
    for id, word in enumerate(words.all):
        if word in _FIXED or flags[id] & Is.MOSTLY_NAME:
            adjective = word not in _FIXED and counts[id].argmax() == TAG["jj"]
            counts[id] = 0
            np.add.at(
                counts[id], [TAG[tag] for tag in _FIXED.get(word, "jj jj nnp" if adjective else "nnp").split()], 1
            )
            continue
        tags = sorted(allowed.get(word, ()))
        if not tags and not counts[id].any():
            # A word that is newer than the lists, such as "website", is a noun if it has a plural.
            guess = "nn" if word in counted else next(v for k, v in _ENDINGS.items() if word.endswith(k))
            tags = [TAG[tag] for tag in guess.split()]
        prior = by_cluster[clusters[id], tags] + 0.06
        counts[id, tags] += 3 * prior / prior.sum()
    return counts / counts.sum(axis=1, keepdims=True)


def _contractions(words: Words) -> tuple[np.ndarray, np.ndarray]:
    stems, clitics = np.arange(len(words.all), dtype=np.int32), np.full(len(words.all), -1, np.int32)
    for id, word in enumerate(words.all):
        if match := _CONTRACTION.fullmatch(entries.NAME + "'s" if word == entries.OWNER else word):
            stem = words.id(_IRREGULAR_STEMS.get(match[1], match[1]) if match[2] == "n't" else match[1])
            stems[id], clitics[id] = stem if stem >= 0 else words.id(entries.NAME), words.id(match[2])
    return stems, clitics


def _own_class(words: Words, flags: np.ndarray, count: int, eligible: np.ndarray) -> np.ndarray:
    special = flags & (Is.MARK | Is.STAND_IN) != 0
    ranked = np.where(eligible & ~special & (flags & Is.SPELT != 0), words.frequencies, 0)
    special[np.argsort(-ranked, kind="stable")[:count]] = True
    return special


def _numbered(labels: list[object]) -> np.ndarray:
    numbers = {label: number for number, label in enumerate(dict.fromkeys(labels))}
    return np.array([numbers[label] for label in labels], np.uint16)


def _pos_classes(
    words: Words, flags: np.ndarray, tags: np.ndarray, shares: np.ndarray, stems: np.ndarray, clitics: np.ndarray
) -> np.ndarray:
    """A function word is a class of its own. Any other goes by its one or two likely tags."""
    content = np.isin(tags[:, 0], [TAG[tag] for tag in ("nn", "nns", "jj", "nnp")]) & (clitics < 0)
    own = _own_class(words, flags, _OWN_POS_CLASS, ~content | (words.frequencies > 6.05))
    labels: list[object] = []
    for id, word in enumerate(words.all):
        if own[id] and word not in (entries.NAME, entries.OWNER):
            labels.append("a" if word == "an" else word)
        elif clitics[id] >= 0:
            labels.append((words.all[clitics[id]], TAG["nnp"] == tags[stems[id], 0], tags[stems[id], 0] < TAG["pdt"]))
        else:
            labels.append((tags[id, 0], tags[id, 1] if shares[id, 1] > 0.15 else -1))
    sizes = Counter(labels)
    return _numbered([(x[0], -1) if isinstance(x, tuple) and len(x) == 2 and sizes[x] < 10 else x for x in labels])


def _clusters(
    words: Words, flags: np.ndarray, tag: np.ndarray, pos_classes: np.ndarray, clitics: np.ndarray
) -> np.ndarray:
    """Brown clusters, split by likeliest tag. A word with none, or in a very rare one, goes by its `pos_class`."""
    own, brown = _own_class(words, flags, _OWN_CLUSTER, np.ones(len(flags), bool)), wordlists.brown_clusters()
    labels: list[object] = []
    weights: dict[object, float] = defaultdict(float)
    for id, word in enumerate(words.all):
        cluster = brown.get(words.name_form(word) if flags[id] & Is.MOSTLY_NAME else word, 0)
        plain = word in (entries.NAME, entries.OWNER) or (not own[id] and (not cluster or clitics[id] >= 0))
        labels.append(pos_classes[id] if plain else word if own[id] else (cluster, tag[id]))
        weights[labels[-1]] += 10 ** float(words.frequencies[id])
    return _numbered([label if weights[label] > 2e4 else pos for label, pos in zip(labels, pos_classes, strict=True)])
