"""The one read-only form that every model takes, and the queries on it."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from lm.arguments import type_checked
from lm.errors import TrigrammarError
from lm.ngram.storage import container
from lm.ngram.storage.trie import VACANT, Level
from lm.ngram.vocabulary import BOS, EOS, UNK, Strings, Vocabulary

_KIND, _VERSION = "model", 1
#: Rows answered at a time, so that the working arrays stay in the processor's cache.
_BATCH = 8192
#: A running text needs fewer arrays, and longer steps let other threads work meanwhile.
_SEQUENCE_BATCH = 1 << 16


class Model:
    """An n-gram language model. All probabilities are log10, and words are ids in `vocabulary`.

    `meta["rule"]` says what an n-gram that is not stored gets:
    "backoff" (the default), its context's backoff weight times the answer for a shorter context;
    "stupid", the same, but a context that is not stored has a weight too;
    "flat", its context's weight alone, whatever the word.
    """

    def __init__(
        self,
        vocabulary: Vocabulary,
        levels: Sequence[Level],
        meta: dict[str, Any],
        surfaces: Strings | None = None,
        counts: np.ndarray | None = None,
    ) -> None:
        self.vocabulary, self.meta = vocabulary, meta
        self.order = len(levels)
        self.bos, self.eos, self.unk = (vocabulary.id(marker) for marker in (BOS, EOS, UNK))
        self._levels, self._surfaces, self._counts = list(levels), surfaces, counts
        self._rule = meta.get("rule", "backoff")
        self._unigrams = levels[0].log10.stored
        # Item n - 1 of each leads from contexts of n words to the n-grams that extend them.
        self._branches = [level.branches for level in levels if level.branches]
        self._backoffs = [level.backoff for level in levels if level.backoff]
        self._extensions = [level.log10 for level in levels[1:]]

    @classmethod
    @type_checked
    def open(cls, path: str | Path, *, verify: bool = True) -> "Model":
        """Open a packed model or an ARPA file. `verify=False` skips the checksum of a packed one."""
        try:
            with open(path, "rb") as file:
                if not file.peek().startswith(container.MAGIC):
                    from lm.ngram.arpa.reader import read_arpa

                    return cls(*read_arpa(file, str(path)))
                if not file.seekable():
                    raise TrigrammarError(f"{path} is a pipe, and a packed model must be a file. Save it first.")
        except OSError as error:
            raise container.unreadable(path, error) from None
        header, arrays = container.read(path, _KIND, _VERSION, verify=verify)
        try:
            sizes = header["sizes"]
            return cls(
                Vocabulary.from_arrays(arrays),
                [Level.from_arrays(arrays, n, len(sizes), size) for n, size in enumerate(sizes, 1)],
                dict(header["model"]),
                Strings.from_arrays(arrays, "surfaces") if "surfaces.text" in arrays else None,
                arrays.get("counts"),
            )
        except (LookupError, TypeError, ValueError):
            raise container.damaged(path, "a part of the model is missing") from None

    @type_checked
    def save(self, path: str | Path) -> None:
        """Write the packed form, atomically."""
        arrays = self.vocabulary.arrays()
        for n, level in enumerate(self._levels, 1):
            arrays |= level.arrays(n)
        if self._surfaces is not None:
            arrays |= self._surfaces.arrays("surfaces")
        if self._counts is not None:
            arrays["counts"] = self._counts
        container.write(path, _KIND, _VERSION, {"sizes": self.sizes, "model": self.meta}, arrays)

    @property
    def levels(self) -> Sequence[Level]:
        """The stored arrays of each order, from unigrams up."""
        return self._levels

    @property
    def notes(self) -> list[str]:
        """What its user should know of how the model was made or read, such as a fallback that was taken."""
        return list(self.meta.get("notes", ()))

    def __repr__(self) -> str:
        return f"<Model of order {self.order}, {self.meta.get('smoothing', 'backoff')}, {sum(self.sizes):,} n-grams>"

    @property
    def sizes(self) -> list[int]:
        """How many n-grams are stored of each order, from unigrams up."""
        return [level.size for level in self._levels]

    def surface(self, id: int) -> str:
        """The word in its usual letter case."""
        return (self._surfaces[id] if self._surfaces is not None else "") or self.vocabulary.word(id)

    def count(self, ids: np.ndarray | Sequence[int] | int) -> np.ndarray | None:
        """How often each word was seen in training (0 for the id -1), or None if the model does not know."""
        if self._counts is None:
            return None
        ids = np.asarray(ids, np.int64)
        return self._counts[ids].astype(np.int64) * (ids >= 0)

    def lookup(self, ngrams: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For each row of ids, the log10 of its last word after the others, and the order of the n-gram that answered.

        In the context, -1 means that there is none from there back. In the last place it is an unknown word, whose
        order is 0.
        """
        columns = np.asarray(ngrams).T[-self.order :]
        rows = columns.shape[1]
        log10, matched = np.empty(rows, np.float32), np.empty(rows, np.uint8)
        for at in range(0, rows, _BATCH):
            part = slice(at, at + _BATCH)
            nodes = np.add(columns[:, part], 1, dtype=np.int64, order="C")
            known = nodes[-1] != 0
            if self.unk >= 0:
                nodes[-1, ~known] = self.unk + 1
            keys = nodes.astype(np.uint32)
            words, steps = nodes[-1], []
            for n, branches in enumerate(self._branches[: len(keys) - 1], 1):
                contexts = nodes[-2]
                nodes = branches.find(nodes[:-1], keys[n:])
                steps.append((keys[-1 - n], contexts, nodes[-1]))
            log10[part], matched[part] = self._resolve(words, known, steps)
        return log10, matched

    def lookup_sequence(self, ids: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """As `lookup` for each word of a running text after those before it, which is quicker than making rows.

        A -1 cuts the context, and so parts sentences. Its own answer is that for a word in no n-gram.
        """
        margin = self.order - 1
        log10, matched = np.empty(len(ids), np.float32), np.empty(len(ids), np.uint8)
        padded = np.concatenate([np.full(margin, -1, ids.dtype), ids])
        for at in range(0, len(ids), _SEQUENCE_BATCH):
            part = slice(at, at + _SEQUENCE_BATCH)
            nodes = np.add(padded[at : part.stop + margin], 1, dtype=np.int64)
            keys = nodes.astype(np.uint32)
            words, steps = nodes[margin:], []
            for n, branches in enumerate(self._branches, 1):
                contexts = nodes[margin - n : -1]
                nodes = branches.find(nodes[:-1], keys[n:])
                steps.append((keys[margin - n : -n], contexts, nodes[margin - n :]))
            log10[part], matched[part] = self._resolve(words, words != 0, steps)
        return log10, matched

    def _resolve(
        self, words: np.ndarray, known: np.ndarray, steps: list[tuple[np.ndarray, np.ndarray, np.ndarray]]
    ) -> tuple[np.ndarray, np.ndarray]:
        """Apply the model's rule. A step is a context's first key, its node, and the node of it with the word."""
        log10 = self._unigrams.take(words, mode="clip")
        matched = known.astype(np.uint8)
        reached = np.True_
        for n, (first, contexts, nodes) in enumerate(steps):
            found = nodes != 0
            unseen = self._backoffs[n].take(contexts)
            unseen += self._flat(words) if self._rule == "flat" else log10
            answer = np.where(found, self._extensions[n].take(nodes), unseen)
            if self._rule == "backoff":
                log10 = answer
            else:
                reached = reached & (first != 0)
                log10 = np.where(reached, answer, log10)
            np.maximum(matched, found.view(np.uint8) * np.uint8(n + 2), out=matched)
        matched *= known
        return log10, matched

    def _flat(self, keys: np.ndarray) -> np.ndarray:
        """What the "flat" rule adds to a context's weight: nothing, but that the start marker stays impossible."""
        return np.where((keys == self.bos + 1) & (self.bos >= 0), self._unigrams[self.bos + 1], np.float32(0))

    def _contexts(self, context: Sequence[int]) -> Iterator[int]:
        """The node of the context's last word, of its last two, and so on as far as the model and the context go."""
        keys = [int(id) + 1 for id in context[max(len(context) - self.order + 1, 0) :]]
        for start in reversed(range(len(keys))):
            node = keys[start]
            if not node:
                return
            for branches, key in zip(self._branches, keys[start + 1 :], strict=False):
                node = branches.find_one(node, key)
            yield node

    def distribution(self, context: Sequence[int], lo: int = 0, hi: int | None = None) -> np.ndarray:
        """The log10 of every word after the context, or of those with ids from `lo` up to `hi`."""
        lo, hi = lo + 1, (len(self.vocabulary) if hi is None else hi) + 1
        log10 = self._unigrams[lo:hi].copy()
        for n, node in enumerate(self._contexts(context)):
            if self._rule == "flat":
                log10 = self._flat(np.arange(lo, hi))
            log10 += self._backoffs[n].at(node)
            nodes, keys = self._branches[n].children(node, lo, hi)
            log10[keys - lo] = self._extensions[n].take(nodes)
        return log10

    def continuations(self, context: Sequence[int]) -> tuple[np.ndarray, np.ndarray]:
        """The ids and log10 of the words stored after exactly this context, in no particular order.

        Only the last `order - 1` words count, and none before a -1. An empty context gives every unigram.
        """
        contexts = list(self._contexts(context))
        if not contexts:
            return np.arange(len(self.vocabulary), dtype=np.int32), self._unigrams[1:]
        nodes, keys = self._branches[len(contexts) - 1].children(contexts[-1])
        return (keys - 1).astype(np.int32), self._extensions[len(contexts) - 1].take(nodes)

    def ngrams(self, n: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The stored n-grams as rows of ids in sorted order, their log10, and their backoff weights (0 for none)."""
        level = self._levels[n - 1]
        nodes = np.arange(1, len(self.vocabulary) + 1)
        rows = (nodes - 1).astype(np.int32)[:, None]
        for branches in self._branches[: n - 1]:
            rank = np.zeros(len(branches.starts), np.int64)
            rank[nodes] = np.arange(len(nodes))
            nodes = np.flatnonzero(branches.keys(slice(None)) != VACANT)
            parents, keys = rank[branches.parents(nodes)], branches.keys(nodes)
            order = np.argsort(parents * VACANT + keys)
            nodes, rows = nodes[order], np.column_stack([rows[parents[order]], keys[order].astype(np.int32) - 1])
        backoff = level.backoff.take(nodes) if level.backoff else np.zeros(len(nodes), np.float32)
        return rows, level.log10.take(nodes), backoff
