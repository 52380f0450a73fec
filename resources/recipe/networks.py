"""Trains the feed-forward networks with PyTorch, in one pass over their examples, and exports them as plain arrays."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import torch

from lm.assist.analysis.batch import EDGE, Batch
from lm.assist.english.lexicon import Is, Lexicon
from lm.assist.models import gaps, network, next_word

#: So many of the commonest tokens have an embedding of their own, which is added to their cluster's.
_OWN_EMBEDDINGS = 28_000
#: Most gaps hold nothing, so only this share of those is learnt from.
_EMPTY_SHARE = 0.2
#: So many of the commonest words are an outcome of the next-word network.
_OWN_OUTCOMES = 750
_BATCH, _RATE, _EMBEDDING_RATE, _WARM_UP = 1024, 0.003, 0.25, 100

Examples = tuple[np.ndarray, np.ndarray]


class Design(NamedTuple):
    #: Gives the inputs and outcomes of a share of a batch.
    examples: Callable[[Batch, float, np.random.Generator], Examples]
    #: The share of the sampled text that it learns from.
    share: float
    embedding: int
    hidden: tuple[int, ...]


def gap_examples(batch: Batch, share: float, random: np.random.Generator) -> Examples:
    outcome, drawn = gaps.outcomes(batch.lexicon)[batch.ids], random.random((2, len(batch)))
    filled = np.flatnonzero((outcome > 0) & ~batch.named & (drawn[0] < share))
    empty = np.flatnonzero((batch.shapes != EDGE) & (drawn[1] < share * _EMPTY_SHARE))
    left, right = np.append(filled, empty) - 1, np.append(filled + 1, empty)
    # Blanks are filled with the paragraph in view, and checks see only the sentence.
    both = [gaps.features(batch, left[half::2], right[half::2], bool(half)) for half in (0, 1)]
    labels = np.append(outcome[filled], np.zeros(len(empty), np.int8))
    return np.concatenate(both), np.append(labels[::2], labels[1::2])


def filler_examples(batch: Batch, share: float, random: np.random.Generator) -> Examples:
    """Articles and prepositions are a small part of any text, so all of them are used."""
    outcome = gaps.outcomes(batch.lexicon)[batch.ids]
    at = np.flatnonzero((outcome >= gaps.FIRST_WORD) & ~batch.named)
    return gaps.features(batch, at - 1, at + 1, across_sentences=True), outcome[at] - gaps.FIRST_WORD


@cache
def next_word_outcomes(lexicon: Lexicon) -> np.ndarray:
    """The outcome that each id counts as: the commonest words have their own, and the others go by part of speech."""
    labels = lexicon.pos_class.astype(np.int32)
    commonest = np.argsort(-np.where(lexicon.flags & Is.OFFERED, lexicon.zipf, 0), kind="stable")[:_OWN_OUTCOMES]
    labels[commonest] = -1 - commonest
    return np.unique(labels, return_inverse=True)[1].astype(np.int16)


def next_word_tables(lexicon: Lexicon) -> dict[str, np.ndarray]:
    """Each word's outcome, and the log10 of its share of that outcome."""
    outcomes, weights = next_word_outcomes(lexicon), 10.0**lexicon.zipf
    share = np.log10(weights / np.bincount(outcomes, weights)[outcomes])
    return {"next_word.outcome": outcomes, "next_word.share": share.astype(np.float16)}


def next_word_examples(batch: Batch, share: float, random: np.random.Generator) -> Examples:
    at = np.flatnonzero(batch.is_word & (random.random(len(batch)) < share))
    return next_word.inputs(batch, next_word.Histories.of(batch, at)), next_word_outcomes(batch.lexicon)[batch.ids[at]]


DESIGNS = {
    "gap_screen": Design(gap_examples, 0.45, 12, (64,)),
    "gaps": Design(gap_examples, 1.0, 40, (320, 128)),
    "fillers": Design(filler_examples, 1.0, 48, (384, 128)),
    "next_word": Design(next_word_examples, 0.75, 48, (384, 160)),
}


def fit(name: str, lexicon: Lexicon, batches: Sequence[tuple[Batch, float]]) -> dict[str, np.ndarray]:
    """The arrays of a `FeedForward`. Each batch comes with the share of it to learn from."""
    design, random = DESIGNS[name], np.random.default_rng(0)
    rows, shared = _rows(lexicon, (batch for batch, _ in batches))
    made = (design.examples(batch, share * design.share, random) for batch, share in batches)
    examples, labels = map(np.concatenate, zip(*((rows[inputs], labels) for inputs, labels in made), strict=True))
    embeddings, layers = _train(design, examples, labels, shared, _outcomes(name, lexicon))
    step = np.quantile(np.abs(embeddings), 0.9999) / 127
    layers[0] = layers[0][0] * step, layers[0][1]
    if design.examples is gap_examples:
        layers[-1][1][0] -= np.log(_EMPTY_SHARE)
    arrays = {"embeddings": np.rint(embeddings / step).clip(-127, 127).astype(np.int8)}
    for number, (weights, biases) in enumerate(layers):
        arrays |= {f"weights.{number}": weights.astype(np.float32), f"biases.{number}": biases}
    tables = {"networks.rows": rows} | (next_word_tables(lexicon) if name == "next_word" else {})
    return {f"{name}.{part}": array for part, array in arrays.items()} | tables


def _outcomes(name: str, lexicon: Lexicon) -> int:
    if name == "next_word":
        return int(next_word_outcomes(lexicon).max()) + 1
    return len(gaps.OUTCOMES) - gaps.FIRST_WORD * (name == "fillers")


def _rows(lexicon: Lexicon, batches: Iterable[Batch]) -> tuple[np.ndarray, np.ndarray]:
    """The row of embeddings for each input, and for each row that of its cluster. The clusters' rows come first."""
    clusters, size = int(lexicon.cluster.max()) + 1, network.CASES * len(lexicon)
    as_name = np.where(lexicon.flags & (Is.MOSTLY_NAME | Is.STAND_IN), lexicon.cluster, lexicon.cluster[lexicon.name])
    rows = np.concatenate([lexicon.cluster, as_name, as_name, np.zeros(network.CATEGORIES, np.uint16)])
    counts = np.zeros(size, np.int64)
    for batch in batches:
        counts += np.bincount(network.inputs(batch, [batch.positions], [batch.positions])[:, 0], minlength=size)
    own = np.append(np.argsort(-counts, kind="stable")[:_OWN_EMBEDDINGS], np.arange(size, len(rows)))
    shared = np.append(np.arange(clusters), rows[own])
    shared[-network.CATEGORIES :] = np.arange(len(shared))[-network.CATEGORIES :]
    rows[own] = clusters + np.arange(len(own))
    return rows, shared


def _train(
    design: Design, examples: np.ndarray, labels: np.ndarray, shared: np.ndarray, outcomes: int
) -> tuple[np.ndarray, list[tuple[np.ndarray, np.ndarray]]]:
    """Adam for the layers and Adagrad by rows for the embeddings, at rates that fall to zero."""
    torch.manual_seed(0)
    torch.set_flush_denormal(True)
    sizes = (examples.shape[1] * design.embedding, *design.hidden, outcomes)
    linears = [torch.nn.Linear(before, after) for before, after in pairwise(sizes)]
    model = torch.nn.Sequential(*[part for linear in linears for part in (torch.nn.ReLU(), linear)][1:])
    linears[-1].bias.data = torch.tensor(np.log((np.bincount(labels, minlength=outcomes) + 1) / len(labels))).float()
    optimiser, parents = torch.optim.AdamW(model.parameters(), betas=(0.9, 0.99), fused=True), torch.tensor(shared)
    table = torch.randn(len(shared), design.embedding) * 0.15 * (parents == torch.arange(len(shared)))[:, None]
    squares = torch.full((len(shared),), 0.02)
    order, steps = np.random.default_rng(0).permutation(len(labels)), len(labels) // _BATCH
    losses = []
    for step in range(steps):
        chosen, falling = order[step * _BATCH : (step + 1) * _BATCH], min(1.0, 1.5 * (1 - step / steps))
        own, places = map(torch.from_numpy, np.unique(examples[chosen].ravel().astype(np.int64), return_inverse=True))
        above = parents.index_select(0, own)
        vectors = (table.index_select(0, own) + table.index_select(0, above)).requires_grad_()
        with torch.autocast("cpu", torch.bfloat16):
            logits = model(vectors.index_select(0, places).view(_BATCH, -1))
        loss = torch.nn.functional.cross_entropy(logits.float(), torch.from_numpy(labels[chosen].astype(np.int64)))
        optimiser.zero_grad()
        loss.backward()
        optimiser.param_groups[0]["lr"] = _RATE * falling * min(1, (step + 1) / _WARM_UP)
        optimiser.step()
        assert vectors.grad is not None
        gradient = vectors.grad * _BATCH
        for rows in (own, above):
            squares.index_add_(0, rows, gradient.square().mean(1))
            table.index_add_(
                0, rows, gradient * (-_EMBEDDING_RATE * falling * squares.index_select(0, rows).rsqrt())[:, None]
            )
        losses.append(loss.item())
        if len(losses) > steps // 10:
            print(f"  {step * _BATCH:,} of {len(labels):,} examples, loss {np.mean(losses):.4f}", flush=True)
            losses.clear()
    layers = [(linear.weight.detach().numpy().T, linear.bias.detach().numpy()) for linear in linears]
    return (table + table[parents]).numpy(), layers
