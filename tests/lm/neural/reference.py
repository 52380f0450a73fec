"""Records the reference implementation's scores, for the real model and the tiny one.

`python -m tests.lm.neural.reference`, with torch, transformers and pytest installed.
"""

import json
import tempfile
from pathlib import Path

from app.neural.release import RELEASE
from tests.lm.neural import models

PATH = Path(__file__).with_name("reference.json")
TEXTS = (
    "The committee has not yet decided whether the old bridge should be repaired or replaced.",
    "Hi Maria, thanks for your message. I can't come on Tuesday, but I'm free on the 14th at 9:30.",
    "Yesterday I go to the libary and borrowed three book about history of music.",
    "Enzymes lower the activation energy of a reaction without being consumed by it.",
    '"Is that so?" she asked, and put the café\'s bill (€12.50) back on the table.',
)


def _scores(model, start, tokens):
    import torch

    with torch.inference_mode():
        rows = model(torch.tensor([[start, *tokens[:-1]]])).logits[0].log_softmax(-1)
    return {"tokens": tokens, "scores": [round(score, 3) for score in rows[range(len(tokens)), tokens].tolist()]}


def main():
    import torch
    import transformers

    real = transformers.LlamaForCausalLM.from_pretrained(RELEASE.repository, dtype=torch.float32)
    tokenizer = transformers.AutoTokenizer.from_pretrained(RELEASE.repository)
    with tempfile.TemporaryDirectory() as folder:
        settings = json.loads((models.write_checkpoint(Path(folder)) / "config.json").read_bytes())
        sizes = {"vocab_size": 257, "intermediate_size": models.INNER, "tie_word_embeddings": True}
        config = transformers.LlamaConfig(**settings, **sizes)
        tiny = transformers.LlamaForCausalLM.from_pretrained(folder, config=config, dtype=torch.float32)
        recorded = {
            "transformers": transformers.__version__,
            "real": {text: _scores(real, 0, tokenizer(text)["input_ids"]) for text in TEXTS},
            "tiny": {text: _scores(tiny, 256, list(text.encode())) for text in TEXTS[:2]},
        }
    PATH.write_bytes(json.dumps(recorded).encode() + b"\n")


if __name__ == "__main__":
    main()
