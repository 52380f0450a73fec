"""A Llama checkpoint as Hugging Face publishes it: settings in JSON, and weights in the safetensors format."""

import json
import math
import struct
from dataclasses import dataclass
from pathlib import Path

import numpy as np

CONFIG, TOKENIZER, WEIGHTS = "config.json", "tokenizer.json", "model.safetensors"


@dataclass(frozen=True)
class Shape:
    """The architecture's sizes and constants."""

    layers: int
    width: int
    heads: int
    key_heads: int
    epsilon: float
    rope_base: float
    start_token: int

    @property
    def head_width(self) -> int:
        return self.width // self.heads


class Checkpoint:
    """Reads one tensor at a time, to keep memory low. The caller has checked the files against their checksums."""

    def __init__(self, folder: Path) -> None:
        config = json.loads((folder / CONFIG).read_bytes())
        self.shape = Shape(
            layers=config["num_hidden_layers"],
            width=config["hidden_size"],
            heads=config["num_attention_heads"],
            key_heads=config["num_key_value_heads"],
            epsilon=config["rms_norm_eps"],
            rope_base=config["rope_theta"],
            start_token=config["bos_token_id"],
        )
        self.tokenizer = (folder / TOKENIZER).read_bytes()
        self._path = folder / WEIGHTS
        with open(self._path, "rb") as file:
            (length,) = struct.unpack("<Q", file.read(8))
            self._tensors = json.loads(file.read(length))
            self._start = file.tell()

    def __getitem__(self, name: str) -> np.ndarray:
        """A tensor, in float32. It is stored in bfloat16, which is the upper half of that."""
        tensor = self._tensors[f"model.{name}.weight"]
        offset = self._start + tensor["data_offsets"][0]
        bits = np.fromfile(self._path, "<u2", math.prod(tensor["shape"]), offset=offset).astype(np.uint32)
        bits <<= 16
        return bits.view(np.float32).reshape(tensor["shape"])
