"""The network as two ONNX graphs: the body, from tokens to states, and the head, from states to log probabilities.

The graphs only name the converted weights, which are given to the runtime separately.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from lm.neural import messages
from lm.neural.checkpoint import Shape

#: The longest path of tokens that can be read.
POSITIONS = 1024
#: A rotated vector is close to normally distributed. A byte spans this many standard deviations each way.
_SPAN = 4.0
_CONTRIB = "com.microsoft"
_OPSETS = {"": 17, _CONTRIB: 1}


class Graph:
    """A graph being built. `weights` are the stored arrays that it uses."""

    def __init__(self, arrays: Mapping[str, np.ndarray]) -> None:
        self.weights: dict[str, np.ndarray] = {}
        self._arrays = arrays
        self._nodes: list[bytes] = []
        self._tensors: list[bytes] = []
        self._inputs: list[bytes] = []
        self._outputs: list[bytes] = []

    def input(self, name: str, dimensions: Sequence[int | str], element: str = "float32") -> str:
        self._inputs.append(messages.value(name, element, dimensions))
        return name

    def output(self, value: str) -> None:
        self._outputs.append(messages.value(value, "float32"))

    def constant(self, value: Any, kind: type = np.float32) -> str:
        name = f"c{len(self._tensors)}"
        self._tensors.append(messages.tensor(name, np.asarray(value, kind)))
        return name

    def several(self, count: int, operator: str, *inputs: str, domain: str = "", **attributes: Any) -> list[str]:
        outputs = [f"n{len(self._nodes)}.{number}" for number in range(count)]
        self._nodes.append(messages.node(operator, domain, inputs, outputs, attributes))
        return outputs

    def __call__(self, operator: str, *inputs: str, **attributes: Any) -> str:
        return self.several(1, operator, *inputs, **attributes)[0]

    def reshape(self, value: str, *dimensions: int) -> str:
        return self("Reshape", value, self.constant(dimensions, np.int64))

    def split(self, value: str, axis: int, *sizes: int) -> list[str]:
        return self.several(len(sizes), "Split", value, self.constant(sizes, np.int64), axis=axis)

    def normalised_product(self, value: str, name: str, epsilon: float) -> str:
        """Each row, scaled to a root mean square of 1, times a stored matrix."""
        ones = self.constant(np.ones(len(self._arrays[name])))
        unit = self("SimplifiedLayerNormalization", value, ones, epsilon=epsilon, axis=-1)
        return self._integer_product(unit, name, _SPAN)

    def product(self, value: str, name: str) -> str:
        """Each row times a stored matrix. A row is rounded on its own scale, so no token sways another."""
        largest = self("Add", self("ReduceMax", self("Abs", value), axes=[1]), self.constant(1e-12))
        return self("Mul", self._integer_product(self("Div", value, largest), name, 1.0), largest)

    def _integer_product(self, value: str, name: str, span: float) -> str:
        self.weights[name] = self._arrays[name]
        self._tensors.append(messages.external_tensor(name, self.weights[name]))
        step, zero = self.constant(span / 127), self.constant(128, np.uint8)
        rounded, scale = self("QuantizeLinear", value, step, zero), self.constant(self._arrays[f"{name}.scale"])
        return self("MatMulIntegerToFloat", rounded, name, step, scale, zero, domain=_CONTRIB)

    def serialised(self) -> bytes:
        return messages.model(self._nodes, self._tensors, self._inputs, self._outputs, _OPSETS)


def body(shape: Shape, arrays: Mapping[str, np.ndarray]) -> Graph:
    """New tokens attend to past ones and to each other as the mask allows. Gives their states, keys and values."""
    graph, size, groups = Graph(arrays), shape.head_width, shape.key_heads
    state = graph.input("embedded", ["new", shape.width])
    positions = graph.input("positions", [1, "new"], "int64")
    # Heads that share their keys are stacked as further rows, so the mask comes repeated for each of them.
    mask = graph.input("mask", ["rows", "all"])
    past = graph.split(graph.input("past", [2 * shape.layers * groups, "old", size]), 0, *[groups] * 2 * shape.layers)
    angles = np.outer(np.arange(POSITIONS), shape.rope_base ** (-np.arange(0, size, 2) / size))
    waves = graph.constant(np.cos(angles)), graph.constant(np.sin(angles))
    block, added = graph.constant(arrays["block"]), []
    for layer in range(shape.layers):
        projected = graph.normalised_product(state, f"{layer}.attention", shape.epsilon)
        heads = graph("Transpose", graph.reshape(projected, 1, -1, shape.heads + 2 * groups, size), perm=[0, 2, 1, 3])
        placed, value = graph.split(heads, 1, shape.heads + groups, groups)
        placed = graph("RotaryEmbedding", placed, positions, *waves, domain=_CONTRIB)
        query, key, value = (
            graph.reshape(part, groups, -1, size) for part in (*graph.split(placed, 1, shape.heads, groups), value)
        )
        added += [key, value]
        keys, values = (
            graph("Concat", past[2 * layer], key, axis=1),
            graph("Concat", past[2 * layer + 1], value, axis=1),
        )
        scores = graph("Add", graph("FusedMatMul", query, keys, transB=1, domain=_CONTRIB), mask)
        attended = graph.reshape(graph("MatMul", graph("Softmax", scores, axis=-1), values), shape.heads, -1, size)
        attended = graph.reshape(graph("Transpose", attended, perm=[1, 0, 2]), -1, shape.width)
        state = graph("Add", state, graph.product(attended, f"{layer}.output"))

        inner = len(arrays[f"{layer}.down"])
        gate, up = graph.split(graph.normalised_product(state, f"{layer}.up", shape.epsilon), 1, inner, inner)
        gated = graph("Mul", graph("QuickGelu", gate, alpha=1.0, domain=_CONTRIB), up)  # With that alpha it is SiLU.
        turned = graph.reshape(graph("MatMul", graph.reshape(gated, -1, size), block), -1, inner)
        state = graph("Add", state, graph.product(turned, f"{layer}.down"))
    graph.output(state)
    graph.output(graph("Concat", *added, axis=0))
    return graph


def head(shape: Shape, arrays: Mapping[str, np.ndarray]) -> Graph:
    """The natural log probability of every token after each state."""
    graph = Graph(arrays)
    logits = graph.normalised_product(graph.input("states", ["rows", shape.width]), "head", shape.epsilon)
    graph.output(graph("LogSoftmax", logits, axis=-1))
    return graph
