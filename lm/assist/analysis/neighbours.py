"""Reaching a token's neighbours in an array with an item for each token. A batch's margins make that safe."""

import numpy as np


def preceding(values: np.ndarray, distance: int = 1) -> np.ndarray:
    """For each token, the value of the one so many places before it."""
    return np.concatenate((values[-distance:], values[:-distance]))


def following(values: np.ndarray, distance: int = 1) -> np.ndarray:
    """For each token, the value of the one so many places after it."""
    return np.concatenate((values[distance:], values[:distance]))


def latest(which: np.ndarray) -> np.ndarray:
    """For each token, the place of the last of `which` up to and including it."""
    return np.maximum.accumulate(np.where(which, np.arange(len(which)), 0))


def soonest(which: np.ndarray) -> np.ndarray:
    """For each token, the place of the first of `which` from it on."""
    return np.minimum.accumulate(np.where(which, np.arange(len(which)), len(which) - 2)[::-1])[::-1]
