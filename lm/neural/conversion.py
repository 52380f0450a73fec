"""Turning a checkpoint into the file that we run: the same network with small integer weights.

A transformer's activations have a few huge channels, and rounding them as they are ruins the rest. So every vector
that meets a matrix is first rotated, which spreads them evenly (as in QuaRot, Ashkboos et al. 2024). Nearly all the
rotations are multiplied into the weights here, and cost nothing later.
"""

from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path

import numpy as np

from lm.neural.checkpoint import Checkpoint
from lm.ngram.storage import container

KIND, VERSION = "neural model", 1
#: Seven bits: AVX2 adds two products of a byte and a weight in 16 bits, which eight would overflow.
_LARGEST_WEIGHT = 63
#: Rows of the vocabulary that are converted at a time.
_ROWS = 4096

Arrays = dict[str, np.ndarray]


def convert(folder: Path, path: Path, name: str, progress: Callable[[int, int], object] = lambda *_: None) -> None:
    """Write the checkpoint in `folder` to `path`, atomically. `progress` gets the steps done and their number."""
    checkpoint = Checkpoint(folder)
    shape = checkpoint.shape
    turn, block = _rotation(shape.width, shape.head_width), _rotation(shape.head_width, shape.head_width)
    arrays = {"tokenizer": np.frombuffer(checkpoint.tokenizer, np.uint8), "block": block}
    for layer in range(shape.layers):
        progress(layer, shape.layers + 1)
        arrays |= _layer(checkpoint, layer, turn, block)
    progress(shape.layers, shape.layers + 1)
    arrays |= _vocabulary(checkpoint, turn) | _start(checkpoint, turn, block)
    container.write(path, KIND, VERSION, {"name": name, "shape": asdict(shape)}, arrays)


def _layer(checkpoint: Checkpoint, layer: int, turn: np.ndarray, block: np.ndarray) -> Arrays:
    def weight(name: str) -> np.ndarray:
        return checkpoint[f"layers.{layer}.{name}"]

    def in_blocks(matrix: np.ndarray) -> np.ndarray:
        return (matrix.reshape(-1, len(block)) @ block).reshape(matrix.shape)

    query, key, value, output = (weight(f"self_attn.{name}_proj") for name in "qkvo")
    gate, up, down = (weight(f"mlp.{name}_proj") for name in ("gate", "up", "down"))
    attention = np.concatenate([query * checkpoint.shape.head_width**-0.5, key, in_blocks(value.T).T])
    matrices = {
        "attention": attention * weight("input_layernorm") @ turn,
        "output": turn.T @ in_blocks(output),
        "up": np.concatenate([gate, up]) * weight("post_attention_layernorm") @ turn,
        "down": turn.T @ in_blocks(down),
    }
    arrays = {}
    for name, matrix in matrices.items():
        arrays[f"{layer}.{name}"], arrays[f"{layer}.{name}.scale"] = _quantised(matrix)
    return arrays


def _vocabulary(checkpoint: Checkpoint, turn: np.ndarray) -> Arrays:
    table, gain = checkpoint["embed_tokens"], checkpoint["norm"]
    # What all rows share adds the same to every logit, and would only use up bits.
    shared = table.mean(axis=0)
    pieces = [table[start : start + _ROWS] for start in range(0, len(table), _ROWS)]
    weights, scales = zip(*(_quantised((piece - shared) * gain @ turn) for piece in pieces), strict=True)
    return {
        "embeddings": np.concatenate([(piece @ turn).astype(np.float16) for piece in pieces]),
        "head": np.concatenate(weights, axis=1),
        "head.scale": np.concatenate(scales),
    }


def _start(checkpoint: Checkpoint, turn: np.ndarray, block: np.ndarray) -> Arrays:
    """The start token's state, keys and values, without rounding. All tokens attend to it, and its state is extreme."""
    shape, memory = checkpoint.shape, []
    state = checkpoint["embed_tokens"][shape.start_token].copy()

    def normalised(gain: str) -> np.ndarray:
        return state / np.sqrt(np.mean(state**2) + shape.epsilon) * checkpoint[gain]

    for layer in (f"layers.{number}" for number in range(shape.layers)):
        unit = normalised(f"{layer}.input_layernorm")
        key, value = ((checkpoint[f"{layer}.self_attn.{name}_proj"] @ unit).reshape(-1, len(block)) for name in "kv")
        memory += [key, value @ block]
        # It attends only to itself.
        state += checkpoint[f"{layer}.self_attn.o_proj"] @ value.repeat(shape.heads // shape.key_heads, axis=0).ravel()
        unit = normalised(f"{layer}.post_attention_layernorm")
        gate, up = (checkpoint[f"{layer}.mlp.{name}_proj"] @ unit for name in ("gate", "up"))
        state += checkpoint[f"{layer}.mlp.down_proj"] @ (gate * (1 + np.tanh(gate / 2)) / 2 * up)
    return {"start.state": state @ turn, "start.memory": np.concatenate(memory)}


def _quantised(matrix: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A matrix with a row for each output, as integers with a column for each, and each output's scale."""
    scale = np.maximum(np.abs(matrix).max(axis=1), 1e-12) / _LARGEST_WEIGHT
    return np.ascontiguousarray(np.rint(matrix / scale[:, None]).astype(np.int8).T), scale.astype(np.float32)


def _rotation(width: int, block: int) -> np.ndarray:
    """An orthogonal matrix that spreads each channel over all: Hadamard's within a block, Hartley's between blocks."""
    hadamard: np.ndarray = np.ones((1, 1))
    while len(hadamard) < block:
        hadamard = np.kron([[1, 1], [1, -1]], hadamard)
    steps = np.arange(width // block)
    angles = 2 * np.pi * np.outer(steps, steps) / len(steps)
    # Scattered signs keep a regular pattern among the channels from piling up in one.
    signs = np.where(np.arange(width) ** 2 * 0.6180339887 % 1 < 0.5, 1, -1)
    return (signs[:, None] * np.kron(np.cos(angles) + np.sin(angles), hadamard) / np.sqrt(width)).astype(np.float32)
