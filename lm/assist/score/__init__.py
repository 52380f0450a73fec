"""The scorers: the n-gram models, and the optional neural model, which rescores a shortlist."""
