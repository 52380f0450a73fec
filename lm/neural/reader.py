"""Scoring many continuations of one context, with no token read twice.

What has been read is kept as a tree of tokens. New branches go through the network together, each token attending
only to its ancestors.
"""

import re
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from lm.neural.errors import NeuralError, failure

if TYPE_CHECKING:
    from lm.neural.network import Network
    from lm.neural.tokenizer import Tokenizer

#: Tokens in one run. A run in the background is short, so that little is lost when it has to give way.
_URGENT_RUN, _BACKGROUND_RUN = 128, 48
#: Old branches are dropped after so many new tokens. Each takes up to a quarter of a megabyte.
_MOST_GROWTH = 400
#: The characters of context that a long text is cut to.
_LEAST_CONTEXT, _MOST_CONTEXT = 150, 700
_MOST_CONTEXT_TOKENS = 320
_SENTENCE_STARTS, _WORD_STARTS = re.compile(r"(?:[.!?]\s+|\n)(?=\S)"), re.compile(r"\s(?=\S)")

Tokens = Sequence[int]


@dataclass(eq=False, slots=True)
class _Node:
    token: int
    children: dict[int, "_Node"] = field(default_factory=dict)
    #: Once it is read: its state, and its keys and values in every layer.
    state: np.ndarray | None = None
    memory: np.ndarray | None = None
    #: The log probability of each token after it, once asked for.
    following: np.ndarray | None = None


class Reader:
    """For one thread at a time. Log probabilities are natural ones, and every context starts a document.

    A call costs about as much as those of its tokens that recent calls have not read.
    """

    def __init__(self, network: "Network", tokenizer: "Tokenizer", urgent: bool) -> None:
        self.tokenizer = tokenizer
        #: How many tokens have gone through the network.
        self.tokens_read = 0
        self._network, self._urgent = network, urgent
        self._root = _Node(network.shape.start_token, state=network.start_state, memory=network.start_memory)
        self._read_when_cut = 0

    def context(self, text: str) -> list[int]:
        """The tokens of the end of a text, less its last spaces. As the text grows, their start seldom moves."""
        text = text[-2 * _MOST_CONTEXT :].rstrip(" \t\u00a0")
        if len(text) > _MOST_CONTEXT:
            text = text[-_MOST_CONTEXT:]
            found = (pattern.finditer(text[:-_LEAST_CONTEXT]) for pattern in (_SENTENCE_STARTS, _WORD_STARTS))
            starts = next(filter(None, ([match.end() for match in matches] for matches in found)), [0])
            # The start with the least hash stays the choice until it falls out of reach, or a lesser one comes in.
            text = text[min(starts, key=lambda at: zlib.crc32(text[at : at + 24].encode("utf-8", "replace"))) :]
        return self.tokenizer.encode(text)[-_MOST_CONTEXT_TOKENS:]

    def distributions(self, context: Tokens, continuations: Sequence[Tokens] = ((),)) -> list[np.ndarray]:
        """The log probability of every token coming next, after the context and each continuation. Read only."""
        paths = self._paths(context, continuations)
        return self._following(paths, [path[-1] for path in paths])

    def token_scores(self, context: Tokens, continuations: Sequence[Tokens]) -> list[np.ndarray]:
        """The log probability of each token of each continuation. A last token is not read, so one alone is free."""
        paths = self._paths(context, [tokens[:-1] for tokens in continuations])
        nodes = [node for path in paths for node in path[len(context) :]]
        rows = iter(self._following(paths, nodes))
        scores = []
        for tokens in continuations:
            own = [next(rows) for _ in range(max(len(tokens), 1))]
            scores.append(np.array([row[token] for row, token in zip(own, tokens, strict=False)], np.float32))
        return scores

    def score(self, before: str, continuations: Sequence[str]) -> np.ndarray:
        """The log probability of each text coming straight after `before`, which ends between two tokens."""
        space = " " * (before[-1:] in (" ", "\t", "\u00a0"))
        encoded = [self.tokenizer.encode(space + text) for text in continuations]
        return np.array([scores.sum() for scores in self.token_scores(self.context(before), encoded)])

    def _paths(self, context: Tokens, continuations: Sequence[Tokens]) -> list[list[_Node]]:
        """The nodes from the root to the end of each continuation. A tree that has grown large is cut back to them."""
        if len(context) + max(map(len, continuations), default=0) >= self._network.positions:
            raise NeuralError(f"The neural model reads fewer than {self._network.positions} tokens at once. Give less.")
        trunk = _extended([self._root], context)
        paths = [_extended(trunk, tokens) for tokens in continuations]
        if self.tokens_read - self._read_when_cut > _MOST_GROWTH:
            kept = {node for path in (trunk, *paths) for node in path}
            for node in kept:
                node.children = {token: child for token, child in node.children.items() if child in kept}
            for node in trunk[:-1]:
                node.following = None
            self._read_when_cut = self.tokens_read
        return paths

    def _following(self, paths: list[list[_Node]], nodes: list[_Node]) -> list[np.ndarray]:
        size = _URGENT_RUN if self._urgent else _BACKGROUND_RUN
        unread = {node: path[: at + 1] for path in paths for at, node in enumerate(path) if node.state is None}
        unasked = list(dict.fromkeys(node for node in nodes if node.following is None))
        try:
            for run in _runs(list(unread.values()), size):
                self._read(run)
            for some in _runs(unasked, size):
                rows = self._network.predict(np.array([node.state for node in some]), self._urgent)
                for node, row in zip(some, rows, strict=True):
                    node.following = row
        except MemoryError as error:
            raise failure(error) from None
        return [node.following for node in nodes if node.following is not None]

    def _read(self, paths: list[list[_Node]]) -> None:
        """Run the last node of each path. Its ancestors have been read, or are among them."""
        shape, new = self._network.shape, [path[-1] for path in paths]
        old = {node: node.memory for path in paths for node in path if node.memory is not None}
        column = {node: number for number, node in enumerate([*old, *new])}
        sees = np.zeros((len(new), len(column)), bool)
        for row, path in zip(sees, paths, strict=True):
            row[[column[node] for node in path]] = True
        past = np.empty((2 * shape.layers * shape.key_heads, len(old), shape.head_width), np.float32)
        for number, memory in enumerate(old.values()):
            past[:, number] = memory
        tokens, positions = (
            np.array([node.token for node in new]),
            np.array([len(path) - 1 for path in paths], np.int64),
        )
        states, memories = self._network.read(tokens, positions, sees, past, self._urgent)
        for number, node in enumerate(new):
            node.state, node.memory = states[number].copy(), memories[:, number].copy()
        self.tokens_read += len(new)


def _extended(path: list[_Node], tokens: Tokens) -> list[_Node]:
    path = list(path)
    for token in tokens:
        children = path[-1].children
        path.append(children.get(token) or children.setdefault(token, _Node(token)))
    return path


def _runs(items: list, most: int) -> list[list]:
    """As few runs as can be, of even length."""
    count = -(-len(items) // most)
    return [items[len(items) * number // count : len(items) * (number + 1) // count] for number in range(count)]
