"""Trains the network in torch, and stores it in the form that `lm.assist.analysis.structure` runs in numpy."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import torch
from torch import nn
from torch.nn.functional import cross_entropy

from lm.assist.analysis.batch import EDGE
from lm.assist.analysis.structure import LAYERS, OUTPUTS
from lm.assist.english.lexicon import Is, Lexicon
from resources.recipe.structure import examples
from resources.recipe.structure.errors import with_errors
from resources.recipe.structure.examples import UNKNOWN, Examples
from resources.recipe.structure.parsing import SHARDS, shard_path

#: So many of the commonest words have an embedding of their own. The others are known by their classes and endings.
_WORDS, _ENDINGS = 20_000, 400
_WIDTH, _HIDDEN = 96, 80
#: A round is one shard of parsed prose with fresh errors, and a sample of the learners' sentences.
ROUNDS = 164
_TOKENS_IN_STEP, _RATE, _LONGEST = 4000, 0.007, 60
#: The share of the learners' sentences in a round, and the weight of their unmarked words, of which some are wrong.
_LEARNERS, _UNMARKED = 0.015, 0.3
#: The weight of tags, roles and subjects in the loss, beside the repairs.
_PARSE = 0.15


def feature_rows(lexicon: Lexicon, counts: np.ndarray) -> np.ndarray:
    """For each word of the lexicon, the rows of the embedding table that are added up for it. Shapes come first."""
    words = np.zeros(len(lexicon), int)
    words[np.argsort(-(counts + lexicon.zipf / 10), kind="stable")[:_WORDS]] = np.arange(1, _WORDS + 1)
    _, endings, uses = np.unique([lexicon.word(id)[-3:] for id in range(len(lexicon))], False, True, True)
    endings = np.argsort(np.argsort(-uses, kind="stable"))[endings].clip(max=_ENDINGS)
    forms = (lexicon.verbs[lexicon.verb] == np.arange(len(lexicon))[:, None]) @ (1 << np.arange(5))
    forms += 32 * lexicon.has(np.arange(len(lexicon)), Is.PLURAL) + 64 * lexicon.tag.astype(int)
    columns = [np.unique(each, return_inverse=True)[1] for each in (words, lexicon.cluster, endings, forms)]
    offsets = np.cumsum([2 * EDGE] + [column.max() + 1 for column in columns[:-1]])
    rows = (np.stack(columns, 1) + offsets).astype(np.uint16)
    # Otherwise "a" before a vowel would give away a scripted error in the word after it.
    rows[lexicon.id("an")] = rows[lexicon.id("a")]
    return rows


class Network(nn.Module):
    def __init__(self, rows: int) -> None:
        super().__init__()
        self.embedding = nn.EmbeddingBag(rows, _WIDTH, mode="sum")
        nn.init.normal_(self.embedding.weight, std=0.1)
        self.layers = nn.ModuleList(
            nn.LSTM(2 * _HIDDEN if layer else _WIDTH, _HIDDEN, batch_first=True, bidirectional=True)
            for layer in range(LAYERS)
        )
        self.output = nn.Linear(2 * _HIDDEN, sum(OUTPUTS.values()))

    def forward(self, rows: torch.Tensor) -> dict[str, torch.Tensor]:
        inputs = self.embedding(rows.flatten(0, 1)).unflatten(0, rows.shape[:2])
        with torch.autocast("cpu", torch.bfloat16):
            states = self.layers[0](inputs.bfloat16())[0]
            for layer in self.layers[1:]:
                states = states + layer(states)[0]
            outputs = self.output(states)
        return dict(zip(OUTPUTS, outputs.float().split(list(OUTPUTS.values()), -1), strict=True))


def _steps(
    parts: list[tuple[Examples, float]], features: np.ndarray, random: np.random.Generator
) -> Iterator[list[dict[str, torch.Tensor]]]:
    """Groups of sentences of one length, which need no padding. A step has several, so that it sees several lengths."""
    names = ("ids", "shapes", "opens", "tags", "roles", "replacements", "insertions")
    columns = {name: np.concatenate([getattr(part, name) for part, _ in parts]).astype(np.int64) for name in names}
    distance = np.concatenate([part.subjects - np.arange(len(part)) for part, _ in parts])
    unmarked = np.concatenate([np.full(len(part), weight, np.float32) for part, weight in parts])
    rows = np.column_stack([features[columns.pop("ids")], columns.pop("shapes")]).astype(np.int64)
    rows[random.random(len(rows)) < 0.04, 0] = features[:, 0].min()
    starts = np.flatnonzero(columns.pop("opens"))
    lengths, groups = np.diff(starts, append=len(rows)), []
    for length in range(1, _LONGEST):
        own = random.permutation(starts[lengths == length])
        # torch compiles a kernel for each new shape, so the groups come in few sizes.
        size = max(_TOKENS_IN_STEP // (16 * length), 1) * 8
        pieces = np.split(own[: len(own) // 8 * 8], range(size, len(own), size))
        groups += [piece[:, None] + np.arange(length) for piece in pieces if len(piece)]
    step, size = [], 0
    for number in random.permutation(len(groups)):
        at = groups[number]
        subjects = distance[at] + np.arange(at.shape[1])
        known = (distance[at] != 0) & (subjects >= 0) & (subjects < at.shape[1])
        arrays = {name: column[at] for name, column in columns.items()}
        arrays |= {"rows": rows[at], "unmarked": unmarked[at], "subjects": np.where(known, subjects, UNKNOWN)}
        step.append({name: torch.from_numpy(array) for name, array in arrays.items()})
        if (size := size + at.size) > 0.75 * _TOKENS_IN_STEP:
            yield step
            step, size = [], 0


def _losses(network: Network, group: dict[str, torch.Tensor]) -> torch.Tensor:
    outputs = network(group["rows"])
    outputs["subjects"] = outputs["query"] @ outputs["key"].transpose(1, 2)
    losses = []
    for name in ("replacements", "insertions", "tags", "roles", "subjects"):
        wanted = group[name].flatten()
        loss = cross_entropy(outputs[name].flatten(0, 1), wanted, ignore_index=UNKNOWN, reduction="none")
        losses.append((loss * torch.where(wanted == 0, group["unmarked"].flatten(), 1)).sum())
    return torch.stack(losses) / _TOKENS_IN_STEP


def train(lexicon: Lexicon, corrections: Path) -> dict[str, np.ndarray]:
    """The model's arrays. Training goes on from the last checkpoint, if there is one."""
    torch.manual_seed(0)
    torch.set_flush_denormal(True)
    shards = {number: examples.parsed(lexicon, number) for number in range(8)}
    learners = examples.learners(lexicon, corrections)
    counted = np.concatenate([shard.ids for shard in shards.values()])
    checkpoint = shard_path(0).with_name("checkpoint.pt")
    done, features, states = torch.load(checkpoint) if checkpoint.exists() else (0, torch.empty(0), [])
    features = features.numpy() if done else feature_rows(lexicon, np.bincount(counted, minlength=len(lexicon)))
    network = Network(int(features.max()) + 1)
    matrices = [weights for weights in network.layers.parameters() if weights.ndim == 2]
    others = [weights for weights in network.parameters() if not any(weights is each for each in matrices)]
    optimisers = [
        torch.optim.Muon(matrices, weight_decay=0.03, adjust_lr_fn="match_rms_adamw"),
        torch.optim.AdamW(others, betas=(0.9, 0.99), weight_decay=0.03, fused=True),
    ]
    stateful = [network, *optimisers]
    for each, state in zip(stateful, states, strict=False):
        each.load_state_dict(state)
    for number in range(done, ROUNDS):
        random, shard = np.random.default_rng(number), number % SHARDS
        shards[shard] = shards.get(shard) or examples.parsed(lexicon, shard)
        sampled = (random.random(learners.opens.sum()) < _LEARNERS)[np.cumsum(learners.opens) - 1]
        parts = [
            (with_errors(lexicon, shards[shard], random), 1.0),
            (learners.take(np.flatnonzero(sampled)), _UNMARKED),
        ]
        for settings in (settings for optimiser in optimisers for settings in optimiser.param_groups):
            settings["lr"] = _RATE * min(1, (number + 1) / 2, (ROUNDS - number) / (0.7 * ROUNDS))
        seen = []
        for step in _steps(parts, features, random):
            losses = torch.stack([_losses(network, group) for group in step]).sum(0)
            (losses[:2].sum() + _PARSE * losses[2:].sum()).backward()
            nn.utils.clip_grad_norm_([*network.layers.parameters(), *network.output.parameters()], 1.0)
            for optimiser in optimisers:
                optimiser.step()
                optimiser.zero_grad()
            seen.append(losses.detach())
        print(f"round {number + 1} of {ROUNDS}: losses {torch.stack(seen).mean(0).numpy().round(4)}", flush=True)
        if number % 4 == 3:
            state = number + 1, torch.from_numpy(features), [each.state_dict() for each in stateful]
            torch.save(state, checkpoint.with_suffix(".new"))
            checkpoint.with_suffix(".new").replace(checkpoint)
    return stored(network.state_dict(), features)


def stored(state: dict[str, torch.Tensor], features: np.ndarray) -> dict[str, np.ndarray]:
    """The embeddings take a byte for each number. A layer's weights are indexed by gate, direction, input and unit."""
    weights = {name: each.numpy() for name, each in state.items()}
    table = weights["embedding.weight"]
    scales = np.abs(table).max(axis=1, keepdims=True) / 127
    arrays = {"features": features, "embeddings": np.rint(table / scales).astype(np.int8), "scales": scales}
    for layer in range(LAYERS):
        parts = {}
        for name in ("weight_ih", "weight_hh", "bias_ih", "bias_hh"):
            both = np.stack([weights[f"layers.{layer}.{name}_l0{way}"] for way in ("", "_reverse")])
            # torch has the candidate before the output gate.
            parts[name] = both.reshape(2, 4, _HIDDEN, -1).transpose(1, 0, 3, 2)[[0, 1, 3, 2]]
            parts[name][:3] /= 2
        arrays[f"{layer}.input"], arrays[f"{layer}.recurrent"] = parts["weight_ih"], parts["weight_hh"]
        arrays[f"{layer}.bias"] = parts["bias_ih"] + parts["bias_hh"]
    return arrays | {"output": weights["output.weight"].T, "output.bias": weights["output.bias"]}
