"""The network's two halves as functions of arrays."""

from collections.abc import Mapping

import numpy as np

from lm.neural import graph, runtime
from lm.neural.checkpoint import Shape

_HIDDEN = np.float32(-1e30)


class Network:
    """It keeps nothing between calls, so threads may share it."""

    def __init__(self, shape: Shape, arrays: Mapping[str, np.ndarray], threads: int | None = None) -> None:
        self.shape, self.positions = shape, graph.POSITIONS
        # All arrays are copied, so that the file is let go and can be removed, even on Windows.
        self._embeddings = arrays["embeddings"].copy()
        #: The start token, as already read.
        self.start_state, self.start_memory = arrays["start.state"].copy(), arrays["start.memory"].copy()
        threads = threads or runtime.default_threads()
        self._body = runtime.session(graph.body(shape, arrays), threads)
        self._head = runtime.session(graph.head(shape, arrays), threads)
        self._turns = runtime.Turns()

    def read(
        self, tokens: np.ndarray, positions: np.ndarray, sees: np.ndarray, past: np.ndarray, urgent: bool
    ) -> list[np.ndarray]:
        """The new tokens' states, and their keys and values. `sees` says which past and new tokens each attends to."""
        inputs = {
            "embedded": self._embeddings[tokens].astype(np.float32),
            "positions": positions[None],
            "mask": np.tile(~sees * _HIDDEN, (self.shape.heads // self.shape.key_heads, 1)),
            "past": past,
        }
        return self._turns.run(self._body, inputs, urgent)

    def predict(self, states: np.ndarray, urgent: bool) -> np.ndarray:
        """For each state, the log probability of every token coming next."""
        return self._turns.run(self._head, {"states": states}, urgent)[0]
