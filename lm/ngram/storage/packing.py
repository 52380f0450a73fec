"""From tables of n-grams and their probabilities to a packed model."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from lm.errors import TrigrammarError
from lm.ngram.storage.perfect_hash import branch
from lm.ngram.storage.trie import VACANT, Level, NodeValues
from lm.ngram.vocabulary import UNK, Strings, Vocabulary

#: What ARPA files write for the logarithm of zero.
LOG_ZERO = -99.0
#: The log10 of an unknown word in a model that has no such word, as in KenLM.
MISSING_UNKNOWN = -100.0
MAX_WORDS = VACANT - 1
_CODES = 1 << 16

Table = tuple[np.ndarray, np.ndarray, np.ndarray | None]


class Packed(NamedTuple):
    """The arguments of a `Model`, which stands above this module because it opens ARPA files through it."""

    vocabulary: Vocabulary
    levels: list[Level]
    meta: dict[str, Any]
    surfaces: Strings | None
    counts: np.ndarray | None


@dataclass
class Layer:
    """The n-grams of one order, sorted by context.

    `fanout` says how many extend each n-gram of the order below, and `ids` holds their last words; unigrams need
    neither. `unseen_backoff` is the weight of a context of this order that is not stored.
    """

    fanout: np.ndarray | None
    ids: np.ndarray | None
    log10: np.ndarray
    backoff: np.ndarray | None
    unseen_backoff: float = 0.0


def pack(
    words: Sequence[str],
    tables: Sequence[Table],
    meta: dict[str, Any],
    quantise: bool = False,
    *,
    surfaces: Sequence[str] | None = None,
    counts: np.ndarray | None = None,
) -> Packed:
    """Pack a backoff model from one (rows of indices into `words`, log10, backoff or None) for each order.

    Rows may come in any order, and the last of equal rows counts. A context that is missing is added, with the
    probability that backing off gives it. `quantise` stores 16-bit codes above the unigrams, which loses nothing
    where a column has at most 65,535 values. `surfaces` and `counts` go with `words`. A model without `<unk>` gives
    unknown words `meta["unknown_log10"]`.
    """
    vocabulary = Vocabulary.of(words)
    ids = vocabulary.ids(words)
    layers = _layers(len(vocabulary), [(ids[rows], log10, backoff) for rows, log10, backoff in tables])
    source = np.empty(len(vocabulary), np.int64)
    source[ids] = np.arange(len(ids))
    return assemble(
        vocabulary,
        layers,
        meta,
        quantise=quantise,
        surfaces=None if surfaces is None else [surfaces[at] for at in source.tolist()],
        counts=None if counts is None else np.asarray(counts)[source],
    )


def assemble(
    vocabulary: Vocabulary,
    layers: Iterable[Layer],
    meta: dict[str, Any],
    *,
    quantise: bool = False,
    surfaces: Sequence[str] | None = None,
    counts: np.ndarray | None = None,
) -> Packed:
    """Pack sorted layers, from unigrams up. Each is let go of before the next is asked for."""
    if len(vocabulary) > MAX_WORDS:
        raise TrigrammarError(f"A model holds at most {MAX_WORDS:,} different words. Limit the vocabulary's size.")
    levels: list[Level] = []
    nodes, cells = np.arange(1, len(vocabulary) + 1), len(vocabulary) + 1
    for layer in layers:
        branches, absent = None, 0.0
        if layer.fanout is not None and layer.ids is not None:
            branches, nodes = branch(nodes, cells, layer.fanout, layer.ids)
            cells = len(branches.cells)
        elif UNK in vocabulary:
            absent = layer.log10[vocabulary.id(UNK)]
        else:
            absent = meta.get("unknown_log10", MISSING_UNKNOWN)
        coded = quantise and branches is not None
        log10 = _column(layer.log10, nodes, cells, absent, coded)
        backoff = None if layer.backoff is None else _column(layer.backoff, nodes, cells, layer.unseen_backoff, coded)
        levels.append(Level(len(nodes), log10, backoff, branches))
        del layer
    spellings = None
    if surfaces is not None:
        spellings = Strings.of(["" if a == b else a for a, b in zip(surfaces, vocabulary.words(), strict=True)])
    return Packed(vocabulary, levels, meta, spellings, None if counts is None else counts.astype(np.uint32))


def _column(values: np.ndarray, nodes: np.ndarray, cells: int, absent: float, coded: bool) -> NodeValues:
    stored = np.full(cells, absent, np.float32)
    stored[nodes] = values
    if not coded:
        return NodeValues(stored)
    codebook = np.unique(stored)
    if len(codebook) > _CODES:
        # Half of the codes go where the values are dense and half are spread evenly, which bounds the worst error.
        usual = codebook[codebook > LOG_ZERO]
        dense = codebook[np.linspace(0, len(codebook) - 1, _CODES // 2 - 1).astype(np.int64)]
        even = np.linspace(usual[0], usual[-1], _CODES // 2, dtype=np.float32)
        codebook = np.unique(np.concatenate([dense, even, np.array([absent], np.float32)]))
    midpoints = (codebook[:-1].astype(np.float64) + codebook[1:]) / 2
    return NodeValues(midpoints.searchsorted(stored).astype(np.uint16), codebook)


def _layers(size: int, tables: Sequence[Table]) -> list[Layer]:
    """Sort the tables into layers. An n-gram's key is its context's rank in the layer below, then its last word."""
    bits = size.bit_length()
    keys = [np.arange(size)]
    layers: list[Layer] = []
    # For every table, the rank of each row's first n words in layer n.
    ranks = [rows[:, 0].astype(np.int64) for rows, _, _ in tables]
    for n, (_, log10, backoff) in enumerate(tables):
        if n:
            prefixes = [rank << bits | rows[:, n] for rank, (rows, _, _) in zip(ranks[n:], tables[n:], strict=True)]
            distinct, inverse = rank_keys(np.concatenate(prefixes))
            ranks[n:] = np.split(inverse, np.cumsum([len(prefix) for prefix in prefixes[:-1]], dtype=np.int64))
            keys.append(distinct)
        layer = Layer(None, None, np.full(len(keys[n]), np.nan if n else LOG_ZERO, np.float32), None)
        layer.log10[ranks[n]] = log10
        if n + 1 < len(tables):
            layer.backoff = np.zeros(len(keys[n]), np.float32)
            layer.backoff[ranks[n]] = 0 if backoff is None else backoff
        if n:
            layer.fanout = np.bincount(keys[n] >> bits, minlength=len(keys[n - 1]))
            layer.ids = keys[n] & (1 << bits) - 1
            added = np.flatnonzero(np.isnan(layer.log10))
            layer.log10[added] = _backed_off(added, keys, layers, bits)
        layers.append(layer)
    return layers


def _backed_off(added: np.ndarray, keys: list[np.ndarray], layers: list[Layer], bits: int) -> np.ndarray:
    """The log10 that the finished `layers` give to these n-grams of the next order."""
    columns = []
    for level in reversed(keys[1:]):
        columns.append(level[added] & (1 << bits) - 1)
        added = level[added] >> bits
    words = [added, *reversed(columns)]

    def find(ngram: list[np.ndarray]) -> np.ndarray:
        rank = ngram[0]
        for level, word in zip(keys[1:], ngram[1:], strict=False):
            key = rank << bits | word
            rank = level.searchsorted(key).clip(max=len(level) - 1)
            rank[level[rank] != key] = -1
        return rank

    log10 = layers[0].log10[words[-1]]
    if not len(log10):
        return log10
    for n, layer in enumerate(layers, 1):
        assert layer.backoff is not None
        context = find(words[-1 - n : -1])
        log10 = log10 + np.where(context >= 0, layer.backoff[context], 0)
        if n < len(layers):
            ngram = find(words[-1 - n :])
            log10 = np.where(ngram >= 0, layers[n].log10[ngram], log10)
    return log10


def rank_keys(keys: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The distinct values of non-negative int64 keys in order, and the rank of each key among them."""
    spare = len(keys).bit_length()
    if len(keys) and int(keys.max()).bit_length() + spare < 64:
        # Sorting values with their positions in the low bits is several times quicker than an argsort.
        ordered = keys << spare | np.arange(len(keys))
        ordered.sort()
        order = ordered & (1 << spare) - 1
        ordered >>= spare
    else:
        order = keys.argsort()
        ordered = keys[order]
    new = np.ones(len(keys), bool)
    new[1:] = ordered[1:] != ordered[:-1]
    ranks = np.empty(len(keys), np.int64)
    ranks[order] = new.cumsum() - 1
    return ordered[new], ranks
