"""Trigrammar's library: n-gram models and the writing help built on them."""
