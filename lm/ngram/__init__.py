"""Vocabulary, counts, estimators, the packed model, ARPA and mixing."""
