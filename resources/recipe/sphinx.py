"""Reads the US English trigram model out of pocketsphinx's binary trie.

The package's own ARPA writer crashes on this file. The layout is little-endian, with logs to base 1.0001: a header;
three quantiser tables; unigrams; bit-packed bigrams and trigrams; the words. The trie runs backwards, so a node's
children are the words before it, and the header counts a few more bigrams than the trie holds.
"""

import math
from pathlib import Path

import numpy as np
import pocketsphinx

from lm.ngram.model import Model
from lm.ngram.storage.packing import pack

FOLDER = Path(pocketsphinx.get_model_path()) / "en-us"
_TO_LOG10 = math.log10(1.0001)
_UNIGRAM = np.dtype([("log", "<f4"), ("backoff", "<f4"), ("child", "<u4")])
_META = {
    "folded": True,
    "punctuation": False,
    "boundaries": "both",
    "language": "en",
    "smoothing": "backoff",
    "unknown_log10": -7.0,
}


def base_model() -> Model:
    """The whole model, packed, and checked against pocketsphinx's own answers."""
    data = (FOLDER / "en-us.lm.bin").read_bytes()
    counts = np.frombuffer(data, "<u4", 3, 20).tolist()
    tables = np.frombuffer(data, "<f4", 3 << 16, 36).reshape(3, -1) * _TO_LOG10
    at = 36 + tables.size * 4
    unigrams = np.frombuffer(data, _UNIGRAM, counts[0] + 1, at)
    at += unigrams.nbytes
    (word2, backoff2, log2, child2), at = _bit_fields(data, at, counts[1] + 1, (17, 16, 16, 21))
    (word3, log3), at = _bit_fields(data, at, counts[2] + 1, (17, 16))
    words = data[at + 4 :].decode().split("\0")[: counts[0]]

    last = np.repeat(np.arange(counts[0]), np.diff(unigrams["child"]).tolist())
    n2 = len(last)
    bigrams = np.stack([word2[:n2], last], 1).astype(np.int32)
    parents = np.repeat(np.arange(n2), np.diff(child2[: n2 + 1]))
    n3 = len(parents)
    trigrams = np.column_stack([word3[:n3], bigrams[parents]]).astype(np.int32)
    singles = np.arange(counts[0], dtype=np.int32)[:, None]
    orders = [
        (singles, unigrams["log"][:-1] * _TO_LOG10, unigrams["backoff"][:-1] * _TO_LOG10),
        (bigrams, tables[0][log2[:n2]], tables[1][backoff2[:n2]]),
        (trigrams, tables[2][log3[:n3]], None),
    ]
    model = Model(*pack(words, orders, _META, quantise=True))
    _verify(model, words, trigrams)
    return model


def _bit_fields(data: bytes, at: int, count: int, widths: tuple[int, ...]) -> tuple[list[np.ndarray], int]:
    size = (count * sum(widths) + 7) // 8 + 8
    windows = np.ndarray((size - 7,), "<u8", data, at, (1,))
    bit = np.arange(count, dtype=np.uint64) * np.uint64(sum(widths))
    fields = []
    for width in widths:
        fields.append(((windows[bit >> 3] >> (bit & 7)) & ((1 << width) - 1)).astype(np.int64))
        bit += np.uint64(width)
    return fields, at + size


def _verify(model: Model, words: list[str], trigrams: np.ndarray) -> None:
    """Stored trigrams, and shuffled ones that back off, must score as they do in pocketsphinx."""
    peer = pocketsphinx.NGramModel.readfile(str(FOLDER / "en-us.lm.bin"))
    random = np.random.default_rng(0)
    stored = random.choice(trigrams, 5000)
    sample = [[words[i] for i in row] for row in np.vstack([stored, random.permuted(stored, axis=0)])]
    ours, _ = model.lookup(np.array([model.vocabulary.ids(row) for row in sample]))
    theirs = np.array([peer.prob(row[::-1]) for row in sample]) * _TO_LOG10
    worst = float(np.abs(ours - theirs).max())
    if worst > 0.01:
        raise RuntimeError(f"The base model differs from pocketsphinx's reading by {worst:.3f} in log10.")


def pronunciations() -> dict[str, list[str]]:
    """Each word's pronunciations in the CMU dictionary, as phones parted by spaces."""
    found: dict[str, list[str]] = {}
    for line in (FOLDER / "cmudict-en-us.dict").read_text("utf-8").splitlines():
        word, _, phones = line.partition(" ")
        found.setdefault(word.partition("(")[0], []).append(phones)
    return found
