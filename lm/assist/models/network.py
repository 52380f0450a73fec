"""A small feed-forward network that reads a fixed number of tokens and gives the probability of each outcome."""

from collections.abc import Mapping, Sequence

import numpy as np

from lm.assist.analysis.batch import UPPER, Batch

#: A word is another input as a name, and another again as an acronym.
CASES = 3
#: How many inputs stand for something other than a token, such as a count of commas.
CATEGORIES = 256
#: Examples evaluated at a time, so that the working arrays stay in the processor's cache.
_ROWS = 512


def inputs(batch: Batch, places: Sequence[np.ndarray], categories: Sequence[np.ndarray]) -> np.ndarray:
    """A row of inputs for each example: the tokens at some places, then some numbers below CATEGORIES."""
    size, at = len(batch.lexicon), np.array(places)
    case = batch.named[at] * (1 + (batch.shapes[at] == UPPER))
    return np.concatenate([batch.ids[at] + size * case, np.array(categories) + CASES * size]).T


class FeedForward:
    """Each input picks a row of `embeddings`; rare words share their cluster's. The hidden layers are ReLU."""

    def __init__(self, arrays: Mapping[str, np.ndarray], name: str) -> None:
        self._rows, self._embeddings = arrays["networks.rows"], arrays[f"{name}.embeddings"]
        depth = sum(key.startswith(f"{name}.weights.") for key in arrays)
        self._layers = [(arrays[f"{name}.weights.{n}"], arrays[f"{name}.biases.{n}"]) for n in range(depth)]

    def log10(self, examples: np.ndarray) -> np.ndarray:
        """The log10 of each outcome, a row for each row of `inputs`."""
        nats = np.empty((len(examples), len(self._layers[-1][1])), np.float32)
        for at in range(0, len(examples), _ROWS):
            rows = self._rows.take(examples[at : at + _ROWS])
            values = self._embeddings.take(rows, axis=0).reshape(len(rows), -1).astype(np.float32)
            for number, (weights, biases) in enumerate(self._layers):
                values = (np.maximum(values, 0) if number else values) @ weights + biases
            nats[at : at + _ROWS] = values
        nats -= nats.max(axis=1, keepdims=True)
        return (nats - np.log(np.exp(nats).sum(axis=1, keepdims=True))) / np.float32(np.log(10))
