"""Times the neural pass on each sentence of a file: `python -m benchmarks.neural_peer SIDE FILE THREADS`.

The side is "ours" or "transformers". Both make the same calls on the same tree of tokens, with cached keys and values.
"""

import json
import sys
import time
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np

from app.neural.release import RELEASE
from app.neural.store import model_path
from lm import Assistant
from lm.neural.checkpoint import Shape
from lm.neural.model import NeuralModel
from lm.neural.reader import Reader
from lm.neural.tokenizer import plain
from lm.text.sentences import paragraph_sentences


class Transformers:
    """The network in float32, which is quicker than the checkpoint's bfloat16 on most processors."""

    positions = 1024

    def __init__(self, threads: int) -> None:
        import torch
        import transformers

        torch.set_num_threads(threads)
        torch.set_grad_enabled(False)
        self._torch, self._cache = torch, transformers.DynamicCache
        self._model = transformers.LlamaForCausalLM.from_pretrained(RELEASE.repository, dtype=torch.float32)
        tokenizer, config = transformers.AutoTokenizer.from_pretrained(RELEASE.repository), self._model.config
        self._tokenizer: Any = SimpleNamespace(encode=lambda text: tokenizer.encode(plain(text)))
        sizes = config.num_hidden_layers, config.hidden_size, config.num_attention_heads, config.num_key_value_heads
        self.shape = Shape(*sizes, 0, 0, config.bos_token_id)
        nothing = np.zeros((2 * self.shape.layers * self.shape.key_heads, 0, self.shape.head_width), np.float32)
        start = np.array([config.bos_token_id]), np.array([0]), np.ones((1, 1), bool), nothing
        states, memories = self.read(*start, True)
        self.start_state, self.start_memory = states[0], memories[:, 0]

    def reader(self, urgent: bool) -> Reader:
        """Its runs are long, which suits this side."""
        return Reader(self, self._tokenizer, True)  # type: ignore[arg-type]

    def read(self, tokens: np.ndarray, positions: np.ndarray, sees: np.ndarray, past: np.ndarray, urgent: bool) -> Any:
        tensor, cache, old = self._torch.from_numpy, self._cache(), past.shape[1]
        layers = past.reshape(self.shape.layers, 2, 1, self.shape.key_heads, old, self.shape.head_width)
        with self._torch.inference_mode():
            for layer, (keys, values) in enumerate(layers):
                cache.update(tensor(keys), tensor(values), layer)
            mask = tensor(np.where(sees, 0, -1e30).astype(np.float32))[None, None]
            output = self._model.model(tensor(tokens)[None], mask, tensor(positions)[None], cache)
        added = [part[0, :, old:].numpy() for layer in cache.layers for part in (layer.keys, layer.values)]
        return output.last_hidden_state[0].numpy(), np.concatenate(added)

    def predict(self, states: np.ndarray, urgent: bool) -> np.ndarray:
        return self._model.lm_head(self._torch.from_numpy(states)).log_softmax(-1).numpy()


def main(side: str, path: str, threads: str) -> None:
    model: Any = NeuralModel(model_path(), int(threads)) if side == "ours" else Transformers(int(threads))
    assistant, seconds, findings = Assistant(neural=model), [], 0
    assistant.check("This are the first sentence, wich loads the models.")
    for paragraph in Path(path).read_text("utf-8").split("\n"):
        for start, end in paragraph_sentences(paragraph):
            began = time.perf_counter()
            findings += len(assistant.check_sentence(paragraph[:end], start, end))
            seconds.append(time.perf_counter() - began)
    print(json.dumps({"seconds": seconds, "findings": findings}))


if __name__ == "__main__":
    main(*sys.argv[1:])
