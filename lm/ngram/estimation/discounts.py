"""Discounts worked out from counts of counts. Each function gives None where the counts are too few to tell."""

import numpy as np

#: Good-Turing adjusts counts below this.
GOOD_TURING_LIMIT = 10
#: Katz discounts counts up to this.
KATZ_LIMIT = 5

_BLOCK = 1 << 20


def counts_of_counts(counts: np.ndarray) -> np.ndarray:
    """Item r is how many n-grams were seen r times, up to GOOD_TURING_LIMIT."""
    size = GOOD_TURING_LIMIT + 2
    spectrum = np.zeros(size)
    for at in range(0, len(counts), _BLOCK):
        spectrum += np.bincount(np.minimum(counts[at : at + _BLOCK], size - 1), minlength=size)
    return spectrum[:-1]


def good_turing(spectrum: np.ndarray) -> np.ndarray:
    """What each count below the limit becomes: (r + 1) N[r + 1] / N[r], or r itself where either N is zero."""
    r = np.arange(GOOD_TURING_LIMIT, dtype=float)
    usable = (spectrum[:-1] > 0) & (spectrum[1:] > 0) & (r > 0)
    return np.where(usable, (r + 1) * spectrum[1:] / np.maximum(spectrum[:-1], 1), r)


def katz(spectrum: np.ndarray) -> list[float] | None:
    """What is taken from counts of 1, 2 and so on, ending in 0 for all larger ones (Katz 1987).

    The limit is lowered until every discount lies between nothing and the whole count.
    """
    for limit in range(KATZ_LIMIT, 1, -1):
        n, r = spectrum[1 : limit + 2], np.arange(1, limit + 1)
        if n.all() and (common := (limit + 1) * n[-1] / n[0]) < 1:
            kept = ((r + 1) * n[1:] / (r * n[:-1]) - common) / (1 - common)
            if ((kept > 0) & (kept < 1)).all():
                return [*(r * (1 - kept)).tolist(), 0.0]
    return None


def kneser_ney(spectrum: np.ndarray) -> list[float] | None:
    """What is taken from counts of 1, of 2, and of 3 or more (Chen and Goodman 1998)."""
    n, r = spectrum[1:5], np.arange(1, 4)
    if not n.all():
        return None
    discounts = r - (r + 1) * n[0] / (n[0] + 2 * n[1]) * n[1:] / n[:-1]
    return discounts.tolist() if (discounts > 0).all() else None
