"""Reaching a token's neighbours in an array with an item for each token. A batch's margins make that safe."""

import numpy as np


def preceding(values: np.ndarray, distance: int = 1) -> np.ndarray:
    """For each token, the value of the one so many places before it."""
    return np.concatenate((values[-distance:], values[:-distance]))


def following(values: np.ndarray, distance: int = 1) -> np.ndarray:
    """For each token, the value of the one so many places after it."""
    return np.concatenate((values[distance:], values[:distance]))
