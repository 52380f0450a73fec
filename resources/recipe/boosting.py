"""Fits a ranker with CatBoost, and takes its trees out as plain arrays."""

import json
import math
import tempfile
from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

import catboost
import numpy as np
from scipy import optimize, special

from lm.assist.models.ranker import Features, Ranker, packed_names, stacked

_LN10 = math.log(10)

Arrays = dict[str, np.ndarray]


class Examples(NamedTuple):
    """The trees learn what to add to `baseline`, in log10.

    With `groups`, one example of each group is the right one.
    """

    features: Features
    labels: np.ndarray
    baseline: np.ndarray
    groups: np.ndarray | None = None
    #: How much each counts.
    weight: np.ndarray | float = 1.0


def fit(
    name: str, parts: list[Examples], trees: int, rate: float = 0.13, linear: Collection[str] = (), depth: int = 6
) -> Arrays:
    """The ranker's arrays, its features' names among them. The `linear` features get slopes before the trees grow."""
    names = list(parts[0].features)
    features = np.concatenate([stacked(part.features, names) for part in parts], axis=1)
    weights = np.concatenate([np.full(len(part.labels), part.weight, np.float32) for part in parts])
    labels = np.concatenate([part.labels for part in parts])
    baseline = np.concatenate([part.baseline for part in parts])
    slopes = np.zeros(len(names) + 1, np.float32)
    if linear:
        sloping = [names.index(feature) for feature in linear]
        slopes[[*sloping, -1]] = _slopes(features[sloping], labels, baseline, weights)
        baseline = baseline + slopes[:-1] @ features + slopes[-1]
    groups = None
    if parts[0].groups is not None:
        groups = np.cumsum(np.concatenate([np.diff(p.groups, prepend=-1) != 0 for p in parts if p.groups is not None]))
    settings = {
        "loss_function": "Logloss" if groups is None else "QuerySoftMax",
        "iterations": trees,
        "learning_rate": rate,
        "depth": depth,
        "border_count": 48,
        "l2_leaf_reg": 10,
        "leaf_estimation_method": "Newton",
        "leaf_estimation_iterations": 1,
        "bootstrap_type": "Bernoulli",
        "subsample": 0.5,
        "rsm": 0.5,
        "random_seed": 0,
        "verbose": False,
        "allow_writing_files": False,
    }
    pool = catboost.Pool(features.T, labels.astype(np.float32), baseline=baseline * _LN10, group_id=groups)
    if groups is None:
        pool.set_weight(weights)
    model = catboost.CatBoost(settings).fit(pool)
    with tempfile.TemporaryDirectory() as folder:
        model.save_model(str(Path(folder, "trees.json")), format="json")
        arrays = _arrays(name, json.loads(Path(folder, "trees.json").read_text())["oblivious_trees"], depth)
    arrays[f"{name}.names"] = packed_names(names)
    sample = features[:, :2000]
    if np.abs(Ranker(arrays, name, names)(sample) - model.predict(sample.T) / _LN10).max() > 1e-3:
        raise RuntimeError(f"The {name} ranker does not answer as CatBoost's model does.")
    return arrays | ({f"{name}.slopes": slopes} if linear else {})


def _slopes(features: np.ndarray, labels: np.ndarray, baseline: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Logistic regression in log10, with a constant last."""
    rows = np.vstack([features, np.ones(len(labels))]).astype(np.float64)

    def loss(slopes: np.ndarray) -> tuple[float, np.ndarray]:
        logits = (baseline + slopes @ rows) * _LN10
        errors = weights * (special.expit(logits) - labels)
        return float(weights @ (np.logaddexp(0, logits) - labels * logits)), rows @ errors * _LN10

    return optimize.minimize(loss, np.zeros(len(rows)), jac=True, method="L-BFGS-B").x


def _arrays(name: str, trees: list[dict], depth: int) -> Arrays:
    numbers: dict[tuple[int, float], int] = {(0, math.inf): 0}
    questions, leaves = np.zeros((depth, len(trees)), np.int32), np.zeros((len(trees), 1 << depth), np.float32)
    for number, tree in enumerate(trees):
        for level, split in enumerate(tree["splits"] or ()):
            questions[level, number] = numbers.setdefault((split["float_feature_index"], split["border"]), len(numbers))
        leaves[number, : len(tree["leaf_values"])] = np.array(tree["leaf_values"]) / _LN10
    features, borders = zip(*numbers, strict=True)
    arrays = {"features": np.array(features, np.int32), "borders": np.array(borders, np.float32)}
    return {f"{name}.{part}": array for part, array in (arrays | {"questions": questions, "leaves": leaves}).items()}
