"""Fits a ranker with CatBoost, and takes its trees out as plain arrays."""

import json
import math
import tempfile
from pathlib import Path
from typing import NamedTuple

import catboost
import numpy as np

from lm.assist.models.ranker import Ranker

_LN10 = math.log(10)
_DEPTH = 6


class Examples(NamedTuple):
    """A column of features for each example. The trees learn what to add to `baseline`, in log10.

    With `groups`, one example of each group is the right one.
    """

    features: np.ndarray
    labels: np.ndarray
    baseline: np.ndarray
    groups: np.ndarray | None = None


def fit(name: str, parts: list[Examples], trees: int, rate: float = 0.13) -> dict[str, np.ndarray]:
    features = np.concatenate([part.features for part in parts], axis=1)
    labels = np.concatenate([part.labels for part in parts])
    baseline = np.concatenate([part.baseline for part in parts])
    groups = None
    if parts[0].groups is not None:
        groups = np.cumsum(np.concatenate([np.diff(p.groups, prepend=-1) != 0 for p in parts if p.groups is not None]))
    settings = {
        "loss_function": "Logloss" if groups is None else "QuerySoftMax",
        "iterations": trees,
        "learning_rate": rate,
        "depth": _DEPTH,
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
    model = catboost.CatBoost(settings).fit(pool)
    with tempfile.TemporaryDirectory() as folder:
        model.save_model(str(Path(folder, "trees.json")), format="json")
        arrays = _arrays(name, json.loads(Path(folder, "trees.json").read_text())["oblivious_trees"])
    sample = features[:, :2000]
    if np.abs(Ranker(arrays, name, ())(sample) - model.predict(sample.T) / _LN10).max() > 1e-3:
        raise RuntimeError(f"The {name} ranker does not answer as CatBoost's model does.")
    return arrays


def _arrays(name: str, trees: list[dict]) -> dict[str, np.ndarray]:
    numbers: dict[tuple[int, float], int] = {(0, math.inf): 0}
    questions, leaves = np.zeros((_DEPTH, len(trees)), np.int32), np.zeros((len(trees), 1 << _DEPTH), np.float32)
    for number, tree in enumerate(trees):
        for level, split in enumerate(tree["splits"] or ()):
            questions[level, number] = numbers.setdefault((split["float_feature_index"], split["border"]), len(numbers))
        leaves[number, : len(tree["leaf_values"])] = np.array(tree["leaf_values"]) / _LN10
    features, borders = zip(*numbers, strict=True)
    arrays = {"features": np.array(features, np.int32), "borders": np.array(borders, np.float32)}
    return {f"{name}.{part}": array for part, array in (arrays | {"questions": questions, "leaves": leaves}).items()}
