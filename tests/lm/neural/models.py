"""Neural models to test with: the real one where it is installed, and a tiny one of random weights."""

import json
import os
import struct
from functools import cache
from pathlib import Path

import numpy as np
import pytest

WIDTH, INNER, HEADS, KEY_HEADS, LAYERS = 48, 64, 3, 1, 2


def installed_path():
    path = Path(os.environ.get("TRIGRAMMAR_TEST_NEURAL", ""), "neural", "model.bin")
    if not path.is_file():
        pytest.skip("needs the neural model: set TRIGRAMMAR_TEST_NEURAL to a TRIGRAMMAR_HOME where it is installed")
    return path


@cache
def installed():
    """The real model. Without it the test is skipped."""
    from lm.neural.model import NeuralModel

    return NeuralModel(installed_path())


def write_checkpoint(folder):
    """The files of a tiny Llama whose tokens are bytes. Its scores mean nothing, but hang on the whole context."""
    folder.mkdir(parents=True, exist_ok=True)
    config = {
        "num_hidden_layers": LAYERS,
        "hidden_size": WIDTH,
        "num_attention_heads": HEADS,
        "num_key_value_heads": KEY_HEADS,
        "rms_norm_eps": 1e-5,
        "rope_theta": 10_000,
        "bos_token_id": 256,
    }
    (folder / "config.json").write_bytes(json.dumps(config, indent=1).encode())
    (folder / "tokenizer.json").write_bytes(json.dumps(_tokenizer()).encode())
    (folder / "model.safetensors").write_bytes(_safetensors())
    return folder


def _tokenizer():
    shown = [*range(33, 127), *range(161, 173), *range(174, 256)]
    hidden = iter(range(256, 512))
    vocabulary = {chr(byte if byte in shown else next(hidden)): byte for byte in range(256)}
    level = {"type": "ByteLevel", "add_prefix_space": False, "trim_offsets": True, "use_regex": True}
    flags = dict.fromkeys(("single_word", "lstrip", "rstrip", "normalized"), False)
    return {
        "version": "1.0",
        "added_tokens": [{"id": 256, "content": "<|endoftext|>", "special": True, **flags}],
        "pre_tokenizer": level,
        "decoder": level,
        "model": {"type": "BPE", "vocab": vocabulary | {"<|endoftext|>": 256}, "merges": []},
    }


def _safetensors():
    narrow = WIDTH // HEADS * KEY_HEADS
    each = {
        "input_layernorm": [WIDTH],
        "post_attention_layernorm": [WIDTH],
        **{f"self_attn.{name}_proj": [WIDTH if name in "qo" else narrow, WIDTH] for name in "qkvo"},
        **{f"mlp.{name}_proj": [INNER, WIDTH] for name in ("gate", "up")},
        "mlp.down_proj": [WIDTH, INNER],
    }
    shapes = {"embed_tokens": [257, WIDTH], "norm": [WIDTH]}
    shapes |= {f"layers.{layer}.{name}": shape for layer in range(LAYERS) for name, shape in each.items()}
    random, header, data = np.random.default_rng(0), {}, b""
    for name, shape in shapes.items():
        values = random.normal(len(shape) == 1, 0.15, shape).astype(np.float32)
        halves = (values.view(np.uint32) >> 16).astype("<u2").tobytes()
        offsets = [len(data), len(data) + len(halves)]
        header[f"model.{name}.weight"] = {"dtype": "BF16", "shape": shape, "data_offsets": offsets}
        data += halves
    text = json.dumps(header).encode()
    return struct.pack("<Q", len(text)) + text + data
