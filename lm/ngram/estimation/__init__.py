"""From counts to probabilities: the counter, the smoothing methods and their tuning."""
